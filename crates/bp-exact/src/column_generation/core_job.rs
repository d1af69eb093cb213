//! The smaller job that is left beside some fixed bins.

use super::Record;
use super::equal_bins::{master_for, overflow};
use super::master::Master;
use super::meter::{Meter, Spent};
use super::problem::{CuttingStock, Node};
use super::tree::{Tree, Verdict};

/// Forcing bins is unsound under a limit on the pieces, so the core has none. What does not fit
/// without the limit does not fit with it, and packings that break it are passed over.
pub(super) struct Core {
    pub(super) beside: Node,
    /// For each size of the smaller job, its index in the whole one.
    items: Vec<usize>,
    problem: CuttingStock,
    master: Master,
    tree: Tree,
}

impl Core {
    pub(super) fn new(whole: &CuttingStock, beside: Node, seed: u64) -> Self {
        let items: Vec<usize> =
            (0..whole.sizes.len()).filter(|&item| beside.demand[item] > 0).collect();
        tracing::debug!(bins = beside.fixed.len(), sizes_left = items.len(), "fixed bins");
        let pick = |values: &[u64]| items.iter().map(|&item| values[item]).collect();
        let problem = CuttingStock {
            sizes: pick(&whole.sizes),
            demand: pick(&beside.demand),
            max_items: u64::MAX,
            ..whole.clone()
        };
        let (master, tree) =
            (master_for(&problem, seed), Tree::new(&problem, beside.bins.clone(), seed));
        Self { beside, items, problem, master, tree }
    }

    pub(super) fn restarts(&self) -> u64 {
        self.tree.restarts()
    }

    /// One descent of its tree, which offers all packings that it meets. Says whether the core
    /// fits its bins, if that is decided.
    pub(super) fn restart(
        &mut self,
        whole: &CuttingStock,
        record: &Record<'_>,
        meter: &mut Meter,
    ) -> Result<Option<bool>, Spent> {
        let Self { beside, items, problem, master, tree } = self;
        let mut offer = |part: Node| {
            let mut node = beside.clone();
            for (mut pattern, copies) in part.fixed {
                pattern.pieces.iter_mut().for_each(|pieces| pieces.item = items[pieces.item]);
                node.fix(pattern, copies);
            }
            if node.fixed.iter().all(|(pattern, _)| pattern.piece_count() <= whole.max_items) {
                record.offer(&overflow(whole, node));
            }
        };
        let (part, fits) = match tree.restart(problem, master, meter, &mut offer)? {
            Verdict::Packed(part) => (part, true),
            Verdict::Impossible => (Node::root(problem, Vec::new()), false),
            Verdict::Undecided => return Ok(None),
        };
        tracing::debug!(fits, "decided the core");
        offer(part);
        Ok(Some(fits))
    }
}
