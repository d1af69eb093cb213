//! A knapsack table that bounds what the rest of a pattern can be worth.
//!
//! Large capacities are divided into coarser cells, which loosens the bound and keeps it valid.
//! Every entry is an integer below 2^53, held in a float for the sake of vector instructions.

use multiversion::multiversion;

use super::meter::{Meter, Spent};
use super::problem::Waste;

/// One size that a pattern may hold.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub(super) item: usize,
    pub(super) size: u64,
    pub(super) copies: u64,
    pub(super) value: f64,
}

#[derive(Default)]
pub(super) struct KnapsackTable {
    cell_size: u64,
    width: usize,
    /// Row `i`, cell `c`: the most that offers `i..` add to a bin with that much free space.
    rows: Vec<f64>,
    scratch: Vec<f64>,
}

impl KnapsackTable {
    /// Fills the table for `offers`, each worth `discount` less than its value.
    pub(super) fn fill(
        &mut self,
        offers: &[Offer],
        discount: f64,
        capacity: u64,
        waste: Waste,
        cell_size: u64,
        meter: &mut Meter,
    ) -> Result<(), Spent> {
        let width = (capacity / cell_size) as usize + 1;
        (self.cell_size, self.width) = (cell_size, width);
        if self.rows.len() < (offers.len() + 1) * width {
            self.rows = vec![0.0; (offers.len() + 1) * width];
        }
        self.scratch.resize(width, 0.0);
        let allowed = waste.least / cell_size..=waste.most / cell_size;
        for (cell, entry) in self.rows[offers.len() * width..][..width].iter_mut().enumerate() {
            *entry = if allowed.contains(&(cell as u64)) { 0.0 } else { f64::NEG_INFINITY };
        }
        // Without a waste limit more space is never worse, so the higher of two cells suffices.
        let monotone = waste.least == 0 && waste.most >= capacity;
        for (index, offer) in offers.iter().enumerate().rev() {
            let (row, below) = self.rows[index * width..][..2 * width].split_at_mut(width);
            // Bundles of 1, 2, 4, ... copies can make up every count.
            let (mut left, mut bundle) = (offer.copies, 1);
            while left > 0 {
                let copies = bundle.min(left);
                let source: &[f64] = if bundle == 1 {
                    below
                } else {
                    self.scratch.copy_from_slice(row);
                    &self.scratch
                };
                let (size, value) = (offer.size * copies, (offer.value - discount) * copies as f64);
                let cells = (size / cell_size) as usize;
                row[..cells].copy_from_slice(&source[..cells]);
                with_or_without(&mut row[cells..], &source[cells..], source, value);
                if !monotone && size % cell_size != 0 {
                    for (entry, &rest) in row[cells + 1..].iter_mut().zip(source) {
                        *entry = larger(*entry, rest + value);
                    }
                }
                (left, bundle) = (left - copies, bundle * 2);
                meter.charge(width)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn cell(&self, free: u64) -> usize {
        (if self.cell_size == 1 { free } else { free / self.cell_size }) as usize
    }

    /// The most that the offers from `first` on add to a bin whose free space lies in `cell`.
    #[inline]
    pub(super) fn bound(&self, first: usize, cell: usize) -> f64 {
        self.rows[first * self.width + cell]
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn with_or_without(row: &mut [f64], without: &[f64], rests: &[f64], value: f64) {
    for ((entry, &without), &rest) in row.iter_mut().zip(without).zip(rests) {
        *entry = larger(without, rest + value);
    }
}

/// Unlike `f64::max`, this is one vector instruction.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
