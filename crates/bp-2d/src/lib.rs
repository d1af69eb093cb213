//! Heuristics that place rectangles on sheets, and the balance of the load on them.
//!
//! | function | places each piece | cuts |
//! |---|---|---|
//! | [`finite_next_fit`] | on the last level | two stages |
//! | [`finite_first_fit`] | on the first level with room | two stages |
//! | [`best_fit_decreasing_height`] | on the level that it fills best | two stages |
//! | [`lowest_gap_fill`], [`lowest_gap_fill_oriented`] | in the lowest gap | free |
//! | [`maximal_rectangles`] | in the empty rectangle that it fits best | free |
//!
//! [`balance_scores`] measures how far the loads are from the centres of their sheets, and
//! [`balance_load`] brings them closer. A search that chooses its own order of pieces runs a
//! [`Heuristic`] through a [`Placer`].
//!
//! ```
//! use bp_2d::{balance_load, balance_scores, lowest_gap_fill};
//! use bp_2d::model::{Balance, Control, Instance2d, Item2d, check_2d};
//!
//! let doors = Item2d::new(700, 400, 12).with_rotation(true);
//! let instance = Instance2d::new(2800, 2070, vec![doors, Item2d::new(2000, 600, 4)])?;
//! let packing = lowest_gap_fill(&instance)?;
//! assert_eq!(packing.bin_count(), 2);
//!
//! let balanced = balance_load(&instance, &packing, Balance::Centre, &Control::default())?;
//! check_2d(&instance, &balanced)?;
//! assert!(balance_scores(&instance, &balanced).centre_offset < 1.0);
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

pub use balance::{balance_load, balance_scores};
pub use bp_core as model;
pub use gap_fill::{lowest_gap_fill, lowest_gap_fill_oriented};
pub use heuristic::{Heuristic, Placer};
pub use level::{best_fit_decreasing_height, finite_first_fit, finite_next_fit};
pub use maximal::maximal_rectangles;
pub use piece::{Layout, Piece};
