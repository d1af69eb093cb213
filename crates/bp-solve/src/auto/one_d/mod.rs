//! `auto` for sizes.

use bp_core::{Control, Instance1d, Packing1d, Solution, SolveError};

use crate::Options;
use crate::catalogue::{Algorithm, Run, bounded_1d};

pub(crate) fn entry() -> Algorithm {
    Algorithm::new(
        "auto",
        "The best packing and bound that the time allows",
        "this project",
        Run::OneD(run),
    )
}

fn run(instance: &Instance1d, _: &Options, _: &Control) -> Result<Solution<Packing1d>, SolveError> {
    let capacity = instance.classic_capacity()?;
    let mut bins: Vec<(u64, Vec<usize>)> = Vec::new();
    let mut pieces = instance.piece_items(100_000)?;
    pieces.sort_by_key(|&item| std::cmp::Reverse(instance.items()[item].size));
    for item in pieces {
        let size = instance.items()[item].size;
        match bins.iter_mut().find(|bin| bin.0 + size <= capacity) {
            Some(bin) => *bin = (bin.0 + size, [&bin.1[..], &[item]].concat()),
            None => bins.push((size, vec![item])),
        }
    }
    Ok(bounded_1d(instance, Packing1d::from_bins(bins.into_iter().map(|bin| bin.1))))
}
