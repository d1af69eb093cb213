//! bp-meta

mod neighbourhood;
mod sheets;

pub use neighbourhood::{consistent_neighbourhood_search, level_loads};
pub use sheets::SheetSearch;
