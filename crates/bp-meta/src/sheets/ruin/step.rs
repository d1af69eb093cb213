//! One step of the search: ruin, recreate, and accept or undo.

use super::bins::Bins;
use super::weights::Weights;
use super::{Aim, Steps};
use crate::sheets::dice::Dice;
use crate::sheets::job::{Job, Kind, Size, area, fits};
use crate::sheets::layout::{Hole, Layout};
use crate::sheets::plan::Plan;

const RUINED_BINS: f32 = 3.0;
const RUINED_PIECES: f32 = 4.0;
const LEFT: f32 = 1.0;
const SIDE: f32 = 1.0;
const FREE: f32 = 0.0;
const SIDE2: f32 = 0.0;
const BLINK: f32 = 0.02;
const HEAT: f32 = 0.02;
const ORDER_NOISE: f32 = 0.5;
const SPREAD: f32 = 0.1;
const LIGHT_BIAS: f32 = 0.3;
const FORCE: f32 = 0.2;
const SCORE_NOISE: f32 = 0.2;
const BY_SIDE: f32 = 0.1;
const BY_AREA: f32 = 0.3;
const GRACE: f32 = 0.1;
const STEPS_PER_UPDATE: u64 = 64;

/// A piece that is about to be placed.
#[derive(Clone, Copy)]
struct Waiting {
    kind: u32,
    priority: f32,
    /// It did not fit before this step, so only the changed bins can take it.
    from_pool: bool,
}

impl Waiting {
    fn new(kind: u32, from_pool: bool) -> Self {
        Self { kind, priority: 0.0, from_pool }
    }
}

/// The best place found so far for a piece.
#[derive(Default)]
struct Choice {
    waste: f32,
    place: Option<(usize, Hole, Size)>,
}

pub(super) struct Search<L: Layout> {
    kinds: Vec<Kind>,
    aim: Aim,
    bins: Bins<L>,
    weights: Weights,
    pool: Vec<u32>,
    queue: Vec<Waiting>,
    next_pool: Vec<u32>,
    steps: u64,
    record: Option<Plan>,
    record_weight: f32,
    dice: Dice,
}

impl<L: Layout> Search<L> {
    pub(super) fn new(job: &Job, start: &Plan, pool: &[u32], aim: Aim, dice: Dice) -> Option<Self> {
        let weights = Weights::new(job, aim);
        let mut search = Self {
            kinds: job.kinds.clone(),
            aim,
            bins: Bins::new(job, start)?,
            record_weight: weights.plain(pool),
            weights,
            pool: Vec::new(),
            queue: pool.iter().map(|&kind| Waiting::new(kind, false)).collect(),
            next_pool: Vec::new(),
            steps: 0,
            record: None,
            dice,
        };
        search.recreate(f32::INFINITY);
        search.accept();
        Some(search)
    }

    fn step(&mut self) {
        self.queue.clear();
        self.queue.extend(self.pool.iter().map(|&kind| Waiting::new(kind, true)));
        let weight: f32 = self.pool.iter().map(|&kind| self.weights.of(kind)).sum();
        let tolerance = -HEAT * self.weights.mean * libm::logf(1.0 - self.dice.unit());
        self.ruin();
        let accepted = self.recreate(weight + tolerance).is_some_and(|margin| {
            let square =
                |used: u64| (used as f32 * self.weights.unit) * (used as f32 * self.weights.unit);
            let spread: f32 = self.bins.changes().map(|(was, is)| square(is) - square(was)).sum();
            margin + SPREAD * spread >= 0.0 || self.next_pool.is_empty()
        });
        if accepted {
            self.accept()
        } else {
            self.bins.undo()
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_UPDATE) && self.aim != Aim::MostArea {
            self.weights.update(&self.pool);
        }
    }

    fn accept(&mut self) {
        self.bins.commit();
        std::mem::swap(&mut self.pool, &mut self.next_pool);
        if self.aim != Aim::Everything {
            let weight = self.weights.plain(&self.pool);
            if weight < self.record_weight * (1.0 - 1e-6) {
                (self.record, self.record_weight) = (Some(self.bins.plan()), weight);
            }
        }
    }

    fn ruin(&mut self) {
        for turn in 0..=self.dice.below(RUINED_BINS as usize) {
            let bins = &self.bins.all;
            let mut bin = self.dice.below(bins.len());
            if self.dice.chance(LIGHT_BIAS) {
                let other = self.dice.below(bins.len());
                bin = std::cmp::min_by_key(bin, other, |&bin| bins[bin].load.used);
            }
            let count = 1 + self.dice.below(RUINED_PIECES as usize) as u32;
            self.remove(bin, count);
            if turn == 0 && self.dice.chance(FORCE) {
                self.force_into(bin);
            }
        }
    }

    fn remove(&mut self, bin: usize, count: u32) {
        let enqueue = |kind| self.queue.push(Waiting::new(kind, false));
        self.bins.remove(bin, count, (&self.kinds, &mut self.dice), enqueue);
    }

    /// Clears `bin` until a piece from the pool fits, and puts it there.
    fn force_into(&mut self, bin: usize) {
        let position = self.dice.below(self.pool.len());
        let kind = self.queue[position].kind;
        loop {
            let mut choice = Choice::default();
            self.consider(bin, kind, &mut choice);
            if let Some((bin, hole, size)) = choice.place {
                self.queue.swap_remove(position);
                return self.bins.insert(bin, hole, kind, size);
            }
            if self.bins.all[bin].load.pieces == 0 {
                return;
            }
            self.remove(bin, 1);
        }
    }

    /// Places the queue. Returns how much less than `limit` the pieces left over weigh, or gives
    /// up as soon as they are far too heavy.
    fn recreate(&mut self, limit: f32) -> Option<f32> {
        self.sort_queue();
        self.next_pool.clear();
        let mut margin = limit;
        for position in 0..self.queue.len() {
            let Waiting { kind, from_pool, .. } = self.queue[position];
            let (shape, mut choice) = (self.kinds[kind as usize], Choice::default());
            let candidates = if from_pool { self.bins.touched.len() } else { self.bins.all.len() };
            self.bins.work += 8 + candidates as u64 / 2;
            for candidate in 0..candidates {
                let bin = if from_pool { self.bins.touched[candidate] } else { candidate };
                if self.bins.reach[bin].may_take(&shape) {
                    self.consider(bin, kind, &mut choice);
                }
            }
            if let Some((bin, hole, size)) = choice.place {
                self.bins.insert(bin, hole, kind, size);
                continue;
            }
            self.next_pool.push(kind);
            margin -= self.weights.of(kind);
            if margin < -GRACE * SPREAD {
                return None;
            }
        }
        Some(margin)
    }

    fn sort_queue(&mut self) {
        let mode = self.dice.unit();
        for waiting in &mut self.queue {
            let kind = &self.kinds[waiting.kind as usize];
            let priority = if mode < BY_SIDE {
                kind.size[0].max(kind.size[1]) as f32
            } else if mode < BY_SIDE + BY_AREA {
                kind.area() as f32
            } else {
                self.weights.of(waiting.kind)
            };
            waiting.priority = priority * (1.0 + ORDER_NOISE * self.dice.unit());
        }
        self.queue.sort_unstable_by_key(|waiting| {
            (!waiting.priority.to_bits(), waiting.kind, waiting.from_pool)
        });
    }

    #[inline(always)]
    fn consider(&mut self, index: usize, kind: u32, choice: &mut Choice) {
        let (kind, bin) = (&self.kinds[kind as usize], &self.bins.all[index]);
        self.bins.work += 2 + bin.holes.len() as u64;
        let free = (area(bin.load.room) - bin.load.used).saturating_sub(kind.area()) as i64 as f32;
        for size in kind.sizes() {
            let [width, height] = size.map(|side| side as f32);
            for hole in bin.holes.iter().filter(|hole| fits(size, hole.size)) {
                let [beside, above] = [0, 1].map(|axis| (hole.size[axis] - size[axis]) as f32);
                let waste = LEFT * (beside * above + beside * height + above * width)
                    + SIDE * (beside * height).min(above * width)
                    + SIDE2 * (beside * (height + above)).min(above * (width + beside))
                    + FREE * free;
                let waste = waste * (1.0 + SCORE_NOISE * self.dice.unit());
                if choice.place.is_none() || (waste < choice.waste && !self.dice.chance(BLINK)) {
                    *choice = Choice { waste, place: Some((index, *hole, size)) };
                }
            }
        }
    }
}

impl<L: Layout> Steps for Search<L> {
    fn run(&mut self, until: u64) -> bool {
        while !self.pool.is_empty() && self.bins.work < until {
            self.step();
        }
        self.pool.is_empty()
    }

    fn work(&self) -> u64 {
        self.bins.work
    }

    fn plan(&self) -> Plan {
        self.bins.plan()
    }

    fn take_record(&mut self) -> Option<Plan> {
        self.record.take()
    }
}
