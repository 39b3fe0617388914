//! `info`.

use super::output::{Context, Outcome, Status};
use crate::format::json;
use crate::net::Net;
use crate::net::names::{counted, printable};
use serde_json::{Value, json};
use std::io::Write;

pub fn run(net: &Net, context: &mut Context) -> Outcome {
    let (arcs, open) = (json!(net.special_arcs()), net.open_places().collect::<Vec<_>>());
    if context.json {
        let targets: Value =
            net.targets.iter().map(|(name, formula)| (name.clone(), formula.show(net))).collect();
        context.print_json(json!({
            "net": net.name, "places": net.places.len(), "transitions": net.transitions.len(),
            "initial": json::label(net, &net.start_label()),
            "open_ended": open.iter().map(|p| (net.places[*p].id.clone(), net.places[*p].initial.to_string())).collect::<Value>(),
            "special_arcs": arcs, "classes": net.classes(), "targets": targets, "warnings": net.warnings,
        }))?;
        return Ok(Status::Yes);
    }
    let (places, transitions) =
        (counted(net.places.len(), "place"), counted(net.transitions.len(), "transition"));
    writeln!(context, "{}: {}, {places}, {transitions}", printable(&net.name), net.kind())?;
    writeln!(context, "start:        {}", net.show_sum(&net.least_start()))?;
    let used = arcs
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, count)| **count != 0)
        .map(|(kind, count)| format!("{count} {kind}"));
    let lines = [
        ("open-ended:  ", net.place_names.list(open)),
        ("special arcs:", used.collect::<Vec<_>>().join(", ")),
        ("targets:     ", net.targets.iter().map(|(name, _)| printable(name)).collect::<Vec<_>>().join(", ")),
        ("classes:     ", net.classes().join(", ")),
    ];
    for (heading, text) in lines.into_iter().filter(|(_, text)| !text.is_empty()) {
        writeln!(context, "{heading} {text}")?;
    }
    Ok(Status::Yes)
}
