//! One step of the search: ruin, recreate, and accept or undo.

use super::bins::{Bins, Load};
use super::market::Market;
use super::weights::Weights;
use super::{Aim, Steps};
use crate::random::Random;
use crate::sheets::arrangement::Arrangement;
use crate::sheets::goal::Goal;
use crate::sheets::layout::Layout;
use crate::sheets::problem::{Item, SheetProblem};

/// A step takes pieces from up to this many sheets, and up to this many from each.
const RUINED_SHEETS: f32 = 5.4;
const RUINED_PIECES: f32 = 7.5;
/// A sheet to ruin is the emptiest of up to this many.
const CONTENDERS: f32 = 3.5;
/// How often a step begins by making room for a piece from the pool.
const FORCED: f32 = 0.17;
/// How often pieces go back in order of area and not of weight, and how much chance upsets that.
const BY_AREA: f32 = 0.3;
const ORDER_NOISE: f32 = 0.19;
/// The mean loss that a step may make, in mean pieces.
const TEMPERATURE: f32 = 0.02;
/// The worth of the sum of squared fills, which gathers the free room on few sheets.
const SPREAD: f32 = 0.065;
/// Those two where sheets may be exchanged. As they differ in size, their free room counts, not their fill.
const WITH_MARKET: (f32, f32) = (0.008, 0.3);
/// A step is given up when its pool is too heavy by this much, which that worth seldom makes good.
const GRACE: f32 = 0.004;
const STEPS_PER_UPDATE: u64 = 64;

/// A piece that is about to be placed.
#[derive(Clone, Copy)]
struct Waiting {
    item: u32,
    priority: f32,
    /// It did not fit before this step, so only the changed bins can take it.
    from_pool: bool,
}

impl Waiting {
    fn new(item: u32, from_pool: bool) -> Self {
        Self { item, priority: 0.0, from_pool }
    }
}

pub(super) struct Search<L: Layout> {
    items: Vec<Item>,
    aim: Aim,
    bins: Bins<L>,
    weights: Weights,
    market: Option<Market>,
    pool: Vec<u32>,
    queue: Vec<Waiting>,
    next_pool: Vec<u32>,
    steps: u64,
    record: Option<Arrangement>,
    record_weight: f32,
    random: Random,
}

impl<L: Layout> Search<L> {
    pub(super) fn new(
        problem: &SheetProblem,
        Goal { start, pool, funds }: &Goal,
        aim: Aim,
        random: Random,
    ) -> Option<Self> {
        let weights = Weights::new(problem, aim);
        let mut search = Self {
            items: problem.items.clone(),
            aim,
            bins: Bins::new(problem, start)?,
            record_weight: weights.plain(pool),
            weights,
            market: funds.map(|funds| Market::new(problem, start, funds)),
            pool: Vec::new(),
            queue: pool.iter().map(|&item| Waiting::new(item, false)).collect(),
            next_pool: Vec::new(),
            steps: 0,
            record: None,
            random,
        };
        search.recreate(f32::INFINITY);
        search.accept();
        Some(search)
    }

    fn step(&mut self) {
        self.queue.clear();
        self.queue.extend(self.pool.iter().map(|&item| Waiting::new(item, true)));
        let weight: f32 = self.pool.iter().map(|&item| self.weights.of(item)).sum();
        let (temperature, worth_of_spread) =
            if self.market.is_some() { WITH_MARKET } else { (TEMPERATURE, SPREAD) };
        let tolerance = -temperature * self.weights.mean * libm::logf(1.0 - self.random.unit());
        self.ruin();
        let hope = (self.market.as_mut())
            .map_or(0.0, |market| market.exchange(&mut self.bins, &mut self.random));
        let accepted = self.recreate(weight + tolerance + hope).is_some_and(|margin| {
            let margin = self.market.as_mut().map_or(margin, |market| {
                market.shrink(&mut self.bins);
                margin - hope + market.gain()
            });
            let square = |load: &Load| {
                let part = if self.market.is_some() { load.free() } else { load.used } as f32
                    * self.weights.unit;
                part * part
            };
            let spread: f32 = self.bins.changes().map(|[was, is]| square(is) - square(was)).sum();
            margin + worth_of_spread * spread >= 0.0 || self.next_pool.is_empty()
        });
        if accepted {
            self.accept();
        } else {
            self.bins.undo();
            self.market.iter_mut().for_each(Market::undo);
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_UPDATE) && self.aim != Aim::MostArea {
            self.weights.update(&self.pool);
        }
    }

    fn accept(&mut self) {
        self.bins.commit();
        self.market.iter_mut().for_each(Market::commit);
        std::mem::swap(&mut self.pool, &mut self.next_pool);
        if self.aim != Aim::Everything {
            let weight = self.weights.plain(&self.pool);
            if weight < self.record_weight * (1.0 - 1e-6) {
                (self.record, self.record_weight) = (Some(self.bins.arrangement()), weight);
            }
        }
    }

    fn ruin(&mut self) {
        let sheets = self.bins.all.len();
        for turn in 0..self.random.up_to(RUINED_SHEETS.min(sheets as f32)) {
            let contenders = (0..self.random.up_to(CONTENDERS)).map(|_| self.random.below(sheets));
            let in_use = contenders.filter(|&bin| self.bins.all[bin].load.stock().is_some());
            let fullness =
                |load: &Load| if self.market.is_some() { !load.free() } else { load.used };
            let Some(bin) = in_use.min_by_key(|&bin| fullness(&self.bins.all[bin].load)) else {
                self.bins.work += 1;
                continue;
            };
            let count = self.random.up_to(RUINED_PIECES);
            self.remove(bin, count);
            if turn == 0 && self.random.chance(FORCED) {
                self.force_into(bin);
            }
        }
    }

    fn remove(&mut self, bin: usize, count: u32) {
        let enqueue = |item| self.queue.push(Waiting::new(item, false));
        self.bins.remove(bin, count, (&self.items, &mut self.random), enqueue);
    }

    /// Clears `bin` until a piece from the pool fits, and puts it there.
    fn force_into(&mut self, bin: usize) {
        let position = self.random.below(self.pool.len());
        let item = self.queue[position].item;
        loop {
            if let Some(place) =
                self.bins.snuggest(bin, &self.items[item as usize], None, &mut self.random)
            {
                self.queue.swap_remove(position);
                return self.bins.insert(place, item, &self.items[item as usize]);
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
            let Waiting { item, from_pool, .. } = self.queue[position];
            let (shape, mut best) = (self.items[item as usize], None);
            let candidates = if from_pool { self.bins.touched.len() } else { self.bins.all.len() };
            self.bins.work += 8 + candidates as u64 / 2;
            for candidate in 0..candidates {
                let bin = if from_pool { self.bins.touched[candidate] } else { candidate };
                if self.bins.reach[bin].may_take(&shape) {
                    best = self.bins.snuggest(bin, &shape, best, &mut self.random);
                }
            }
            if let (None, Some(market)) = (best, &mut self.market)
                && let Some(bin) = market.open(&mut self.bins, &shape, &mut self.random)
            {
                best = self.bins.snuggest(bin, &shape, None, &mut self.random);
            }
            if let Some(place) = best {
                self.bins.insert(place, item, &shape);
                continue;
            }
            self.next_pool.push(item);
            margin -= self.weights.of(item);
            if margin < -GRACE {
                return None;
            }
        }
        Some(margin)
    }

    fn sort_queue(&mut self) {
        let by_area = self.random.chance(BY_AREA);
        for waiting in &mut self.queue {
            let area = self.items[waiting.item as usize].bulk as i64 as f32;
            let priority = if by_area { area } else { self.weights.of(waiting.item) };
            waiting.priority = priority * (1.0 + ORDER_NOISE * self.random.unit());
        }
        self.queue.sort_unstable_by_key(|waiting| {
            (!waiting.priority.to_bits(), waiting.item, waiting.from_pool)
        });
    }
}

impl<L: Layout> Steps for Search<L> {
    fn run(&mut self, until: u64) -> bool {
        while !self.pool.is_empty() && self.bins.work < until {
            self.step();
        }
        debug_assert!(self.bins.is_consistent());
        self.pool.is_empty()
    }

    fn work(&self) -> u64 {
        self.bins.work
    }

    fn arrangement(&self) -> Arrangement {
        self.bins.arrangement()
    }

    fn take_record(&mut self) -> Option<Arrangement> {
        self.record.take()
    }
}
