//! Turns values for the items, and the most that a sheet can hold of them, into bounds.

use bp_core::internal::cost_bound_2d;
use bp_core::{Instance2d, Item2d, Packing2d, Stock2d};

/// What no sheet's worth exceeds once the values are whole.
const FULL_SHEET: f64 = (1 << 30) as f64;

/// What no packing of all the pieces can beat.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct SheetBounds {
    /// No packing has fewer sheets.
    pub sheets: u64,
    /// No packing costs less.
    pub cost: u128,
}

impl SheetBounds {
    /// A bound on the sheets, and the bound on the cost that follows from it and from the area.
    pub fn from_sheets(instance: &Instance2d, sheets: u64) -> Self {
        Self { sheets, cost: cost_bound_2d(instance, sheets) }
    }

    /// The better of each bound.
    #[must_use]
    pub fn best(self, other: Self) -> Self {
        Self { sheets: self.sheets.max(other.sheets), cost: self.cost.max(other.cost) }
    }

    /// Whether `packing` places every piece and meets the bound that counts: that on the sheets
    /// if there is one stock size, and otherwise that on the cost.
    pub(super) fn are_met(self, instance: &Instance2d, packing: &Packing2d) -> bool {
        let one_size = instance.stock().len() == 1;
        let met = if one_size {
            packing.bin_count() <= self.sheets
        } else {
            packing.cost(instance) <= self.cost
        };
        met && packing.unplaced().is_empty()
    }

    /// The sheets must hold the worth of all pieces, and one of each size holds at most its ceiling.
    pub(super) fn from_worth(instance: &Instance2d, values: &[u32], ceilings: &[u32]) -> Self {
        // That is the area bound of a job whose pieces and sheets are strips as long as their worth.
        let worthy = instance.items().iter().zip(values).filter(|&(_, &value)| value > 0);
        let strips = worthy.map(|(item, &value)| Item2d::new(value.into(), 1, item.count));
        let strip = |(&(mut sheet), &ceiling): (&Stock2d, &u32)| {
            (sheet.width, sheet.height) = (ceiling.max(1).into(), 1);
            sheet
        };
        let stock = instance.stock().iter().zip(ceilings).map(strip).collect();
        Instance2d::from_stock(stock, strips.collect()).map_or(Self::default(), |strips| {
            let longest = ceilings.iter().copied().fold(1, u32::max);
            Self::from_sheets(&strips, strips.total_area().div_ceil(longest.into()) as u64)
        })
    }
}

/// `values` as integers, so small that the pieces on any sheet add up within an `i32`, and the
/// factor that was applied.
pub(super) fn whole_values(instance: &Instance2d, values: &[f64]) -> (Vec<u32>, f64) {
    let densities =
        instance.items().iter().zip(values).map(|(item, value)| value / item.area() as f64);
    let largest = instance.stock().iter().map(Stock2d::area).max().unwrap_or(1);
    let factor = FULL_SHEET / (densities.fold(1e-30, f64::max) * largest as f64);
    (values.iter().map(|value| (value * factor) as u32).collect(), factor)
}
