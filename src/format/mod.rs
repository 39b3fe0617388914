//! Text to nets and back: one reader a format, and the choice between them.

mod builder;
pub mod certificate_json;
pub mod decode;
pub mod dot;
pub mod error;
pub mod examples;
pub mod json;
pub mod lexer;
mod lola;
pub mod matrix;
pub mod minsky;
mod notes;
mod open;
mod pn;
mod pnml;
pub mod properties;
mod refutation_json;
pub mod run_text;
pub mod save;
mod scan;
mod spec;
mod tina;
pub mod typed;
pub mod write;
mod xml;

pub use error::InputError;
pub use open::typed_or_saved_run;
