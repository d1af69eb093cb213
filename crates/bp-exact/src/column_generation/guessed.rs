//! Bins that are likely, though not certain, when the bins on offer leave almost no space to waste.
//!
//! A piece over half a bin must be filled up, and a pair that does so is seldom there by chance.
//! The piece with the fewest such pairs takes one, which leaves the others fewer in turn.

use rand::Rng;

use super::forced::{is_in_demand, pairs_filling, pattern_of, slight_waste};
use super::meter::{Meter, Spent};
use super::problem::{CuttingStock, Node};

/// Guessing ends when every piece has more pairs than this to choose from.
const MAX_CHOICES: usize = 3;
/// The last guesses have the least to go on. Up to two to this power of them are taken back.
const DOUBLINGS: u32 = 5;

/// Fixes such bins, by chance where there is a choice. The node must have a single kind of bin.
pub(super) fn fix_guessed_bins(
    problem: &CuttingStock,
    node: &mut Node,
    rng: &mut impl Rng,
    meter: &mut Meter,
) -> Result<(), Spent> {
    if slight_waste(problem, node).is_none() {
        return Ok(());
    }
    let (capacity, certain) = (problem.largest_capacity(), node.fixed.len());
    let mut leads: Vec<(usize, Vec<[usize; 2]>)> = Vec::new();
    for (lead, size) in problem.sizes.iter().enumerate().filter(|(_, size)| 2 * *size > capacity) {
        leads.push((lead, pairs_filling(problem, &node.demand, capacity - size).collect()));
        meter.charge(3 * problem.sizes.len())?;
    }
    while node.bins[0] > 0 && node.fixed.len() < certain + problem.sizes.len() {
        meter.charge(leads.iter().map(|(_, pairs)| 10 + 2 * pairs.len()).sum())?;
        leads.retain_mut(|(lead, pairs)| {
            pairs.retain(|&pair| is_in_demand(pair, &node.demand));
            node.demand[*lead] > 0 && !pairs.is_empty()
        });
        let few = leads.iter().filter(|(_, pairs)| pairs.len() <= MAX_CHOICES);
        let Some((lead, pairs)) = few.min_by_key(|(_, pairs)| (pairs.len(), rng.random::<u32>()))
        else {
            break;
        };
        let [b, c] = pairs[rng.random_range(0..pairs.len() as u32) as usize];
        node.fix(pattern_of(&mut [*lead, b, c]), 1);
    }
    let doubtful = 1usize << rng.random_range(0..=DOUBLINGS);
    (0..doubtful.min(node.fixed.len() - certain)).for_each(|_| drop(node.unfix()));
    Ok(())
}
