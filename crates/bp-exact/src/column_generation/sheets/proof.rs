//! Turns values for the items, and the most that a sheet can hold of them, into bounds.

use bp_core::internal::Bounds;
use bp_core::{Instance2d, Item2d, Stock2d};

/// A worth of a sheet that leaves room in an `i32`.
pub(super) const FULL_SHEET: u32 = 1 << 30;

/// The sheets must hold the worth of all pieces, and one of each size holds at most its ceiling.
pub(super) fn bounds_from_worth(instance: &Instance2d, values: &[u32], ceilings: &[u32]) -> Bounds {
    // That is the area bound of a job whose pieces and sheets are strips as long as their worth.
    let worthy = instance.items().iter().zip(values).filter(|&(_, &value)| value > 0);
    let strips = worthy.map(|(item, &value)| Item2d::new(value.into(), 1, item.count));
    let strip = |(&(mut sheet), &ceiling): (&Stock2d, &u32)| {
        (sheet.width, sheet.height) = (ceiling.max(1).into(), 1);
        sheet
    };
    let stock = instance.stock().iter().zip(ceilings).map(strip).collect();
    Instance2d::from_stock(stock, strips.collect()).map_or(Bounds::default(), |strips| {
        let longest = ceilings.iter().copied().fold(1, u32::max);
        Bounds::from_bins(&strips, strips.total_area().div_ceil(longest.into()) as u64)
    })
}

/// `values` as integers, so small that the pieces on any sheet add up to at most `full`, and the
/// factor that was applied.
pub(super) fn whole_values(instance: &Instance2d, values: &[f64], full: u32) -> (Vec<u32>, f64) {
    let densities =
        instance.items().iter().zip(values).map(|(item, value)| value / item.area() as f64);
    let largest = instance.stock().iter().map(Stock2d::area).max().unwrap_or(1);
    let factor = f64::from(full) / (densities.fold(1e-30, f64::max) * largest as f64);
    (values.iter().map(|value| (value * factor) as u32).collect(), factor)
}
