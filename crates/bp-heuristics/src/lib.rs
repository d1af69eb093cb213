//! Constructive heuristics for one-dimensional bin packing.

mod fit;

pub use fit::{
    best_fit, best_fit_decreasing, first_fit, first_fit_decreasing, next_fit, worst_fit,
    worst_fit_decreasing,
};
