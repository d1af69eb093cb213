//! The best layout so far, and the rounds of ever longer searches that improve it.

use bp_core::internal::{AnyInstance, Rule};
use bp_core::{Budget, Control, Instance2d, Packing2d, SolveError};

use super::crew::Crew;
use super::problem::{LONGEST, Layout, Nesting, Piece, RollProblem, top};
use super::{cuts, free, greedy};
use crate::random::Random;

/// The work in one iteration of a budget, which takes about 3 µs.
const WORK_PER_ITERATION: u64 = 500;
/// A line's work in the first round, and the factor from each round to the next.
const FIRST_ROUND: u64 = 100_000;
const GROWTH: u64 = 4;
/// A round takes all that is left if that is less than this many times its own due.
const STRETCH: u64 = 3;
/// The search ends after this much work without gain, times the cube of the pieces up to a limit.
const PATIENCE: u64 = 12_000;
const PATIENCE_PIECES: [u64; 2] = [4, 150];
/// Where placement is free: the share of a round for guillotine layouts, and the most work of a
/// turn on skylines, after which the lines compare their results.
const CUT_SHARE: f64 = 0.15;
const TURN: u64 = 8_000_000;
/// When the longest piece goes first in a best fit: see [`free::pour`].
const URGENCIES: [f32; 4] = [0.0, 0.3, 0.05, 0.6];
/// From this many pieces, best fit runs, and large pieces are sought to lay on their own.
const MANY_PIECES: u64 = 150;

/// A search for the least length or cost of rolls. It can pause, and takes a bound.
pub struct RollSearch {
    problem: RollProblem,
    /// The best guillotine layout of each nesting that has one.
    cut: Vec<(Nesting, Layout)>,
    best: Layout,
    cost: u128,
    /// Where placement is free: the lines of search for each roll.
    lines: Vec<Vec<free::Line>>,
    /// The search for the large pieces alone, where they are few.
    large: Option<Box<RollSearch>>,
    /// Once best fit has begun, what it has still to fill: the empty roll, and their latest layout.
    bases: Option<[Option<Vec<Piece>>; 2]>,
    /// The work of the next round, and the work since the last gain.
    round: u64,
    idle: u64,
    random: Random,
}

impl RollSearch {
    /// The rules that it honours.
    pub const RULES: &'static [Rule] = &[
        Rule::Roll,
        Rule::StockList,
        Rule::LimitedStock,
        Rule::Guillotine,
        Rule::Stages,
        Rule::FirstCut,
    ];

    /// Makes a first layout, even if the budget is spent. Every item must fit some roll.
    pub fn new(instance: &Instance2d, control: &Control) -> Result<Self, SolveError> {
        instance.require_only(Self::RULES)?;
        let problem = RollProblem::new(instance);
        let is_one_row = problem.nestings.iter().all(|nesting| nesting.lanes);
        let search = Self::of(problem, control.budget(), Random::new(control.seed()));
        search.ok_or_else(|| match is_one_row {
            true => SolveError::Unsupported(
                "one stage along a roll that cannot hold the pieces side by side",
            ),
            false => {
                let lengths =
                    instance.items().iter().map(|item| item.height.saturating_mul(item.count));
                let found = lengths.fold(0, u64::saturating_add);
                SolveError::TooLarge {
                    what: "units of length on a roll",
                    found,
                    limit: LONGEST.into(),
                }
            }
        })
    }

    fn of(problem: RollProblem, budget: &Budget, random: Random) -> Option<Self> {
        let mut cut: Vec<(Nesting, Layout)> = Vec::new();
        for &nesting in &problem.nestings {
            // Bands of two stages fewer are a single lane.
            let in_one_lane = nesting.stages.checked_sub(2).filter(|_| nesting.lanes);
            let starts = in_one_lane
                .map(|stages| Nesting { lanes: false, stages })
                .into_iter()
                .chain([nesting]);
            let layouts = starts.filter_map(|start| greedy::pack(&problem, start, budget));
            cut.extend(
                layouts.min_by_key(|layout| layout.cost(&problem)).map(|layout| (nesting, layout)),
            );
        }
        let best = cut.iter().map(|cut| &cut.1).min_by_key(|layout| layout.cost(&problem))?.clone();
        let (cost, lines) = (best.cost(&problem), Vec::new());
        Some(Self {
            problem,
            cut,
            best,
            cost,
            lines,
            large: None,
            bases: None,
            round: FIRST_ROUND,
            idle: 0,
            random,
        })
    }

    /// What the best layout costs. A single roll costs its length.
    pub fn cost(&self) -> u128 {
        self.cost
    }

    /// The best layout so far.
    pub fn packing(&self) -> Packing2d {
        self.best.packing(&self.problem)
    }

    /// Searches until the cost meets `bound`, the budget of `control` is spent, or nothing has been
    /// gained for much longer than a job of this size needs. Tells `on_gain` of each lower cost.
    pub fn improve(&mut self, bound: u128, control: &Control, on_gain: &dyn Fn(u128)) {
        let budget = control.budget();
        let mut crew = Crew::new(budget, control, self.random.fork());
        let work = budget.iterations().map(|count| count.saturating_mul(WORK_PER_ITERATION));
        let mut left = work.map_or(u64::MAX, |work| work / crew.lines() as u64);
        let pieces = self.problem.piece_count().clamp(PATIENCE_PIECES[0], PATIENCE_PIECES[1]);
        let mut last_time = None;
        while self.cost > bound
            && left > 0
            && self.idle < PATIENCE * pieces.pow(3)
            && !budget.is_interrupted()
        {
            let time = budget.time_left().filter(|_| work.is_none());
            let is_last = time
                .zip(last_time)
                .is_some_and(|(time, last)| time < last * (GROWTH * STRETCH) as u32);
            // Under a deadline, the searches then pace themselves by the clock.
            let round = if left / STRETCH < self.round {
                left
            } else {
                self.round * if is_last { 2 * STRETCH } else { 1 }
            };
            self.idle += round * crew.lines() as u64;
            self.search(round, bound, &mut crew, on_gain);
            (left, self.round) = (left - round, self.round * GROWTH);
            last_time = time.zip(budget.time_left()).map(|(before, after)| before - after);
        }
    }

    fn adopt(&mut self, layout: Layout, on_gain: &dyn Fn(u128)) {
        let cost = layout.cost(&self.problem);
        if cost < self.cost {
            (self.best, self.cost, self.idle) = (layout, cost, 0);
            on_gain(cost);
        }
    }

    /// One round of `work` in each line.
    fn search(&mut self, work: u64, bound: u128, crew: &mut Crew, on_gain: &dyn Fn(u128)) {
        if !self.problem.free {
            return self.anneal(work, bound, crew, on_gain);
        }
        let is_single = self.problem.rolls.len() == 1;
        let mut left = work;
        if is_single && self.problem.piece_count() >= MANY_PIECES {
            left -= self.pour(work / 2, bound, crew, on_gain);
        }
        // Only guillotine layouts move pieces from one roll to another.
        let share = if is_single { CUT_SHARE } else { 0.5 };
        let (for_cuts, budget) = ((left as f64 * share) as u64, crew.time_share(share));
        self.anneal(for_cuts, bound, &mut crew.within(&budget), on_gain);
        if crew.budget().is_interrupted() {
            return;
        }
        if is_single {
            let best = self.best.clone();
            self.interlock(best, left - for_cuts, bound, crew, on_gain);
        } else {
            self.lines.clear();
            self.interlock(self.cut[0].1.clone(), left - for_cuts, bound, crew, on_gain);
        }
    }

    fn anneal(&mut self, work: u64, bound: u128, crew: &mut Crew, on_gain: &dyn Fn(u128)) {
        let nestings = self.cut.len();
        for index in 0..nestings {
            let budget = crew.time_share(1.0 / (nestings - index) as f64);
            let ((nesting, start), work) = (&self.cut[index], work / nestings as u64 + 1);
            if self.cost > bound
                && !budget.is_interrupted()
                && let Some(layout) = cuts::improve(
                    &self.problem,
                    start,
                    *nesting,
                    (work, bound),
                    &mut crew.within(&budget),
                )
            {
                self.cut[index].1 = layout.clone();
                self.adopt(layout, on_gain);
            }
        }
    }

    /// Lays the pieces of each roll of `layout` anew on skylines.
    fn interlock(
        &mut self,
        mut layout: Layout,
        work: u64,
        bound: u128,
        crew: &mut Crew,
        on_gain: &dyn Fn(u128),
    ) {
        let used: Vec<usize> =
            (0..layout.0.len()).filter(|&roll| !layout.0[roll].is_empty()).collect();
        self.lines.resize_with(layout.0.len(), Vec::new);
        let turn = (work / used.len() as u64).min(TURN.max(100 * self.problem.piece_count())) + 1;
        for &roll in used.iter().cycle().take(work.div_ceil(turn) as usize) {
            if self.cost <= bound || crew.budget().is_interrupted() {
                return;
            }
            let (width, pieces) = (self.problem.rolls[roll].width, &layout.0[roll]);
            if self.lines[roll].len() != crew.lines() {
                self.lines[roll] = crew
                    .randoms()
                    .into_iter()
                    .map(|random| free::Line::new(width, random))
                    .collect();
            }
            let least = self.problem.least_top(roll, pieces, bound);
            let found = crew.map(&mut self.lines[roll], |line| {
                line.turn(&self.problem, pieces, (turn, least), crew.budget())
            });
            if let Some(pieces) = found.into_iter().flatten().min_by_key(|pieces| top(pieces)) {
                layout.0[roll] = pieces;
                self.adopt(layout.clone(), on_gain);
            }
        }
    }

    /// Best fit: on the empty roll at first, and then around the large pieces as their own search
    /// lays them. Returns how much of `work` that search got.
    fn pour(&mut self, work: u64, bound: u128, crew: &mut Crew, on_gain: &dyn Fn(u128)) -> u64 {
        if self.bases.is_none() {
            let large = free::large_pieces(&self.problem);
            let large = large.and_then(|large| Self::of(large, crew.budget(), self.random.fork()));
            self.bases =
                Some([Some(Vec::new()), large.as_ref().map(|large| large.best.0[0].clone())]);
            self.large = large.map(Box::new);
        }
        let (mut bases, mut spent) = (self.bases.take().unwrap_or_default(), 0);
        if let Some(large) = self.large.as_mut().filter(|large| large.cost > bound) {
            let (before, budget) = (large.cost, crew.time_share(0.5));
            large.search(work, bound, &mut crew.within(&budget), &|_| ());
            if large.cost < before {
                bases[1] = Some(large.best.0[0].clone());
            }
            spent = work;
        }
        let least = self.problem.least_top(0, &[], bound);
        for waiting in bases.iter_mut().rev() {
            let may_gain = |base: &&Vec<Piece>| self.problem.cost(0, top(base).into()) < self.cost;
            if let Some(base) = waiting.as_ref().filter(may_gain).filter(|_| self.cost > bound) {
                let pour =
                    |urgency| free::pour(&self.problem, base, (least, urgency), crew.budget());
                for pieces in crew.map(URGENCIES, pour).into_iter().flatten() {
                    self.adopt(Layout(vec![pieces]), on_gain);
                }
            }
            // One that was cut short waits for the next round.
            waiting.take_if(|_| !crew.budget().is_interrupted());
        }
        self.bases = Some(bases);
        spent
    }
}
