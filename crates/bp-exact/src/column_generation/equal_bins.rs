//! The fewest bins of a single, unlimited kind: raise the bound until the pieces fit it.

use bp_core::Packing1d;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::core_job::Core;
use super::guessed::Triples;
use super::master::{Costs, Master};
use super::meter::{Meter, Spent};
use super::problem::{CuttingStock, Node, UNLIMITED, Waste};
use super::tree::{Tree, Verdict, round_down};
use super::{Record, forced, greedy};

/// The LP's cost of leaving a piece out, in bins.
const SHORTFALL: f64 = 1.5;
/// Root pricing aims this share of the gap above the best dual value so far.
const LEVEL_STEP: f64 = 0.07;
/// The restarts on a core that ignores a limit on the pieces, and so may have nothing to say.
const RELAXED_RESTARTS: u64 = 16;
/// How often bins are guessed. A guess that fixes less than a tenth of the job counts as several.
const GUESSES: usize = 400;
const FRUITLESS: usize = 10;
/// The tree is quick enough on fewer sizes than this.
const MIN_GUESSED_SIZES: usize = 100;
/// The most sizes in the core of the first guess, and the restarts on it. Later cores may be larger.
const FIRST_CORE: usize = 50;
const GUESS_RESTARTS: u64 = 2;

pub(super) struct EqualBins {
    problem: CuttingStock,
    seed: u64,
    master: Master,
    /// Whether the LP bound is as high as it will get.
    bounded: bool,
    /// The search at the present bound.
    attempt: Option<(u64, Tree)>,
    cores: Option<Box<Cores>>,
}

/// The attempts to pack into `bins`, the first bound, with some of them fixed in advance.
struct Cores {
    bins: u64,
    forced: Option<Core>,
    triples: Option<Triples>,
    guesses: usize,
    rng: Pcg64Mcg,
}

impl EqualBins {
    pub(super) fn new(problem: CuttingStock, seed: u64) -> Self {
        Self {
            master: master_for(&problem, seed),
            problem,
            seed,
            bounded: false,
            attempt: None,
            cores: None,
        }
    }

    /// Works until the record is closed or the meter is spent, and can then be called again.
    pub(super) fn run(&mut self, record: &Record<'_>, meter: &mut Meter) -> Result<(), Spent> {
        self.search_cores(record, meter)?;
        if !self.bounded && !record.is_closed() {
            self.bound_by_lp(record, meter)?;
        }
        while !record.is_closed() {
            let bins = record.bound() as u64;
            self.attempt.take_if(|(tried, _)| *tried != bins);
            let (_, tree) = self
                .attempt
                .get_or_insert_with(|| (bins, Tree::new(&self.problem, vec![bins], self.seed)));
            let mut near_miss = |node: Node| {
                if record.value().is_none_or(|best| best > u128::from(bins) + 1) {
                    record.offer(&overflow(&self.problem, node));
                }
            };
            match tree.restart(&self.problem, &mut self.master, meter, &mut near_miss)? {
                Verdict::Packed(node) => record.offer(&node.to_packing()),
                Verdict::Impossible => record.raise_bound(u128::from(bins) + 1),
                Verdict::Undecided => {}
            }
        }
        Ok(())
    }

    /// Column generation at the root, only as far as the rounded bound can still change.
    fn bound_by_lp(&mut self, record: &Record<'_>, meter: &mut Meter) -> Result<(), Spent> {
        let root = Node::root(&self.problem, vec![UNLIMITED]);
        self.master.focus(&self.problem, &root, Waste::ANY);
        let mut next_rounding = 0;
        loop {
            let value = self.master.optimise(meter)?;
            let level = record.bound() as f64 + (value * 4e-9).clamp(1e-5, 2e-4);
            if value <= level || record.is_closed() {
                break;
            }
            // A large job has a good packing long before its LP is solved.
            if meter.steps() >= next_rounding
                && record.value().is_none_or(|best| value + 2.0 < best as f64)
            {
                next_rounding = meter.steps() + record.steps_between_offers();
                record
                    .offer(&round_down(&self.problem, &root, &self.master.solution()).to_packing());
            }
            let centre = self.master.centre_value();
            let step = (centre + LEVEL_STEP * (value - centre)).max(level);
            let priced = self.master.price_at(step, &self.problem, &root, true, meter)?;
            record.raise_bound(priced.certificate.least_bins());
            if !priced.added && self.master.centre_value() <= centre + 1e-9 {
                break;
            }
        }
        tracing::debug!(bound = record.bound(), steps = meter.steps(), "solved the root LP");
        self.bounded = true;
        Ok(())
    }

    /// Tries the first bound on the smaller jobs that forced and guessed bins leave, if any.
    fn search_cores(&mut self, record: &Record<'_>, meter: &mut Meter) -> Result<(), Spent> {
        let (problem, seed) = (&self.problem, self.seed);
        let relaxed = &CuttingStock { max_items: u64::MAX, ..problem.clone() };
        let cores = match &mut self.cores {
            Some(cores) => cores,
            None => {
                let bins = record.bound() as u64;
                let mut node = Node::root(relaxed, vec![bins]);
                forced::fix_forced_bins(relaxed, &mut node, meter)?;
                let is_large = sizes_left(&node) >= MIN_GUESSED_SIZES;
                let triples = if is_large { Triples::new(relaxed, &node, meter)? } else { None };
                let forced = (!node.fixed.is_empty()).then(|| Core::new(problem, node, seed));
                let rng = Pcg64Mcg::seed_from_u64(seed);
                self.cores.insert(Box::new(Cores { bins, forced, triples, guesses: 0, rng }))
            }
        };
        let is_open = |bins: u64| !record.is_closed() && record.bound() == u128::from(bins);
        while let Some(triples) = cores.triples.as_ref().filter(|_| is_open(cores.bins)) {
            let root = || Node::root(relaxed, vec![cores.bins]);
            let mut node = cores.forced.as_ref().map_or_else(root, |core| core.beside.clone());
            let before = sizes_left(&node);
            triples.guess(relaxed, &mut node, &mut cores.rng, meter)?;
            cores.guesses += if 10 * sizes_left(&node) > 9 * before { FRUITLESS } else { 1 };
            if cores.guesses >= GUESSES {
                cores.triples = None;
            }
            if sizes_left(&node) <= FIRST_CORE + cores.guesses / 8 {
                let mut core = Core::new(problem, node, cores.rng.random());
                while core.restarts() < GUESS_RESTARTS
                    && core.restart(problem, record, meter)?.is_none()
                {}
            }
        }
        while let Some(core) = cores.forced.as_mut().filter(|_| is_open(cores.bins)) {
            if problem.max_items != u64::MAX && core.restarts() >= RELAXED_RESTARTS {
                break;
            }
            match core.restart(problem, record, meter)? {
                Some(true) => cores.forced = None,
                Some(false) => record.raise_bound(u128::from(cores.bins) + 1),
                None => {}
            }
        }
        Ok(())
    }
}

fn sizes_left(node: &Node) -> usize {
    node.demand.iter().filter(|&&count| count > 0).count()
}

/// A master that starts from the greedy packing's patterns.
pub(super) fn master_for(problem: &CuttingStock, seed: u64) -> Master {
    let costs = Costs {
        bins: vec![1.0],
        shortfall: vec![SHORTFALL; problem.sizes.len()],
        limited: Vec::new(),
    };
    let mut master = Master::new(problem, costs, seed);
    let mut start = Node::root(problem, vec![UNLIMITED]);
    greedy::complete(problem, &mut start);
    start.fixed.into_iter().for_each(|(pattern, _)| master.add(pattern));
    master
}

/// A value for each size at which no bin is worth more than 1, and all the pieces nearly the most.
pub(super) fn best_values(problem: &CuttingStock, meter: &mut Meter) -> Result<Vec<f64>, Spent> {
    const NEARLY: f64 = 1.0005;
    const STEP: f64 = 0.3;
    let (mut master, root) = (master_for(problem, 0), Node::root(problem, vec![UNLIMITED]));
    master.focus(problem, &root, Waste::ANY);
    loop {
        let (value, centre) = (master.optimise(meter)?, master.centre_value());
        if value <= NEARLY * centre {
            break;
        }
        let priced =
            master.price_at(centre + STEP * (value - centre), problem, &root, true, meter)?;
        if !priced.added && master.centre_value() <= centre {
            break;
        }
    }
    Ok(master.centre().to_vec())
}

/// Finishes a partial packing in further bins.
pub(super) fn overflow(problem: &CuttingStock, mut node: Node) -> Packing1d {
    node.bins[0] = UNLIMITED;
    greedy::complete(problem, &mut node);
    node.to_packing()
}
