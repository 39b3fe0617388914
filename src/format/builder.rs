//! Collects arcs in any order and makes a net of them, for the formats that list arcs one by one.

use crate::net::{Int, Net, Place, PlaceId, Sum, Transition, TransitionId};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArcKind {
    Input,
    Output,
    Read,
    /// An input of which as much as is also put back stands for a read.
    Loop,
    Inhibitor,
    Reset,
}

#[derive(Default)]
pub struct Builder {
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    /// What the file says that the net leaves out.
    pub ignored: BTreeSet<&'static str>,
    arcs: Vec<(u32, u32, ArcKind, Int)>,
}

impl Builder {
    /// Parallel inputs and outputs add up; of parallel tests, the strictest counts.
    pub fn add_arc(&mut self, transition: TransitionId, place: PlaceId, kind: ArcKind, weight: Int) {
        self.arcs.push((transition as u32, place as u32, kind, weight));
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty() && self.transitions.is_empty()
    }

    pub fn finish(mut self, name: String) -> Net {
        self.arcs.sort_unstable_by_key(|(transition, place, ..)| (*transition, *place));
        for arcs in self.arcs.chunk_by(|a, b| a.0 == b.0) {
            let transition = &mut self.transitions[arcs[0].0 as usize];
            let of = |wanted| {
                arcs.iter()
                    .filter(move |arc| arc.2 == wanted)
                    .map(|(_, place, _, weight)| (*place as usize, weight.clone()))
            };
            transition.input = of(ArcKind::Input).chain(of(ArcKind::Loop)).collect();
            transition.output = of(ArcKind::Output).collect();
            of(ArcKind::Read).for_each(|(place, weight)| transition.read.raise(place, &weight));
            of(ArcKind::Inhibitor).for_each(|(place, weight)| transition.add_inhibitor(place, weight));
            transition.add_moves(&of(ArcKind::Reset).map(|(place, _)| place).collect::<Vec<_>>(), &[]);
            let loops: BTreeMap<_, _> =
                of(ArcKind::Loop).filter(|(place, _)| transition.update_of(*place).is_none()).collect();
            if !loops.is_empty() {
                let taken = transition.input.filtered(|place, _| loops.contains_key(&place));
                let kept: Sum = taken.meet(&transition.output);
                (transition.read, transition.input, transition.output) = (
                    transition.read.join(&taken),
                    transition.input.minus(&kept),
                    transition.output.minus(&kept),
                );
            }
        }
        drop(self.arcs);
        let mut net = Net::new(name, self.places, self.transitions);
        if !self.ignored.is_empty() {
            let what = self.ignored.into_iter().collect::<Vec<_>>().join(", ");
            net.warnings.push(format!("ignored: {what}; answers are about the plain net, which may do more"));
        }
        net
    }
}
