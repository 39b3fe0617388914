//! Builds and counts the whole reachability graph, or the coverability graph if the net is unbounded.

use super::lineage::{Acceleration, Lineage, successors};
use super::markings::{Space, no_cut_off};
use super::store::Store;
use super::sweep::Sweep;
use crate::budget::{Budget, Halt};
use crate::net::Net;
use crate::net::graph::Edge;

pub struct Graph {
    /// The vertices; the starts come first.
    pub store: Store,
    pub edge_count: u64,
    /// Filled only on request.
    pub edges: Vec<Edge>,
    pub is_coverability: bool,
    pub bytes: usize,
    /// Why the graph is incomplete.
    pub halt: Option<Halt>,
}

/// `net` should have its complements, so that plain capacities count as monotone.
pub fn build(net: &Net, keep_edges: bool, budget: &Budget) -> Result<Graph, Halt> {
    if net.open_places().any(|place| net.places[place].capacity.is_none()) {
        return coverability_graph(net, keep_edges, budget);
    }
    let (mut sweep, mut edges) = (Sweep::new(Space::new(net, no_cut_off(), budget)?), Vec::new());
    let mut is_finite = || {
        while sweep.take_endless_choice().is_none() {
            let Some(from) = sweep.advance(budget)? else { return Ok(true) };
            if keep_edges {
                edges.extend(sweep.edges.iter().map(|&(transition, to)| Edge { from, transition, to }));
            }
            if sweep.find_growth(|_| true, budget)?.is_some() {
                break;
            }
        }
        Ok(false)
    };
    let halt = match is_finite() {
        Ok(false) => {
            drop((sweep, edges));
            return coverability_graph(net, keep_edges, budget);
        }
        finished => finished.err(),
    };
    let (bytes, edge_count) = (sweep.space.bytes(), sweep.edge_count);
    Ok(Graph { store: sweep.space.store, edge_count, edges, is_coverability: false, bytes, halt })
}

/// The Karp–Miller tree with equal labels merged, breadth first.
fn coverability_graph(net: &Net, keep_edges: bool, budget: &Budget) -> Result<Graph, Halt> {
    if !net.has_exact_labels() {
        return Err(Halt::undecided(
            "the net has infinitely many markings, and with its arcs no coverability graph is exact",
        ));
    }
    let mut lineage = Lineage::new(net, net.start_label(), Acceleration::Paper);
    let (mut edge_count, mut edges, mut from) = (0, Vec::new(), 0);
    let mut grow = || {
        while from < lineage.nodes.len() {
            let label = lineage.label(from);
            for (transition, mut next) in successors(net, &label) {
                budget.spend(16 + next.weight_in_words())?;
                let pumps = lineage.accelerate(net, from, &mut next, budget)?;
                lineage.store.stage(&next, budget)?;
                let to = lineage
                    .store
                    .find_staged()
                    .map_or_else(|| lineage.push(from, transition, &next, pumps, budget), Ok)?;
                edges.extend(keep_edges.then_some(Edge { from, transition, to }));
                edge_count += 1;
            }
            from += 1;
        }
        Ok(())
    };
    let halt = grow().err();
    let bytes = lineage.store.bytes() + size_of_val(&lineage.nodes[..]);
    Ok(Graph { store: lineage.store, edge_count, edges, is_coverability: true, bytes, halt })
}
