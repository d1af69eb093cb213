//! Sizes into bins.

mod any;
mod classes;
mod groups;
mod incumbent;
mod instance;
mod normalise;
mod packing;
mod stored;

pub use classes::SizeClasses;
pub use incumbent::Incumbent1d;
pub use instance::{Instance1d, Item1d, Stock1d, with_fixed_bins};
pub use normalise::normalised;
pub use packing::{Packing1d, Pattern1d, read_ahead};
