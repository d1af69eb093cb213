//! A 1D packing, stored flat so that ten million pieces take forty megabytes.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Instance1d, Pieces};

/// Marks an entry of five words (this one, the item, the count). Any other word is one piece.
const COUNTED: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Head {
    stock: usize,
    count: u64,
    end: usize,
}

/// Patterns, each with the number of bins packed that way, and the pieces left out.
///
/// Any packing can be built; [`check_1d`](crate::check_1d) says whether it is right.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Packing1d {
    heads: Vec<Head>,
    words: Vec<u32>,
    unplaced: Vec<Pieces>,
}

impl Packing1d {
    /// A packing without bins.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bins of the first stock size, each given as the item index of every piece in it.
    ///
    /// Equal bins become one pattern, in the order in which they first appear.
    pub fn from_bins<B: IntoIterator<Item = usize>>(bins: impl IntoIterator<Item = B>) -> Self {
        let mut packing = Self::new();
        let mut positions: HashMap<Vec<usize>, usize> = HashMap::new();
        for bin in bins {
            let mut items: Vec<usize> = bin.into_iter().collect();
            items.sort_unstable();
            if let Some(&position) = positions.get(&items) {
                packing.heads[position].count += 1;
                continue;
            }
            let runs = items.chunk_by(|a, b| a == b);
            packing.push(0, 1, runs.map(|run| Pieces::new(run[0], run.len() as u64)));
            positions.insert(items, packing.heads.len() - 1);
        }
        packing
    }

    /// Adds `count` bins of the stock at index `stock`, each holding `contents`.
    pub fn push(&mut self, stock: usize, count: u64, contents: impl IntoIterator<Item = Pieces>) {
        for pieces in contents {
            match u32::try_from(pieces.item) {
                Ok(item) if pieces.count == 1 && item != COUNTED => self.words.push(item),
                _ => {
                    let [item, count] = [pieces.item as u64, pieces.count];
                    let halves = [item, item >> 32, count, count >> 32].map(|half| half as u32);
                    self.words.push(COUNTED);
                    self.words.extend(halves);
                }
            }
        }
        self.heads.push(Head { stock, count, end: self.words.len() });
    }

    /// Adds one bin with one piece of each item of each of `groups`. No item is [`COUNTED`].
    pub(super) fn push_singles<'a>(
        &mut self,
        stock: usize,
        groups: impl Iterator<Item = &'a [u32]>,
    ) {
        for group in groups {
            match *group {
                // A call of `memcpy` would take most of the time.
                [item] => self.words.push(item),
                _ => self.words.extend_from_slice(group),
            }
        }
        self.heads.push(Head { stock, count: 1, end: self.words.len() });
    }

    /// Records pieces that are in no bin.
    pub fn leave_out(&mut self, pieces: Pieces) {
        self.unplaced.push(pieces);
    }

    /// The patterns, in the order in which they were added.
    pub fn patterns(
        &self,
    ) -> impl ExactSizeIterator<Item = Pattern1d<'_>> + DoubleEndedIterator + Clone {
        self.heads.iter().enumerate().map(|(index, head)| {
            let start = index.checked_sub(1).map_or(0, |before| self.heads[before].end);
            Pattern1d { stock: head.stock, count: head.count, words: &self.words[start..head.end] }
        })
    }

    /// The pieces that are in no bin.
    pub fn unplaced(&self) -> &[Pieces] {
        &self.unplaced
    }

    /// How many bins are used.
    pub fn bin_count(&self) -> u64 {
        self.heads.iter().fold(0, |sum, head| sum.saturating_add(head.count))
    }

    /// The cost of the bins used. Stock that `instance` lacks counts as free.
    pub fn cost(&self, instance: &Instance1d) -> u128 {
        self.heads.iter().fold(0, |sum: u128, head| {
            let cost = instance.stock().get(head.stock).map_or(0, |kind| kind.cost);
            sum.saturating_add(u128::from(cost) * u128::from(head.count))
        })
    }
}

/// The patterns from index `first` on, for a caller that looks their items up in `instance`. Those of a long
/// job are scattered in memory, and fetching many in a tight loop overlaps the waits.
pub fn read_ahead<'a>(
    packing: &'a Packing1d,
    instance: &'a Instance1d,
    first: usize,
) -> impl Iterator<Item = Pattern1d<'a>> {
    const CACHED_ITEMS: usize = 100_000;
    const BATCH: usize = 1024;
    let (before, heads) = packing.heads.split_at(first.min(packing.heads.len()));
    let mut start = before.last().map_or(0, |head| head.end);
    let mut fetched = if instance.items().len() > CACHED_ITEMS { start } else { usize::MAX };
    heads.iter().map(move |head| {
        if fetched < head.end {
            let words = &packing.words[fetched..packing.words.len().min(head.end + BATCH)];
            let items = words.iter().filter_map(|&word| instance.items().get(word as usize));
            std::hint::black_box(items.fold(0, |any, item| any | item.size));
            fetched += words.len();
        }
        let words = &packing.words[std::mem::replace(&mut start, head.end)..head.end];
        Pattern1d { stock: head.stock, count: head.count, words }
    })
}

impl fmt::Debug for Packing1d {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns: Vec<_> = self.patterns().collect();
        f.debug_struct("Packing1d")
            .field("patterns", &patterns)
            .field("unplaced", &self.unplaced)
            .finish()
    }
}

/// One way to fill a bin, and how many bins are filled that way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pattern1d<'a> {
    /// The index of the bin's kind in the instance's stock.
    pub stock: usize,
    /// How many bins are packed this way.
    pub count: u64,
    words: &'a [u32],
}

impl<'a> Pattern1d<'a> {
    /// What one such bin holds.
    #[inline]
    pub fn contents(&self) -> impl Iterator<Item = Pieces> + Clone + use<'a> {
        let mut words = self.words;
        let join = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
        std::iter::from_fn(move || match *words {
            [COUNTED, a, b, c, d, ref rest @ ..] => {
                words = rest;
                Some(Pieces::new(join(a, b) as usize, join(c, d)))
            }
            [item, ref rest @ ..] => {
                words = rest;
                Some(Pieces::new(item as usize, 1))
            }
            [] => None,
        })
    }

    /// The sum of the sizes in one such bin. Items that `instance` lacks count as 0.
    pub fn load(&self, instance: &Instance1d) -> u64 {
        self.contents().fold(0, |sum, pieces| {
            let size = instance.items().get(pieces.item).map_or(0, |item| item.size);
            sum.saturating_add(size.saturating_mul(pieces.count))
        })
    }
}

impl fmt::Debug for Pattern1d<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let contents: Vec<_> = self.contents().map(|pieces| (pieces.item, pieces.count)).collect();
        write!(f, "{} x stock {}: {contents:?}", self.count, self.stock)
    }
}

/// The serialised form, which does not expose the flat storage.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Packing1d")]
struct Stored {
    patterns: Vec<StoredPattern>,
    #[serde(default)]
    unplaced: Vec<Pieces>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Pattern1d")]
struct StoredPattern {
    stock: usize,
    count: u64,
    contents: Vec<Pieces>,
}

impl From<Stored> for Packing1d {
    fn from(stored: Stored) -> Self {
        let mut packing = Self { unplaced: stored.unplaced, ..Self::default() };
        for pattern in stored.patterns {
            packing.push(pattern.stock, pattern.count, pattern.contents);
        }
        packing
    }
}

impl From<Packing1d> for Stored {
    fn from(packing: Packing1d) -> Self {
        let patterns = packing.patterns().map(|pattern| StoredPattern {
            stock: pattern.stock,
            count: pattern.count,
            contents: pattern.contents().collect(),
        });
        Self { patterns: patterns.collect(), unplaced: packing.unplaced }
    }
}
