//! Bins that are likely, though not certain, when the bins on offer leave almost no space to waste.
//!
//! A piece over half a bin must be filled up. If just one pair does so, it takes that pair, which
//! leaves the others fewer in turn. Where that stalls, the size is set aside without which it
//! goes on the longest.

use rand::Rng;

use super::forced::{is_in_demand, pairs_filling, pattern_of, slight_waste};
use super::meter::{Meter, Spent};
use super::problem::{CuttingStock, Node};

/// The most sizes that are set aside, and the most pieces of each.
const MAX_ASIDE: usize = 8;
const MAX_COPIES_ASIDE: u64 = 4;
const MAX_TRIPLES: usize = 100_000;
const REVISIONS: u32 = 2;
/// A large piece that is left without a pair outweighs this many bins.
const STRANDED: f32 = 3.0;
/// About this many doubtful bins are taken back, if the pieces left over have at most these sums.
const RELEASED: u32 = 4;
const MAX_SUMS: usize = 20_000;
/// The last guesses have the least to go on. Up to two to this power of them are taken back.
const DOUBLINGS: u32 = 3;

/// Each piece over half a bin with each pair that fills it up.
pub(super) struct Triples {
    all: Vec<[usize; 3]>,
    /// For each item, the triples that hold it.
    holding: Vec<Vec<usize>>,
}

#[derive(Clone)]
struct Guess {
    bins: Vec<[usize; 3]>,
    /// Items with counts, which are in neither the bins nor the demand.
    aside: Vec<(usize, u64)>,
    demand: Vec<u64>,
    /// Which triples the demand still allows, and how many of them each item leads.
    is_open: Vec<bool>,
    choices: Vec<u32>,
    /// The items that have come down to one choice.
    ripe: Vec<usize>,
    stranded: usize,
}

impl Triples {
    /// `None` if the node has waste to spare, or no triples, or too many. It has a single kind of bin.
    pub(super) fn new(
        problem: &CuttingStock,
        node: &Node,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Spent> {
        if slight_waste(problem, node).is_none() {
            return Ok(None);
        }
        let (capacity, mut all) = (problem.largest_capacity(), Vec::new());
        let leads = problem
            .sizes
            .iter()
            .enumerate()
            .filter(|&(lead, size)| 2 * size > capacity && node.demand[lead] > 0);
        for (lead, size) in leads {
            all.extend(
                pairs_filling(problem, &node.demand, capacity - size).map(|[b, c]| [lead, b, c]),
            );
            meter.charge(3 * problem.sizes.len())?;
        }
        if !(1..=MAX_TRIPLES).contains(&all.len()) {
            return Ok(None);
        }
        let mut holding = vec![Vec::new(); problem.sizes.len()];
        all.iter()
            .zip(0..)
            .for_each(|(triple, index)| triple.iter().for_each(|&item| holding[item].push(index)));
        Ok(Some(Self { all, holding }))
    }

    /// Fixes likely bins in the `node` that the triples are of, and other ones at each call.
    pub(super) fn guess(
        &self,
        problem: &CuttingStock,
        node: &mut Node,
        rng: &mut impl Rng,
        meter: &mut Meter,
    ) -> Result<(), Spent> {
        let start = Guess::new(self, node.demand.clone());
        let mut guess = self.past_stalls(start.without(self, &[], meter)?, rng, meter)?;
        for _ in 0..rng.random_range(0..=REVISIONS) {
            guess = self.past_stalls(self.revised(&start, guess, rng, meter)?, rng, meter)?;
        }
        std::mem::take(&mut guess.aside)
            .into_iter()
            .for_each(|(item, count)| guess.demand[item] += count);
        if rng.random() {
            guess.release_exchangeable(problem, rng, meter)?;
        }
        let kept = guess.bins.len().saturating_sub(1 << rng.random_range(0..=DOUBLINGS));
        for &bin in &guess.bins[..node.bins[0].min(kept as u64) as usize] {
            node.fix(pattern_of(bin), 1);
        }
        Ok(())
    }

    fn past_stalls(
        &self,
        mut guess: Guess,
        rng: &mut impl Rng,
        meter: &mut Meter,
    ) -> Result<Guess, Spent> {
        while guess.aside.len() < MAX_ASIDE {
            let mut best = None;
            for item in guess.suspects(self) {
                let trial = guess.without(self, &[(item, guess.demand[item])], meter)?;
                let gain = (trial.bins.len() - guess.bins.len()) as f32 * rng.random::<f32>();
                let merit = gain - STRANDED * (trial.stranded - guess.stranded) as f32;
                if best.as_ref().is_none_or(|&(most, _)| merit > most) {
                    best = Some((merit, trial));
                }
            }
            let Some((_, next)) = best else { break };
            guess = next;
        }
        Ok(guess)
    }

    /// A large piece may have taken the pair that another needs. This sets aside those without
    /// which there are as many bins, and takes back what was set aside in vain.
    fn revised(
        &self,
        start: &Guess,
        mut guess: Guess,
        rng: &mut impl Rng,
        meter: &mut Meter,
    ) -> Result<Guess, Spent> {
        let mut leads: Vec<usize> = guess.bins.iter().map(|bin| bin[0]).collect();
        leads.sort_by_cached_key(|_| rng.random::<u32>());
        for lead in leads {
            let trial = start.without(self, &[&guess.aside[..], &[(lead, 1)]].concat(), meter)?;
            if trial.bins.len() > guess.bins.len()
                || (trial.bins.len() == guess.bins.len() && rng.random())
            {
                guess = trial;
            }
        }
        for position in (0..guess.aside.len()).rev() {
            let others = [&guess.aside[..position], &guess.aside[position + 1..]].concat();
            let trial = start.without(self, &others, meter)?;
            if trial.bins.len() > guess.bins.len() {
                guess = trial;
            }
        }
        Ok(guess)
    }
}

impl Guess {
    fn new(triples: &Triples, demand: Vec<u64>) -> Self {
        let mut choices = vec![0; demand.len()];
        triples.all.iter().for_each(|&[lead, ..]| choices[lead] += 1);
        let ripe = (0..demand.len()).filter(|&item| choices[item] == 1).collect();
        Self {
            bins: Vec::new(),
            aside: Vec::new(),
            demand,
            is_open: vec![true; triples.all.len()],
            choices,
            ripe,
            stranded: 0,
        }
    }

    /// The guess that follows once these pieces are set aside.
    fn without(
        &self,
        triples: &Triples,
        pieces: &[(usize, u64)],
        meter: &mut Meter,
    ) -> Result<Self, Spent> {
        let mut next = self.clone();
        for &(item, count) in pieces {
            let count = count.min(next.demand[item]);
            (0..count).for_each(|_| next.take(triples, item));
            next.aside.push((item, count));
        }
        next.follow(triples);
        meter.charge(triples.all.len() / 4 + 500 * (4 + next.bins.len() - self.bins.len()))?;
        Ok(next)
    }

    /// Takes one piece off the demand.
    fn take(&mut self, triples: &Triples, item: usize) {
        self.demand[item] -= 1;
        for &index in &triples.holding[item] {
            let [lead, b, c] = triples.all[index];
            if self.is_open[index]
                && (self.demand[lead] == 0 || !is_in_demand([b, c], &self.demand))
            {
                (self.is_open[index], self.choices[lead]) = (false, self.choices[lead] - 1);
                if self.demand[lead] > 0 {
                    self.ripe.extend((self.choices[lead] == 1).then_some(lead));
                    self.stranded += usize::from(self.choices[lead] == 0);
                }
            }
        }
    }

    /// Makes bins while some large piece has one choice. Large quantities are the LP's to repeat.
    fn follow(&mut self, triples: &Triples) {
        while let Some(lead) = self.ripe.pop().filter(|_| self.bins.len() < self.demand.len()) {
            if let Some(&index) = triples.holding[lead].iter().find(|&&index| self.is_open[index]) {
                triples.all[index].into_iter().for_each(|item| self.take(triples, item));
                self.bins.push(triples.all[index]);
                self.ripe.push(lead);
            }
        }
    }

    /// The pieces that the large pieces with the fewest choices choose among.
    fn suspects(&self, triples: &Triples) -> Vec<usize> {
        let fewest = self.choices.iter().filter(|&&choices| choices > 1).min();
        let open = triples.all.iter().zip(&self.is_open).filter(|(_, is_open)| **is_open);
        let scarce = open.filter(|([lead, ..], _)| Some(&self.choices[*lead]) == fewest);
        let mut items: Vec<usize> = scarce.flat_map(|(&[_, b, c], _)| [b, c]).collect();
        items.retain(|&item| self.demand[item] <= MAX_COPIES_ASIDE);
        items.sort_unstable();
        items.dedup();
        items
    }

    /// Takes back some of the bins in which pieces that are left over could stand in for others.
    fn release_exchangeable(
        &mut self,
        problem: &CuttingStock,
        rng: &mut impl Rng,
        meter: &mut Meter,
    ) -> Result<(), Spent> {
        let (mut sums, half) = (vec![0], problem.largest_capacity() / 2);
        let left = problem.sizes.iter().zip(&self.demand);
        for size in left.flat_map(|(&size, &count)| (0..count.min(2)).map(move |_| size)) {
            if sums.len() > MAX_SUMS {
                return Ok(());
            }
            let longer: Vec<u64> =
                sums.iter().map(|sum| sum + size).filter(|&sum| sum <= half).collect();
            sums.extend(longer);
            meter.charge(sums.len())?;
        }
        sums.sort_unstable();
        let is_exchangeable = |bin: &[usize; 3]| {
            let [_, b, c] = bin.map(|item| problem.sizes[item]);
            [b, c, b + c].iter().any(|part| sums.binary_search(part).is_ok())
        };
        let doubtful = self.bins.iter().filter(|bin| is_exchangeable(bin)).count() as u32;
        let released = self
            .bins
            .extract_if(.., |bin| is_exchangeable(bin) && rng.random_range(0..doubtful) < RELEASED);
        released.flatten().for_each(|item| self.demand[item] += 1);
        meter.charge(20 * sums.len() + 100 * self.bins.len())
    }
}
