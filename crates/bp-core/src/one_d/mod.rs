//! Sizes into bins.

mod classes;
mod instance;
mod packing;

pub use classes::SizeClasses;
pub use instance::{Instance1d, Item1d, Stock1d};
pub use packing::{Packing1d, Pattern1d};
