//! The checker's bookkeeping of pieces and stock, which is the same in both dimensions.

use super::Fault;
use crate::Pieces;

/// Sums saturate: every count in an instance is far below `u64::MAX`, so an overflow is a mismatch.
pub(super) struct Ledger {
    pieces_seen: Vec<u64>,
    stock_used: Vec<u64>,
    max_items: Option<u64>,
}

impl Ledger {
    pub(super) fn new(items: usize, stock: usize, max_items: Option<u64>) -> Self {
        Self { pieces_seen: vec![0; items], stock_used: vec![0; stock], max_items }
    }

    pub(super) fn use_stock(
        &mut self,
        pattern: usize,
        stock: usize,
        bins: u64,
    ) -> Result<(), Fault> {
        let used = self.stock_used.get_mut(stock).ok_or(Fault::UnknownStock { pattern, stock })?;
        *used = used.saturating_add(bins);
        if bins == 0 { Err(Fault::UnusedPattern { pattern }) } else { Ok(()) }
    }

    pub(super) fn place(&mut self, pieces: Pieces, bins: u64) -> Result<(), Fault> {
        let seen = self
            .pieces_seen
            .get_mut(pieces.item)
            .ok_or(Fault::UnknownItem { item: pieces.item })?;
        *seen = seen.saturating_add(pieces.count.saturating_mul(bins));
        Ok(())
    }

    pub(super) fn hold(&self, pattern: usize, pieces: u64) -> Result<(), Fault> {
        match self.max_items {
            Some(limit) if pieces > limit => Err(Fault::TooManyPieces { pattern, pieces, limit }),
            _ => Ok(()),
        }
    }

    /// Compares the totals with the instance's counts and quantities.
    pub(super) fn close(
        mut self,
        unplaced: &[Pieces],
        counts: impl Iterator<Item = u64>,
        quantities: impl Iterator<Item = Option<u64>>,
    ) -> Result<(), Fault> {
        unplaced.iter().try_for_each(|&pieces| self.place(pieces, 1))?;
        for (item, (&found, wanted)) in self.pieces_seen.iter().zip(counts).enumerate() {
            if found != wanted {
                return Err(Fault::WrongQuantity { item, found, wanted });
            }
        }
        for (stock, (&used, quantity)) in self.stock_used.iter().zip(quantities).enumerate() {
            if let Some(available) = quantity.filter(|&available| used > available) {
                return Err(Fault::StockExceeded { stock, used, available });
            }
        }
        Ok(())
    }
}
