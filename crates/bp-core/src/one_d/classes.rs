//! Equal sizes merged, so that a solver's work depends on the distinct sizes alone.

use std::cmp::Reverse;

use crate::{Instance1d, Item1d, Packing1d, Pieces};

/// An instance seen as its distinct sizes, largest first.
///
/// Pack [`items`](Self::items), then [`expand`](Self::expand) the packing to the original items.
#[derive(Debug, Clone)]
pub struct SizeClasses<'a> {
    original: &'a Instance1d,
    classes: Vec<Item1d>,
    /// The original items, class after class, in input order within a class.
    members: Vec<u32>,
    /// Where each class starts in `members`, and where the last one ends.
    starts: Vec<u32>,
}

impl<'a> SizeClasses<'a> {
    /// Groups the items of `instance` by size.
    pub fn new(instance: &'a Instance1d) -> Self {
        let items = instance.items();
        let mut members: Vec<u32> = (0..items.len() as u32).collect();
        members.sort_by_key(|&member| Reverse(items[member as usize].size));
        let (mut classes, mut starts) = (Vec::<Item1d>::new(), Vec::new());
        for (position, &member) in members.iter().enumerate() {
            let item = items[member as usize];
            match classes.last_mut() {
                Some(class) if class.size == item.size => class.count += item.count,
                _ => {
                    classes.push(item);
                    starts.push(position as u32);
                }
            }
        }
        starts.push(members.len() as u32);
        Self { original: instance, classes, members, starts }
    }

    /// One item for each distinct size, in decreasing order.
    pub fn items(&self) -> &[Item1d] {
        &self.classes
    }

    /// Turns a packing of the classes into one of the original items, keeping the order of bins.
    ///
    /// Each class hands out its items in input order. A pattern should name a class once.
    /// Pieces beyond a class's count, and unknown classes, are dropped.
    pub fn expand(&self, packing: &Packing1d) -> Packing1d {
        let mut dealer =
            Dealer { classes: self, next: self.starts.clone(), dealt: vec![0; self.classes.len()] };
        let mut expanded = Packing1d::new();
        let mut contents = Vec::new();
        let known = |pieces: &Pieces| pieces.item < self.classes.len() && pieces.count > 0;
        for pattern in packing.patterns() {
            let mut bins_left = pattern.count;
            while bins_left > 0 {
                // Bins stay equal for as long as no class moves on to its next item.
                let equal_bins = pattern
                    .contents()
                    .filter(known)
                    .map(|pieces| dealer.left(pieces.item) / pieces.count);
                let repeats = equal_bins.fold(bins_left, u64::min).max(1);
                for pieces in pattern.contents().filter(known) {
                    dealer.deal(pieces, repeats, &mut contents);
                }
                expanded.push(pattern.stock, repeats, contents.drain(..));
                bins_left -= repeats;
            }
        }
        for pieces in packing.unplaced().iter().copied().filter(known) {
            dealer.deal(pieces, 1, &mut contents);
        }
        contents.into_iter().for_each(|pieces| expanded.leave_out(pieces));
        expanded
    }
}

/// Hands out the pieces of each class in input order.
struct Dealer<'a> {
    classes: &'a SizeClasses<'a>,
    /// For each class, the position in `members` of the item being handed out.
    next: Vec<u32>,
    /// For each class, how many pieces of that item are gone.
    dealt: Vec<u64>,
}

impl Dealer<'_> {
    fn current(&self, class: usize) -> Option<usize> {
        let position = self.next[class];
        (position < self.classes.starts[class + 1])
            .then(|| self.classes.members[position as usize] as usize)
    }

    fn left(&self, class: usize) -> u64 {
        self.current(class)
            .map_or(0, |item| self.classes.original.items()[item].count - self.dealt[class])
    }

    /// Appends one bin's share of `wanted`, and takes that share `repeats` times.
    fn deal(&mut self, wanted: Pieces, repeats: u64, contents: &mut Vec<Pieces>) {
        let (class, mut missing) = (wanted.item, wanted.count);
        while let Some(item) = self.current(class).filter(|_| missing > 0) {
            let left = self.left(class);
            let share = missing.min(left);
            contents.push(Pieces::new(item, share));
            missing -= share;
            if share * repeats >= left {
                self.next[class] += 1;
                self.dealt[class] = 0;
            } else {
                self.dealt[class] += share * repeats;
            }
        }
    }
}
