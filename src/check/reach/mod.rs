//! `reach`, `cover`, `deadlock` and `dead`: is a marking that satisfies a formula reachable?

mod by_backward;
mod by_clover;
mod by_sweep;

use super::board::{Board, Finding};
use super::subject::{Subject, brief};
use crate::budget::{Budget, Halt, Race};
use crate::evidence::witness::check_reaches;
use crate::evidence::{Rejection, Witness};
use crate::net::{Formula, Goal, Run};
use std::collections::VecDeque;
use std::time::Duration;

struct Reach<'a> {
    subject: Subject<'a>,
    formulas: &'a [Formula],
    /// The formulas on the net with complements, where they are linear.
    goals: Vec<Option<Goal>>,
    board: &'a Board,
}

/// Settles, for each formula, whether it can be reached.
pub fn settle(subject: Subject, formulas: &[Formula], board: &Board, budget: &Budget) -> Result<(), Halt> {
    let goals = formulas.iter().map(|formula| Goal::new(subject.net, formula)).collect();
    let (reach, mut race) = (&Reach { subject, formulas, goals, board }, Race::default());
    race.add(2, |budget| reach.by_sweep(budget));
    race.add(1, |budget| reach.by_clover(budget));
    race.add(2, |budget| reach.by_backward(budget));
    race.run(budget, || board.is_full())
}

impl Reach<'_> {
    fn open_goals(&self) -> impl Iterator<Item = (usize, &Goal)> {
        self.board.open().filter_map(|slot| Some((slot, self.goals[slot].as_ref()?)))
    }

    /// Gives `method` each open goal until it returns for that goal. While others wait, an attempt has a time limit that grows.
    fn take_turns(
        &self,
        budget: &Budget,
        mut method: impl FnMut(usize, &Goal, &Budget) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (mut waiting, mut patience): (VecDeque<_>, _) =
            (self.open_goals().collect(), Duration::from_millis(50));
        while !waiting.is_empty() {
            for _ in 0..waiting.len() {
                let Some((slot, goal)) = waiting.pop_front().filter(|(slot, _)| self.board.is_open(*slot))
                else {
                    continue;
                };
                if self.goals.len() == 1 {
                    method(slot, goal, budget)?;
                } else if budget.attempt(patience, |budget| method(slot, goal, budget))?.is_none() {
                    waiting.push_back((slot, goal));
                }
            }
            patience = patience.saturating_mul(4);
        }
        Ok(())
    }

    /// Posts a run that an engine has shown to reach the target.
    fn post_run(&self, slot: usize, run: Run, method: &'static str, budget: &Budget) -> Result<(), Halt> {
        self.try_run(slot, run, method, budget).map_err(Rejection::into_halt)
    }

    /// Posts a run if it happens to reach the target.
    fn offer_run(&self, slot: usize, run: Run, method: &'static str, budget: &Budget) -> Result<bool, Halt> {
        match self.try_run(slot, run, method, budget) {
            Err(Rejection::Halted(halt)) => Err(halt),
            tried => Ok(tried.is_ok()),
        }
    }

    fn try_run(&self, slot: usize, run: Run, method: &'static str, budget: &Budget) -> Result<(), Rejection> {
        let net = self.subject.user;
        let end = check_reaches(net, &run, &self.formulas[slot], budget)?;
        let end = match brief(net.show_sum(&end), String::new) {
            _ if end.is_empty() => "the empty marking".into(),
            long if long.is_empty() => "such a marking".into(),
            short => format!("the marking {short}"),
        };
        let explanation = match run.steps.is_empty() {
            true => format!("The net can start in {end}."),
            false => format!("{}, the net is in {end}.", self.subject.after(&run)),
        };
        self.board.settle(
            slot,
            Finding { witness: Some(Witness::finite(run)), ..Finding::new(true, method, explanation) },
        );
        Ok(())
    }
}
