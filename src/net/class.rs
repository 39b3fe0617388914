//! The named classes that a net is in.

use super::Net;

impl Net {
    pub(crate) fn classes(&self) -> Vec<&'static str> {
        let (net, arcs) = (self.with_complements(), self.special_arcs());
        match (net.is_omega_net(), arcs.omega_in + arcs.omega_out) {
            (true, 0) => vec!["PN", "ωPN"],
            (true, _) => vec!["ωPN"],
            _ => Vec::new(),
        }
    }

    /// What to call the net in a title.
    pub(crate) fn kind(&self) -> String {
        let arcs = self.special_arcs();
        let features = [
            (arcs.inhibitor > 0, "inhibitors"),
            (arcs.reset > 0, "resets"),
            (arcs.transfer > 0, "transfers"),
            (arcs.affine > 0, "affine updates"),
            (self.has_capacities(), "capacities"),
        ];
        let features: Vec<_> = features.into_iter().filter(|(used, _)| *used).map(|(_, name)| name).collect();
        let base = if arcs.omega_in + arcs.omega_out > 0 { "ω-Petri net" } else { "Petri net" };
        if features.is_empty() { base.into() } else { format!("{base} with {}", features.join(", ")) }
    }
}
