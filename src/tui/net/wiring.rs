//! A net as a graph to draw and to walk. Its nodes are the rows of the Net pane: places, then transitions.

use crate::net::{Fate, Int, Net};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Plain,
    Omega,
    Read,
    Inhibit,
    Reset,
    Transfer,
    Set,
}

impl Kind {
    /// The arrowheads pointing right and left, and the word for the legend.
    pub fn look(self) -> (char, char, &'static str) {
        match self {
            Kind::Plain => ('▸', '◂', "arc"),
            Kind::Omega => ('▸', '◂', "any number"),
            Kind::Read => ('●', '●', "read"),
            Kind::Inhibit => ('○', '○', "inhibit"),
            Kind::Reset => ('×', '×', "reset"),
            Kind::Transfer => ('»', '«', "transfer"),
            Kind::Set => ('=', '=', "set"),
        }
    }
}

pub struct Wire {
    pub from: usize,
    pub to: usize,
    pub kind: Kind,
    /// Its weight, unless that is 1.
    pub label: String,
}

impl Wire {
    pub fn other_end(&self, node: usize) -> usize {
        self.from + self.to - node
    }
}

pub struct Wiring {
    pub wires: Vec<Wire>,
    /// For each node, the wires into it and those out of it.
    pub sides: Vec<[Vec<usize>; 2]>,
}

impl Wiring {
    pub fn new(net: &Net) -> Wiring {
        let mut wires = Vec::new();
        for (node, t) in (net.places.len()..).zip(&net.transitions) {
            let mut add = |from, to, kind, weight: Option<&Int>| {
                let label = weight.filter(|weight| !weight.is_one()).map_or(String::new(), short);
                wires.push(Wire {
                    from,
                    to,
                    kind,
                    label: if kind == Kind::Omega { "ω".into() } else { label },
                });
            };
            t.input.iter().for_each(|(place, weight)| add(place, node, Kind::Plain, Some(weight)));
            t.omega_in.iter().for_each(|place| add(*place, node, Kind::Omega, None));
            t.read.iter().for_each(|(place, weight)| add(place, node, Kind::Read, Some(weight)));
            t.inhibit.iter().for_each(|(place, weight)| add(*place, node, Kind::Inhibit, Some(weight)));
            t.output.iter().for_each(|(place, weight)| add(node, place, Kind::Plain, Some(weight)));
            t.omega_out.iter().for_each(|place| add(node, *place, Kind::Omega, None));
            if t.is_general_affine() {
                let sources: std::collections::BTreeSet<_> =
                    t.updates.iter().flat_map(|update| update.sum.support()).collect();
                sources.into_iter().for_each(|place| add(place, node, Kind::Set, None));
                t.updates.iter().for_each(|update| add(node, update.place, Kind::Set, None));
                continue;
            }
            for (place, fate) in &t.fates {
                add(*place, node, if *fate == Fate::Reset { Kind::Reset } else { Kind::Transfer }, None);
            }
            let targets =
                t.updates.iter().filter(|update| update.sum.support().any(|source| source != update.place));
            targets.for_each(|update| add(node, update.place, Kind::Transfer, None));
        }
        let mut sides = vec![[Vec::new(), Vec::new()]; super::rows(net)];
        for (number, wire) in wires.iter().enumerate() {
            sides[wire.to][0].push(number);
            sides[wire.from][1].push(number);
        }
        Wiring { wires, sides }
    }

    pub fn around(&self, node: usize) -> impl Iterator<Item = usize> {
        self.sides[node].iter().flatten().copied()
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.around(node).map(move |wire| self.wires[wire].other_end(node))
    }
}

/// A count in at most five characters.
pub fn short(count: &Int) -> String {
    match u64::try_from(count) {
        Ok(count @ ..100_000) => count.to_string(),
        _ => {
            let digits = count.to_string();
            if digits.len() > 1000 { "huge".into() } else { format!("{}e{}", &digits[..1], digits.len() - 1) }
        }
    }
}
