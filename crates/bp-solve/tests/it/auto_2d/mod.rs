//! 2D `auto`. `solve` has put every packing through the checker before a test sees it.

mod brute_force;
mod cases;
mod claims;
mod large;
mod properties;

use bp_core::{Budget, Control, Instance2d, Item2d, Packing, Packing2d, Solution};
use bp_solve::{Options, solve};

fn run_with(instance: &Instance2d, control: &Control) -> Solution<Packing2d> {
    solve(&instance.clone().into(), &Options::default(), control).unwrap().map(|packing| {
        match packing {
            Packing::TwoD(packing) => packing,
            other => panic!("not a 2D packing: {other:?}"),
        }
    })
}

fn run(instance: &Instance2d, iterations: u64) -> Solution<Packing2d> {
    let budget = Budget::unlimited().with_iterations(iterations);
    run_with(instance, &Control::new(budget).with_threads(1))
}

fn items(rows: &[(u64, u64, u64)]) -> Vec<Item2d> {
    rows.iter().map(|&(width, height, count)| Item2d::new(width, height, count)).collect()
}

fn missing_area(instance: &Instance2d, packing: &Packing2d) -> u64 {
    packing
        .unplaced()
        .iter()
        .map(|pieces| pieces.count * instance.items()[pieces.item].area())
        .sum()
}
