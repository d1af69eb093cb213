//! Lower bounds on the number of bins, all in integer arithmetic.

mod cost;
mod one_d;
mod two_d;

pub(crate) use cost::cost_bound_1d;
pub use cost::cost_bound_2d;
pub use one_d::{lower_bound_1d, volume_bound};
pub use two_d::{lower_bound_2d, thorough_lower_bound_2d};
