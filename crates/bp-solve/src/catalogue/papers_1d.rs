//! The methods of the four 1D papers.

use super::Algorithm;

pub(super) fn entries() -> Vec<Algorithm> {
    Vec::new()
}
