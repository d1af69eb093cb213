//! HEUSTSA (section 5.2): the tables of Similar Tree Search, with no recursion to repair them.

use std::cmp::Reverse;

use bp_core::{Control, Instance1d, Packing1d, SolveError};

use super::pack_the_rest;

/// There is a node for each piece in each bin, so this many pieces take up to 100 MB.
const MAX_PIECES: u64 = 5000;

/// The parameters of [`heustsa`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeustsaParams {
    /// Number the pieces from the largest down, as the thesis's example does, and not in the order
    /// given. On by default.
    pub decreasing: bool,
}

impl Default for HeustsaParams {
    fn default() -> Self {
        Self { decreasing: true }
    }
}

/// Ünal's HEUSTSA: Similar Tree Search without backtracking.
///
/// A node puts one piece in one bin. Its solution is the best solution of an earlier node that it
/// can be added to: the one with the most pieces, then the greatest total size. The first solution
/// that holds every piece is the packing.
///
/// One iteration of the budget is the nodes of one bin. If the budget ends first, what the best
/// solution lacks is packed by first fit decreasing. More than 5000 pieces are
/// [`SolveError::TooLarge`].
pub fn heustsa(
    instance: &Instance1d,
    params: &HeustsaParams,
    control: &Control,
) -> Result<Packing1d, SolveError> {
    let (capacity, budget, items) =
        (instance.classic_capacity()?, control.budget(), instance.items());
    let mut pieces = instance.piece_items(MAX_PIECES)?;
    if params.decreasing {
        pieces.sort_by_key(|&item| Reverse(items[item].size));
    }
    let count = pieces.len();
    let mut best = Solution::empty(count);
    // For each piece, the best solution that lacks it and ends in an earlier bin.
    let mut best_without = vec![best.clone(); count];
    // For node `bin × count + piece`, the node whose solution it extends.
    let mut parents: Vec<u32> = Vec::new();
    'bins: for bin in 0.. {
        let mut row: Vec<Solution> = Vec::with_capacity(count);
        for (piece, &item) in pieces.iter().enumerate() {
            if best.value.0 == count || budget.is_spent(bin) {
                break 'bins;
            }
            let size = items[item].size;
            let mut base = &best_without[piece];
            for other in &row {
                if other.value > base.value && other.load + size <= capacity && other.lacks(piece) {
                    base = other;
                }
            }
            let solution = base.with(parents.len() as u32, piece, size);
            parents.push(base.node);
            if solution.value > best.value {
                best = solution.clone();
            }
            row.push(solution);
        }
        if best.value.0 == count {
            break;
        }
        row.sort_by_key(|solution| Reverse(solution.value));
        for (piece, kept) in best_without.iter_mut().enumerate() {
            let mut better = row.iter().take_while(|solution| solution.value > kept.value);
            if let Some(solution) = better.find(|solution| solution.lacks(piece)) {
                *kept = Solution { load: 0, ..solution.clone() };
            }
        }
    }

    let chain = std::iter::successors(Some(best.node), |&node| parents.get(node as usize).copied());
    let nodes: Vec<usize> = chain.take(best.value.0).map(|node| node as usize).collect();
    let item_of = |node: &usize| pieces[node % count];
    let bins = nodes.chunk_by(|a, b| a / count == b / count).rev();
    let mut packing = Packing1d::from_bins(bins.map(|bin| bin.iter().map(item_of)));
    let mut left: Vec<u64> = items.iter().map(|item| item.count).collect();
    nodes.iter().for_each(|node| left[item_of(node)] -= 1);
    pack_the_rest(&mut packing, items, &left, capacity)?;
    Ok(packing)
}

/// S(t) and V(t) of one node.
#[derive(Clone)]
struct Solution {
    node: u32,
    /// The number of pieces packed, then their total size (section 4.3).
    value: (usize, u128),
    /// What it puts in the bin whose nodes are being generated.
    load: u64,
    /// One bit for each piece.
    packed: Vec<u64>,
}

impl Solution {
    fn empty(pieces: usize) -> Self {
        Self { node: u32::MAX, value: (0, 0), load: 0, packed: vec![0; pieces.div_ceil(64)] }
    }

    fn lacks(&self, piece: usize) -> bool {
        self.packed[piece / 64] >> (piece % 64) & 1 == 0
    }

    fn with(&self, node: u32, piece: usize, size: u64) -> Self {
        let mut packed = self.packed.clone();
        packed[piece / 64] |= 1 << (piece % 64);
        let value = (self.value.0 + 1, self.value.1 + u128::from(size));
        Self { node, value, load: self.load + size, packed }
    }
}
