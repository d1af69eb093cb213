//! Bounds for rectangles.

use crate::Instance2d;

/// No packing of all the pieces has fewer sheets.
pub fn lower_bound_2d(instance: &Instance2d) -> u64 {
    let largest = instance.stock().iter().map(|sheet| sheet.area()).max().unwrap_or(1);
    let by_area =
        instance.total_area().div_ceil(largest.into()).min(instance.piece_count().into()) as u64;
    by_area.max(instance.max_items().map_or(0, |limit| instance.piece_count().div_ceil(limit)))
}
