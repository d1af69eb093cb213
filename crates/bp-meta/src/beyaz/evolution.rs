//! The generations that SOMA and MOGA share. Every random choice is made on the calling thread,
//! and only the decoding is spread over threads, so their number changes nothing.

use bp_2d::{Heuristic, Layout, Placer};
use bp_core::{Budget, Control, Instance2d, SolveError};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::chromosome::{Chromosome, Mutation, Packer};
use super::tabu::Tabu;
use super::{MAX_PIECES, within};

/// The most pieces in a whole population. Each takes under 100 bytes.
const MAX_GENES: usize = 2_000_000;

pub(super) struct Settings {
    pub(super) population: usize,
    pub(super) generations: u64,
    pub(super) elite: f64,
    pub(super) mutation: Mutation,
    pub(super) initial_mutations: usize,
    pub(super) repackings: u64,
}

impl Settings {
    /// The elite as a count: at least two, but never the whole population.
    fn parents(&self) -> usize {
        ((self.elite * self.population as f64).round() as usize).max(2).min(self.population - 1)
    }
}

/// A chromosome, its layout, and a second measure of that layout beside its bins.
pub(super) struct Individual {
    pub(super) chromosome: Chromosome,
    pub(super) layout: Layout,
    pub(super) score: f64,
}

pub(super) struct Evolution<'a> {
    /// The newest first, until the caller sorts it from best to worst.
    pub(super) population: Vec<Individual>,
    pub(super) tabu: Tabu,
    pub(super) placer: Placer,
    settings: Settings,
    score: &'a (dyn Fn(&Layout) -> f64 + Sync),
    budget: &'a Budget,
    pool: Option<ThreadPool>,
    rng: Pcg64,
    generation: u64,
}

impl<'a> Evolution<'a> {
    /// The first population, which is never empty. Each chromosome draws one of `packers`,
    /// starts from that one's own order, and is mutated.
    pub(super) fn new(
        instance: &Instance2d,
        settings: Settings,
        packers: &[Packer],
        score: &'a (dyn Fn(&Layout) -> f64 + Sync),
        control: &'a Control,
    ) -> Result<Self, SolveError> {
        let starts = packers.iter().map(|&packer| {
            let order = if let Packer::Heuristic(own) = packer { own } else { Heuristic::Fnf };
            Ok(Chromosome { pieces: order.pieces(instance, MAX_PIECES)?, packers: [packer; 2] })
        });
        let starts = starts.collect::<Result<Vec<_>, SolveError>>()?;
        let largest = MAX_GENES / (instance.piece_count() as usize).max(200);
        within("population", settings.population, 2, largest)?;
        if !(0.0..=1.0).contains(&settings.elite) {
            return Err(SolveError::parameter("elite", "it must be between 0 and 1"));
        }
        within("initial_mutations", settings.initial_mutations, 0, 1000)?;
        if settings.mutation == Mutation::Rotate
            && !may_turn(instance)
            && instance.piece_count() > 0
        {
            return Err(SolveError::parameter("mutation", "`rotate` needs pieces that may turn"));
        }
        let threads = control.threads().min(settings.population);
        let mut evolution = Self {
            population: Vec::new(),
            tabu: Tabu::nested(instance, settings.repackings, control.budget())?,
            placer: Placer::new(instance)?,
            settings,
            score,
            budget: control.budget(),
            // Where no thread can be started, the work stays on this one.
            pool: (threads > 1)
                .then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())
                .flatten(),
            rng: Pcg64::seed_from_u64(control.seed()),
            generation: 0,
        };
        let Self { settings, rng, .. } = &mut evolution;
        let founders = (0..settings.population).map(|_| {
            let mut founder = starts[rng.random_range(0..starts.len() as u32) as usize].clone();
            (0..settings.initial_mutations).for_each(|_| founder.mutate(settings.mutation, rng));
            founder
        });
        let founders = founders.collect();
        evolution.population = evolution.evaluate(founders);
        Ok(evolution)
    }

    /// Replaces all but the elite of the sorted population by children of the elite, and
    /// returns how many there are, or `None` when the generations or the budget are used up.
    pub(super) fn breed(&mut self) -> Option<usize> {
        if self.generation == self.settings.generations || self.budget.is_spent(self.generation) {
            return None;
        }
        self.generation += 1;
        let Self { population, settings, rng, .. } = self;
        population.truncate(settings.parents());
        let children = (population.len()..settings.population).map(|_| {
            let [first, second] = [(); 2].map(|()| rng.random_range(0..population.len() as u32));
            let parent = |index: u32| &population[index as usize].chromosome;
            let mut child = parent(first).cross(parent(second));
            child.mutate(settings.mutation, rng);
            child
        });
        let children = children.collect();
        let children = self.evaluate(children);
        let born = children.len();
        self.population.splice(..0, children);
        Some(born)
    }

    /// Once the time is up, all but the first chromosome are dropped.
    fn evaluate(&mut self, chromosomes: Vec<Chromosome>) -> Vec<Individual> {
        let Self { tabu, placer, score, budget, pool, .. } = self;
        let evaluate = |placer: &mut Placer, (index, chromosome): (usize, Chromosome)| {
            (index == 0 || !budget.is_interrupted()).then(|| {
                let layout = chromosome.decode(placer, tabu);
                Individual { score: score(&layout), chromosome, layout }
            })
        };
        match pool {
            Some(pool) => pool.install(|| {
                let work = chromosomes.into_par_iter().enumerate();
                work.map_init(|| placer.clone(), evaluate).flatten_iter().collect()
            }),
            None => {
                chromosomes.into_iter().enumerate().filter_map(|x| evaluate(placer, x)).collect()
            }
        }
    }
}

/// Whether the instance calls for the non-oriented (MHNO) form of a search.
pub(super) fn may_turn(instance: &Instance2d) -> bool {
    instance.items().iter().any(|item| item.rotatable)
}
