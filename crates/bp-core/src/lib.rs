//! The model that every `bp` crate shares: instances, packings, lower bounds and the checker.
//!
//! Sizes are integers, an item is a size and a count, and equal bins are one pattern with a
//! count. Units, labels and kerf belong to `bp-io`; solvers live in the other crates.
//!
//! ```
//! use bp_core::{Instance1d, Packing1d, check_1d, lower_bound_1d};
//!
//! let instance = Instance1d::from_sizes(10, [6, 6, 4, 3])?;
//! let packing = Packing1d::from_bins([vec![0, 2], vec![1, 3]]);
//! check_1d(&instance, &packing)?;
//! assert_eq!(packing.bin_count(), lower_bound_1d(&instance));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod any_instance;
mod assess;
mod bounds;
mod check;
mod control;
mod cutting;
mod error;
pub mod generate;
pub mod limits;
mod objective;
mod one_d;
mod pass;
mod problem;
mod rule;
mod solution;
mod sub_instance;
mod terms;
mod threads;
mod two_d;

pub use bounds::{lower_bound_1d, lower_bound_2d, volume_bound};
pub use check::{Fault, check, check_1d, check_2d};
pub use control::{Budget, Control, Progress, StopFlag};
pub use error::{InstanceError, SolveError};
pub use objective::{Objective, Proof, Shortage};
pub use one_d::{Instance1d, Item1d, Packing1d, Pattern1d, Stock1d};
pub use problem::{Axis, Balance, Instance, Packing, Pieces, Prefer, Smooth};
pub use solution::{BalanceScores, Solution};
pub use terms::Resource;
pub use two_d::{Cuts, Instance2d, Item2d, Packing2d, Pattern2d, Placement, Roll, Stock2d};

/// What the other `bp` crates need of this one. It is no part of the API, and may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::any_instance::{AnyInstance, AnyPacking, Supply};
    pub use crate::assess::{assess, is_short, verify_proofs};
    pub use crate::bounds::{Bounds, repriced_by_bins, thorough_lower_bound_2d};
    pub use crate::check::{Cut, check_cuts};
    pub use crate::cutting::{Cutting, Origin, Spans, Step, Yield};
    pub use crate::one_d::{Incumbent1d, SizeClasses, normalised, read_ahead, with_fixed_bins};
    pub use crate::pass::Pass;
    pub use crate::rule::Rule;
    pub use crate::sub_instance::SubInstance;
    pub use crate::threads::in_threads;
    pub use crate::two_d::{Block, blocks, first_stage_axes};
}
