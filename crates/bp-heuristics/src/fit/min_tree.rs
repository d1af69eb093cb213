//! A flat tournament tree that finds the first value within a limit.

/// The children of one node. Eight values fill a cache line.
const FAN: usize = 8;

/// Stands for a removed value; it is above every limit.
const ABSENT: u64 = u64::MAX;

pub(super) struct MinTree {
    /// The values, then the least of each group of the level before, up to a single group.
    levels: Vec<Vec<[u64; FAN]>>,
}

impl MinTree {
    pub(super) fn new(values: impl ExactSizeIterator<Item = u64>) -> Self {
        let mut levels = vec![grouped(values)];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            levels.push(grouped(top.iter().map(least)));
        }
        Self { levels }
    }

    /// The first position from `from` on whose value is at most `limit`, and that value.
    pub(super) fn first_at_most(&self, limit: u64, from: usize) -> Option<(usize, u64)> {
        let (mut level, mut position) = (0, from);
        loop {
            let group = self.levels.get(level)?.get(position / FAN)?;
            let Some(slot) = first_within(group, limit, position % FAN) else {
                (level, position) = (level + 1, position / FAN + 1);
                continue;
            };
            position = position / FAN * FAN + slot;
            if level == 0 {
                return Some((position, group[slot]));
            }
            (level, position) = (level - 1, position * FAN);
        }
    }

    pub(super) fn remove(&mut self, mut position: usize) {
        let mut value = ABSENT;
        for level in &mut self.levels {
            let group = &mut level[position / FAN];
            if std::mem::replace(&mut group[position % FAN], value) == value {
                return;
            }
            (value, position) = (least(group), position / FAN);
        }
    }
}

fn grouped(values: impl ExactSizeIterator<Item = u64>) -> Vec<[u64; FAN]> {
    let mut groups = vec![[ABSENT; FAN]; values.len().div_ceil(FAN)];
    groups.as_flattened_mut().iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    groups
}

fn least(group: &[u64; FAN]) -> u64 {
    group.iter().copied().fold(ABSENT, u64::min)
}

/// Builds a mask instead of branching, because the outcome of each comparison is unpredictable.
fn first_within(group: &[u64; FAN], limit: u64, from: usize) -> Option<usize> {
    let within =
        group.iter().rev().fold(0u32, |mask, &value| mask << 1 | u32::from(value <= limit));
    let ahead = within >> from;
    (ahead != 0).then(|| from + ahead.trailing_zeros() as usize)
}
