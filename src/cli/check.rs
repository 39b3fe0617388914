//! `check`.

use super::output::{Context, Outcome, Status};
use crate::check::{Answer, Question, Verdict, check, theory};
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
    match &answer.outcome {
        Ok(finding) => writeln!(out, "{}: {}", answer.verdict(), finding.report(net).join("\n")),
        Err(halt) => {
            writeln!(out, "unknown: {halt}\n{}", theory::standing(net, &answer.question.kind).sentence())
        }
    }
}
