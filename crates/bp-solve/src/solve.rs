//! The path of every answer: find the algorithm, set oversize items aside, run, check.

use bp_core::{
    Control, Instance, Instance1d, Instance2d, Packing, Packing1d, Packing2d, Pieces, Placement,
    Solution, SolveError,
};

use crate::catalogue::{Run, Run1d, Run2d};
use crate::{Algorithm, Options, algorithms};

/// Packs `instance` with the algorithm that `options` name.
///
/// Items that fit no stock, and pieces for which the stock runs out, are listed as unplaced.
/// An algorithm that cannot honour a rule or an option returns an error; it never ignores one.
pub fn solve(
    instance: &Instance,
    options: &Options,
    control: &Control,
) -> Result<Solution, SolveError> {
    let dimension = if matches!(instance, Instance::OneD(_)) { 1 } else { 2 };
    let algorithm = find(&options.algorithm, dimension)?;
    refuse_unhonoured(&algorithm, options)?;
    let mut solution = match (instance, algorithm.run) {
        (Instance::OneD(instance), Run::OneD(run)) => {
            solve_1d(instance, run, options, control)?.map(Packing::OneD)
        }
        (Instance::TwoD(instance), Run::TwoD(run)) => {
            let mut solution = solve_2d(instance, run, options, &for_packing(options, control))?;
            if let Some(balance) = options.balance {
                solution.packing =
                    bp_2d::balance_load(instance, &solution.packing, balance, control)?;
            }
            solution.balance = Some(bp_2d::balance_scores(instance, &solution.packing));
            solution.map(Packing::TwoD)
        }
        _ => return Err(SolveError::Unsupported("an instance of this dimension")),
    };
    bp_core::check(instance, &solution.packing)?;
    solution.optimal &= solution.packing.unplaced().is_empty();
    control.report(solution.packing.bin_count(), solution.lower_bound);
    Ok(solution)
}

/// The share of the time that the packing search gets when balancing follows it.
const PACKING_SHARE: f64 = 0.8;

fn for_packing(options: &Options, control: &Control) -> Control {
    let mut budget = control.budget().clone();
    if let Some(left) = budget.time_left().filter(|_| options.balance.is_some()) {
        budget = budget.with_time_limit(left.mul_f64(PACKING_SHARE));
    }
    control.clone().with_budget(budget)
}

fn find(name: &str, dimension: u8) -> Result<Algorithm, SolveError> {
    let mut choices = algorithms();
    choices.retain(|algorithm| algorithm.dimension() == dimension);
    let known = choices.iter().map(|algorithm| algorithm.name).collect();
    let found = choices.into_iter().find(|algorithm| algorithm.name == name);
    found.ok_or_else(|| SolveError::UnknownAlgorithm { name: name.into(), dimension, known })
}

fn refuse_unhonoured(algorithm: &Algorithm, options: &Options) -> Result<(), SolveError> {
    if options.smooth.is_some() && !(algorithm.second_objective && algorithm.dimension() == 1) {
        return Err(SolveError::Unsupported("smoothing the loads"));
    }
    if options.balance.is_some() && algorithm.dimension() != 2 {
        return Err(SolveError::Unsupported("balancing the load"));
    }
    let known: Vec<&str> = algorithm.parameters.iter().map(|parameter| parameter.name).collect();
    let Some((name, _)) = options.settings.iter().find(|(name, _)| !known.contains(&name.as_str()))
    else {
        return Ok(());
    };
    let choices = if known.is_empty() { "none".into() } else { known.join(", ") };
    Err(SolveError::parameter(
        name,
        format!("{} has no such parameter; it takes {choices}", algorithm.name),
    ))
}

/// Part of a valid instance is valid, so this error cannot arise.
const INVALID_PART: SolveError = SolveError::Unsupported("the items that fit");

fn solve_1d(
    instance: &Instance1d,
    run: Run1d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let (items, capacity) = (instance.items(), instance.largest_capacity());
    if instance.largest_size() <= capacity {
        return run(instance, options, control);
    }
    let (fitting, oversize): (Vec<usize>, Vec<usize>) =
        (0..items.len()).partition(|&item| items[item].size <= capacity);
    let part = instance
        .with_items(fitting.iter().map(|&item| items[item]).collect())
        .or(Err(INVALID_PART))?;
    let restore = |pieces: Pieces| Pieces::new(fitting[pieces.item], pieces.count);
    Ok(run(&part, options, control)?.map(|packed| {
        let mut packing = Packing1d::new();
        for pattern in packed.patterns() {
            packing.push(pattern.stock, pattern.count, pattern.contents().map(restore));
        }
        oversize.iter().for_each(|&item| packing.leave_out(Pieces::new(item, items[item].count)));
        packed.unplaced().iter().for_each(|&pieces| packing.leave_out(restore(pieces)));
        packing
    }))
}

fn solve_2d(
    instance: &Instance2d,
    run: Run2d,
    options: &Options,
    control: &Control,
) -> Result<Solution<Packing2d>, SolveError> {
    let items = instance.items();
    let (fitting, oversize): (Vec<usize>, Vec<usize>) = (0..items.len())
        .partition(|&item| instance.stock().iter().any(|sheet| items[item].fits(sheet)));
    let part = instance
        .with_items(fitting.iter().map(|&item| items[item]).collect())
        .or(Err(INVALID_PART))?;
    Ok(run(&part, options, control)?.map(|packed| {
        let mut packing = Packing2d::new();
        for pattern in packed.patterns() {
            let placements = pattern
                .placements
                .iter()
                .map(|&piece| Placement { item: fitting[piece.item], ..piece });
            packing.push(pattern.stock, pattern.count, placements.collect());
        }
        oversize.iter().for_each(|&item| packing.leave_out(Pieces::new(item, items[item].count)));
        for pieces in packed.unplaced() {
            packing.leave_out(Pieces::new(fitting[pieces.item], pieces.count));
        }
        packing
    }))
}
