//! First packings into a fixed number of bins, at a cost that does not depend on the counts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bp_core::{Instance1d, Packing1d, Pieces};

/// Equal bins.
#[derive(Clone, Default)]
struct Group {
    bins: u64,
    load: u128,
    held: u64,
    contents: Vec<Pieces>,
}

impl Group {
    fn add(&mut self, item: usize, size: u64, count: u64) {
        self.load += u128::from(size) * u128::from(count);
        self.held += count;
        match self.contents.last_mut() {
            Some(last) if last.item == item => last.count += count,
            _ if count > 0 => self.contents.push(Pieces::new(item, count)),
            _ => {}
        }
    }

    /// What a piece of `size` should even out: the load, or for a weightless one the count.
    fn height(&self, size: u64) -> u128 {
        if size == 0 { self.held.into() } else { self.load }
    }
}

/// Graham's rule: each piece, largest first, goes into the lightest bin that may take another.
/// Sizes must decrease, and the capacity is ignored. `None` if the bins have too few places.
pub(super) fn longest_first(instance: &Instance1d, bins: u64) -> Option<Packing1d> {
    let places = instance.max_items().unwrap_or(u64::MAX);
    let mut groups = vec![Group { bins, ..Group::default() }];
    let mut lowest = BinaryHeap::from([Reverse((0, 0))]);
    for (index, item) in instance.items().iter().enumerate() {
        let mut left = item.count;
        if item.size == 0 || left > 64 * groups.len() as u64 {
            left -= pour(&mut groups, index, item.size, left, places);
            let open = groups.iter().enumerate().filter(|(_, group)| group.held < places);
            lowest = open.map(|(id, group)| Reverse((group.height(item.size), id))).collect();
        }
        while left > 0 {
            let Reverse((height, id)) = lowest.pop()?;
            if groups[id].bins > left {
                let rest = Group { bins: groups[id].bins - left, ..groups[id].clone() };
                groups[id].bins = left;
                lowest.push(Reverse((height, groups.len())));
                groups.push(rest);
            }
            let group = &mut groups[id];
            group.add(index, item.size, 1);
            left -= group.bins;
            lowest.extend((group.held < places).then(|| Reverse((group.height(item.size), id))));
        }
    }
    let mut packing = Packing1d::new();
    groups.into_iter().for_each(|group| packing.push(0, group.bins, group.contents));
    Some(packing)
}

/// Fills all bins to the highest common level that `count` pieces reach. Returns how many it took.
fn pour(groups: &mut [Group], item: usize, size: u64, count: u64, places: u64) -> u64 {
    let step = u128::from(size.max(1));
    let share = |group: &Group, level: u128| {
        level.saturating_sub(group.height(size)).div_ceil(step).min((places - group.held).into())
            as u64
    };
    let taken = |groups: &[Group], level: u128| {
        groups.iter().fold(0u64, |sum, group| {
            sum.saturating_add(share(group, level).saturating_mul(group.bins))
        })
    };
    let mut low = groups.iter().map(|group| group.height(size)).min().unwrap_or(0);
    let mut high =
        groups.iter().map(|group| group.height(size)).max().unwrap_or(0) + step * u128::from(count);
    while low < high {
        let level = (low + high).div_ceil(2);
        if taken(groups, level) <= count { low = level } else { high = level - 1 }
    }
    let poured = taken(groups, low);
    groups.iter_mut().for_each(|group| group.add(item, size, share(group, low)));
    poured
}

/// Makes `packing` use exactly `bins` bins, none empty while another holds two pieces. No load
/// rises above the fullest or falls below the emptiest of those bins.
pub(super) fn occupy_all(packing: &Packing1d, bins: u64) -> Packing1d {
    let used = packing.patterns().filter(|pattern| pattern.contents().next().is_some());
    let mut empty = bins - used.clone().map(|pattern| pattern.count).sum::<u64>();
    let mut spread = Packing1d::new();
    for pattern in used {
        let mut contents: Vec<Pieces> = pattern.contents().collect();
        let mut spare = contents.iter().map(|pieces| pieces.count).sum::<u64>() - 1;
        let mut count = pattern.count;
        for position in 0..contents.len() {
            while empty > 0 && spare > 0 && contents[position].count > 0 {
                if empty < count {
                    spread.push(
                        0,
                        count - empty,
                        contents.iter().copied().filter(|pieces| pieces.count > 0),
                    );
                    count = empty;
                }
                let moved = contents[position].count.min(spare).min(empty / count);
                spread.push(0, moved * count, [Pieces::new(contents[position].item, 1)]);
                contents[position].count -= moved;
                (spare, empty) = (spare - moved, empty - moved * count);
            }
        }
        spread.push(0, count, contents.into_iter().filter(|pieces| pieces.count > 0));
    }
    if empty > 0 {
        spread.push(0, empty, []);
    }
    spread
}
