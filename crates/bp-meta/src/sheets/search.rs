//! The best packing so far, and the rounds of search that improve it.

use bp_core::internal::{
    AnyInstance, Bounds, Rule, SubInstance, assess, is_short, repriced_by_bins,
};
use bp_core::{Budget, Control, Instance2d, Packing2d, Shortage, Solution, SolveError, check_2d};

use super::arrangement::{Arrangement, Score};
use super::greedy::{self, Greedy};
use super::pricing::{ColumnPool, PricingProblem};
use super::problem::SheetProblem;
use super::scheduler::{Round, Scheduler};
use super::subproblem::Resources;
use super::trajectory::Trajectory;
use super::window::{Decomposition, WINDOW_PIECES};
use super::{offcut, without_waste};
use crate::random::Random;

/// The most pieces that are searched all at once.
const WHOLE_JOB_PIECES: u64 = 400;
/// The work on one window of the usual size. It grows to the upper end while nothing is gained.
const WINDOW_WORK: [u64; 2] = [120_000, 1_000_000];
/// The most windows for each trajectory in one round. Together they hold at most a third of the pieces.
const WINDOWS_PER_TRAJECTORY: u64 = 8;
/// Where placement is free, the share of windows that look beyond guillotine cuts.
const INTERLOCKED_WINDOWS: f32 = 0.5;
/// A job of 20 pieces is given up after this much work without gain. It grows as their fourth power.
const STAGNATION_WORK: u64 = 300_000_000;
/// The mean pieces of an item from which a job counts as bulk.
const BULK: u64 = 1000;
/// Once the stock is proved too little, no more than this work without gain ends the search.
const STAGNATION_WHEN_SHORT: u64 = 2 * STAGNATION_WORK;
/// The search for fewer sheets at the same cost: its most iterations, and the most pieces on the
/// distinct sheets that it takes.
const TIE_ITERATIONS: u64 = 100_000;
const TIE_PLACEMENTS: usize = 20_000;

/// Ruin and recreate as one member of a portfolio: it can pause, and takes bounds and packings.
pub struct SheetSearch<'a> {
    instance: &'a Instance2d,
    control: &'a Control,
    problem: SheetProblem,
    best: Arrangement,
    score: Score,
    /// The work since the last gain.
    idle: u64,
    trajectories: Vec<Trajectory>,
    /// The sheets of a large job as its windows have left them.
    decomposition: Option<Decomposition>,
    columns: ColumnPool,
    random: Random,
}

impl<'a> SheetSearch<'a> {
    /// The rules that it honours.
    pub const RULES: &'static [Rule] = &[
        Rule::StockList,
        Rule::LimitedStock,
        Rule::MaxItems,
        Rule::Guillotine,
        Rule::Stages,
        Rule::FirstCut,
        Rule::Limits,
    ];

    /// Makes the first packings. One is finished even if the budget is spent.
    pub fn new(instance: &'a Instance2d, control: &'a Control) -> Result<Self, SolveError> {
        instance.require_only(Self::RULES)?;
        let (problem, unlimited) = (SheetProblem::new(instance), Budget::unlimited());
        let threads = if problem.items.len() < 1000 { 1 } else { control.threads() };
        let arrangements = Scheduler::new(control.budget(), threads).map(
            Greedy::ALL.into_iter().enumerate(),
            |(index, rule)| {
                greedy::pack(&problem, rule, if index == 0 { &unlimited } else { control.budget() })
            },
        );
        let arrangements: Vec<Option<Arrangement>> =
            arrangements.into_iter().collect::<Result<_, _>>()?;
        let best = arrangements
            .into_iter()
            .flatten()
            .min_by_key(|arrangement| arrangement.score(&problem))
            .unwrap_or_default();
        Ok(Self::with_best(instance, control, problem, best))
    }

    /// Takes `first`, which is right, in place of the first packings.
    pub fn starting_from(
        instance: &'a Instance2d,
        control: &'a Control,
        first: &Packing2d,
    ) -> Result<Self, SolveError> {
        instance.require_only(Self::RULES)?;
        Ok(Self::with_best(instance, control, SheetProblem::new(instance), Arrangement::of(first)))
    }

    fn with_best(
        instance: &'a Instance2d,
        control: &'a Control,
        problem: SheetProblem,
        best: Arrangement,
    ) -> Self {
        let (score, random) = (best.score(&problem), Random::new(control.seed()));
        Self {
            instance,
            control,
            problem,
            best,
            score,
            idle: 0,
            trajectories: Vec::new(),
            decomposition: None,
            columns: ColumnPool::default(),
            random,
        }
    }

    /// Takes `packing` as the best so far unless it is worse, and refuses one that is wrong.
    pub fn offer(&mut self, packing: &Packing2d) -> Result<(), SolveError> {
        check_2d(self.instance, packing)?;
        let arrangement = Arrangement::of(packing);
        if arrangement.score(&self.problem) <= self.score {
            (self.score, self.idle, self.decomposition) =
                (arrangement.score(&self.problem), 0, None);
            self.best = arrangement;
        }
        Ok(())
    }

    /// The best packing so far.
    pub fn packing(&self) -> Packing2d {
        self.best.packing(&self.problem)
    }

    /// The number of sheets in the best packing so far.
    pub fn sheet_count(&self) -> u64 {
        self.score.sheets
    }

    /// Whether the best packing so far leaves no piece out.
    pub fn places_all(&self) -> bool {
        self.score.missing == 0
    }

    /// A value that changes whenever the best packing gets better.
    pub fn standing(&self) -> impl Eq + use<> {
        self.score
    }

    /// The pieces on the distinct sheets of the best packing so far.
    pub fn placement_count(&self) -> usize {
        self.best.sheets.iter().map(|sheet| sheet.pieces.len()).sum()
    }

    /// The instance's quick bounds, which also prove a shortage among some of the stock.
    pub fn quick_bounds(&self) -> Bounds {
        let bounds = self.instance.quick_bounds();
        let short = self.score.missing > 0 && is_short(self.instance, self.packing().unplaced());
        if short { Bounds { cost: Bounds::NO_PACKING, ..bounds } } else { bounds }
    }

    /// Whether the best packing places every piece, and meets the bound on the objective.
    pub fn meets(&self, bounds: Bounds) -> bool {
        self.score.missing == 0 && self.score.cost <= bounds.on(self.problem.objective)
    }

    /// Searches until the best packing [`meets`](Self::meets) the bounds, `budget` is spent, or
    /// nothing has been gained for much longer than a job of this size needs.
    ///
    /// An iteration is a fixed amount of work, about one step of ruin and recreate on a small job.
    pub fn improve(&mut self, bounds: Bounds, budget: &Budget) {
        let mut scheduler = Scheduler::new(budget, self.control.threads());
        let most = if bounds.prove_shortage() { STAGNATION_WHEN_SHORT } else { u64::MAX };
        let patience = self.patience().min(most);
        let mut reported = None;
        loop {
            if reported.replace(self.score) != Some(self.score) {
                self.control.report(self.score.sheets, bounds.bins.min(self.score.sheets));
            }
            let settled =
                self.idle >= patience || self.best.sheets.is_empty() || self.meets(bounds);
            let Some(round) = scheduler.round().filter(|_| !settled) else { return };
            let work = if self.problem.piece_count() <= WHOLE_JOB_PIECES {
                self.search_whole(&scheduler, &round)
            } else {
                self.search_windows(&scheduler, round.work)
            };
            scheduler.charge(work);
            self.idle = self.idle.saturating_add(work);
        }
    }

    /// Where `bounds` leave no waste at all, looks for sheets that the pieces fill exactly.
    pub fn fill_exactly(&mut self, bounds: Bounds, budget: &Budget) {
        if !self.meets(bounds) && !bounds.prove_shortage() {
            let (bound, crew) =
                (bounds.on(self.problem.objective), (budget, self.control.threads()));
            let found = without_waste::pack(&self.problem, bound, crew, &mut self.random);
            found.into_iter().for_each(|arrangement| self.adopt(arrangement));
        }
    }

    /// Where cost is the objective, looks briefly for fewer sheets at no greater cost.
    pub fn break_ties(&mut self, bounds: Bounds, budget: &Budget) -> Result<(), SolveError> {
        let Score { missing, cost, sheets } = self.score;
        if self.problem.minimises_cost()
            && missing == 0
            && self.placement_count() <= TIE_PLACEMENTS
            && !budget.is_spent(0)
            && let Some((repriced, bounds)) = repriced_by_bins(self.instance, bounds, cost, sheets)
        {
            let budget = budget.capped(TIE_ITERATIONS);
            let quiet = self.control.clone().with_budget(budget).with_listener(|_| ());
            let mut ties = SheetSearch::new(&repriced, &quiet)?;
            ties.offer(&self.packing())?;
            ties.improve(bounds.best(ties.quick_bounds()), quiet.budget());
            self.offer(&ties.packing())?;
        }
        Ok(())
    }

    /// Pricing for column generation: a millisecond's search for sheets that are worth more than
    /// the `thresholds` of their stock, where each item has one of `values` for up to its
    /// `limits` in pieces. Each call builds on the sheets that earlier ones have found.
    pub fn valuable_sheets(
        &mut self,
        values: &[f64],
        limits: &[u64],
        thresholds: &[f64],
    ) -> Packing2d {
        if self.columns.is_empty() {
            self.columns.remember(&self.best.sheets);
        }
        let scheduler = Scheduler::new(self.control.budget(), self.control.threads());
        let pricing = PricingProblem::new(&self.problem, values, limits);
        self.columns
            .extend(&pricing, thresholds, &scheduler, &mut self.random)
            .sheets_only(&self.problem)
    }

    /// Spends a few milliseconds on leaving one large offcut on the last sheet, and states what
    /// `bounds` prove. They speak of all the pieces, so a packing of fewer gets its own.
    pub fn finish(
        mut self,
        bounds: Bounds,
        budget: &Budget,
    ) -> Result<Solution<Packing2d>, SolveError> {
        self.best.merge_repeats();
        if !budget.is_interrupted() {
            self.best = offcut::gather(&self.problem, &self.best, &mut self.random, budget);
            self.best.merge_repeats();
        }
        let packing = self.packing();
        let own = match packing.unplaced() {
            [] => bounds,
            _ => SubInstance::placed_by(self.instance, &packing)?.instance().quick_bounds(),
        };
        let mut solution = Solution::new(packing, own.bins, false);
        solution.cost_bound = self.problem.minimises_cost().then_some(own.cost);
        solution.shortage = bounds.prove_shortage().then_some(Shortage::Proved);
        assess(self.instance, None, &mut solution);
        Ok(solution)
    }

    /// How much work without gain ends the search. Copies of a piece add little to its difficulty.
    fn patience(&self) -> u64 {
        let size: u64 = self.problem.items.iter().map(|item| item.count.min(3)).sum();
        let size = size.max(self.problem.piece_count().min(12)).max(6);
        // Where every sheet repeats many times, moving single pieces has little to offer.
        let in_bulk = self.problem.piece_count() > BULK * self.problem.items.len() as u64;
        size.saturating_pow(4).saturating_mul(STAGNATION_WORK / 20u64.pow(4))
            / if in_bulk { 10 } else { 1 }
    }

    fn adopt(&mut self, arrangement: Arrangement) {
        let score = arrangement.score(&self.problem);
        if score < self.score {
            (self.best, self.score, self.idle) = (arrangement, score, 0);
        }
    }

    fn search_whole(&mut self, scheduler: &Scheduler, round: &Round) -> u64 {
        while self.trajectories.len() < scheduler.trajectories() {
            self.trajectories.push(Trajectory::new(self.random.fork()));
        }
        let results =
            scheduler.map(&mut self.trajectories[..scheduler.trajectories()], |trajectory| {
                let result =
                    trajectory.advance(&self.problem, &self.best, round.work, &round.budget);
                round.finish();
                result
            });
        let work = results.iter().map(|(work, _)| work).sum();
        results
            .into_iter()
            .filter_map(|(_, arrangement)| arrangement)
            .for_each(|arrangement| self.adopt(arrangement));
        work
    }

    fn search_windows(&mut self, scheduler: &Scheduler, most_work: u64) -> u64 {
        let mut decomposition = self
            .decomposition
            .take()
            .unwrap_or_else(|| Decomposition::new(&self.problem, &self.best));
        let (trajectories, usual) = (scheduler.trajectories() as u64, WINDOW_PIECES as u64);
        let per_trajectory = (self.problem.piece_count() / (3 * usual * trajectories))
            .clamp(1, WINDOWS_PER_TRAJECTORY);
        let work = (self.idle / 1000).clamp(WINDOW_WORK[0], WINDOW_WORK[1]);
        let window = |shares| {
            Some((
                decomposition.take(&self.problem, shares, false, &mut self.random)?,
                self.random.fork(),
            ))
        };
        let windows = scheduler.map(
            (1..=trajectories * per_trajectory).rev().filter_map(window),
            |(mut window, mut random)| {
                let crowding = (window.subproblem.problem.piece_count() / usual).max(1);
                let work = work
                    .saturating_mul(crowding * crowding)
                    .min(most_work.div_ceil(per_trajectory));
                let interlock = random.chance(INTERLOCKED_WINDOWS);
                window.subproblem.improve(&mut Resources {
                    work,
                    interlock,
                    random: &mut random,
                    budget: scheduler.budget,
                });
                (window, work)
            },
        );
        let work = windows.iter().map(|(_, work)| work).sum::<u64>().max(1);
        windows.into_iter().for_each(|(window, _)| decomposition.give_back(window));
        decomposition.tidy(&self.problem);
        debug_assert!(decomposition.is_consistent(&self.problem));
        if Score::of(&self.problem, decomposition.sheets()) < self.score {
            self.adopt(decomposition.arrangement());
        }
        self.decomposition = Some(decomposition);
        work
    }
}
