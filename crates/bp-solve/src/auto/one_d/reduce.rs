//! Bins and pieces that can be settled before any search.

use bp_core::{Instance1d, Item1d, Packing1d, Pieces, SolveError};

/// What is settled, and the job that is left.
pub(super) struct Reduction {
    pub(super) rest: Instance1d,
    /// For each item of `rest`, its index in the whole job.
    items: Vec<usize>,
    fixed: Packing1d,
    /// Pieces of size 0, which ride along in any bin.
    weightless: Option<Pieces>,
}

impl Reduction {
    /// Reduces an instance whose sizes are distinct and decrease.
    pub(super) fn new(instance: &Instance1d) -> Result<Self, SolveError> {
        let all = instance.items();
        let mut left: Vec<u64> = all.iter().map(|item| item.count).collect();
        let mut weightless = None;
        if let ([_, .., Item1d { size: 0, count, .. }], None) = (all, instance.max_items()) {
            weightless = Some(Pieces::new(all.len() - 1, *count));
            left[all.len() - 1] = 0;
        }
        let fixed = match instance.classic_capacity() {
            Ok(capacity) => fix_dominant_bins(all, &mut left, capacity),
            Err(_) => Packing1d::new(),
        };
        let items: Vec<usize> = (0..all.len()).filter(|&item| left[item] > 0).collect();
        let rest = items.iter().map(|&item| Item1d::new(all[item].size, left[item]));
        Ok(Self { rest: instance.with_items(rest.collect())?, items, fixed, weightless })
    }

    pub(super) fn fixed_bins(&self) -> u64 {
        self.fixed.bin_count()
    }

    /// The packing of the whole job, given one of the rest.
    pub(super) fn restore(&self, rest: &Packing1d) -> Packing1d {
        let mut whole = Packing1d::new();
        let mut weightless = self.weightless;
        let mut add = |stock: usize, mut count: u64, contents: Vec<Pieces>| {
            if let Some(riders) = weightless.take() {
                whole.push(stock, 1, contents.iter().copied().chain([riders]));
                count -= 1;
            }
            if count > 0 {
                whole.push(stock, count, contents);
            }
        };
        let renumber = |pieces: Pieces| Pieces::new(self.items[pieces.item], pieces.count);
        for pattern in self.fixed.patterns() {
            add(pattern.stock, pattern.count, pattern.contents().collect());
        }
        for pattern in rest.patterns() {
            add(pattern.stock, pattern.count, pattern.contents().map(renumber).collect());
        }
        let unplaced = rest.unplaced().iter().copied().map(renumber).chain(weightless);
        unplaced.for_each(|pieces| whole.leave_out(pieces));
        whole
    }
}

/// Martello and Toth's dominance for bins of one and two pieces: a large piece takes the largest
/// partner that fits, if that fills the bin or no two pieces could join it.
fn fix_dominant_bins(items: &[Item1d], left: &mut [u64], capacity: u64) -> Packing1d {
    let mut fixed = Packing1d::new();
    // The smaller sizes that fit beside the present large one, by increasing size.
    let mut partners: Vec<usize> = Vec::new();
    let mut next_partner = items.len();
    for large in (0..items.len()).take_while(|&item| 2 * items[item].size > capacity) {
        let room = capacity - items[large].size;
        while next_partner > 0 && items[next_partner - 1].size <= room {
            next_partner -= 1;
            partners.extend((left[next_partner] > 0).then_some(next_partner));
        }
        while left[large] > 0 {
            let Some(&partner) = partners.last() else {
                fixed.push(0, std::mem::take(&mut left[large]), [Pieces::new(large, 1)]);
                break;
            };
            let second_smallest =
                if left[partners[0]] > 1 { partners.first() } else { partners.get(1) };
            let two_fit = second_smallest
                .is_some_and(|&second| items[partners[0]].size + items[second].size <= room);
            if two_fit && items[partner].size < room {
                break;
            }
            let bins = left[large].min(left[partner]);
            fixed.push(0, bins, [Pieces::new(large, 1), Pieces::new(partner, 1)]);
            left[large] -= bins;
            left[partner] -= bins;
            partners.pop_if(|&mut partner| left[partner] == 0);
        }
    }
    fixed
}
