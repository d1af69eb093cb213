//! bp-meta

mod beyaz;
mod neighbourhood;
mod sheets;

pub use beyaz::{
    MogaOutcome, MogaParams, Mutation, SomaParams, TradeOff, UtsParams, moga, soma,
    unified_tabu_search,
};
pub use neighbourhood::{consistent_neighbourhood_search, level_loads};
pub use sheets::SheetSearch;
