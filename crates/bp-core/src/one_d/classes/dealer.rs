//! Hands out the pieces of each class in input order.

use std::ops::Range;

use super::is_singles;
use super::members::Members;
use crate::{Instance1d, Item1d, Packing1d, Pieces};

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

    /// Adds `bins` bins that each hold `wanted`. `contents` is scratch space.
    pub(super) fn fill(
        &mut self,
        packing: &mut Packing1d,
        stock: usize,
        mut bins: u64,
        wanted: &[Pieces],
        contents: &mut Vec<Pieces>,
    ) {
        if self.dealt.is_empty() && !wanted.is_empty() {
            for _ in 0..bins {
                packing.push_singles(stock, wanted.iter().map(|&pieces| self.take_singles(pieces)));
            }
            return;
        }
        while bins > 0 {
            // Bins stay equal for as long as no class moves on to its next item.
            let served = |pieces: &Pieces| {
                self.current(pieces.item).map_or(0, |current| current.count / pieces.count)
            };
            let repeats = wanted.iter().map(served).fold(bins, u64::min).max(1);
            wanted.iter().for_each(|&pieces| self.deal(pieces, repeats, contents));
            packing.push(stock, repeats, contents.drain(..));
            bins -= repeats;
        }
    }

    fn take_singles(&mut self, wanted: Pieces) -> &'a [u32] {
        let waiting = &mut self.waiting[wanted.item];
        let first = waiting.start;
        waiting.start += wanted.count.min((waiting.end - first).into()) as u32;
        &self.members[first as usize..waiting.start as usize]
    }

    /// Appends one bin's share of `wanted`, and takes that share `repeats` times.
    pub(super) fn deal(&mut self, wanted: Pieces, repeats: u64, contents: &mut Vec<Pieces>) {
        if self.dealt.is_empty() {
            return contents.extend(
                self.take_singles(wanted).iter().map(|&item| Pieces::new(item as usize, 1)),
            );
        }
        let (class, mut missing) = (wanted.item, wanted.count);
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
