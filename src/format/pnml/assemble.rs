//! Resolves references and attaches arcs, once all of a document is known.

use super::{ArcKind, Document, Node};
use crate::format::error::{Fault, Parsed, fault};
use crate::net::formula::Node as FormulaNode;
use crate::net::names::unknown;
use crate::net::{Formula, Marking, Net};
use rustc_hash::FxHashMap;

/// Maps every id to the place or transition that it stands for.
fn resolve(nodes: &[(usize, String, Node)]) -> Parsed<FxHashMap<&str, &Node>> {
    let mut by_id = FxHashMap::default();
    for (at, id, node) in nodes {
        if by_id.insert(id.as_str(), node).is_some() {
            return fault(*at, format!("the id `{id}` is declared twice"));
        }
    }
    for (at, id, node) in nodes {
        let Node::Reference { is_place, .. } = node else { continue };
        let (mut chain, mut end) = (vec![id.as_str()], node);
        while let Node::Reference { to, .. } = end {
            if chain.len() > nodes.len() {
                return fault(*at, format!("the references from `{id}` form a cycle"));
            }
            end = find(&by_id, to, *at)?;
            chain.push(to);
        }
        if *is_place != matches!(end, Node::Place(_)) {
            return fault(*at, format!("the reference `{id}` leads to the other kind of node"));
        }
        by_id.extend(chain.into_iter().map(|link| (link, end)));
    }
    Ok(by_id)
}

fn find<'a>(by_id: &FxHashMap<&str, &'a Node>, id: &str, at: usize) -> Parsed<&'a Node> {
    by_id.get(id).copied().ok_or_else(|| Fault { at, cause: unknown("node", id, by_id.keys().copied()) })
}

impl Document {
    pub(super) fn assemble(mut self, default_name: &str) -> Parsed<Net> {
        let by_id = resolve(&self.nodes)?;
        let mut weights = vec![(Vec::new(), Vec::new(), Vec::new()); self.transitions.len()];
        for arc in self.arcs {
            let (place, id, is_input) =
                match (find(&by_id, &arc.source, arc.at)?, find(&by_id, &arc.target, arc.at)?) {
                    (Node::Place(place), Node::Transition(transition)) => (*place, *transition, true),
                    (Node::Transition(transition), Node::Place(place)) => (*place, *transition, false),
                    _ => {
                        return fault(
                            arc.at,
                            format!(
                                "the arc from `{}` to `{}` must join a place and a transition",
                                arc.source, arc.target
                            ),
                        );
                    }
                };
            let (inputs, outputs, resets) = &mut weights[id];
            match arc.kind {
                ArcKind::Plain if is_input => inputs.push((place, arc.weight)),
                ArcKind::Plain => outputs.push((place, arc.weight)),
                ArcKind::Inhibitor => self.transitions[id].add_inhibitor(place, arc.weight),
                ArcKind::Read => self.transitions[id].read.raise(place, &arc.weight),
                ArcKind::Reset => resets.push(place),
            }
        }
        for (transition, (inputs, outputs, resets)) in self.transitions.iter_mut().zip(weights) {
            (transition.input, transition.output) =
                (inputs.into_iter().collect(), outputs.into_iter().collect());
            transition.add_moves(&resets, &[]);
        }
        let mut net = Net::new(self.name.unwrap_or(default_name.into()), self.places, self.transitions);
        for entries in self.final_markings {
            let entry = |(at, id, count): (usize, String, _)| match find(&by_id, &id, at)? {
                Node::Place(place) => Ok((*place, count)),
                _ => fault(at, format!("the final marking names `{id}`, which is not a place")),
            };
            let marking: Marking = entries.into_iter().map(entry).collect::<Parsed<_>>()?;
            let name = if net.targets.is_empty() {
                "final".into()
            } else {
                format!("final{}", net.targets.len() + 1)
            };
            net.targets.push((name, Formula::atom(FormulaNode::Exactly(marking))));
        }
        if !self.ignored.is_empty() {
            let what = self.ignored.into_iter().collect::<Vec<_>>().join(", ");
            net.warnings.push(format!("ignored: {what}; answers are about the plain net, which may do more"));
        }
        Ok(net)
    }
}
