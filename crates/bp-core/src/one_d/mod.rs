//! Sizes into bins.

mod classes;
mod incumbent;
mod instance;
mod packing;

pub use classes::SizeClasses;
pub use incumbent::Incumbent1d;
pub use instance::{Instance1d, Item1d, Stock1d};
pub use packing::{Packing1d, Pattern1d};
