//! The checker's bookkeeping of pieces and stock, which is the same in both dimensions.

use super::Fault;
use crate::Pieces;

/// Sums saturate: every count in an instance is far below `u64::MAX`, so an overflow is a mismatch.
pub(super) struct Ledger {
    items: usize,
    /// A bit for each item of which a single piece was seen, which keeps a long list in the cache.
    singles: Vec<u64>,
    /// The other pieces of each item. It is empty while there are none.
    others: Vec<u64>,
    stock_used: Vec<u64>,
    max_items: Option<u64>,
}

impl Ledger {
    pub(super) fn new(items: usize, stock: usize, max_items: Option<u64>) -> Self {
        let singles = vec![0; items.div_ceil(64)];
        Self { items, singles, others: Vec::new(), stock_used: vec![0; stock], max_items }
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

    #[inline]
    pub(super) fn place(&mut self, Pieces { item, count }: Pieces, bins: u64) -> Result<(), Fault> {
        if item >= self.items {
            return Err(Fault::UnknownItem { item });
        }
        if count == 1 && bins == 1 && self.single(item) == 0 {
            self.singles[item / 64] |= 1 << (item % 64);
        } else {
            self.others.resize(self.items, 0);
            self.others[item] = self.others[item].saturating_add(count.saturating_mul(bins));
        }
        Ok(())
    }

    #[inline]
    fn single(&self, item: usize) -> u64 {
        self.singles[item / 64] >> (item % 64) & 1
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
        for (item, wanted) in counts.enumerate() {
            let found = self.others.get(item).unwrap_or(&0).saturating_add(self.single(item));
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
