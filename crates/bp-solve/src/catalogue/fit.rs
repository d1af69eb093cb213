//! The classic fit heuristics.

use super::Algorithm;

pub(super) fn entries() -> Vec<Algorithm> {
    Vec::new()
}
