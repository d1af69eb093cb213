//! bp-meta

mod neighbourhood;

pub use neighbourhood::{consistent_neighbourhood_search, level_loads};
