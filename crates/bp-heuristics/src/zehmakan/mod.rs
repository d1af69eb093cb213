//! Zehmakan's two approximation algorithms, as El Karmi (2021) gives them.

mod a1;
mod a2;

pub use a1::{A1Params, a1};
pub use a2::{A2Params, a2};

/// Both place one piece at a time and cannot stop half way; this many take a fraction of a second.
const MAX_PIECES: u64 = 1_000_000;
