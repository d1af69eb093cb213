//! Equal sizes merged, so that a solver's work depends on the distinct sizes alone.

mod dealer;
mod members;

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::{Instance1d, Item1d, Packing1d, Pieces};
use dealer::Dealer;
use members::Members;

/// An instance seen as its distinct sizes, largest first.
///
/// Pack [`items`](Self::items), then [`expand`](Self::expand) the packing to the original items.
#[derive(Debug, Clone)]
pub struct SizeClasses<'a> {
    original: &'a Instance1d,
    classes: Cow<'a, [Item1d]>,
    /// Built on first use where the classes can be found without it.
    members: OnceLock<Members>,
}

impl<'a> SizeClasses<'a> {
    /// Groups the items of `instance` by size.
    ///
    /// This takes linear time if the sizes already decrease strictly, or if the largest is at most
    /// about ten times the number of items. Otherwise it is a sort.
    pub fn new(instance: &'a Instance1d) -> Self {
        let items = instance.items();
        let (classes, members) = if items.is_sorted_by(|a, b| a.size > b.size) {
            (Cow::Borrowed(items), OnceLock::new())
        } else if suits_counting(instance) {
            (Cow::Owned(tally(instance)), OnceLock::new())
        } else {
            let (classes, members) = Members::by_sorting(instance);
            (Cow::Owned(classes), OnceLock::from(members))
        };
        Self { original: instance, classes, members }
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
        let members = self.members.get_or_init(|| match &self.classes {
            Cow::Borrowed(items) => Members::one_each(items.len()),
            Cow::Owned(classes) => Members::by_counting(self.original, classes),
        });
        let mut dealer = Dealer::new(self.original, members);
        let mut expanded = Packing1d::new();
        let (mut wanted, mut contents) = (Vec::new(), Vec::new());
        let known = |pieces: &Pieces| pieces.item < self.classes.len() && pieces.count > 0;
        for pattern in packing.patterns() {
            wanted.clear();
            wanted.extend(pattern.contents().filter(known));
            dealer.fill(&mut expanded, pattern.stock, pattern.count, &wanted, &mut contents);
        }
        for pieces in packing.unplaced().iter().copied().filter(known) {
            dealer.deal(pieces, 1, &mut contents);
        }
        contents.into_iter().for_each(|pieces| expanded.leave_out(pieces));
        expanded
    }
}

/// Whether a table with a cell for every size is cheaper than a sort, and small enough.
fn suits_counting(instance: &Instance1d) -> bool {
    instance.largest_size() <= (10 * instance.items().len() as u64).min(1 << 23)
}

fn tally(instance: &Instance1d) -> Vec<Item1d> {
    let mut counts = vec![0; instance.largest_size() as usize + 1];
    instance.items().iter().for_each(|item| counts[item.size as usize] += item.count);
    let present = counts.into_iter().enumerate().rev().filter(|&(_, count)| count > 0);
    present.map(|(size, count)| Item1d::new(size as u64, count)).collect()
}

/// Whether every item is one piece, so that no count needs looking up.
fn is_singles(instance: &Instance1d) -> bool {
    instance.piece_count() == instance.items().len() as u64
}
