//! Mohamadi (2010), section 7.

use anyhow::Result;
use bp_solve::Options;

use super::{fewest, least_bins, mean, printed_cases, repeat, run_each, short_name, sizes};
use crate::benchmarks::Case;
use crate::cells;
use crate::reproduce::frame::{Experiment, Lab, Needs, Paper, Run, Section, Verdict};
use crate::table::Table;

const RUNS: u64 = 10;

pub(in crate::reproduce) fn paper() -> Paper {
    Paper {
        name: "mohamadi",
        title: "Mohamadi 2010: a genetic algorithm with a new representation scheme",
        introduction: "The paper reports that its GA reached the optimum of every instance in its Table 1. \
            That table is lost from our copy, but its appendix lists the sizes, and its sums fix the GA's \
            column. Ours is `cell-ga` with the defaults of [algorithms.md](../algorithms.md), ten runs each.",
        experiments: vec![
            Experiment::new("Table 1: the instances of up to 50 objects", Needs::Nothing, small),
            Experiment::new("Table 1: the instance of 120 objects", Needs::Benchmarks, largest),
        ],
    }
}

fn small(_: &Lab, section: &mut Section) -> Result<()> {
    compare(
        &printed_cases()?,
        "The paper gives no capacity for M50; 100 fits its 23 bins.",
        section,
    )
}

fn largest(lab: &Lab, section: &mut Section) -> Result<()> {
    let case = lab.benchmarks()?.named("Falkenauer_u120_01")?;
    // The public file is sorted, which would turn the GA's first-fit start into FFD.
    let items = sizes(&case)?.items();
    let mixed = (0..items.len()).map(|position| items[position * 49 % items.len()]).collect();
    let mixed = Case { instance: sizes(&case)?.with_items(mixed)?.into(), ..case.clone() };
    let why = "The appendix's sizes are those of u120_01; here they are in a mixed order, as they are there. \
        Moves of one object gain little on first fit, and the population soon converges on its best member, \
        so the outcome rests on a population size that the paper does not give.";
    compare(&[mixed], why, section)
}

fn compare(cases: &[Case], why: &str, section: &mut Section) -> Result<()> {
    let first_fit = run_each(cases, &["ff"])?.concat();
    let runs = repeat(cases, &Options::new("cell-ga"), RUNS)?;
    let mut table =
        Table::new(["instance", "objects", "published GA", "FF", "best", "mean", "optimal runs ↑"]);
    let mut reached = 0;
    for ((case, first_fit), runs) in cases.iter().zip(&first_fit).zip(&runs) {
        let optimum = least_bins(case)?;
        reached += usize::from(fewest(runs) == optimum);
        table.row(cells![
            short_name(case),
            sizes(case)?.piece_count(),
            optimum,
            first_fit.bins(),
            fewest(runs),
            format!("{:.1}", mean(runs.iter().map(|run| run.bins() as f64))),
            runs.iter().map(Run::bins).filter(|&bins| bins == optimum).count(),
        ]);
    }
    section.table(&table);
    section.verdict(
        if reached == cases.len() { Verdict::Reproduced } else { Verdict::Differs },
        format!("The best run reaches the optimum on {reached} of {}. {why}", cases.len()),
    );
    Ok(())
}
