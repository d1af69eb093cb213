//! One call that packs a 1D or 2D instance with any algorithm of `bp`, `auto` by default.
//!
//! Every answer has passed the checker and carries a lower bound.
//!
//! ```
//! use std::time::Duration;
//! use bp_solve::{Options, solve};
//! use bp_solve::model::{Budget, Control, Instance1d, Item1d};
//!
//! let bars = Instance1d::new(6000, vec![Item1d::new(2400, 8), Item1d::new(1150, 4)])?;
//! let control = Control::new(Budget::unlimited().with_time_limit(Duration::from_secs(10)));
//! let solution = solve(&bars.into(), &Options::default(), &control)?;
//! assert_eq!(solution.packing.bin_count(), 4);
//! assert!(solution.optimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod catalogue;
mod options;
mod solve;

pub use bp_core as model;
pub use catalogue::{Algorithm, Parameter, algorithms};
pub use options::Options;
pub use solve::solve;
