//! Sets of places that never hold more than one token between them.
//!
//! A linear program finds weights that no firing raises, that start at 1 at most and that weigh one given place 1.
//! Further places then join wherever that keeps those properties.

use super::simplex::Simplex;
use crate::budget::{Budget, Halt};
use crate::net::{Int, Net, PlaceId, Sum, ZERO};

/// Adds disjoint sets of the `wanted` places to `groups` until the budget ends. The net must have fixed effects.
pub fn find(
    net: &Net,
    mut wanted: Vec<bool>,
    groups: &mut Vec<Vec<PlaceId>>,
    budget: &Budget,
) -> Result<(), Halt> {
    let (mut simplex, start, places) = (Simplex::default(), net.least_start(), net.places.len());
    let (changes, mut touching) = (net.changes(), vec![Vec::new(); places]);
    (0..places).for_each(|_| _ = simplex.add_variable(Some(Int::ZERO)));
    for (sum, most) in changes.iter().map(|change| (change, 0)).chain([(&start, 1)]) {
        let var = simplex.add_sum(sum);
        simplex.set_upper(var, Some(most.into()));
    }
    changes
        .iter()
        .enumerate()
        .for_each(|(number, change)| change.support().for_each(|place| touching[place].push(number)));
    for seed in 0..places {
        if !wanted[seed] {
            continue;
        }
        // Each starts from the empty weighting, or earlier answers would linger in it.
        let mut own = simplex.clone();
        budget.spend(4 * (places + changes.len()))?;
        own.set_lower(seed, Some(Int::ONE));
        if own.solve(budget)?.is_some() {
            continue;
        }
        let (mut weights, one): (Sum, Int) = own.fractions(places);
        let mut totals: Vec<_> = changes.iter().map(|change| change.dot(&weights)).collect();
        let mut pending: Vec<_> = (0..places).rev().collect();
        while let Some(place) = pending.pop() {
            budget.spend(1 + touching[place].len())?;
            let after = |number: &usize| &totals[*number] + &changes[*number][place] * &one;
            if wanted[place]
                && !weights.has(place)
                && !start.has(place)
                && touching[place].iter().all(|number| after(number) <= ZERO)
            {
                weights.set(place, one.clone());
                touching[place].iter().for_each(|number| totals[*number] += &changes[*number][place] * &one);
                pending.extend(touching[place].iter().flat_map(|number| changes[*number].support()));
            }
        }
        let members = weights.iter().filter(|(_, weight)| *weight * 2u8 > one).map(|(place, _)| place);
        groups.push(members.filter(|place| std::mem::take(&mut wanted[*place])).collect());
    }
    Ok(())
}
