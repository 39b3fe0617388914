//! One open net with its four panes, and the actions that pass things between them.

use super::amounts::{Amounts, Use};
use super::app::{Outcome, Reply, Workshop};
use super::keys::{Action, PANES, Pane};
use super::net_pane::{self, Item, NetPane};
use super::prompt::{Prompt, Purpose};
use super::results::{Results, State};
use super::simulator::Simulator;
use super::trace::Trace;
use super::tree_pane::TreePane;
use crate::check::question::Kind;
use crate::check::theory::{self, Standing};
use crate::check::{Question, profile};
use crate::net::Net;
use crate::space::tree::Tree;
use std::sync::Arc;

pub struct Session {
    pub net: Arc<Net>,
    pub kind: String,
    pub focus: Pane,
    pub zoomed: bool,
    pub net_pane: NetPane,
    pub tree: TreePane,
    /// The view that is not shown, once it has been opened.
    other_tree: Option<TreePane>,
    pub standings: Vec<Standing>,
    pub simulator: Simulator,
    pub results: Results,
    sought: String,
}

impl Session {
    pub fn new(net: Net) -> Session {
        Session {
            kind: net.kind(),
            focus: Pane::Results,
            zoomed: false,
            net_pane: NetPane::default(),
            tree: TreePane::new(Tree::new(&net)),
            other_tree: None,
            standings: theory::standings(&net),
            simulator: Simulator::new(&net),
            results: Results::new(&net),
            sought: String::new(),
            net: Arc::new(net),
        }
    }

    pub fn act(&mut self, action: Action, workshop: &mut Workshop) -> Outcome {
        match (action, self.focus) {
            (Action::Focus(pane), _) => self.focus = pane,
            (Action::NextPane, pane) => self.focus = PANES[(pane as usize + 1) % 4],
            (Action::PreviousPane, pane) => self.focus = PANES[(pane as usize + 3) % 4],
            (Action::Zoom, _) => self.zoomed ^= true,
            (Action::Back, Pane::Results) if self.results.entries[self.results.selected().0].cancel() => {}
            (Action::Back, _) if self.zoomed => self.zoomed = false,
            (Action::Back, _) => return Err("q quits".into()),
            (Action::Find, _) => {
                return Ok(Reply::Prompt(Prompt::new(
                    Purpose::Find,
                    "Find",
                    "part of a name; n finds the next",
                )));
            }
            (Action::Profile, _) => {
                return Ok(Reply::page("About this net", profile::describe(&self.net, &Default::default())));
            }
            (Action::SwitchView, _) => {
                let other =
                    self.other_tree.take().unwrap_or_else(|| TreePane::new(Tree::concrete(&self.net)));
                self.other_tree = Some(std::mem::replace(&mut self.tree, other));
            }
            (Action::FindNext, _) => return self.find(),
            (Action::Simulate, Pane::Tree) => return self.use_amounts(self.tree.amounts(), workshop),
            (_, Pane::Net) => return self.act_on_net(action),
            (_, Pane::Tree) => return self.tree.act(action),
            (_, Pane::Simulator) => return self.simulator.act(&self.net, action),
            (_, Pane::Results) => return self.act_on_results(action, workshop),
        }
        Ok(Reply::Done)
    }

    /// Acts on what was typed.
    pub fn submit(&mut self, prompt: &mut Prompt, for_all: bool, workshop: &mut Workshop) -> Outcome {
        match &prompt.purpose {
            Purpose::Amounts(amounts) => {
                self.use_amounts(amounts.answered(prompt.text(), for_all)?, workshop)
            }
            Purpose::Run => self.simulator.fire_typed(&self.net, prompt),
            Purpose::Step => self.simulator.go_to_typed(&self.net, prompt.text()),
            Purpose::Question(keyword) => {
                let kind = Kind::parse(&self.net, keyword, Some(prompt.text()))
                    .map_err(|fault| prompt.point_at(fault))?;
                self.results.ask(&self.net, Question::new(&self.net, kind), workshop).map(|()| Reply::Done)
            }
            Purpose::Find | Purpose::Open => {
                self.sought = prompt.text().into();
                self.find()
            }
        }
    }

    fn find(&mut self) -> Outcome {
        let (net, Simulator { cursor, order, .. }) = (&*self.net, &mut self.simulator);
        match self.focus {
            Pane::Simulator => {
                cursor.find(order.len(), &self.sought, |row| net.transition_names.shown(order[row]))?
            }
            _ => self
                .net_pane
                .cursor
                .find(net_pane::rows(net), &self.sought, |row| Item::at(net, row).name(net))?,
        }
        Ok(Reply::Done)
    }

    fn use_amounts(&mut self, amounts: Amounts, workshop: &mut Workshop) -> Outcome {
        let (Use::RunTo(node), true) = (amounts.purpose, amounts.is_complete()) else {
            return self.simulator.ask(&self.net, amounts);
        };
        let (demand, run) = self.tree.run_to(node, &amounts)?;
        let Some(run) = run else {
            self.focus = Pane::Results;
            self.results.ask(&self.net, Question::new(&self.net, Kind::Cover(demand)), workshop)?;
            return Ok(Reply::Notice(
                "with these arcs the branch gives no run, so a check looks for one".into(),
            ));
        };
        let mut trace = Trace::load(&self.net, run, None, Some("to a tree node".into()))?;
        trace.go_to(&self.net, trace.length())?;
        self.simulate(trace)
    }

    fn simulate(&mut self, trace: Trace) -> Outcome {
        self.simulator.add(&self.net, trace);
        self.focus = Pane::Simulator;
        Ok(Reply::Notice("loaded: → steps forward, ← back, $ jumps to the end".into()))
    }

    fn act_on_net(&mut self, action: Action) -> Outcome {
        let item = Item::at(&self.net, self.net_pane.cursor.row);
        match (action, item) {
            (Action::Move(motion), _) => self.net_pane.cursor.apply(motion, net_pane::rows(&self.net)),
            (Action::Enter, _) => {
                return Ok(Reply::page(
                    item.name(&self.net),
                    item.details(&self.net, &self.simulator.trace().marking),
                ));
            }
            (Action::Simulate, Item::Transition(transition)) => {
                self.simulator.select(transition);
                self.focus = Pane::Simulator;
            }
            (Action::Simulate, _) => return Err("select a transition first".into()),
            _ => {}
        }
        Ok(Reply::Done)
    }

    fn act_on_results(&mut self, action: Action, workshop: &mut Workshop) -> Outcome {
        let ((at, row), rows) = (self.results.selected(), self.results.rows().len());
        let entry = &mut self.results.entries[at];
        match (action, &entry.state) {
            (Action::Move(motion), _) => self.results.cursor.apply(motion, rows),
            (Action::Cancel, _) if !entry.cancel() => return Err("this question is not being checked".into()),
            (Action::Enter, State::Template) => {
                let keyword = entry.keyword;
                return Ok(Reply::Prompt(self.argument_prompt(keyword)));
            }
            (Action::Enter, State::Unasked) => {
                let question =
                    Question::parse(&self.net, entry.keyword, None).map_err(|error| error.to_string())?;
                entry.start(&self.net, question, workshop)?;
            }
            (Action::Enter | Action::AskAgain, State::Answered(answer))
                if row.is_none() && answer.reason().is_some() =>
            {
                let question = answer.question.clone();
                entry.time_factor =
                    entry.time_factor.saturating_mul(if action == Action::AskAgain { 4 } else { 1 });
                entry.start(&self.net, question, workshop)?;
            }
            (Action::AskAgain, _) => {
                return Err("more time helps only a question that ended in unknown".into());
            }
            (Action::Enter, State::Answered(answer)) if row.is_none() && answer.question.kind.is_table() => {
                entry.unfolded ^= true
            }
            (Action::Enter, State::Answered(answer)) => {
                let lines = entry
                    .finding(row)
                    .map_or(vec![answer.explanation.clone()], |finding| finding.report(&self.net));
                let verdict = row.map_or(answer.verdict().to_string(), |row| {
                    <[_; 2]>::from(answer.row_cells(&self.net, row)).join(": ")
                });
                return Ok(Reply::page(
                    &entry.title,
                    [
                        vec![answer.question.to_string(), verdict, String::new()],
                        lines,
                        vec![String::new(), theory::standing(&self.net, &answer.question.kind).sentence()],
                    ]
                    .concat(),
                ));
            }
            (Action::Simulate, _) => {
                let (run, cycle) = entry
                    .finding(row)
                    .ok_or("there is no answer here yet")?
                    .run()
                    .ok_or("this answer is a proof, not a run")?;
                let trace = Trace::load(&self.net, run.clone(), cycle.cloned(), Some(entry.title.clone()))?;
                return self.simulate(trace);
            }
            _ => {}
        }
        Ok(Reply::Done)
    }

    /// Offers what is selected in the other panes.
    fn argument_prompt(&self, keyword: &'static str) -> Prompt {
        let net = &*self.net;
        let place = (!net.places.is_empty())
            .then(|| net.place_names.shown(self.net_pane.cursor.row.min(net.places.len() - 1)));
        let transition =
            self.simulator.order.get(self.simulator.cursor.row).map(|t| net.transition_names.shown(*t));
        let p = place.unwrap_or("p");
        let (title, hint, default) = match keyword {
            "stops" => ("Which transitions?", "one, or several with commas".into(), transition),
            "bounded" => ("Which place?", "its name".into(), place),
            "cover" => ("Cover which marking?", format!("a sum such as  2 {p}"), None),
            _ => {
                let hint =
                    format!("an exact marking such as  2 {p}  or a formula such as  {p} >= 2 & !deadlock");
                ("Reach what?", hint, net.targets.first().map(|(name, _)| name.as_str()))
            }
        };
        let default = crate::net::names::printable(default.unwrap_or_default()).into();
        Prompt::new(Purpose::Question(keyword), title, hint).with_default(default)
    }
}
