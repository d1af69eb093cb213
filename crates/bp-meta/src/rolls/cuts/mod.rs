//! Simulated annealing on guillotine layouts.

mod anneal;
mod forest;
mod holes;
mod places;
mod windows;

use bp_core::Budget;

use super::crew::Crew;
use super::problem::{Layout, Nesting, Piece, RollProblem, area};
use crate::jigsaw::{Jigsaw, Laid};
use crate::random::Random;
use anneal::Annealing;

/// The most pieces that are annealed all at once.
const WHOLE_JOB_PIECES: u64 = 300;
/// The first and the last temperature, in mean pieces.
const TEMPERATURES: [f32; 2] = [0.08, 0.008];
/// The work between two changes of the temperature, at most.
const WORK_PER_LOOK: u64 = 50_000;
/// Where there may be a layout without waste, the search for one adds a part in this many.
const JIGSAW_PART: u64 = 8;
/// The lines meet this often, and then go on from the best of them. The first legs are apart.
const LEGS: u32 = 12;
const LEGS_APART: u32 = 3;

/// A layout that costs no more than `start`, after about `work` in each line of the crew.
pub(super) fn improve(
    problem: &RollProblem,
    start: &Layout,
    nesting: Nesting,
    (work, bound): (u64, u128),
    crew: &mut Crew,
) -> Option<Layout> {
    if problem.piece_count() > WHOLE_JOB_PIECES {
        return (!nesting.lanes)
            .then(|| windows::improve(problem, start, nesting, (work, bound), crew));
    }
    if let Some(perfect) = without_waste(problem, start, nesting, (work / JIGSAW_PART, bound), crew)
    {
        return Some(perfect);
    }
    let line = |random| Annealing::new(problem, start, nesting, random);
    let mut lines: Vec<Annealing> = crew.randoms().into_iter().map(line).collect();
    let cooling = Cooling::new(work, crew.budget());
    for leg in 1..=LEGS {
        let until = leg as f32 / LEGS as f32;
        crew.map(&mut lines, |line| cooling.run(problem, line, until, bound));
        if lines.iter().any(|line| line.best_cost() <= bound) {
            break;
        }
        lines.sort_by(|a, b| a.energy().total_cmp(&b.energy()));
        if let Some((leader, others)) = lines.split_first_mut().filter(|_| leg > LEGS_APART) {
            others.iter_mut().for_each(|line| line.follow(leader));
        }
    }
    lines.iter().min_by_key(|line| line.best_cost()).map(Annealing::best)
}

/// A layout at `bound`, if that is just the area of the pieces and `work` finds one.
fn without_waste(
    problem: &RollProblem,
    start: &Layout,
    nesting: Nesting,
    (work, bound): (u64, u128),
    crew: &mut Crew,
) -> Option<Layout> {
    let ([pieces], u32::MAX) = (&start.0[..], nesting.stages) else { return None };
    let room = [problem.rolls[0].width, problem.least_top(0, pieces, bound)];
    (pieces.iter().map(|piece| area(piece.size)).sum::<u64>() == area(room)).then_some(())?;
    let (randoms, budget) = (crew.randoms(), crew.time_share(1.0 / JIGSAW_PART as f64));
    let shape = |piece: &Piece| (piece.size, problem.items[piece.item as usize].turns);
    let shapes: Vec<_> = pieces.iter().map(shape).collect();
    let found = crew
        .map(randoms, |random| Jigsaw::new(&shapes, vec![(room, 1)], random).run(work, &budget));
    let (_, laid) = found.into_iter().flatten().next()?.pop()?;
    let piece = |Laid { piece, at, size }| Piece { item: pieces[piece].item, at, size };
    Some(Layout(vec![laid.into_iter().map(piece).collect()]))
}

/// A fall in temperature over some work, or over the time that is left if that ends first.
struct Cooling<'a> {
    work: u64,
    budget: &'a Budget,
    seconds: Option<f32>,
}

impl<'a> Cooling<'a> {
    fn new(work: u64, budget: &'a Budget) -> Self {
        // A deadline beside an iteration budget only cuts the search short.
        let time = budget.time_left().filter(|_| budget.iterations().is_none());
        Self { work, budget, seconds: time.map(|time| time.as_secs_f32()) }
    }

    fn progress(&self, line: &Annealing) -> f32 {
        let times = self.seconds.zip(self.budget.time_left());
        let by_time = times.map_or(0.0, |(all, left)| 1.0 - left.as_secs_f32() / all);
        (line.work() as f32 / self.work as f32).max(by_time)
    }

    /// Anneals `line` until the share `until` of the fall, or until its cost meets `bound`.
    fn run(&self, problem: &RollProblem, line: &mut Annealing, until: f32, bound: u128) {
        let [first, last] = TEMPERATURES;
        while self.progress(line) < until
            && line.best_cost() > bound
            && !self.budget.is_interrupted()
        {
            let temperature = first * libm::powf(last / first, self.progress(line));
            line.run(problem, WORK_PER_LOOK.min(self.work / 32 + 1), temperature);
        }
    }
}

/// The best layout of one line, which cools over `work`.
fn anneal(
    problem: &RollProblem,
    start: &Layout,
    nesting: Nesting,
    (work, random): (u64, Random),
    budget: &Budget,
) -> Layout {
    let mut line = Annealing::new(problem, start, nesting, random);
    Cooling::new(work, budget).run(problem, &mut line, 1.0, 0);
    line.best()
}
