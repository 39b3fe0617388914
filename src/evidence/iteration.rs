//! When a cycle that ends at or above its start can be repeated for ever, and what that makes grow.

use crate::net::{Net, PlaceId, Sum, TransitionId};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The places that these transitions test from above, and those that flow into one.
/// A cycle that gains tokens only elsewhere passes the same tests in every round.
pub fn frozen_places(
    net: &Net,
    transitions: impl Iterator<Item = TransitionId> + Clone,
) -> FxHashSet<PlaceId> {
    let transitions = transitions.map(|transition| &net.transitions[transition]);
    let mut pending: Vec<PlaceId> = Vec::new();
    for transition in transitions.clone() {
        pending.extend(transition.inhibit.keys());
        pending.extend(transition.raised_places().filter(|place| net.places[*place].capacity.is_some()));
    }
    let mut frozen = FxHashSet::default();
    while let Some(place) = pending.pop() {
        if frozen.insert(place) {
            pending.extend(
                transitions
                    .clone()
                    .filter_map(|t| t.update_of(place))
                    .flat_map(|update| update.sum.support()),
            );
        }
    }
    frozen
}

/// The places that have no bound while a cycle of `transitions` repeats, at its end or on the way,
/// given that its first round gains `gain`, which is not negative.
///
/// Round k gains `A^k gain`, so a place grows without end exactly when it gains in infinitely many rounds.
pub fn growing_places(net: &Net, transitions: &[TransitionId], gain: &Sum) -> BTreeSet<PlaceId> {
    let mapping: Vec<_> =
        transitions.iter().map(|t| &net.transitions[*t]).filter(|t| !t.updates.is_empty()).collect();
    let round = |from: &BTreeSet<PlaceId>, passed: &mut BTreeSet<PlaceId>| {
        mapping.iter().fold(from.clone(), |before, transition| {
            let kept = before.iter().copied().filter(|place| transition.update_of(*place).is_none());
            let fed = transition
                .updates
                .iter()
                .filter(|update| update.sum.support().any(|source| before.contains(&source)));
            let after: BTreeSet<_> = kept.chain(fed.map(|update| update.place)).collect();
            passed.extend(&after);
            after
        })
    };
    // All that ever gains; then drop what is fed only finitely often.
    let mut gaining: BTreeSet<_> = gain.support().collect();
    loop {
        let known = gaining.len();
        gaining.extend(round(&gaining, &mut BTreeSet::new()));
        if gaining.len() == known {
            break;
        }
    }
    loop {
        let mut passed = gaining.clone();
        let next = round(&gaining, &mut passed);
        if next == gaining {
            return passed;
        }
        gaining = next;
    }
}
