//! Falkenauer's grouping genetic algorithm, as El Karmi sets it up (sections 3.2.5 and 4.3).

use std::rc::Rc;

use bp_core::{Control, Instance1d, Packing1d, Solution, SolveError};

use super::exchange::{FreePieces, Shape};
use super::run::{Bin, MAX_POPULATION, Piece, Run, require};

/// Up to three pieces of a bin give way to one or two free ones.
const REPLACEMENTS: [Shape; 6] = [(3, 1), (2, 1), (1, 1), (3, 2), (2, 2), (1, 2)];

/// The parameters of [`gga`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct GgaParams {
    /// The number of chromosomes. Default: 100.
    pub population: u64,
    /// The most generations. Default: 1000.
    pub generations: u64,
    /// The offspring of a generation, as a share of the population. Default: 0.4.
    pub crossover: f64,
    /// The mutants of a generation, as a share of the population. Default: 0.66.
    pub mutation: f64,
    /// How many chromosomes compete to be a parent. Default: 2.
    pub tournament: u64,
    /// The power k of the bins' fills in the fitness. Default: 2.
    pub exponent: f64,
}

impl Default for GgaParams {
    fn default() -> Self {
        Self {
            population: 100,
            generations: 1000,
            crossover: 0.4,
            mutation: 0.66,
            tournament: 2,
            exponent: 2.0,
        }
    }
}

/// The grouping genetic algorithm, whose genes are whole bins.
///
/// Crossover injects the bins after a random point of one parent into the other, and drops the bins
/// that clash with them. Mutation drops a random bin. The freed pieces first replace lighter ones
/// and then go back by first fit decreasing. The fittest of parents, offspring and mutants survive.
///
/// One iteration of the budget is one generation. It also stops at the lower bound. More than
/// 13,333 pieces are [`SolveError::TooLarge`] at the default population, and fewer at a larger one.
pub fn gga(
    instance: &Instance1d,
    params: &GgaParams,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    require("population", params.population, 1..=MAX_POPULATION)?;
    require("crossover", params.crossover, 0.0..=1.0)?;
    require("mutation", params.mutation, 0.0..=1.0)?;
    require("tournament", params.tournament, 1..=MAX_POPULATION)?;
    require("exponent", params.exponent, 1.0..=100.0)?;
    let size = params.population as usize;
    let share = |rate: f64| (rate * size as f64).round() as usize;
    let mut breeder = Breeder { run: Run::new(instance, 3 * params.population, control)?, params };

    let mut population = Vec::new();
    while population.len() < size && !breeder.run.is_over() {
        let bins = breeder.run.random_first_fit()?;
        population.push(breeder.evaluate(bins.into_iter().map(Rc::new).collect()));
    }
    let mut generation = 0;
    while breeder.run.goes_on(generation, params.generations) {
        let mut young = Vec::new();
        for _ in 0..share(params.crossover / 2.0) {
            if !breeder.run.is_over() {
                let (mother, father) = (breeder.select(&population), breeder.select(&population));
                young.extend([breeder.cross(mother, father), breeder.cross(father, mother)]);
            }
        }
        for _ in 0..share(params.mutation) {
            if !breeder.run.is_over() {
                let original = &population[breeder.run.below(size)];
                young.push(breeder.mutate(original));
            }
        }
        // The young come first and so win ties, which lets the population drift along a plateau.
        young.append(&mut population);
        young.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        young.truncate(size);
        population = young;
        generation += 1;
    }
    Ok(breeder.run.finish())
}

/// Relatives share the bins that they have in common.
struct Chromosome {
    bins: Vec<Rc<Bin>>,
    fitness: f64,
}

struct Breeder<'a> {
    run: Run<'a>,
    params: &'a GgaParams,
}

impl Breeder<'_> {
    fn evaluate(&mut self, bins: Vec<Rc<Bin>>) -> Chromosome {
        self.run.offer(bins.iter().map(Rc::as_ref));
        let fitness =
            self.run.fitness(bins.iter().map(|bin| bin.load as u64), self.params.exponent);
        Chromosome { bins, fitness }
    }

    /// Algorithm 3.3.
    fn select<'p>(&mut self, population: &'p [Chromosome]) -> &'p Chromosome {
        let mut best = &population[self.run.below(population.len())];
        for _ in 1..self.params.tournament {
            let next = &population[self.run.below(population.len())];
            if next.fitness > best.fitness {
                best = next;
            }
        }
        best
    }

    fn cross(&mut self, host: &Chromosome, donor: &Chromosome) -> Chromosome {
        let mut bins = donor.bins[self.run.below(donor.bins.len())..].to_vec();
        let mut injected = vec![false; self.run.pieces.len()];
        bins.iter()
            .flat_map(|bin| &bin.pieces)
            .for_each(|piece| injected[piece.id as usize] = true);
        let is_injected = |piece: &Piece| injected[piece.id as usize];
        let mut freed = Vec::new();
        for bin in &host.bins {
            if bin.pieces.iter().any(is_injected) {
                freed.extend(bin.pieces.iter().filter(|piece| !is_injected(piece)));
            } else {
                bins.push(Rc::clone(bin));
            }
        }
        self.reinsert(bins, freed)
    }

    fn mutate(&mut self, original: &Chromosome) -> Chromosome {
        let mut bins = original.bins.clone();
        let dropped = bins.remove(self.run.below(bins.len()));
        self.reinsert(bins, dropped.pieces.clone())
    }

    fn reinsert(&mut self, mut bins: Vec<Rc<Bin>>, freed: Vec<Piece>) -> Chromosome {
        let capacity = self.run.capacity;
        let mut free = FreePieces::new(freed, capacity, self.run.budget);
        if !free.is_empty() {
            for bin in bins.iter_mut().filter(|bin| bin.room(capacity) > 0) {
                // Of equal gains, the first shape wins: it leaves the most and the smallest pieces free.
                let options =
                    REPLACEMENTS.iter().filter_map(|&shape| free.best_exchange(bin, shape));
                if let Some(best) =
                    options.reduce(|best, next| if next.gain > best.gain { next } else { best })
                {
                    free.apply(Rc::make_mut(bin), best);
                }
            }
        }
        for bin in &mut bins {
            if free.can_top_up(bin) {
                free.top_up(Rc::make_mut(bin));
            }
        }
        bins.extend(free.into_bins().map(Rc::new));
        self.evaluate(bins)
    }
}
