//! Text to nets and back: one reader a format, and the choice between them.

pub mod certificate_json;
pub mod decode;
pub mod dot;
pub mod error;
pub mod examples;
pub mod json;
pub mod lexer;
pub mod matrix;
pub mod minsky;
mod pn;
pub mod pn_writer;
mod pnml;
pub mod properties;
mod refutation_json;
pub mod run_text;
pub mod save;
mod spec;
pub mod typed;
mod xml;

pub use error::InputError;

use crate::net::names::unknown;
use crate::net::{Net, Run, Step};
use std::path::Path;

impl Net {
    /// Opens a file, `-` for standard input, or `example:NAME`. The content tells the format.
    pub fn load(source: &str) -> Result<Net, InputError> {
        let Some(wanted) = source.strip_prefix("example:") else {
            return Net::parse(&decode::read_text(source)?, decode::source_name(source));
        };
        let (examples, wanted) = (examples::all(), wanted.trim_end_matches(".pn"));
        match examples.iter().find(|(name, _)| *name == wanted) {
            Some((name, text)) => Net::parse(text, name),
            None => {
                let cause = unknown("example", wanted, examples.iter().map(|(name, _)| *name));
                Err(InputError::whole(source, cause.replace('"', "")))
            }
        }
    }

    /// Reads a net in any supported format. `source` names the text in errors, and the net if it has no name.
    pub fn parse(text: &str, source: &str) -> Result<Net, InputError> {
        let text = text.trim_start_matches('\u{feff}');
        let name = Path::new(source.trim_end_matches(".gz"))
            .file_stem()
            .map_or(source.into(), |stem| stem.to_string_lossy());
        let read = match lexer::Lexer::new(text, 0) {
            _ if text.trim_start().starts_with('<') => pnml::read,
            Ok(first) if first.is_word("vars") => spec::read,
            _ => pn::read,
        };
        read(text, &name).map_err(|fault| fault.locate(source, text))
    }
}

/// The run as typed, or else the one in the file that `argument` names.
pub fn typed_or_saved_run(net: &Net, argument: &str) -> Result<(Run, Option<Vec<Step>>), InputError> {
    let typed = read_run(net, argument, "run");
    let is_path = argument == "-"
        || Path::new(argument).exists()
        || argument.contains('/')
        || argument.ends_with(".json");
    if typed.is_err() && is_path {
        read_run(net, &decode::read_text(argument)?, decode::source_name(argument))
    } else {
        typed
    }
}

/// A run and its cycle, from typed text, a saved run or a saved result.
fn read_run(net: &Net, text: &str, source: &str) -> Result<(Run, Option<Vec<Step>>), InputError> {
    if !text.trim_start().starts_with('{') {
        return run_text::run(text, net).map(|run| (run, None)).map_err(|fault| fault.locate(source, text));
    }
    let saved = json::document(text).map_err(|fault| fault.locate(source, text))?;
    match [&saved["witness"], &saved["run"], &saved].into_iter().find(|run| run.get("prefix").is_some()) {
        Some(run) => {
            let read = |run| json::read_run(net, run).map_err(|cause| InputError::whole(source, cause));
            let (run, cycle) = read(run)?;
            // An answer that was asked from a later marking holds the run that leads there.
            let lead_in = saved.get("from").map(read).transpose()?;
            Ok((lead_in.map_or(run.clone(), |(lead_in, _)| lead_in.followed_by(&run.steps)), cycle))
        }
        None => Err(InputError::whole(source, "this file holds no run and no witness")),
    }
}
