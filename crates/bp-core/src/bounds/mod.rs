//! Lower bounds on the number of bins, all in integer arithmetic.

mod one_d;
mod two_d;

pub use one_d::{lower_bound_1d, volume_bound};
pub use two_d::{cost_bound_2d, lower_bound_2d, thorough_lower_bound_2d};
