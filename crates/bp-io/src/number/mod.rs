//! Exact numbers: how they are written, their units, and the integer grid that they share.

mod decimal;
mod measure;
mod ratio;
mod scale;
mod unit;

pub use decimal::DecimalMark;
pub use measure::Measure;
pub use unit::Unit;

pub(crate) use decimal::NumberError;
pub(crate) use measure::{Notation, NumberReader};
pub(crate) use ratio::Ratio;
pub(crate) use scale::Scale;
