//! bp-exact

mod price;

pub use price::{BranchAndPrice, Spread, branch_and_price, greedy_packing, spread_within};
pub use price::{Prices, SheetBounds, cut_by_patterns, pattern_bounds_2d};
