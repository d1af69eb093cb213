//! Finds sheets whose pieces are worth much, for column generation.
//!
//! Each search starts from a known sheet that is worth much at the present prices, or from the best
//! of some random fills with blocks, and then exchanges a few pieces at a time.

use super::crew::Crew;
use super::dice::Dice;
use super::greedy::blocks::{Block, Choice, Chooser, Filler, Space, roomier_axis};
use super::job::{Job, Size, area, fits};
use super::layout::CutTree;
use super::plan::{Plan, Sheet};
use super::ruin::bins::Bins;

/// The searches in one call, and the work of each.
const SEARCHES: u64 = 16;
const SEARCH_WORK: u64 = 25_000;
/// The most pieces on a sheet that is improved piece by piece, and on any sheet.
const MAX_EXCHANGED: usize = 200;
const MAX_FILLED: u64 = 100_000;
/// How many sheets are remembered as starts, at least.
const MEMORY: usize = 600;
/// How often a search starts from random fills.
const FRESH: f32 = 0.4;
/// An exchange removes up to this many pieces, passes over up to this share of those that fit,
/// and may lose this share of the sheet's worth on average.
const EXCHANGED: f32 = 5.0;
const SKIPPED: f32 = 0.5;
const LOSS: f32 = 0.003;

/// What the pieces are worth, and how many are of use.
pub(super) struct Market<'a> {
    job: &'a Job,
    values: Vec<f32>,
    limits: Vec<u64>,
    /// The kinds with any worth, best first, in orders that favour large pieces more and more.
    orders: [Vec<u32>; 3],
}

impl<'a> Market<'a> {
    pub(super) fn new(job: &'a Job, values: &[f64], limits: &[u64]) -> Self {
        let values: Vec<f32> = (0..job.kinds.len())
            .map(|kind| values.get(kind).map_or(0.0, |&value| value as f32))
            .collect();
        let limits: Vec<u64> =
            (0..job.kinds.len()).map(|kind| limits.get(kind).copied().unwrap_or(0)).collect();
        let orders = [0.95, 0.8, 0.5].map(|power| {
            let useful = |&kind: &u32| values[kind as usize] > 0.0 && limits[kind as usize] > 0;
            let mut order: Vec<u32> = (0..values.len() as u32).filter(useful).collect();
            order.sort_by_cached_key(|&kind| {
                let size = libm::powf(job.kinds[kind as usize].area() as f32, power);
                !(values[kind as usize] / size).to_bits()
            });
            order
        });
        Self { job, values, limits, orders }
    }

    /// Drops the pieces that are of no use, and returns how many more of each kind are.
    fn trim(&self, sheet: &mut Sheet) -> Vec<u64> {
        let mut left = self.limits.clone();
        sheet.pieces.retain(|piece| {
            let left = &mut left[piece.kind as usize];
            let wanted = *left > 0 && self.values[piece.kind as usize] > 0.0;
            *left -= u64::from(wanted);
            wanted
        });
        left
    }

    fn worth(&self, contents: &[(u32, u64)]) -> f32 {
        let worth = |&(kind, count): &(u32, u64)| {
            self.values[kind as usize] * count.min(self.limits[kind as usize]) as f32
        };
        contents.iter().map(worth).sum()
    }

    /// The best of some random fills with blocks.
    fn fill(&self, stock: usize, work: u64, dice: &mut Dice) -> Sheet {
        let mut buyer =
            Buyer { market: self, left: self.limits.clone(), order: 0, skip: 0.0, work: 0, dice };
        let (mut filler, mut best) = (Filler::default(), (0.0, Vec::new()));
        while buyer.work < work {
            (buyer.order, buyer.skip) = (buyer.dice.below(3), buyer.dice.unit() * 0.6);
            filler.fill(self.job, self.job.stock[stock].size, buyer.dice.below(2), &mut buyer);
            let mut worth = 0.0;
            for block in &filler.blocks {
                buyer.left[block.first.kind as usize] += block.count();
                worth += self.values[block.first.kind as usize] * block.count() as f32;
            }
            if worth > best.0 && filler.blocks.iter().map(Block::count).sum::<u64>() <= MAX_FILLED {
                best = (worth, filler.blocks.clone());
            }
        }
        Sheet { stock, count: 1, pieces: best.1.into_iter().flat_map(Block::pieces).collect() }
    }

    /// Anneals the pieces on `sheet`, and returns the best sheet that it meets.
    fn exchange(&self, mut sheet: Sheet, dice: &mut Dice) -> Sheet {
        let mut left = self.trim(&mut sheet);
        let mut best = Plan { sheets: vec![sheet.clone()] };
        let bins =
            (sheet.pieces.len() <= MAX_EXCHANGED).then(|| Bins::<CutTree>::new(self.job, &best));
        let Some(mut bins) = bins.flatten() else { return sheet };
        let mut worth = self.worth(&sheet.contents());
        let (mut record, mut removed, mut added) = (worth, Vec::new(), Vec::new());
        while bins.work < SEARCH_WORK {
            let count = dice.up_to(EXCHANGED);
            bins.remove(0, count, (&self.job.kinds, dice), |kind| removed.push(kind));
            removed.iter().for_each(|&kind| left[kind as usize] += 1);
            let order = &self.orders[dice.below(3)];
            // A random kind goes first, so that every kind gets its chance.
            let guest = order.get(dice.below(2 * order.len()));
            let skip = dice.unit() * SKIPPED;
            bins.work += 10 + order.len() as u64 / 2;
            for &kind in guest.into_iter().chain(order) {
                let shape = &self.job.kinds[kind as usize];
                while bins.reach[0].may_take(shape) && left[kind as usize] > 0 && !dice.chance(skip)
                {
                    let Some(place) = bins.snuggest(0, shape, None, dice) else { break };
                    bins.insert(place, kind);
                    left[kind as usize] -= 1;
                    added.push(kind);
                }
            }
            let sum =
                |kinds: &[u32]| kinds.iter().map(|&kind| self.values[kind as usize]).sum::<f32>();
            let gain = sum(&added) - sum(&removed);
            if gain >= LOSS * worth * libm::logf(1.0 - dice.unit()) {
                bins.commit();
                worth += gain;
                if worth > record * (1.0 + 1e-6) {
                    (best, record) = (bins.plan(), worth);
                }
            } else {
                bins.undo();
                added.iter().for_each(|&kind| left[kind as usize] += 1);
                removed.iter().for_each(|&kind| left[kind as usize] -= 1);
            }
            removed.clear();
            added.clear();
        }
        best.sheets.pop().unwrap_or(sheet)
    }
}

/// Chooses blocks of valuable pieces, with some chance.
struct Buyer<'a> {
    market: &'a Market<'a>,
    left: Vec<u64>,
    order: usize,
    /// The probability of passing over a kind that fits.
    skip: f32,
    work: u64,
    dice: &'a mut Dice,
}

impl Chooser for Buyer<'_> {
    fn choose(&mut self, space: &Space) -> Option<Choice> {
        let (kinds, mut chosen) = (&self.market.job.kinds, None);
        self.work += 8;
        for &kind in &self.market.orders[self.order] {
            self.work += 1;
            if self.left[kind as usize] > 0 && kinds[kind as usize].fits(space.size) {
                chosen = Some(kind);
                if !self.dice.chance(self.skip) {
                    break;
                }
            }
        }
        let kind = chosen?;
        let sizes = kinds[kind as usize].sizes().filter(|&size| fits(size, space.size));
        let grid = |size: Size| [space.size[0] / size[0], space.size[1] / size[1]];
        let at_random = self.dice.chance(0.5);
        let size = sizes.max_by_key(|&size| {
            if at_random { self.dice.below(1 << 16) as u64 } else { area(grid(size)) }
        })?;
        let axis =
            if self.dice.chance(0.5) { roomier_axis(size, space.size) } else { self.dice.below(2) };
        let strips = grid(size)[axis];
        let most_strips = if self.dice.chance(0.3) {
            strips
        } else {
            1 + self.dice.below(strips as usize) as u32
        };
        Some(Choice { kind, size, axis, most_strips, most_pieces: self.left[kind as usize] })
    }

    fn take(&mut self, kind: u32, count: u64) {
        self.left[kind as usize] -= count;
    }
}

/// The sheets found so far, each with its contents.
#[derive(Default)]
pub(super) struct Catalogue(Vec<(Sheet, Vec<(u32, u64)>)>);

impl Catalogue {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn remember(&mut self, sheets: &[Sheet]) {
        let small = sheets.iter().filter(|sheet| sheet.pieces.len() <= MAX_EXCHANGED);
        self.0.extend(small.map(|sheet| (sheet.clone(), sheet.contents())));
    }

    /// New sheets that are worth more than the threshold of their stock.
    pub(super) fn extend(
        &mut self,
        market: &Market,
        thresholds: &[f64],
        crew: &Crew,
        dice: &mut Dice,
    ) -> Plan {
        let threshold =
            |stock: usize| thresholds.get(stock).map_or(f32::INFINITY, |&value| value as f32);
        let on_offer: Vec<usize> =
            (0..market.job.stock.len()).filter(|&stock| threshold(stock).is_finite()).collect();
        if on_offer.is_empty() {
            return Plan::default();
        }
        self.0.retain(|(sheet, _)| threshold(sheet.stock).is_finite());
        self.0.sort_by_cached_key(|(sheet, contents)| {
            ((threshold(sheet.stock) - market.worth(contents)) * 1e7) as i64
        });
        self.0.dedup_by(|a, b| a.1 == b.1 && a.0.stock == b.0.stock);
        self.0.truncate(MEMORY.max(3 * market.values.len()));
        let leading = self.0.len().min(market.orders[0].len() + SEARCHES as usize);
        let found = crew.map((0..SEARCHES).map(|_| dice.fork()), |mut dice| {
            let start = if leading == 0 || dice.chance(FRESH) {
                market.fill(on_offer[dice.below(on_offer.len())], SEARCH_WORK / 2, &mut dice)
            } else {
                Sheet { count: 1, ..self.0[dice.below(leading)].0.clone() }
            };
            market.exchange(start, &mut dice)
        });
        self.remember(&found);
        let gainful =
            |sheet: &Sheet| market.worth(&sheet.contents()) > threshold(sheet.stock) * (1.0 - 1e-6);
        let mut plan = Plan { sheets: found.into_iter().filter(gainful).collect() };
        plan.merge_repeats();
        plan
    }
}
