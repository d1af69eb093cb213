//! Hybrid extremal optimisation (Gómez-Meneses and Randall, section 3.3 and algorithm 2).

use bp_core::{Control, Instance1d, Packing1d, Solution, SolveError};
use rand::Rng;

use super::local_search::LocalSearchParams;
use super::run::{Bin, Run, require};

/// The parameters of [`heo`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct HeoParams {
    /// Rank `i` is chosen in proportion to `i` to the power of minus this. Default: 1.4.
    pub tau: f64,
    /// The most moves. Default: 100,000.
    pub iterations: u64,
    /// The steps of the [`local_search`](crate::local_search), 3 or 4. Default: 4.
    pub steps: usize,
    /// Move pieces only to bins that are neither full nor empty, as equation 2 is printed. Off by
    /// default: that reading provably cannot reach the paper's results.
    pub literal: bool,
}

impl Default for HeoParams {
    fn default() -> Self {
        Self { tau: 1.4, iterations: 100_000, steps: 4, literal: false }
    }
}

/// Hybrid extremal optimisation, from best fit decreasing.
///
/// A move takes a piece out of the emptiest bin, or a light one out of the most overloaded bin if
/// there is one, and puts it in another bin, whether it fits or not. Bins of small pieces are the
/// likeliest to get it. Whenever no bin is overloaded, the local search runs.
///
/// A piece from the emptiest bin may go to any other. One from an overloaded bin goes to a bin with
/// free space, or to a new bin if the rank drawn lies past those.
///
/// One iteration of the budget is one move. It also stops at the lower bound. More than 50,000
/// pieces are [`SolveError::TooLarge`].
pub fn heo(
    instance: &Instance1d,
    params: &HeoParams,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    require("tau", params.tau, 0.0..=100.0)?;
    let search = LocalSearchParams { steps: params.steps };
    search.validate()?;
    let run = Run::new(instance, 1, control)?;
    let weights = (1..=run.pieces.len()).map(|rank| libm::pow(rank as f64, -params.tau));
    let cumulative = weights.scan(0.0, |sum, weight| {
        *sum += weight;
        Some(*sum)
    });
    let mut state = State {
        bins: run.pack(bp_heuristics::best_fit_decreasing, &run.pieces)?,
        cumulative: cumulative.collect(),
        ranking: Vec::new(),
        literal: params.literal,
        run,
    };
    state.improve(search);
    let (mut moves, mut overloaded) = (0, None);
    while state.run.goes_on(moves, params.iterations) && state.move_piece(overloaded) {
        moves += 1;
        overloaded = state.most_overloaded();
        if overloaded.is_none() {
            state.improve(search);
        }
    }
    Ok(state.run.finish())
}

struct State<'a> {
    run: Run<'a>,
    bins: Vec<Bin>,
    /// The running sums of equation 1, for as many ranks as there are pieces.
    cumulative: Vec<f64>,
    /// The fitness and the index of each bin that may take the piece.
    ranking: Vec<(u64, usize)>,
    literal: bool,
}

impl State<'_> {
    /// Records the feasible bins, and runs the local search while it saves one.
    fn improve(&mut self, search: LocalSearchParams) {
        self.run.offer(self.bins.iter());
        while !self.run.is_over()
            && search.round(&mut self.bins, self.run.capacity, self.run.budget)
        {
            self.run.offer(self.bins.iter());
        }
    }

    fn most_overloaded(&self) -> Option<usize> {
        let loads = self.bins.iter().map(|bin| bin.load).zip(0..);
        loads.filter(|&(load, _)| load > self.run.capacity.into()).max().map(|(_, bin)| bin)
    }

    /// Roulette wheel selection of one of `count` ranks.
    fn draw_rank(&mut self, count: usize) -> usize {
        let ball = self.run.rng.random::<f64>() * self.cumulative[count - 1];
        self.cumulative[..count - 1].partition_point(|&sum| sum <= ball)
    }

    /// One move, unless no bin may take a piece.
    fn move_piece(&mut self, overloaded: Option<usize>) -> bool {
        let emptiest = || (0..self.bins.len()).min_by_key(|&bin| self.bins[bin].load);
        let Some(source) = overloaded.or_else(emptiest) else { return false };
        let Some(target) = self.draw_target(source, overloaded.is_none()) else { return false };
        let count = self.bins[source].pieces.len();
        let position = if overloaded.is_some() {
            self.bins[source].pieces.sort();
            self.draw_rank(count)
        } else {
            self.run.below(count)
        };
        let piece = self.bins[source].take(position);
        self.bins[target].push(piece);
        if count == 1 {
            self.bins.remove(source);
        }
        true
    }

    fn draw_target(&mut self, source: usize, feasible: bool) -> Option<usize> {
        // Were full bins never reopened, they would soak up the small pieces for good.
        let heaviest = u128::from(self.run.capacity) - u128::from(self.literal || !feasible);
        let targets =
            self.bins.iter().zip(0..).filter(|&(bin, at)| at != source && bin.load <= heaviest);
        // Equation 2. Floats that are not negative are in the order of their bits.
        let fitness = |bin: &Bin| (bin.load as u64 as f64 / bin.pieces.len() as f64).to_bits();
        self.ranking.clear();
        self.ranking.extend(targets.map(|(bin, at)| (fitness(bin), at)));
        // Without new bins, overloads breed faster than they end and feasibility never returns.
        let ranks =
            if self.literal || feasible { self.ranking.len() } else { self.cumulative.len() };
        let rank = (ranks > 0).then(|| self.draw_rank(ranks))?;
        if rank < self.ranking.len() {
            return Some(self.ranking.select_nth_unstable(rank).1.1);
        }
        self.bins.push(Bin::default());
        Some(self.bins.len() - 1)
    }
}
