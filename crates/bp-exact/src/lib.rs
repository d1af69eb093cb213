//! bp-exact

mod price;

pub use price::{BranchAndPrice, Spread, branch_and_price, greedy_packing, spread_within};
