//! How far each sheet's load is from its centre.

mod score;

pub use score::balance_scores;
