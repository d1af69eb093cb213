//! Seeded instances of the families that the literature uses.
//!
//! The same arguments give the same instance on every platform. These are new draws from the
//! published distributions, not the published instances.
//!
//! ```
//! let instance = bp_core::generate::triplets(20, 7)?;
//! assert_eq!(instance.piece_count(), 60);
//! assert_eq!(bp_core::volume_bound(&instance), 20);
//! # Ok::<(), bp_core::InstanceError>(())
//! ```

mod one_d;
mod two_d;

pub use one_d::{triplets, unal, uniform};
pub use two_d::class_2d;

use crate::InstanceError;
use crate::error::in_range;
use crate::limits::MAX_ITEMS;

/// Refuses an instance with too many items before it is allocated.
fn validate_items(items: usize) -> Result<(), InstanceError> {
    in_range(items as u64, 0, MAX_ITEMS as u64, || "the number of items".into())
}
