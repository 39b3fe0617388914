//! A checker for Petri nets and their extensions. `Yes` and `No` are proofs; anything else is `Unknown`.
//!
//! ```
//! use petriscope::{Budget, Net, Question, Verdict, check};
//!
//! let net = Net::parse("place main = 1, tasks\ntrans fork: main -> omega tasks\ntrans work: tasks ->", "workers")?;
//! let ask = |keyword, argument| Question::parse(&net, keyword, argument).map(|q| check(&net, &q, &Budget::default()));
//! assert_eq!(ask("terminates", None)?.verdict(), Verdict::Yes);
//! assert_eq!(ask("bounded", Some("tasks"))?.verdict(), Verdict::No);
//! # Ok::<(), petriscope::InputError>(())
//! ```
#![warn(missing_docs)]

mod budget;
mod check;
mod cli;
mod evidence;
mod format;
mod linear;
mod net;
mod space;
mod transform;
mod tui;

pub use budget::{Budget, Halt};
pub use check::{Answer, Question, Verdict, Verification, check, verify};
pub use cli::main as cli_main;
pub use format::InputError;
pub use net::Net;
pub use space::wsn;
