//! Finds the largest value of a sum by asking whether larger and larger values are reachable.

use super::board::{Board, Finding};
use super::reach;
use super::subject::Subject;
use crate::budget::{Budget, Halt};
use crate::evidence::Rejection;
use crate::evidence::witness::end_of;
use crate::net::formula::{Node, Relation};
use crate::net::{Formula, Int, Run, Sum};
use std::time::Duration;

#[derive(Clone)]
pub struct Climb {
    /// The largest value that `run` is known to reach.
    pub seen: Int,
    pub run: Run,
    /// How much more to ask for. It doubles while that works.
    stride: Int,
}

impl Climb {
    pub fn from(start: Int) -> Climb {
        Climb { seen: start, run: Run::default(), stride: Int::ONE }
    }

    /// Climbs for at most `patience`, and returns the proof if one more than `seen` is unreachable.
    pub fn advance(
        &mut self,
        subject: Subject,
        sum: &Sum,
        patience: Duration,
        budget: &Budget,
    ) -> Result<Option<Finding>, Halt> {
        let proof = budget.attempt(patience, |budget| {
            loop {
                let (board, more) =
                    (Board::new(1), Node::compare(sum.clone(), Relation::AtLeast, &self.seen + &self.stride));
                reach::settle(subject, &[Formula::atom(more)], &board, budget)?;
                let finding = board.into_findings().pop().flatten().expect("the slot is settled");
                match finding.witness {
                    Some(witness) => {
                        self.seen = sum
                            .dot(&end_of(subject.user, &witness.run, budget).map_err(Rejection::into_halt)?);
                        (self.run, self.stride) = (witness.run, &self.stride * 2);
                    }
                    None if self.stride.is_one() => return Ok(finding),
                    None => self.stride = (&self.stride / Int::from(4)).max(Int::ONE),
                }
            }
        });
        self.stride = Int::ONE;
        proof
    }
}
