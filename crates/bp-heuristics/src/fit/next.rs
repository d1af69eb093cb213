//! Next fit.

use bp_core::{Item1d, Packing1d, Pieces};

use super::fitting;

pub(super) fn pack(items: &[Item1d], capacity: u64) -> Packing1d {
    let mut packing = Packing1d::new();
    // The newest `equal_bins` bins each hold `contents`. Only the last of them is open.
    let (mut contents, mut equal_bins, mut room) = (Vec::new(), 0, 0);
    for (item, &Item1d { size, count, .. }) in items.iter().enumerate() {
        let mut left = count;
        let top_up = if equal_bins > 0 { fitting(room, size, left) } else { 0 };
        if top_up > 0 {
            if equal_bins > 1 {
                packing.push(0, equal_bins - 1, contents.iter().copied());
            }
            contents.push(Pieces::new(item, top_up));
            (equal_bins, room, left) = (1, room - top_up * size, left - top_up);
        }
        while left > 0 {
            if equal_bins > 0 {
                packing.push(0, equal_bins, contents.drain(..));
            }
            let each = fitting(capacity, size, left);
            contents.push(Pieces::new(item, each));
            (equal_bins, room, left) = (left / each, capacity - each * size, left % each);
        }
    }
    if equal_bins > 0 {
        packing.push(0, equal_bins, contents);
    }
    packing
}
