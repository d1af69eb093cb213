//! Heuristics that place rectangles on sheets, and the balance of the load on them.
//!
//! ```
//! use bp_2d::{balance_scores, best_fit_decreasing_height, maximal_rectangles};
//! use bp_core::{Instance2d, Item2d, check_2d};
//!
//! let doors = Item2d::new(700, 400, 12).with_rotation(true);
//! let instance = Instance2d::new(2800, 2070, vec![doors, Item2d::new(2000, 600, 4)])?;
//! for packing in [best_fit_decreasing_height(&instance)?, maximal_rectangles(&instance)?] {
//!     check_2d(&instance, &packing)?;
//!     assert_eq!(packing.bin_count(), 2);
//!     println!("{:.1} off centre", balance_scores(&instance, &packing).centre_offset);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod balance;
mod gap_fill;
mod heuristic;
mod level;
mod maximal;
mod piece;
mod rect;
mod shape_tree;

pub use balance::balance_scores;
pub use gap_fill::{lowest_gap_fill, lowest_gap_fill_oriented};
pub use heuristic::{Heuristic, Placer};
pub use level::{best_fit_decreasing_height, finite_first_fit, finite_next_fit};
pub use maximal::maximal_rectangles;
pub use piece::{Layout, Piece};
