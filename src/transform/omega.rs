//! The reductions of Geeraerts, Heußner, Praveen and Raskin, "ω-Petri nets".

use crate::net::Net;
use std::borrow::Cow;

/// In a monotone net, taking nothing is the best choice for coverability, bounds and termination.
/// Any other net comes back as it is.
pub fn without_omega_inputs(net: &Net) -> Cow<'_, Net> {
    let mut simpler = Cow::Borrowed(net);
    if net.is_monotone() && net.special_arcs().omega_in > 0 {
        simpler.to_mut().transitions.iter_mut().for_each(|transition| transition.omega_in.clear());
    }
    simpler
}
