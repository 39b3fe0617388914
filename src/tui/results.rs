//! The Results pane: the questions, and their checks, which run in the background.

use super::Event;
use super::app::Workshop;
use super::cursor::Cursor;
use crate::budget::{Budget, Halt};
use crate::check::board::Finding;
use crate::check::question::Kind;
use crate::check::{Answer, Question, check};
use crate::net::{Count, Net, PlaceId};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// Each question's keyword and short title, and whether it prompts for an argument.
const QUESTIONS: [(&str, &str, bool); 10] = [
    ("terminates", "Terminates?", false),
    ("deadlock", "Deadlock?", false),
    ("bounded", "Bounded?", false),
    ("reach", "Reach …?", true),
    ("cover", "Cover …?", true),
    ("stops", "Stopped by …?", true),
    ("bounded", "Place … bounded?", true),
    ("stoppers", "Stoppers", false),
    ("bounds", "Bounds", false),
    ("dead", "Dead transitions", false),
];

pub enum State {
    /// Asking it opens a prompt, and adds an entry below.
    Template,
    Unasked,
    Running {
        job: usize,
        budget: Budget,
    },
    Answered(Box<Answer>),
}

pub struct Entry {
    pub keyword: &'static str,
    pub title: String,
    pub state: State,
    /// A table's rows are shown.
    pub unfolded: bool,
    /// The multiple of the usual time limit that it was last given.
    pub time_factor: u32,
}

/// An entry, or one row of its table.
pub type Row = (usize, Option<usize>);

pub struct Results {
    pub entries: Vec<Entry>,
    pub cursor: Cursor,
    /// What answers have shown of each place's bound.
    bounds: Vec<Option<Count>>,
}

impl Entry {
    fn new(keyword: &'static str, title: String, state: State) -> Entry {
        Entry { keyword, title, state, unfolded: true, time_factor: 1 }
    }

    pub fn answer(&self) -> Option<&Answer> {
        if let State::Answered(answer) = &self.state { Some(answer) } else { None }
    }

    pub fn finding(&self, row: Option<usize>) -> Option<&Finding> {
        let answer = self.answer()?;
        row.map_or(answer.outcome.as_ref().ok(), |row| answer.rows[row].as_ref())
    }

    pub fn cancel(&self) -> bool {
        let State::Running { budget, .. } = &self.state else { return false };
        budget.cancel();
        true
    }

    pub fn start(
        &mut self,
        net: &Arc<Net>,
        question: Question,
        workshop: &mut Workshop,
    ) -> Result<(), String> {
        let budget = (workshop.budgets)().with_time_factor(self.time_factor);
        let (job, net, sender, own) =
            (workshop.jobs_started, net.clone(), workshop.sender.clone(), budget.clone());
        let work = move || {
            let answer = catch_unwind(AssertUnwindSafe(|| check(&net, &question, &own)));
            let answer = answer.unwrap_or_else(|_| {
                Answer::unknown(&question, Halt::undecided("a fault in petriscope ended the check"))
            });
            sender.send(Event::Answer(job, Box::new(answer))).is_ok()
        };
        std::thread::Builder::new()
            .spawn(work)
            .map_err(|error| format!("cannot start the check: {error}"))?;
        self.cancel();
        workshop.jobs_started += 1;
        self.state = State::Running { job, budget };
        Ok(())
    }
}

impl Results {
    pub fn new(net: &Net) -> Results {
        let entry = |(keyword, title, prompts): (_, &str, bool)| {
            Entry::new(keyword, title.into(), if prompts { State::Template } else { State::Unasked })
        };
        Results {
            entries: QUESTIONS.map(entry).into(),
            cursor: Cursor::default(),
            bounds: vec![None; net.places.len()],
        }
    }

    pub fn rows(&self) -> Vec<Row> {
        let rows_of = |(at, entry): (usize, &Entry)| {
            let table = entry.answer().filter(|answer| entry.unfolded && answer.question.kind.is_table());
            [None]
                .into_iter()
                .chain((0..table.map_or(0, |answer| answer.rows.len())).map(Some))
                .map(move |row| (at, row))
        };
        self.entries.iter().enumerate().flat_map(rows_of).collect()
    }

    pub fn selected(&self) -> Row {
        self.rows().get(self.cursor.row).copied().unwrap_or((0, None))
    }

    fn select(&mut self, wanted: Row) {
        self.cursor.row = self.rows().iter().position(|row| *row == wanted).unwrap_or(0);
    }

    pub fn is_busy(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.state, State::Running { .. }))
    }

    pub fn bound(&self, place: PlaceId) -> Option<&Count> {
        self.bounds[place].as_ref()
    }

    /// Asks a question that has an argument, in an entry of its own below its template.
    pub fn ask(&mut self, net: &Arc<Net>, question: Question, workshop: &mut Workshop) -> Result<(), String> {
        let keyword = question.kind.keyword();
        let template = self
            .entries
            .iter()
            .position(|entry| entry.keyword == keyword && matches!(entry.state, State::Template));
        let template = template.expect("every question with an argument has a template");
        let title =
            self.entries[template].title.replace('…', question.argument.as_deref().unwrap_or_default());
        let at = self
            .entries
            .iter()
            .position(|entry| entry.title == title && !matches!(entry.state, State::Template));
        let at = at.unwrap_or_else(|| {
            self.entries.insert(template + 1, Entry::new(keyword, title, State::Unasked));
            template + 1
        });
        self.select((at, None));
        self.entries[at].start(net, question, workshop)
    }

    /// Answers to checks that were replaced, or that belong to another net, are dropped.
    pub fn receive(&mut self, job: usize, answer: Answer) {
        let selected = self.selected();
        let waiting =
            |entry: &&mut Entry| matches!(entry.state, State::Running { job: own, .. } if own == job);
        let Some(entry) = self.entries.iter_mut().find(waiting) else { return };
        let bound = |finding: &Finding| {
            finding.bound.clone().or(finding.at_most.clone()).map_or(Count::Omega, Count::Finite)
        };
        match (&answer.question.kind, &answer.outcome) {
            (Kind::Bounded(Some(place)), Ok(finding)) => self.bounds[*place] = Some(bound(finding)),
            (Kind::Bounded(None) | Kind::Bounds, _) => {
                self.bounds
                    .iter_mut()
                    .zip(&answer.rows)
                    .for_each(|(known, row)| *known = row.as_ref().map(bound).or(known.take()));
            }
            _ => {}
        }
        entry.state = State::Answered(Box::new(answer));
        self.select(selected);
    }
}

impl Drop for Results {
    fn drop(&mut self) {
        for entry in &self.entries {
            entry.cancel();
        }
    }
}
