//! The Tree pane. It owns the cursor and the open set, so each move costs one screen however large the tree.

use super::amounts::Amounts;
use super::app::{Outcome, Reply};
use super::brief_budget;
use super::keys::{Action, Motion};
use crate::budget::Budget;
use crate::net::{Marking, Run};
use crate::space::lineage::NodeId;
use crate::space::tree::{Growth, Tree};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::iter::successors;

/// The opening screen expands nodes, level by level, until it has about this many rows.
const FIRST_ROWS: usize = 24;
const MOST_ROWS_AT_ONCE: usize = 100_000;

pub struct TreePane {
    pub tree: Tree,
    pub cursor: NodeId,
    open: FxHashSet<NodeId>,
    /// The cursor's row on the screen.
    offset: usize,
    height: usize,
}

impl TreePane {
    pub fn new(tree: Tree) -> TreePane {
        let mut pane = TreePane { tree, cursor: 0, open: FxHashSet::default(), offset: 0, height: 1 };
        let (budget, mut node) = (brief_budget(), 0);
        while node < pane.tree.len() && pane.tree.len() < FIRST_ROWS && pane.unfold(node, &budget).is_ok() {
            node += 1;
        }
        pane
    }

    pub fn is_open(&self, node: NodeId) -> bool {
        self.open.contains(&node)
    }

    fn unfold(&mut self, node: NodeId, budget: &Budget) -> Result<(), String> {
        if !self.tree.expand(node, budget).map_err(|halt| halt.to_string())?.is_empty() {
            self.open.insert(node);
        }
        Ok(())
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        Some(self.tree.origin(node)?.0)
    }

    fn last_below(&self, node: NodeId) -> NodeId {
        successors(Some(node), |node| self.is_open(*node).then(|| self.tree.children(*node).end - 1))
            .last()
            .unwrap_or(node)
    }

    fn next_row(&self, node: NodeId) -> Option<NodeId> {
        let has_next_sibling = |node: &NodeId| {
            self.parent(*node).is_some_and(|parent| self.tree.children(parent).contains(&(node + 1)))
        };
        match self.is_open(node) {
            true => Some(self.tree.children(node).start),
            false => self.tree.lineage.branch(node).find(has_next_sibling).map(|node| node + 1),
        }
    }

    fn previous_row(&self, node: NodeId) -> Option<NodeId> {
        let parent = self.parent(node)?;
        Some(if self.tree.children(parent).start == node { parent } else { self.last_below(node - 1) })
    }

    /// The rows of one screen.
    pub fn window(&mut self, height: usize) -> Vec<NodeId> {
        let mut above: Vec<_> = successors(self.previous_row(self.cursor), |node| self.previous_row(*node))
            .take(height.saturating_sub(1))
            .collect();
        let wanted = self.offset.min(above.len());
        let below: Vec<_> =
            successors(Some(self.cursor), |node| self.next_row(*node)).take(height - wanted).collect();
        above.truncate(height - below.len());
        (self.offset, self.height) = (above.len(), height.max(1));
        above.into_iter().rev().chain(below).collect()
    }

    fn step(&mut self, down: bool, rows: usize) {
        for _ in 0..rows {
            let Some(next) = (if down { self.next_row(self.cursor) } else { self.previous_row(self.cursor) })
            else {
                break;
            };
            (self.cursor, self.offset) = (next, self.offset.saturating_add_signed(if down { 1 } else { -1 }));
        }
    }

    fn jump_up_to(&mut self, ancestor: NodeId) {
        let rows = successors(Some(self.cursor), |node| self.previous_row(*node))
            .take(self.offset + 1)
            .position(|node| node == ancestor);
        (self.cursor, self.offset) = (ancestor, rows.map_or(0, |rows| self.offset - rows));
    }

    pub fn act(&mut self, action: Action) -> Outcome {
        let node = self.cursor;
        match action {
            Action::Move(Motion::Up) => self.step(false, 1),
            Action::Move(Motion::Down) => self.step(true, 1),
            Action::Move(Motion::PageUp) => self.step(false, self.height),
            Action::Move(Motion::PageDown) => self.step(true, self.height),
            Action::Move(Motion::First) => self.cursor = 0,
            Action::Move(Motion::Last) => (self.cursor, self.offset) = (self.last_below(0), self.height),
            Action::Enter | Action::Left if self.is_open(node) => drop(self.open.remove(&node)),
            Action::Right if self.is_open(node) => self.step(true, 1),
            Action::Enter | Action::Right => {
                self.unfold(node, &brief_budget())?;
                return Ok(self
                    .tree
                    .show_leaf(node)
                    .map_or(Reply::Done, |why| Reply::Notice(format!("a leaf: {why}"))));
            }
            Action::Left | Action::Parent => self.jump_up_to(self.parent(node).ok_or("this is the root")?),
            Action::Ancestor => {
                self.jump_up_to(self.ancestor().ok_or("no ancestor causes an ω or a repeat here")?)
            }
            Action::ExpandLevel => self.expand_level()?,
            _ => {}
        }
        Ok(Reply::Done)
    }

    fn ancestor(&self) -> Option<NodeId> {
        match self.tree.growth[self.cursor] {
            Growth::Repeats(ancestor) => Some(ancestor),
            _ => self.tree.lineage.nodes[self.cursor].pumps.first().map(|pump| pump.ancestor),
        }
    }

    fn expand_level(&mut self) -> Result<(), String> {
        let (mut queue, budget, most) =
            (VecDeque::from([self.cursor]), brief_budget(), self.tree.len() + MOST_ROWS_AT_ONCE);
        while let Some(node) = queue.pop_front().filter(|_| self.tree.len() < most) {
            if self.is_open(node) {
                queue.extend(self.tree.children(node))
            } else {
                self.unfold(node, &budget)?
            }
        }
        Ok(())
    }

    /// Asks what each ω of the selected node should stand for.
    pub fn amounts(&self) -> Amounts {
        Amounts::for_node(&self.tree.net, self.cursor, self.tree.label(self.cursor).omegas())
    }

    /// The marking that a run to `node` must cover, and such a run if the branch gives one.
    pub fn run_to(&self, node: NodeId, amounts: &Amounts) -> Result<(Marking, Option<Run>), String> {
        let demand = self.tree.label(node).finite_part().plus(&amounts.entries().into_iter().collect());
        let run = self.tree.run_covering(node, &demand, &brief_budget()).map_err(|halt| halt.to_string())?;
        Ok((demand, run))
    }
}
