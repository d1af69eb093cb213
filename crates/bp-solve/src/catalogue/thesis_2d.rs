//! The methods of Beyaz's thesis.

use super::Algorithm;

pub(super) fn entries() -> Vec<Algorithm> {
    Vec::new()
}
