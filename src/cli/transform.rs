//! `transform` and `generate`.

use super::args::Family;
use super::output::{Context, Outcome, Status};
use crate::format::decode::{read_text, source_name};
use crate::format::error::Parsed;
use crate::format::{InputError, matrix, minsky, pn_writer};
use crate::net::Net;
use crate::transform::{Derived, Reduction, families};
use clap::ValueEnum;
use serde_json::json;
use std::io::Write;

pub fn reduce(net: &Net, reduction: Reduction, context: &mut Context) -> Outcome {
    let name = reduction.to_possible_value().expect("no reduction is hidden");
    let refused = |why| InputError::whole(&net.name, format!("`{}` does not apply: {why}", name.get_name()));
    print(&reduction.apply(net).map_err(refused)?, "Preserves", &net.warnings, context)
}

pub fn generate(family: &Family, context: &mut Context) -> Outcome {
    let derived = match family {
        Family::TwoCounter { program } => {
            families::two_counter(&typed_or_file(program, "program", minsky::read)?)
        }
        Family::HopcroftPansiot { tokens, partial } => families::hopcroft_pansiot(tokens, *partial),
        Family::HopcroftPansiotPartial { tokens } => families::hopcroft_pansiot(tokens, true),
        Family::ValkVidalNaquet { level, tokens } => families::valk_vidal_naquet(*level, tokens),
        Family::Positivity { matrix, vector } => {
            let matrix = typed_or_file(matrix, "matrix", matrix::square)?;
            families::positivity(
                &matrix,
                &typed_or_file(vector, "vector", |text| matrix::naturals(text, matrix.len()))?,
            )
        }
    };
    print(&derived, "Meaning", &[], context)
}

fn typed_or_file<T>(argument: &str, what: &str, read: impl Fn(&str) -> Parsed<T>) -> Result<T, InputError> {
    let is_path = argument == "-"
        || std::path::Path::new(argument).exists()
        || argument.contains(['/', '.']) && !argument.contains([' ', ';', ',']);
    let (text, source) =
        if is_path { (read_text(argument)?, source_name(argument)) } else { (argument.into(), what) };
    read(&text).map_err(|fault| fault.locate(source, &text))
}

fn print(
    Derived { net, preserves, markings }: &Derived,
    heading: &str,
    warnings: &[String],
    context: &mut Context,
) -> Outcome {
    let comments = [format!("{heading}: {preserves}."), format!("Markings: {markings}.")];
    let text = pn_writer::write(
        net,
        &comments
            .into_iter()
            .chain(warnings.iter().map(|warning| format!("Warning: {warning}.")))
            .collect::<Vec<_>>(),
    );
    if context.json {
        context.print_json(json!({"net": text, "preserves": preserves, "markings": markings}))?
    } else {
        write!(context, "{text}")?
    }
    Ok(Status::Yes)
}
