//! Best fit. The tightest bin stays the tightest until it is full, so it is filled in one step.

use std::collections::{BTreeSet, BinaryHeap};

use bp_core::{Item1d, Packing1d};

use super::runs::{Batch, Journal, Run};

pub(super) fn pack(items: &[Item1d], capacity: u64) -> Packing1d {
    pack_with(BTreeSet::new(), items, capacity)
}

/// The sizes of `items` must decrease strictly.
pub(super) fn pack_decreasing(items: &[Item1d], capacity: u64) -> Packing1d {
    pack_with(Sweep::default(), items, capacity)
}

fn pack_with(mut open: impl OpenRuns, items: &[Item1d], capacity: u64) -> Packing1d {
    let smallest = items.iter().map(|item| item.size).min().unwrap_or(0);
    let mut journal = Journal::new(capacity);
    let mut closed = Vec::new();
    for (item, &Item1d { size, count, .. }) in items.iter().enumerate() {
        let mut batch = Batch { item, size, left: count };
        while batch.left > 0 {
            let run = open.take_tightest(size).unwrap_or_else(|| journal.open(&batch));
            for part in journal.fill(run, &mut batch) {
                if part.room < smallest { closed.push(part) } else { open.put(part) }
            }
        }
    }
    closed.extend(open.into_runs());
    journal.into_packing(closed)
}

trait OpenRuns {
    /// Removes the least run with room for `size`.
    fn take_tightest(&mut self, size: u64) -> Option<Run>;
    fn put(&mut self, run: Run);
    fn into_runs(self) -> impl Iterator<Item = Run>;
}

impl OpenRuns for BTreeSet<Run> {
    fn take_tightest(&mut self, size: u64) -> Option<Run> {
        let mut least = Run::default();
        least.room = size;
        let run = *self.range(least..).next()?;
        self.take(&run)
    }

    fn put(&mut self, run: Run) {
        self.insert(run);
    }

    fn into_runs(self) -> impl Iterator<Item = Run> {
        self.into_iter()
    }
}

/// Open runs for decreasing sizes. A run that the size has just come down to is tighter than all
/// that had room before, so those with room form a stack and need no search.
#[derive(Default)]
struct Sweep {
    size: u64,
    /// The runs with room for `size`, the tightest on top.
    roomy: Vec<Run>,
    /// Runs without room that came in increasing order, as those opened by large pieces do.
    rising: Vec<Run>,
    /// The other runs without room.
    scattered: BinaryHeap<Run>,
}

impl OpenRuns for Sweep {
    fn take_tightest(&mut self, size: u64) -> Option<Run> {
        self.size = size;
        while self.rising.last().max(self.scattered.peek()).is_some_and(|run| run.room >= size) {
            let from_rising = self.rising.last() > self.scattered.peek();
            self.roomy.extend(if from_rising { self.rising.pop() } else { self.scattered.pop() });
        }
        self.roomy.pop()
    }

    fn put(&mut self, run: Run) {
        if run.room >= self.size {
            self.roomy.push(run);
        } else if self.rising.last() < Some(&run) {
            self.rising.push(run);
        } else {
            self.scattered.push(run);
        }
    }

    fn into_runs(self) -> impl Iterator<Item = Run> {
        self.roomy.into_iter().chain(self.rising).chain(self.scattered)
    }
}
