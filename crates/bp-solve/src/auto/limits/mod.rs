//! `auto` for sizes under limits on resources, and sets that go together or apart.
//! `docs/auto-limits.md` has the method.

mod allowance;
mod first;
mod hand_over;
mod job;
mod level;
mod lift;
mod portfolio;
mod stages;

use bp_core::internal::{AnyInstance, Pass};
use bp_core::{Control, Instance1d, Objective, Packing1d, Shortage, Smooth, Solution, SolveError};
use bp_heuristics::internal::vectors::{Goal, Score};

use crate::Options;
use allowance::Allowance;
use job::Job;

/// The share of the budget for finding the fewest bins, before they are levelled.
const PACKING_SHARE: f64 = 0.6;
/// The passes that copy out, expand and check a packing, and those that each resource adds.
const FINISHING: [f64; 2] = [120.0, 15.0];

pub(super) fn run(
    instance: &Instance1d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let objective = instance.objective();
    let smooth = options.smooth.or(instance.fixed_bins().map(|_| Smooth::default()));
    let level = match (objective, options.smooth) {
        (Objective::Value, None) => None,
        (Objective::Value, _) => {
            return Err(SolveError::Unsupported(
                "smoothing the loads together with the most value",
            ));
        }
        (Objective::Cost, Some(_)) => {
            return Err(SolveError::Unsupported("smoothing the loads of several stock sizes"));
        }
        _ => smooth.map(|smooth| instance.level(smooth)),
    };
    let job = Job::new(instance, level);
    let passes = FINISHING[0] + FINISHING[1] * instance.resources().len() as f64;
    let finishing = Pass::Sizes.time(passes, instance.items().len() as u64, control.budget());
    let budget = control.budget().shortened(finishing);
    let allowance = &mut Allowance::new(control.clone().with_budget(budget));
    match level {
        _ if objective == Objective::Value => most_value(&job, allowance),
        None => least_cost(&job, allowance),
        // Without sizes every load is 0, whichever is asked about.
        Some(Objective::Level(Smooth::Maximin)) if job.levelled > 0 => {
            hand_over::maximin(&job, options, allowance)
        }
        Some(level) => level_loads(&job, level, allowance),
    }
}

fn least_cost(job: &Job<'_>, allowance: &mut Allowance) -> Result<Solution<Packing1d>, SolveError> {
    let packed = stages::cheapest(&job.problem, allowance)?;
    let mut solution = Solution::new(job.lift(&packed.plan), packed.bins, false);
    solution.cost_bound = (job.instance.objective() == Objective::Cost).then_some(packed.cost);
    solution.shortage = packed.is_short.then_some(Shortage::Proved);
    Ok(solution)
}

fn most_value(job: &Job<'_>, allowance: &mut Allowance) -> Result<Solution<Packing1d>, SolveError> {
    let (problem, control) = (job.problem.tightened(Goal::Value), allowance.control().clone());
    let total = problem.value_of(problem.pieces());
    let listener = |score: Score, bound: u128| {
        control.report_on(Objective::Value, score.bins, total - score.loss, total - bound);
    };
    let most = stages::solve(&problem, None, 0, &listener, allowance)?;
    let packed = stages::economise(&problem, most.plan, allowance)?;
    let bins = job.instance.fixed_bins().unwrap_or(packed.bins);
    let mut solution = Solution::new(job.lift(&packed.plan), bins, false);
    solution.own_bound = Some(total - most.bound);
    Ok(solution)
}

fn level_loads(
    job: &Job<'_>,
    objective: Objective,
    allowance: &mut Allowance,
) -> Result<Solution<Packing1d>, SolveError> {
    let fixed = job.instance.fixed_bins();
    let goal = Goal::Level { dims: job.levelled, shares: objective == Objective::Share };
    let packed = match fixed {
        Some(_) => level::any_packing(&job.problem, goal, PACKING_SHARE, allowance)?,
        None => allowance.part(PACKING_SHARE, |part| stages::cheapest(&job.problem, part))?,
    };
    let bins = fixed.unwrap_or(packed.plan.bin_count());
    let mut problem = stages::placed(&job.problem, &packed.plan);
    (problem.goal, problem.kinds[0].quantity) = (goal, bins.max(1));
    let control = allowance.control().clone();
    let listener = |score: Score, bound| match objective {
        Objective::Share if fixed.is_some() => {
            control.report_on(objective, bins, score.loss, bound)
        }
        _ => control.report(bins, packed.bins),
    };
    let (mut plan, bound) = level::level(&problem, &packed.plan, &listener, allowance)?;
    plan.unplaced = packed.plan.unplaced;
    // Levelling may have emptied bins, but its bound speaks of all of them.
    let mut solution = Solution::new(job.lift_over(plan, bins), packed.bins, false);
    solution.shortage = packed.is_short.then_some(Shortage::Proved);
    match objective {
        Objective::Share => solution.own_bound = Some(bound),
        _ => solution.level_bound = Some(bound as u64),
    }
    Ok(solution)
}
