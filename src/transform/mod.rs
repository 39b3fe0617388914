//! Net to net.

pub mod omega;
