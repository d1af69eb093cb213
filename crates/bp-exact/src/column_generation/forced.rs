//! Bins that can be fixed in advance when the bins on offer leave almost no space to waste.
//!
//! Let pieces a, b and c fill a bin exactly, and let every filling of a's bin that wastes no more
//! than the whole packing may hold a piece of b's or c's size. Whatever else is in that bin then
//! fits where the other of the two is, so some solution has the bin {a, b, c}. This is Martello and
//! Toth's dominance, sharpened by the waste limit.

use bp_core::Pieces;

use super::meter::{Meter, Spent};
use super::problem::{CuttingStock, Node, Pattern};

/// The subset sums are bit sets as wide as a bin.
const MAX_CAPACITY: u64 = 1 << 22;

/// Fixes such bins until there is none. The node must have a single kind of bin.
pub(super) fn fix_forced_bins(
    problem: &CuttingStock,
    node: &mut Node,
    meter: &mut Meter,
) -> Result<(), Spent> {
    let capacity = problem.largest_capacity();
    let Some(waste) = slight_waste(problem, node) else { return Ok(()) };
    if capacity > MAX_CAPACITY || problem.max_items != u64::MAX {
        return Ok(());
    }
    let mut sums = Vec::new();
    loop {
        let before = node.fixed.len();
        for lead in (0..problem.sizes.len()).take_while(|&lead| 3 * problem.sizes[lead] >= capacity)
        {
            if node.demand[lead] == 0 || node.bins[0] == 0 {
                continue;
            }
            let room = capacity - problem.sizes[lead];
            node.demand[lead] -= 1;
            let mut pairs = pairs_filling(problem, &node.demand, room);
            let forced = match [pairs.next(), pairs.next()] {
                [Some(pair), None]
                    if !can_fill_without(
                        problem,
                        &node.demand,
                        pair,
                        room,
                        waste,
                        &mut sums,
                        meter,
                    )? =>
                {
                    Some(pair)
                }
                _ => None,
            };
            drop(pairs);
            node.demand[lead] += 1;
            meter.charge(problem.sizes.len())?;
            if let Some([b, c]) = forced {
                node.fix(pattern_of([lead, b, c]), 1);
            }
        }
        // Fixing one bin a pass would never end on large quantities.
        if node.fixed.len() == before || node.fixed.len() > problem.sizes.len() {
            return Ok(());
        }
    }
}

/// What the node's bins may waste in all, if that is less than any piece.
pub(super) fn slight_waste(problem: &CuttingStock, node: &Node) -> Option<u64> {
    let (waste, &least) = (node.waste(problem)?.most, problem.sizes.last()?);
    (waste < least).then_some(waste)
}

/// A bin of the first kind with one piece for each of `items`.
pub(super) fn pattern_of(items: [usize; 3]) -> Pattern {
    Pattern { kind: 0, pieces: Pieces::tally(items) }
}

pub(super) fn is_in_demand([a, b]: [usize; 2], demand: &[u64]) -> bool {
    demand[a].min(demand[b]) > u64::from(a == b)
}

/// The pairs of pieces that add up to `room`.
pub(super) fn pairs_filling(
    problem: &CuttingStock,
    demand: &[u64],
    room: u64,
) -> impl Iterator<Item = [usize; 2]> {
    let (mut large, mut end) = (0, problem.sizes.len());
    std::iter::from_fn(move || {
        while large < end {
            let (pair, sum) = ([large, end - 1], problem.sizes[large] + problem.sizes[end - 1]);
            (large, end) = if sum >= room { (large + 1, end) } else { (large, end - 1) };
            if sum == room && is_in_demand(pair, demand) {
                return Some(pair);
            }
        }
        None
    })
}

/// Whether pieces of other sizes than `pair` fill `room` to within `waste`.
fn can_fill_without(
    problem: &CuttingStock,
    demand: &[u64],
    pair: [usize; 2],
    room: u64,
    waste: u64,
    sums: &mut Vec<u64>,
    meter: &mut Meter,
) -> Result<bool, Spent> {
    sums.clear();
    sums.resize(room as usize / 64 + 1, 0);
    sums[0] = 1;
    let fills = |sums: &[u64]| {
        (room.saturating_sub(waste)..=room)
            .any(|sum| sums[sum as usize / 64] >> (sum % 64) & 1 == 1)
    };
    for (item, &size) in
        problem.sizes.iter().enumerate().rev().filter(|(item, _)| !pair.contains(item))
    {
        for _ in 0..demand[item].min(room / size) {
            let (words, bits) = (size as usize / 64, size % 64);
            for word in (words..sums.len()).rev() {
                let below = if word > words { sums[word - words - 1] } else { 0 };
                sums[word] |= sums[word - words] << bits | below >> 1 >> (63 - bits);
            }
            meter.charge(2 * sums.len() + waste as usize)?;
            if fills(sums) {
                return Ok(true);
            }
        }
    }
    Ok(fills(sums))
}
