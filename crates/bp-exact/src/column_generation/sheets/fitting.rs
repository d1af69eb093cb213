//! Decides whether a few pieces can share a sheet. In doubt it says yes, which keeps bounds valid.

use std::collections::HashMap;
use std::rc::Rc;

use bp_core::{Cuts, Instance2d, Stock2d};

use super::columns::{MAX_PIECES, have_places};
use super::relations::{Fit, Size, free_layout};

/// The most pieces whose guillotine layouts are all listed.
const MAX_CUT_PIECES: usize = 7;
/// The nodes that place pieces along one axis, and those that lay them out.
const COLUMN_NODES: usize = 5000;
const LAYOUT_NODES: usize = 1000;
/// How many answers are remembered, at about 100 bytes each.
const MEMORY: usize = 1_000_000;

/// The test for one size of sheet. Pieces are named by their items, which number at most 255.
pub(super) struct Fitting {
    room: Size,
    /// For each item, the ways in which it fits the sheet.
    ways: Vec<Vec<Size>>,
    within: Vec<bool>,
    guillotine: bool,
    answers: HashMap<u128, bool>,
    /// The least rectangles that hold a set under guillotine cuts, by increasing width.
    fronts: HashMap<u128, Rc<[Size]>>,
    /// The elementary steps since they were last taken.
    pub steps: usize,
}

fn key(sorted: impl Iterator<Item = u8>) -> u128 {
    sorted.fold(0, |key, item| key << 8 | (u128::from(item) + 1))
}

impl Fitting {
    pub(super) fn new(instance: &Instance2d, sheet: &Stock2d) -> Self {
        let room = [sheet.width as u32, sheet.height as u32];
        let ways = instance.items().iter().map(|item| {
            let [width, height] = [item.width as u32, item.height as u32];
            let ways = [[width, height], [height, width]].into_iter();
            let ways = ways.take(1 + usize::from(item.rotatable && width != height));
            ways.filter(|size| size[0] <= room[0] && size[1] <= room[1]).collect()
        });
        let ways: Vec<Vec<Size>> = ways.collect();
        let holds = |large: &Size, ways: &[Size]| {
            ways.iter().any(|way| way[0] <= large[0] && way[1] <= large[1])
        };
        let pairs = ways.iter().flat_map(|own| ways.iter().map(move |other| (own, other)));
        let within =
            pairs.map(|(own, other)| other.iter().all(|large| holds(large, own))).collect();
        let guillotine = instance.cuts() != Cuts::Free;
        Self {
            room,
            ways,
            within,
            guillotine,
            answers: HashMap::new(),
            fronts: HashMap::new(),
            steps: 0,
        }
    }

    /// Whether a piece of `item` fits wherever one of `other` lies.
    pub(super) fn is_within(&self, item: u8, other: u8) -> bool {
        self.within[usize::from(item) * self.ways.len() + usize::from(other)]
    }

    pub(super) fn admits(&mut self, pieces: &[u8]) -> bool {
        let mut buffer = [0; MAX_PIECES];
        let Some(sorted) = buffer.get_mut(..pieces.len()) else { return true };
        sorted.copy_from_slice(pieces);
        sorted.sort_unstable();
        self.steps += 150;
        let key = key(sorted.iter().copied());
        if let Some(&answer) = self.answers.get(&key) {
            return answer;
        }
        if self.answers.len() + self.fronts.len() > MEMORY {
            self.answers.clear();
            self.fronts.clear();
        }
        let answer = if sorted.len() <= self.most_listed() {
            !self.front(sorted).is_empty()
        } else {
            let ways: Vec<&[Size]> =
                sorted.iter().map(|&item| &self.ways[usize::from(item)][..]).collect();
            (0..2).all(|axis| {
                have_places(&ways, self.room, axis, COLUMN_NODES, &mut self.steps) != Some(false)
            })
        };
        self.answers.insert(key, answer);
        answer
    }

    /// A dearer test for pieces that it [admits](Self::admits), which seldom says no.
    pub(super) fn confirms(&mut self, pieces: &[u8]) -> bool {
        if pieces.len() <= self.most_listed() || pieces.len() > MAX_PIECES {
            return true;
        }
        let mut sorted = pieces.to_vec();
        sorted.sort_unstable();
        let ways: Vec<&[Size]> =
            sorted.iter().map(|&item| &self.ways[usize::from(item)][..]).collect();
        let may_fit =
            !matches!(free_layout(&ways, self.room, LAYOUT_NODES, &mut self.steps), Fit::No);
        self.answers.insert(key(sorted.into_iter()), may_fit);
        may_fit
    }

    /// The most pieces for which the guillotine layouts decide. It takes four to interlock.
    fn most_listed(&self) -> usize {
        if self.guillotine { MAX_CUT_PIECES } else { 3 }
    }

    fn front(&mut self, sorted: &[u8]) -> Rc<[Size]> {
        self.steps += 150;
        let key = key(sorted.iter().copied());
        if let Some(front) = self.fronts.get(&key) {
            return Rc::clone(front);
        }
        let mut sizes =
            if let [item] = sorted { self.ways[usize::from(*item)].clone() } else { Vec::new() };
        for split in 1..1u32 << (sorted.len() - 1) {
            let (mut parts, mut lengths) = ([[0; MAX_CUT_PIECES]; 2], [0; 2]);
            for (position, &item) in sorted.iter().enumerate() {
                let side = (split >> position & 1) as usize;
                parts[side][lengths[side]] = item;
                lengths[side] += 1;
            }
            let [first, second] = [0, 1].map(|side| self.front(&parts[side][..lengths[side]]));
            self.steps += 20 * first.len() * second.len();
            for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
                let joined = [[a[0] + b[0], a[1].max(b[1])], [a[0].max(b[0]), a[1] + b[1]]];
                sizes.extend(
                    joined
                        .into_iter()
                        .filter(|size| size[0] <= self.room[0] && size[1] <= self.room[1]),
                );
            }
        }
        sizes.sort_unstable();
        sizes.dedup_by(|wider, narrower| wider[1] >= narrower[1]);
        let front: Rc<[Size]> = sizes.into();
        self.fronts.insert(key, Rc::clone(&front));
        front
    }
}
