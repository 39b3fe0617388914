//! The Karp–Miller tree of Geeraerts, Heußner, Praveen and Raskin, "ω-Petri nets", grown on demand;
//! and the finite or extended reachability tree, which ends a branch where it can repeat for ever.

use super::concretise::run_covering;
use super::lineage::{Acceleration, Lineage, NodeId, successors};
use crate::budget::{Budget, Halt};
use crate::evidence::iteration::frozen_places;
use crate::net::{Count, Firing, Label, Marking, Net, Odometer, PlaceId, Run, Step, TransitionId, run};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// The largest amount that the reachability tree shows for an ω-arc.
const MOST_CHOSEN: u8 = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Growth {
    Unexpanded,
    /// The children, which are numbered in a row. There are none where nothing fires.
    Expanded(Range<u32>),
    /// A leaf with the label of this ancestor, or in the reachability tree one that it subsumes.
    Repeats(NodeId),
}

/// Why a place is ω.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    OpenStart,
    Arc(TransitionId),
    /// An update of this transition adds a place that is ω.
    Update(TransitionId),
    Loop {
        ancestor: NodeId,
    },
}

pub struct Tree {
    /// The user's net with its complement places.
    pub net: Arc<Net>,
    pub lineage: Lineage,
    pub growth: Vec<Growth>,
    unexpanded: usize,
    /// It is the reachability tree, whose labels are markings.
    pub is_concrete: bool,
    /// The firings with ω-choices that lead to nodes of the reachability tree.
    choices: FxHashMap<NodeId, Firing>,
    /// The reachability tree leaves out some amounts.
    pub cut_short: bool,
}

impl Tree {
    pub fn new(net: &Net) -> Tree {
        let net = Arc::new(net.with_complements().into_owned());
        // Where ω can be lost again, "the parent's ω places" no longer makes every branch finite.
        let acceleration = if net.has_exact_labels() { Acceleration::Paper } else { Acceleration::Eager };
        Tree::rooted(net.start_label(), net, acceleration)
    }

    /// The reachability tree from the least start.
    pub fn concrete(net: &Net) -> Tree {
        let net = Arc::new(net.with_complements().into_owned());
        let cut_short = net.open_places().next().is_some();
        Tree {
            is_concrete: true,
            cut_short,
            ..Tree::rooted(net.least_start().to_label(), net, Acceleration::Never)
        }
    }

    fn rooted(root: Label, net: Arc<Net>, acceleration: Acceleration) -> Tree {
        let (lineage, growth) = (Lineage::new(&net, root, acceleration), vec![Growth::Unexpanded]);
        Tree {
            net,
            lineage,
            growth,
            unexpanded: 1,
            is_concrete: false,
            choices: FxHashMap::default(),
            cut_short: false,
        }
    }

    pub fn len(&self) -> usize {
        self.growth.len()
    }

    /// Whether labels may stand for markings that are not coverable.
    pub fn over_approximates(&self) -> bool {
        !self.is_concrete && !self.net.has_exact_labels()
    }

    pub fn title(&self) -> &'static str {
        match (self.is_concrete, self.net.is_monotone()) {
            (true, _) if self.cut_short => "reachability, few amounts",
            (true, true) => "finite reachability",
            (true, false) => "extended reachability",
            _ if self.over_approximates() => "over-approximation",
            _ => "Karp–Miller",
        }
    }

    pub fn is_complete(&self) -> bool {
        self.unexpanded == 0
    }

    /// What leads to `node` from its parent.
    pub fn show_via(&self, node: NodeId) -> String {
        self.firing(node).map_or(String::new(), |firing| self.net.show_firing(&firing))
    }

    pub fn firing(&self, node: NodeId) -> Option<Firing> {
        self.choices.get(&node).cloned().or(self.origin(node).map(|(_, via)| Firing::plain(via)))
    }

    /// A run that ends at or above `demand`, which the node's label covers, if the branch gives one.
    pub fn run_covering(&self, node: NodeId, demand: &Marking, budget: &Budget) -> Result<Option<Run>, Halt> {
        if self.net.is_omega_net() && !self.is_concrete {
            return run_covering(&self.net, &self.lineage, node, demand.clone(), budget).map(Some);
        }
        let back: Vec<_> = self.lineage.branch(node).filter_map(|node| self.firing(node)).collect();
        let steps = run::compress(back.into_iter().rev().map(Step::Fire));
        let run = Run::from_start(&self.net, &self.net.least_start(), steps);
        Ok(self.net.replay(&run, budget).is_ok_and(|end| end.covers(demand)).then_some(run))
    }

    /// The label on the user's own places.
    pub fn label(&self, node: NodeId) -> Label {
        self.net.own_part(&self.lineage.label(node))
    }

    pub fn origin(&self, node: NodeId) -> Option<(NodeId, TransitionId)> {
        self.lineage.nodes[node].origin()
    }

    pub fn depth(&self, node: NodeId) -> usize {
        self.lineage.nodes[node].depth as usize
    }

    /// The children computed so far.
    pub fn children(&self, node: NodeId) -> Range<NodeId> {
        match &self.growth[node] {
            Growth::Expanded(children) => children.start as usize..children.end as usize,
            _ => 0..0,
        }
    }

    /// Computes the children if that is still to do. A halt leaves the node unexpanded.
    pub fn expand(&mut self, node: NodeId, budget: &Budget) -> Result<Range<NodeId>, Halt> {
        if self.growth[node] == Growth::Unexpanded {
            let first = self.len();
            if let Err(halt) = if self.is_concrete {
                self.add_markings(node, budget)
            } else {
                self.add_children(node, budget)
            } {
                self.choices.retain(|child, _| *child < first);
                self.growth.truncate(first);
                self.lineage.nodes.truncate(first);
                return Err(halt);
            }
            self.growth[node] = Growth::Expanded(first as u32..self.len() as u32);
            self.unexpanded +=
                self.growth[first..].iter().filter(|growth| **growth == Growth::Unexpanded).count();
            self.unexpanded -= 1;
        }
        Ok(self.children(node))
    }

    fn add_children(&mut self, node: NodeId, budget: &Budget) -> Result<(), Halt> {
        let (net, label) = (self.net.clone(), self.lineage.label(node));
        for (transition, mut next) in successors(&net, &label) {
            budget.spend(16 + next.weight_in_words())?;
            let pumps = self.lineage.accelerate(&net, node, &mut next, budget)?;
            let known = self.lineage.store.len();
            let child = self.lineage.push(node, transition, &next, pumps, budget)?;
            let (lineage, id) = (&self.lineage, self.lineage.nodes[child].label_id());
            let same = (id < known)
                .then(|| lineage.branch_below(node, &next).find(|at| lineage.nodes[*at].label_id() == id));
            self.growth.push(match same.flatten() {
                Some(ancestor) => Growth::Repeats(ancestor),
                None if successors(&net, &next).next().is_none() => Growth::Expanded(0..0),
                None => Growth::Unexpanded,
            });
        }
        Ok(())
    }

    fn add_markings(&mut self, node: NodeId, budget: &Budget) -> Result<(), Halt> {
        let (net, marking) = (self.net.clone(), self.lineage.label(node).finite_part());
        for transition in net.candidates(&marking).into_iter().filter(|t| net.is_enabled(&marking, *t)) {
            let amounts = Odometer::new(&net.choice_ranges(&marking, transition), &MOST_CHOSEN.into());
            self.cut_short |= amounts.cut_short;
            for firing in amounts.map(|amounts| net.firing_with(transition, amounts)) {
                budget.spend(16 + marking.weight_in_words())?;
                let Ok(next) = net.fire(&marking, &firing) else { continue };
                let child = self.lineage.push(node, transition, &next.to_label(), Vec::new(), budget)?;
                self.choices.extend(net.transitions[transition].has_choices().then_some((child, firing)));
                self.growth.push(match self.subsuming_ancestor(child, &next) {
                    Some(ancestor) => Growth::Repeats(ancestor),
                    None if net.is_deadlock(&next) => Growth::Expanded(0..0),
                    None => Growth::Unexpanded,
                });
            }
        }
        Ok(())
    }

    fn subsuming_ancestor(&self, node: NodeId, marking: &Marking) -> Option<NodeId> {
        let (lineage, label) = (&self.lineage, marking.to_label());
        let covered = |ancestor: &NodeId| {
            lineage.store.covers(lineage.nodes[node].label_id(), lineage.nodes[*ancestor].label_id())
        };
        lineage.branch_below(self.origin(node)?.0, &label).filter(covered).find(|ancestor| {
            let frozen = frozen_places(&self.net, lineage.path(*ancestor, node).into_iter());
            !marking
                .minus(&lineage.label(*ancestor).finite_part())
                .support()
                .any(|place| frozen.contains(&place))
        })
    }

    /// The places that become ω at this node, and why.
    pub fn new_omegas(&self, node: NodeId) -> Vec<(PlaceId, Cause)> {
        let label = self.lineage.label(node);
        let Some((parent, via)) = self.origin(node) else {
            return label.omegas().map(|p| (p, Cause::OpenStart)).collect();
        };
        let before = self.lineage.label(parent);
        let cause = |place: PlaceId| match self.lineage.nodes[node]
            .pumps
            .iter()
            .find(|pump| pump.places.contains(&place))
        {
            Some(pump) => Some((place, Cause::Loop { ancestor: pump.ancestor })),
            None if before[place] == Count::Omega => None,
            None if self.net.transitions[via].omega_out.contains(&place) => Some((place, Cause::Arc(via))),
            None => Some((place, Cause::Update(via))),
        };
        label.omegas().filter_map(cause).collect()
    }

    /// A cause found at `node`, in words.
    pub fn show_cause(&self, node: NodeId, cause: &Cause) -> String {
        let name = |transition: &TransitionId| self.net.transition_names.shown(*transition);
        match cause {
            Cause::OpenStart => "from an open-ended start".into(),
            Cause::Arc(transition) => format!("from an arc of {}", name(transition)),
            Cause::Update(transition) => format!("from an ω that {} moves", name(transition)),
            Cause::Loop { ancestor } => match self.depth(node) - self.depth(*ancestor) {
                ..=12 => format!(
                    "by repeating {}",
                    self.lineage.path(*ancestor, node).iter().map(name).collect::<Vec<_>>().join(" ")
                ),
                length => format!("by repeating the last {length} steps"),
            },
        }
    }

    /// Why the new ω places of a node are ω, in words, a cause at a time.
    pub fn show_omegas(&self, node: NodeId) -> Vec<String> {
        let mut causes: Vec<(Cause, Vec<PlaceId>)> = Vec::new();
        for (place, cause) in self.new_omegas(node) {
            match causes.iter_mut().find(|(known, _)| *known == cause) {
                Some((_, places)) => places.push(place),
                None => causes.push((cause, vec![place])),
            }
        }
        let show = |(cause, places): &(Cause, Vec<_>)| {
            format!("{}: ω {}", self.net.place_names.brief_list(places), self.show_cause(node, cause))
        };
        causes.iter().map(show).collect()
    }

    /// Why a leaf has no children, in words.
    pub fn show_leaf(&self, node: NodeId) -> Option<String> {
        match &self.growth[node] {
            Growth::Repeats(ancestor) if self.is_concrete => Some(format!(
                "↺ subsumed by {} at depth {}",
                self.net.show_counts(&self.label(*ancestor)),
                self.depth(*ancestor)
            )),
            Growth::Repeats(ancestor) => Some(match self.depth(node) - self.depth(*ancestor) {
                1 => "↺ as its parent".into(),
                levels => format!("↺ as {levels} levels up"),
            }),
            Growth::Expanded(children) if children.is_empty() => Some("nothing fires".into()),
            _ => None,
        }
    }
}
