//! What the other `bp` crates need of this one. It is no part of the API, and may change in any release.

pub use crate::column_generation::{
    BRANCH_AND_PRICE_RULES, BranchAndPrice, Prices, RollModel, RollRun, Shares, SheetTree, Spread,
    cut_by_patterns, greedy_packing, pattern_bounds_2d, roll_bound, roll_runs, scaled_bound_2d,
    spread_within,
};
pub use crate::knapsack::{
    Assignment, Choice, Effort, Good, GuillotineProof, Knapsack, Limit, Offer, SelectionProgram,
    SheetKnapsack, Surrogate,
};
pub use crate::vectors::{VectorAssignment, VectorBounds, VectorBranchAndPrice, fill_tightly};
