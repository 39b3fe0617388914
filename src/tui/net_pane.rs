//! The Net pane: a row for each place, then one for each transition.

use super::cursor::Cursor;
use crate::net::names::quoted;
use crate::net::{Marking, Net, PlaceId, Transition, TransitionId};

#[derive(Default)]
pub struct NetPane {
    pub cursor: Cursor,
}

#[derive(Clone, Copy)]
pub enum Item {
    Place(PlaceId),
    Transition(TransitionId),
}

pub fn rows(net: &Net) -> usize {
    net.places.len() + net.transitions.len()
}

impl Item {
    pub fn at(net: &Net, row: usize) -> Item {
        row.checked_sub(net.places.len()).map_or(Item::Place(row), Item::Transition)
    }

    pub fn name(self, net: &Net) -> &str {
        match self {
            Item::Place(place) => net.place_names.shown(place),
            Item::Transition(transition) => net.transition_names.shown(transition),
        }
    }

    /// Everything about it, a line a fact.
    pub fn details(self, net: &Net, marking: &Marking) -> Vec<String> {
        let arcs = |transition| {
            format!("  {}: {}", net.transition_names.shown(transition), net.show_arcs(transition, "→", "ω"))
        };
        match self {
            Item::Place(id) => {
                let place = &net.places[id];
                let capacity =
                    place.capacity.as_ref().map_or(String::new(), |most| format!(", has capacity {most}"));
                let start = format!("{}{}", if place.open { "at least " } else { "" }, place.initial);
                let facts = format!(
                    "Place {} starts with {start}{capacity} and now holds {}.",
                    quoted(&place.id),
                    marking[id]
                );
                let touching =
                    (0..net.transitions.len()).filter(|t| net.transitions[*t].places().contains(&id));
                [facts, String::new()].into_iter().chain(touching.map(arcs)).collect()
            }
            Item::Transition(id) => {
                let state = net
                    .some_firing(marking, id)
                    .map_or_else(|why| net.show_blocked(&why), |_| "is enabled".into());
                let counts = net.transitions[id]
                    .places()
                    .into_iter()
                    .map(|p| format!("  {} holds {}", net.place_names.shown(p), marking[p]));
                [
                    format!("Transition {} {state}.", quoted(&net.transitions[id].id)),
                    String::new(),
                    arcs(id),
                    String::new(),
                ]
                .into_iter()
                .chain(counts)
                .collect()
            }
        }
    }
}

/// The transitions with an arc into and out of a place, as `a, b → • → c`.
pub fn neighbours(net: &Net, place: PlaceId) -> String {
    let with = |has_arc: &dyn Fn(&Transition) -> bool| {
        net.transition_names.brief_list(
            &(0..net.transitions.len()).filter(|t| has_arc(&net.transitions[*t])).collect::<Vec<_>>(),
        )
    };
    let into = with(&|t| {
        t.output.has(place)
            || t.omega_out.contains(&place)
            || t.update_of(place).is_some_and(|u| !u.sum.is_empty())
    });
    let out = with(&|t| {
        t.input.has(place) || t.omega_in.contains(&place) || t.fates.iter().any(|(from, _)| *from == place)
    });
    match (into.is_empty(), out.is_empty()) {
        (true, true) => String::new(),
        _ => format!("{into} → • → {out}").trim_matches([' ', '→']).to_string(),
    }
}
