//! First fit and best fit in O(log n) a piece. They need decreasing heights, under which every
//! open level is high enough and only its width matters.

use std::collections::BTreeSet;

use super::max_tree::MaxTree;
use super::{Levels, Rule};
use crate::piece::Size;

#[derive(Default)]
pub(crate) struct FirstFitIndex {
    headroom: MaxTree,
    /// For each sheet, the most room on any of its levels.
    widest: MaxTree,
    /// For each sheet, its levels from the bottom up and the room on them.
    sheets: Vec<(Vec<usize>, MaxTree)>,
}

impl Rule for FirstFitIndex {
    fn level(&mut self, _: &Levels, size: Size) -> Option<usize> {
        let (levels, room) = &self.sheets[self.widest.first_at_least(size.width)?];
        Some(levels[room.first_at_least(size.width)?])
    }

    fn sheet(&mut self, _: &Levels, height: u32) -> Option<usize> {
        self.headroom.first_at_least(height)
    }

    fn placed(&mut self, open: &Levels, level: usize) {
        let bin = open.levels[level].bin as usize;
        self.sheets.resize_with(open.headroom.len(), Default::default);
        let (levels, room) = &mut self.sheets[bin];
        let position = levels.partition_point(|&lower| lower < level);
        if position == levels.len() {
            levels.push(level);
            self.headroom.set(bin, open.headroom[bin]);
        }
        room.set(position, open.levels[level].room.width);
        self.widest.set(bin, room.max());
    }
}

#[derive(Default)]
pub(crate) struct BestFitIndex {
    levels: ByRoom,
    sheets: ByRoom,
    level_count: usize,
}

impl Rule for BestFitIndex {
    fn level(&mut self, _: &Levels, size: Size) -> Option<usize> {
        self.levels.take(size.width)
    }

    fn sheet(&mut self, _: &Levels, height: u32) -> Option<usize> {
        self.sheets.take(height)
    }

    fn placed(&mut self, open: &Levels, level: usize) {
        self.levels.put(open.levels[level].room.width, level);
        if level == self.level_count {
            self.level_count += 1;
            let bin = open.levels[level].bin as usize;
            self.sheets.put(open.headroom[bin], bin);
        }
    }
}

/// Indices ordered by their room, then by themselves.
#[derive(Default)]
struct ByRoom(BTreeSet<u64>);

impl ByRoom {
    fn put(&mut self, room: u32, index: usize) {
        if room > 0 {
            self.0.insert(u64::from(room) << 32 | index as u64);
        }
    }

    /// Removes the index with the least room that is enough.
    fn take(&mut self, wanted: u32) -> Option<usize> {
        let key = *self.0.range(u64::from(wanted) << 32..).next()?;
        self.0.remove(&key);
        Some(key as u32 as usize)
    }
}
