//! A run with a position in it. A cycle counts as repeated for ever, and nothing is unrolled.

use super::brief_budget;
use crate::net::{Firing, Int, Marking, Net, Run, Step, ZERO, run};

#[derive(Clone)]
pub struct Trace {
    pub run: Run,
    pub cycle: Option<Vec<Step>>,
    /// Where it was loaded from. Such a run is never changed: leaving it makes a copy.
    pub origin: Option<String>,
    /// The open-ended places have no chosen counts yet.
    pub needs_start: bool,
    /// The number of firings done.
    pub position: Int,
    pub marking: Marking,
    /// The marking before the last firing.
    pub previous: Marking,
}

impl Trace {
    pub fn empty(net: &Net) -> Trace {
        let (marking, needs_start) = (net.least_start(), net.open_places().next().is_some());
        Trace {
            run: Run::default(),
            cycle: None,
            origin: None,
            needs_start,
            position: Int::ZERO,
            previous: marking.clone(),
            marking,
        }
    }

    /// Checks that the run fires, and stands at its start.
    pub fn load(
        net: &Net,
        run: Run,
        cycle: Option<Vec<Step>>,
        origin: Option<String>,
    ) -> Result<Trace, String> {
        let mut trace = Trace {
            run,
            cycle: cycle.filter(|cycle| run::length(cycle) > ZERO),
            origin,
            needs_start: false,
            ..Trace::empty(net)
        };
        trace.go_to(net, trace.length())?;
        trace.go_to(net, Int::ZERO).map(|()| trace)
    }

    pub fn prefix_length(&self) -> Int {
        run::length(&self.run.steps)
    }

    /// The prefix and one round of the cycle.
    pub fn length(&self) -> Int {
        self.prefix_length() + run::length(self.cycle.as_deref().unwrap_or_default())
    }

    /// The rounds of the cycle that are complete and the firings into the next, once the prefix is done.
    pub fn place_in_cycle(&self) -> Option<(Int, Int)> {
        let (past, size) = (&self.position - self.prefix_length(), run::length(self.cycle.as_ref()?));
        (past >= ZERO).then(|| (&past / &size, past % size))
    }

    pub fn steps_until(&self, position: &Int) -> Vec<Step> {
        let past = (position - self.prefix_length()).max(Int::ZERO);
        [run::first(&self.run.steps, position), run::rounds(self.cycle.as_deref().unwrap_or_default(), &past)]
            .concat()
    }

    pub fn firing_after(&self, position: &Int) -> Option<&Firing> {
        run::firing_after(&self.run.steps, position).or_else(|| {
            let cycle = self.cycle.as_ref()?;
            run::firing_after(cycle, &((position - self.prefix_length()) % run::length(cycle)))
        })
    }

    /// An error leaves the position as it was.
    pub fn go_to(&mut self, net: &Net, position: Int) -> Result<(), String> {
        let before = (&position - Int::ONE).max(Int::ZERO);
        let previous = match position.is_zero() || before != self.position {
            true => {
                let run = Run { initial: self.run.initial.clone(), steps: self.steps_until(&before) };
                net.replay(&run, &brief_budget()).map_err(|error| error.show(net))?
            }
            false => self.marking.clone(),
        };
        self.marking = match self.firing_after(&before) {
            _ if position.is_zero() => previous.clone(),
            None => {
                return Err(format!(
                    "the run has only {}",
                    crate::net::names::counted(self.length(), "step")
                ));
            }
            Some(firing) => {
                let stuck = |why| {
                    format!(
                        "step {position}, {}, cannot fire: {}",
                        net.show_firing(firing),
                        net.show_blocked(&why)
                    )
                };
                net.fire(&previous, firing).map_err(stuck)?
            }
        };
        (self.previous, self.position) = (previous, position);
        Ok(())
    }

    /// The user's own run that follows this one up to the position and then takes `steps`. It stands at its end.
    pub fn continued(&self, net: &Net, steps: Vec<Step>) -> Result<Trace, String> {
        let run = Run {
            initial: self.run.initial.clone(),
            steps: run::compress([self.steps_until(&self.position), steps].concat()),
        };
        let mut trace = Trace { run, cycle: None, origin: None, needs_start: false, ..self.clone() };
        trace.go_to(net, trace.length()).map(|()| trace)
    }
}
