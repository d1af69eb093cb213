//! Hands out the pieces of each class in input order.

use std::ops::Range;

use super::is_singles;
use super::members::Members;
use crate::{Instance1d, Item1d, Pieces};

pub(super) struct Dealer<'a> {
    original: &'a [Item1d],
    members: &'a [u32],
    /// For each class, the positions in `members` of the items that still have pieces.
    waiting: Vec<Range<u32>>,
    /// For each class, how many pieces of its first waiting item are gone. Empty where every item
    /// is one piece, which saves a cache miss for each.
    dealt: Vec<u64>,
}

impl<'a> Dealer<'a> {
    pub(super) fn new(instance: &'a Instance1d, members: &'a Members) -> Self {
        let waiting: Vec<_> = members.starts.windows(2).map(|ends| ends[0]..ends[1]).collect();
        let dealt = vec![0; if is_singles(instance) { 0 } else { waiting.len() }];
        Self { original: instance.items(), members: &members.items, waiting, dealt }
    }

    /// How many of the next `bins` bins get the same items: until a class moves on to its next.
    pub(super) fn equal_bins(&self, wanted: &[Pieces], bins: u64) -> u64 {
        if bins == 1 || (self.dealt.is_empty() && !wanted.is_empty()) {
            return 1;
        }
        let served =
            |pieces: &Pieces| self.current(pieces.item).map_or(0, |c| c.count / pieces.count);
        wanted.iter().map(served).fold(bins, u64::min).max(1)
    }

    /// Appends one bin's share of `wanted`, and takes that share `repeats` times.
    pub(super) fn deal(&mut self, wanted: Pieces, repeats: u64, contents: &mut Vec<Pieces>) {
        let (class, mut missing) = (wanted.item, wanted.count);
        if self.dealt.is_empty() {
            let positions =
                self.waiting[class].by_ref().take(missing.min(u32::MAX.into()) as usize);
            positions
                .for_each(|at| contents.push(Pieces::new(self.members[at as usize] as usize, 1)));
            return;
        }
        while let Some(current) = self.current(class).filter(|_| missing > 0) {
            let share = missing.min(current.count);
            contents.push(Pieces::new(current.item, share));
            missing -= share;
            if share * repeats >= current.count {
                self.waiting[class].start += 1;
                self.dealt[class] = 0;
            } else {
                self.dealt[class] += share * repeats;
            }
        }
    }

    /// What is left of the item that `class` is handing out.
    fn current(&self, class: usize) -> Option<Pieces> {
        let item = self.members[self.waiting[class].clone().next()? as usize] as usize;
        Some(Pieces::new(item, self.original[item].count - self.dealt[class]))
    }
}
