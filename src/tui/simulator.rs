//! The Simulator pane: the runs that are kept, and firing in the current one.

use super::amounts::{Amounts, Use};
use super::app::{Outcome, Reply};
use super::brief_budget;
use super::cursor::Cursor;
use super::keys::Action;
use super::prompt::{Prompt, Purpose};
use super::trace::Trace;
use crate::check::limit;
use crate::format::lexer::number;
use crate::format::{run_text, typed_or_saved_run};
use crate::net::{Firing, Int, Marking, Net, Run, Step, TransitionId};

pub struct Simulator {
    pub traces: Vec<Trace>,
    pub current: usize,
    /// The enabled transitions, then the others, each in file order.
    pub order: Vec<TransitionId>,
    pub enabled: usize,
    pub cursor: Cursor,
}

impl Simulator {
    pub fn new(net: &Net) -> Simulator {
        let mut simulator = Simulator {
            traces: vec![Trace::empty(net)],
            current: 0,
            order: Vec::new(),
            enabled: 0,
            cursor: Cursor::default(),
        };
        simulator.refresh(net);
        simulator
    }

    pub fn trace(&self) -> &Trace {
        &self.traces[self.current]
    }

    pub fn is_enabled(&self, transition: TransitionId) -> bool {
        self.order[..self.enabled].binary_search(&transition).is_ok()
    }

    pub fn select(&mut self, transition: TransitionId) {
        self.cursor.row = self.order.iter().position(|known| *known == transition).unwrap_or(0);
    }

    /// Sorts the transitions again. The cursor goes to the run's next step, or stays on an enabled transition.
    fn refresh(&mut self, net: &Net) {
        let trace = &self.traces[self.current];
        let next = trace.firing_after(&trace.position).map(|firing| firing.transition);
        let selected = next.or(self.order.get(self.cursor.row).copied());
        self.order = net
            .candidates(&trace.marking)
            .into_iter()
            .filter(|t| net.is_enabled(&trace.marking, *t))
            .collect();
        self.enabled = self.order.len();
        let disabled: Vec<_> = (0..net.transitions.len()).filter(|t| !self.is_enabled(*t)).collect();
        self.order.extend(disabled);
        self.cursor.row =
            selected.and_then(|t| self.order[..self.enabled].binary_search(&t).ok()).unwrap_or(0);
    }

    /// Makes `trace` the current run, keeping the others.
    pub fn add(&mut self, net: &Net, trace: Trace) {
        self.traces.retain(|kept| {
            let untouched = kept.origin.is_none() && kept.run.steps.is_empty();
            let same = kept.origin == trace.origin && kept.run == trace.run && kept.cycle == trace.cycle;
            !untouched && !same
        });
        self.current = self.traces.len();
        self.traces.push(trace);
        self.refresh(net);
    }

    pub fn act(&mut self, net: &Net, action: Action) -> Outcome {
        let trace = &self.traces[self.current];
        match action {
            Action::Move(motion) => self.cursor.apply(motion, self.order.len()),
            Action::Enter => {
                let transition = *self.order.get(self.cursor.row).ok_or("the net has no transitions")?;
                return self.ask(
                    net,
                    if trace.needs_start {
                        Amounts::for_start(net, Some(transition))
                    } else {
                        self.choices(net, transition)?
                    },
                );
            }
            Action::ChooseStart => return self.ask(net, Amounts::for_start(net, None)),
            Action::Left if trace.position.is_zero() => return Err("this is the start of the run".into()),
            Action::Left => self.go_to(net, &trace.position - Int::ONE)?,
            Action::Right if trace.firing_after(&trace.position).is_none() => {
                return Err("this is the end of the run".into());
            }
            Action::Right => self.go_to(net, &trace.position + Int::ONE)?,
            Action::ToStart => self.go_to(net, Int::ZERO)?,
            Action::ToEnd => {
                let round = trace
                    .place_in_cycle()
                    .map(|(_, into)| &trace.position - into + trace.length() - trace.prefix_length());
                self.go_to(net, round.unwrap_or(trace.prefix_length()))?;
            }
            Action::Limit => return self.limit(net),
            Action::GoToStep => {
                return Ok(Reply::Prompt(Prompt::new(Purpose::Step, "Go to step", "0 is the start")));
            }
            Action::TypeRun => {
                let hint = "such as  a[+2 p] (b c)^10  to fire from here, or the path of a saved result";
                return Ok(Reply::Prompt(Prompt::new(Purpose::Run, "Fire a run", hint)));
            }
            Action::OtherRun if self.traces.len() == 1 => return Err("this is the only run".into()),
            Action::OtherRun => {
                self.current = (self.current + 1) % self.traces.len();
                self.refresh(net);
            }
            _ => {}
        }
        Ok(Reply::Done)
    }

    fn limit(&self, net: &Net) -> Outcome {
        let (trace, budget) = (self.trace(), brief_budget());
        let (before, repeated) = match &trace.cycle {
            Some(cycle) => (trace.run.steps.clone(), cycle.clone()),
            None if trace.position.is_zero() => {
                return Err("fire something first; this repeats the run so far".into());
            }
            None => (Vec::new(), trace.steps_until(&trace.position)),
        };
        let from = net
            .replay(&Run { initial: trace.run.initial.clone(), steps: before }, &budget)
            .map_err(|error| error.show(net))?;
        let limit = limit::of(net, &from, &repeated, &budget).map_err(|halt| format!("unknown: {halt}"))?;
        Ok(Reply::page("Limit", limit.describe(net, &from, &repeated)))
    }

    fn go_to(&mut self, net: &Net, position: Int) -> Result<(), String> {
        self.traces[self.current].go_to(net, position).map(|()| self.refresh(net))
    }

    pub fn go_to_typed(&mut self, net: &Net, text: &str) -> Outcome {
        self.go_to(net, number(text.trim(), 0).map_err(|fault| fault.cause)?).map(|()| Reply::Done)
    }

    fn choices(&self, net: &Net, transition: TransitionId) -> Result<Amounts, String> {
        let marking = &self.trace().marking;
        net.some_firing(marking, transition).map_err(|why| {
            format!("{} {}", net.transition_names.shown(transition), net.show_blocked(&why))
        })?;
        Ok(Amounts::for_firing(net, marking, transition))
    }

    /// The marking that these amounts would lead to.
    pub fn preview(&self, net: &Net, amounts: &Amounts) -> Result<Marking, String> {
        match amounts.purpose {
            Use::Fire(transition) => net
                .fire(&self.trace().marking, &firing(net, transition, amounts))
                .map_err(|why| net.show_blocked(&why)),
            _ => net.start_with(&amounts.entries()),
        }
    }

    /// Prompts for the next amount, or acts on them if all are there.
    pub fn ask(&mut self, net: &Net, amounts: Amounts) -> Outcome {
        match amounts.purpose {
            _ if !amounts.is_complete() => Ok(Reply::Prompt(amounts.prompt())),
            Use::Fire(transition) => {
                self.preview(net, &amounts)?;
                let (firing, trace) = (firing(net, transition, &amounts), self.trace());
                if trace.firing_after(&trace.position) == Some(&firing) {
                    return self.act(net, Action::Right);
                }
                self.extend(net, vec![Step::Fire(firing)])
            }
            Use::Start(then) => {
                self.add(
                    net,
                    Trace::load(net, Run { initial: amounts.entries(), steps: Vec::new() }, None, None)?,
                );
                match then.map(|transition| self.choices(net, transition)) {
                    Some(Ok(choices)) => self.ask(net, choices),
                    Some(Err(why)) => Ok(Reply::Notice(why)),
                    None => Ok(Reply::Done),
                }
            }
            Use::RunTo(_) => unreachable!("the tree pane handles its own amounts"),
        }
    }

    fn extend(&mut self, net: &Net, steps: Vec<Step>) -> Outcome {
        let continued = self.trace().continued(net, steps)?;
        if self.trace().origin.is_some() {
            self.add(net, continued);
            return Ok(Reply::Notice("you have left that run; it is kept, and ] goes back to it".into()));
        }
        self.traces[self.current] = continued;
        self.refresh(net);
        Ok(Reply::Done)
    }

    /// Typed steps go on from here. A run with a start, or one from a file, is a run of its own.
    pub fn fire_typed(&mut self, net: &Net, prompt: &mut Prompt) -> Outcome {
        let text = prompt.text().to_string();
        if text.trim() == "-" {
            return Err("standard input is the keyboard here; give a path".into());
        }
        let (run, cycle) = match (run_text::run(&text, net), typed_or_saved_run(net, text.trim())) {
            (Ok(run), _) if run.initial.is_empty() => return self.extend(net, run.steps),
            (_, Ok(loaded)) => loaded,
            (Err(fault), Err(_)) if !std::path::Path::new(text.trim()).exists() => {
                return Err(prompt.point_at(fault));
            }
            (_, Err(error)) => return Err(error.to_string()),
        };
        self.add(net, Trace::load(net, run, cycle, Some(text))?);
        Ok(Reply::Done)
    }
}

fn firing(net: &Net, transition: TransitionId, amounts: &Amounts) -> Firing {
    net.firing_with(transition, amounts.entries().into_iter().map(|(_, amount)| amount).collect())
}
