//! First fit, a bin at a time.
//!
//! The first bin gets exactly the pieces that fit it when their turn comes, whatever the later
//! bins hold. So each bin can be filled by one scan of the pieces that the bins before it left.

use bp_core::{Item1d, Packing1d, Pieces};

use super::fitting;
use super::min_tree::MinTree;

pub(super) fn pack(items: &[Item1d], capacity: u64) -> Packing1d {
    let mut sizes = MinTree::new(items.iter().map(|item| item.size));
    let mut left: Vec<u64> = items.iter().map(|item| item.count).collect();
    let mut packing = Packing1d::new();
    let mut contents = Vec::new();
    let mut first_left = 0;
    loop {
        let (mut room, mut from, mut repeats) = (capacity, first_left, u64::MAX);
        while let Some((item, size)) = sizes.first_at_most(room, from) {
            let count = fitting(room, size, left[item]);
            contents.push(Pieces::new(item, count));
            repeats = if count == left[item] { 1 } else { repeats.min(left[item] / count) };
            (room, from) = (room - count * size, item + 1);
        }
        let Some(opener) = contents.first() else { return packing };
        first_left = opener.item;
        for pieces in &contents {
            left[pieces.item] -= pieces.count * repeats;
            if left[pieces.item] == 0 {
                sizes.remove(pieces.item);
            }
        }
        packing.push(0, repeats, contents.drain(..));
    }
}
