//! Worst fit. Equal pieces spread over the emptiest bins as water finds its level.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use bp_core::{Item1d, Packing1d, SolveError};

use super::runs::{Batch, Journal, Run};

/// The most entries (an item in a pattern) of a packing. It is above the limit on items, so only
/// large counts can reach it.
const MAX_ENTRIES: u64 = 21_000_000;

pub(super) fn pack(items: &[Item1d], capacity: u64) -> Result<Packing1d, SolveError> {
    let mut bins = Bins { journal: Journal::new(capacity), heap: BinaryHeap::new(), entries: 0 };
    let mut receivers = Vec::new();
    for (item, &Item1d { size, count, .. }) in items.iter().enumerate() {
        let mut batch = Batch { item, size, left: count };
        if size > 0 && count > 1 {
            bins.spread(&mut batch, &mut receivers);
        }
        if batch.left > 0 {
            let run = bins.pop_with_room(size).unwrap_or_else(|| bins.journal.open(&batch));
            bins.journal.fill(run, &mut batch).for_each(|part| bins.push(part));
        }
        if bins.entries > MAX_ENTRIES {
            let what = "entries in its patterns";
            return Err(SolveError::TooLarge { what, found: bins.entries, limit: MAX_ENTRIES });
        }
    }
    Ok(bins.journal.into_packing(bins.heap.into_iter().map(|emptiest| emptiest.0).collect()))
}

struct Bins {
    journal: Journal,
    heap: BinaryHeap<Emptiest>,
    /// The sum of the lengths of the runs in `heap`.
    entries: u64,
}

impl Bins {
    fn push(&mut self, run: Run) {
        if run.bins > 0 {
            self.entries += u64::from(run.length);
            self.heap.push(Emptiest(run));
        }
    }

    fn pop_with_room(&mut self, size: u64) -> Option<Run> {
        self.heap.peek().filter(|top| top.0.room >= size)?;
        let run = self.heap.pop()?.0;
        self.entries -= u64::from(run.length);
        Some(run)
    }

    /// Places pieces until the batch is used up or no open bin has room. A bin's level is the
    /// number of pieces that it has room for; the highest bins sink together, a round at a time.
    fn spread(&mut self, batch: &mut Batch, receivers: &mut Vec<Run>) {
        let size = batch.size;
        let (level, mut extra) = self.pop_receivers(batch, receivers);
        receivers.sort_unstable_by_key(|run| (size - run.room % size, run.first));
        for mut run in receivers.drain(..) {
            let count = run.room / size - level;
            let front = run.take_front(extra);
            extra -= front.bins;
            for (part, count) in [(front, count + 1), (run, count)] {
                let part = self.journal.add(part, batch, count);
                self.push(part);
            }
        }
    }

    /// Pops the runs that may get a piece. Returns the level that they all sink to, and the
    /// number of pieces in a last, incomplete round.
    fn pop_receivers(&mut self, batch: &Batch, receivers: &mut Vec<Run>) -> (u64, u64) {
        let (mut left, mut level) = (batch.left, u64::MAX);
        let (mut sinking, mut joined_at_level) = (0u64, 0);
        while let Some(next_level) = self.heap.peek().map(|top| top.0.room / batch.size) {
            let to_reach = sinking.saturating_mul(level - next_level);
            if next_level < level {
                joined_at_level = 0;
            }
            if to_reach.max(joined_at_level) >= left {
                break;
            }
            let Some(run) = self.pop_with_room(batch.size) else { break };
            (left, level) = (left - to_reach, next_level);
            sinking += run.bins;
            joined_at_level += run.bins;
            receivers.push(run);
        }
        match left.checked_div(sinking) {
            Some(rounds) if rounds < level => (level - rounds, left % sinking),
            _ => (0, 0),
        }
    }
}

/// Orders runs so that the greatest has the most room and, among equals, comes first.
#[derive(PartialEq, Eq)]
struct Emptiest(Run);

impl Ord for Emptiest {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.room.cmp(&other.0.room).then(other.0.first.cmp(&self.0.first))
    }
}

impl PartialOrd for Emptiest {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
