//! For pieces whose area fills some sheets exactly: annealing that joins parts along equal sides,
//! until each is a sheet. A right join tends to allow the next, so the more joins the better.

mod tree;

use bp_core::Budget;

use crate::random::Random;
use tree::{Part, Tree};

/// An extent or a position, indexed by axis: x, then y.
type Size = [u32; 2];

/// A step takes up to this many parts apart. Each is halved, and by this chance one half again.
const SITES: f32 = 1.6;
const DEEPER: f32 = 0.85;
/// A join along a side of the mean length is worth 1. Longer sides are equal by chance more
/// seldom, and add this much for each factor of e.
const RARITY: f32 = 0.3;
const LEAST_WORTH: f32 = 0.2;
/// The worth of a part that spans a sheet, and of one that is a sheet.
const SPANNING: f32 = 0.7;
const WHOLE: f32 = 2.5;
/// How often a part that is a sheet may still be joined to another.
const RESTLESS: f32 = 0.1;
/// The mean loss that a step may make.
const TEMPERATURE: f32 = 1.0;
/// The steps before the first restart, times the square of the pieces. Each restart triples that.
const FIRST_RUN: u64 = 3;
const STEPS_PER_LOOK: u64 = 256;
const MAX_NODES: usize = 4000;

/// A piece, by its index, in its place.
pub(crate) struct Laid {
    pub piece: usize,
    pub at: Size,
    pub size: Size,
}

/// Parts of which hardly any two can be joined, with their widths and heights.
#[derive(Default)]
struct Parts {
    all: Vec<Part>,
    sides: [Vec<u32>; 2],
}

/// A part, as it would lie, that has the same side along `axis` as the one at `position`.
#[derive(Clone, Copy)]
struct Match {
    part: Part,
    position: usize,
    axis: usize,
    joined: Size,
}

pub(crate) struct Jigsaw {
    /// The kinds of sheet, each with its quantity.
    sheets: Vec<(Size, u64)>,
    mean_side: f32,
    tree: Tree,
    parts: Parts,
    before: Parts,
    loose: Vec<Part>,
    matches: Vec<Match>,
    /// What this step has gained.
    gain: f32,
    steps: u64,
    next_restart: u64,
    random: Random,
    /// In steps of a few nanoseconds.
    work: u64,
    pub fewest_parts: usize,
}

impl Jigsaw {
    /// There is at least one piece. Each has a size, and may or may not turn.
    pub(crate) fn new(pieces: &[(Size, bool)], sheets: Vec<(Size, u64)>, random: Random) -> Self {
        let area: f32 =
            pieces.iter().map(|([width, height], _)| *width as f32 * *height as f32).sum();
        let mut jigsaw = Self {
            sheets,
            mean_side: (area / pieces.len() as f32).sqrt(),
            tree: Tree::new(pieces),
            parts: Parts::default(),
            before: Parts::default(),
            loose: Vec::new(),
            matches: Vec::new(),
            gain: 0.0,
            steps: 0,
            next_restart: FIRST_RUN * (pieces.len() as u64).pow(2),
            random,
            work: 0,
            fewest_parts: pieces.len(),
        };
        jigsaw.restart();
        jigsaw
    }

    /// The kind and the pieces of each sheet, if about `work` more finds how to fill them.
    pub(crate) fn run(&mut self, work: u64, budget: &Budget) -> Option<Vec<(usize, Vec<Laid>)>> {
        let until = self.work.saturating_add(work);
        while self.work < until {
            if let Some(sheets) = self.solution() {
                return Some(sheets);
            }
            self.steps += 1;
            if self.steps.is_multiple_of(STEPS_PER_LOOK) && budget.is_interrupted() {
                break;
            }
            if self.steps == self.next_restart {
                self.next_restart *= 3;
                self.restart();
            }
            self.step();
        }
        None
    }

    fn restart(&mut self) {
        (self.parts, self.loose) = (Parts::default(), self.tree.leaves().collect());
        self.join_loose();
    }

    fn solution(&self) -> Option<Vec<(usize, Vec<Laid>)>> {
        self.parts.all.iter().all(|&part| self.is_sheet(part)).then_some(())?;
        let mut sheets = self.sheets.clone();
        let sheet = |&part: &Part| {
            let (kind, part) = self.ways(part).find_map(|way| {
                let is_spare =
                    |&(size, left): &(Size, u64)| size == self.tree.size(way) && left > 0;
                Some((sheets.iter().position(is_spare)?, way))
            })?;
            sheets[kind].1 -= 1;
            let mut laid = Vec::new();
            self.tree.write(part, [0; 2], &mut laid);
            Some((kind, laid))
        };
        self.parts.all.iter().map(sheet).collect()
    }

    fn step(&mut self) {
        if self.tree.len() > MAX_NODES {
            self.tree.keep(&mut self.parts.all);
        }
        self.before.all.clone_from(&self.parts.all);
        self.before.sides.clone_from(&self.parts.sides);
        let nodes = self.tree.len();
        (self.gain, self.work) = (0.0, self.work + 25);
        for _ in 0..(self.random.up_to(SITES) as usize).min(self.parts.all.len()) {
            let position = self.random.below(self.parts.all.len());
            let mut part = self.take(position);
            while let Some(halves) = self.tree.halves(part) {
                let piece = self.random.below(self.tree.node(part).pieces as usize);
                let half = usize::from(piece >= self.tree.node(halves[0]).pieces as usize);
                self.loose.push(halves[half ^ 1]);
                part = halves[half];
                if !self.random.chance(DEEPER) {
                    break;
                }
            }
            self.loose.push(part);
        }
        self.join_loose();
        if self.gain >= 0.0 || self.gain >= TEMPERATURE * libm::logf(1.0 - self.random.unit()) {
            self.fewest_parts = self.fewest_parts.min(self.parts.all.len());
        } else {
            std::mem::swap(&mut self.parts, &mut self.before);
            self.tree.truncate(nodes);
        }
    }

    fn take(&mut self, position: usize) -> Part {
        self.parts.sides.iter_mut().for_each(|sides| _ = sides.swap_remove(position));
        let part = self.parts.all.swap_remove(position);
        self.gain -= self.worth(part);
        part
    }

    /// Joins each loose part to one that matches it, and so on with the result.
    fn join_loose(&mut self) {
        while !self.loose.is_empty() {
            let part = self.loose.swap_remove(self.random.below(self.loose.len()));
            if let Some(Match { part, position, axis, joined }) = self.choose_match(part) {
                let rarity = libm::logf(joined[axis] as f32 / self.mean_side);
                let halves = [part, self.take(position)];
                self.loose.push(self.tree.join(
                    halves,
                    joined,
                    (1.0 + RARITY * rarity).max(LEAST_WORTH),
                ));
            } else {
                let size = self.tree.size(part);
                self.parts.all.push(part);
                self.parts.sides.iter_mut().zip(size).for_each(|(sides, side)| sides.push(side));
                self.gain += self.worth(part);
            }
        }
    }

    /// Prefers a match that makes a sheet, or whose new side has its like in another part.
    fn choose_match(&mut self, part: Part) -> Option<Match> {
        self.matches.clear();
        if self.is_sheet(part) && !self.random.chance(RESTLESS) {
            return None;
        }
        for part in self.ways(part) {
            self.work += 6 + self.parts.all.len() as u64 / 4;
            let size = self.tree.size(part);
            for axis in 0..2 {
                let sides = self.parts.sides[axis].iter().enumerate();
                for (position, _) in sides.filter(|&(_, &side)| side == size[axis]) {
                    let (other, mut joined) = (self.parts.all[position], size);
                    joined[axis ^ 1] =
                        size[axis ^ 1].saturating_add(self.parts.sides[axis ^ 1][position]);
                    let turns = self.tree.node(part).turns && self.tree.node(other).turns;
                    if (self.fits(joined) || (turns && self.fits([joined[1], joined[0]])))
                        && (!self.is_sheet(other) || self.random.chance(RESTLESS))
                    {
                        self.matches.push(Match { part, position, axis, joined });
                    }
                }
            }
        }
        if self.matches.len() <= 1 {
            return self.matches.pop();
        }
        let leads_on = |&&Match { axis, joined, .. }: &&Match| {
            let (side, mut loose) = (joined[axis ^ 1], self.loose.iter());
            self.parts.sides[axis ^ 1].contains(&side)
                || loose.any(|&other| self.tree.size(other)[axis ^ 1] == side)
                || self.sheets.iter().any(|&(size, _)| size == joined)
        };
        let (earlier, later) = self.matches.split_at(self.random.below(self.matches.len()));
        later.iter().chain(earlier).find(leads_on).or(later.first()).copied()
    }

    fn ways(&self, part: Part) -> impl Iterator<Item = Part> + use<> {
        [part, part.turned()].into_iter().take(1 + usize::from(self.tree.node(part).turns))
    }

    fn fits(&self, [width, height]: Size) -> bool {
        self.sheets.iter().any(|(room, _)| width <= room[0] && height <= room[1])
    }

    fn is_sheet(&self, part: Part) -> bool {
        self.ways(part).any(|way| self.sheets.iter().any(|&(room, _)| room == self.tree.size(way)))
    }

    fn worth(&self, part: Part) -> f32 {
        let mut spanned = 0;
        for [width, height] in self.ways(part).map(|way| self.tree.size(way)) {
            for (room, _) in
                self.sheets.iter().filter(|(room, _)| width <= room[0] && height <= room[1])
            {
                spanned =
                    spanned.max(usize::from(width == room[0]) + usize::from(height == room[1]));
            }
        }
        self.tree.node(part).worth + [0.0, SPANNING, WHOLE][spanned]
    }
}
