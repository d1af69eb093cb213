//! Runs of equal bins, which split as they receive different pieces.

use bp_core::{Packing1d, Pieces};

use super::fitting;

/// Consecutive bins with equal contents. Runs are ordered by room, then by position.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    /// The free space in each bin.
    pub(super) room: u64,
    /// The index of the first bin.
    pub(super) first: u64,
    pub(super) bins: u64,
    /// The newest of its entries in the [`Journal`].
    newest: u32,
    /// How many entries it has.
    pub(super) length: u32,
}

impl Run {
    /// Splits off the first `bins` bins, or as many as there are.
    pub(super) fn take_front(&mut self, bins: u64) -> Self {
        let front = Self { bins: bins.min(self.bins), ..*self };
        self.first += front.bins;
        self.bins -= front.bins;
        front
    }
}

/// The pieces of one item that are still to be placed.
pub(super) struct Batch {
    pub(super) item: usize,
    pub(super) size: u64,
    pub(super) left: u64,
}

struct Entry {
    item: u32,
    previous: u32,
    count: u64,
}

/// The contents of all runs, as linked lists that share what was placed before a split.
pub(super) struct Journal {
    capacity: u64,
    opened: u64,
    entries: Vec<Entry>,
}

impl Journal {
    pub(super) fn new(capacity: u64) -> Self {
        Self { capacity, opened: 0, entries: Vec::new() }
    }

    /// Opens as many bins as the rest of `batch` needs.
    pub(super) fn open(&mut self, batch: &Batch) -> Run {
        let bins = batch.left.div_ceil(fitting(self.capacity, batch.size, batch.left));
        let run = Run { room: self.capacity, first: self.opened, bins, ..Run::default() };
        self.opened += bins;
        run
    }

    /// Moves `count` pieces of `batch` into each bin of `run`.
    pub(super) fn add(&mut self, run: Run, batch: &mut Batch, count: u64) -> Run {
        if count == 0 || run.bins == 0 {
            return run;
        }
        let newest = self.entries.len() as u32;
        self.entries.push(Entry { item: batch.item as u32, previous: run.newest, count });
        batch.left -= count * run.bins;
        Run { room: run.room - count * batch.size, newest, length: run.length + 1, ..run }
    }

    /// Fills one bin of `run` after another from `batch`, of which a piece must fit. Returns the
    /// parts that the run splits into, the emptiest first.
    pub(super) fn fill(
        &mut self,
        mut run: Run,
        batch: &mut Batch,
    ) -> impl Iterator<Item = Run> + use<> {
        let each = fitting(run.room, batch.size, batch.left);
        let filled = self.add(run.take_front(batch.left / each), batch, each);
        let partial = self.add(run.take_front(batch.left.min(1)), batch, batch.left);
        [run, partial, filled].into_iter().filter(|part| part.bins > 0)
    }

    /// The packing that `runs` make up.
    pub(super) fn into_packing(self, mut runs: Vec<Run>) -> Packing1d {
        runs.sort_unstable_by_key(|run| run.first);
        let mut packing = Packing1d::new();
        let mut contents = Vec::new();
        for run in runs {
            let mut position = run.newest;
            for _ in 0..run.length {
                let entry = &self.entries[position as usize];
                contents.push(Pieces::new(entry.item as usize, entry.count));
                position = entry.previous;
            }
            packing.push(0, run.bins, contents.drain(..).rev());
        }
        packing
    }
}
