//! `check`.

use super::output::{Context, Outcome, Status};
use crate::check::{Answer, Question, Verdict, check};
use crate::net::Net;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

pub fn run(net: &Net, keyword: &str, argument: &[String], context: &mut Context) -> Outcome {
    let argument = Some(argument.join(" ")).filter(|argument| !argument.trim().is_empty());
    let answer = check(net, &Question::parse(net, keyword, argument.as_deref())?, &context.budget);
    if context.json {
        context.print_json(answer.json(net))?
    } else {
        print(net, &answer, context)?
    }
    Ok(match answer.verdict() {
        Verdict::Yes => Status::Yes,
        Verdict::No => Status::No,
        Verdict::Unknown => Status::Unknown,
    })
}

fn print(net: &Net, answer: &Answer, out: &mut Context) -> io::Result<()> {
    writeln!(out, "{}", answer.question)?;
    if answer.question.kind.is_table() {
        let cells: Vec<_> = (0..answer.rows.len()).map(|row| answer.row_cells(net, row)).collect();
        let widest = cells.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
        for (name, value) in cells {
            writeln!(out, "  {name}{}  {value}", " ".repeat(widest - name.width()))?;
        }
        return writeln!(out, "{}", answer.explanation);
    }
    let finding = match &answer.outcome {
        Ok(finding) => finding,
        Err(halt) => return writeln!(out, "unknown: {halt}"),
    };
    writeln!(out, "{}: {}", answer.verdict(), finding.explanation)?;
    if let Some(run) = finding.witness.as_ref().map(|witness| &witness.run).or(finding.example.as_ref()) {
        let text = net.show_run(run);
        writeln!(out, "  run:    {}", if text.is_empty() { "(empty)" } else { &text })?;
    }
    if let Some(cycle) = finding.witness.as_ref().and_then(|witness| witness.cycle.as_ref()) {
        writeln!(out, "  cycle:  {}", net.show_steps(cycle))?;
    }
    writeln!(out, "  method: {}", finding.method)
}
