//! A1 and its modification (El Karmi, section 3.2.3 and algorithm 3.1).

use std::cmp::Reverse;
use std::iter::Peekable;

use bp_core::{Instance1d, Packing1d, SolveError};

use super::MAX_PIECES;

/// The parameters of [`a1`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct A1Params {
    /// El Karmi's modification: top the bins of large pieces up with small ones. Off by default.
    pub modified: bool,
}

/// Zehmakan's A1: sorts the pieces into four ranges and matches the ranges with each other.
///
/// A large piece (over 2/3 of the capacity) gets a bin to itself. An upper middle piece (over 1/2)
/// takes the largest lower middle piece (over 1/3) that fits, or else small pieces. The other lower
/// middle pieces pair up, and the other small pieces are packed by next fit.
///
/// More than a million pieces are [`SolveError::TooLarge`].
pub fn a1(instance: &Instance1d, params: &A1Params) -> Result<Packing1d, SolveError> {
    let capacity = instance.classic_capacity()?;
    let size = |item: usize| instance.items()[item].size;
    let [mut small, mut lower, mut upper, mut large] = [const { Vec::new() }; 4];
    for item in instance.piece_items(MAX_PIECES)? {
        match size(item) {
            size if 3 * size <= capacity => small.push(item),
            size if 2 * size <= capacity => lower.push(item),
            size if 3 * size <= 2 * capacity => upper.push(item),
            _ => large.push(item),
        }
    }
    lower.sort_by_key(|&item| size(item));
    upper.sort_by_key(|&item| Reverse(size(item)));

    let mut small = small.into_iter().peekable();
    let filled = |opener: usize, small: &mut Peekable<_>| {
        let (mut bin, mut room) = (vec![opener], capacity - size(opener));
        while let Some(item) = small.next_if(|&item| size(item) <= room) {
            room -= size(item);
            bin.push(item);
        }
        bin
    };
    let mut bins = Vec::new();
    for item in large {
        bins.push(if params.modified { filled(item, &mut small) } else { vec![item] });
    }
    // The room beside the upper pieces only grows, so the partners that fit form a stack.
    let (mut too_large, mut partners) = (lower.into_iter().peekable(), Vec::new());
    for item in upper {
        while let Some(partner) = too_large.next_if(|&other| size(item) + size(other) <= capacity) {
            partners.push(partner);
        }
        bins.push(match partners.pop() {
            Some(partner) => vec![item, partner],
            None => filled(item, &mut small),
        });
    }
    partners.extend(too_large);
    bins.extend(partners.chunks(2).map(<[usize]>::to_vec));
    while let Some(opener) = small.next() {
        bins.push(filled(opener, &mut small));
    }
    Ok(Packing1d::from_bins(bins))
}
