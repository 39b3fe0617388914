//! Tests of the library and the binary from outside, in one executable so that they link once.

mod cli;
mod corners;
mod corpus;
mod examples;
mod forged;
mod formats;
mod input;
mod library;
mod manual;
mod proofs;
mod random;
mod reach;
mod saved;
mod special;
mod support;
mod terminal;
