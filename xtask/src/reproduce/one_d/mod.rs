//! The pages of the four 1D papers.

pub(super) mod el_karmi;
mod el_karmi_statistics;
pub(super) mod gomez_meneses;
pub(super) mod mohamadi;
pub(super) mod unal;

use std::collections::BTreeMap;
use std::fmt::Display;

use anyhow::{Context, Result};
use bp_core::{Instance, Instance1d, generate};
use bp_solve::Options;
use serde::Deserialize;

use super::frame::{Run, published_csv, solve};
use crate::benchmarks::Case;
use crate::parallel;

/// A row of a published table, by column name.
#[derive(Deserialize)]
#[serde(transparent)]
struct Row(BTreeMap<String, String>);

impl Row {
    fn text(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    /// `None` for an empty cell.
    fn figure(&self, column: &str) -> Option<f64> {
        self.text(column).parse().ok()
    }

    fn count(&self, column: &str) -> Result<u64> {
        self.text(column).parse().with_context(|| format!("column `{column}` of {:?}", self.0))
    }
}

/// Our figure, then the published one in brackets if there is one.
fn beside(ours: impl Display, published: &str) -> String {
    if published.is_empty() { ours.to_string() } else { format!("{ours} ({published})") }
}

fn short_name(case: &Case) -> &str {
    case.name.trim_start_matches("Falkenauer_")
}

fn sizes(case: &Case) -> Result<&Instance1d> {
    match &case.instance {
        Instance::OneD(instance) => Ok(instance),
        _ => anyhow::bail!("{} is not a 1D instance", case.name),
    }
}

/// The optimum where it is known, or else a lower bound.
fn least_bins(case: &Case) -> Result<u64> {
    Ok(case.known.as_ref().map_or(bp_core::lower_bound_1d(sizes(case)?), |known| *known.start()))
}

/// For each case, `runs` runs with the seeds 0, 1, 2 and so on.
fn repeat(cases: &[Case], options: &Options, runs: u64) -> Result<Vec<Vec<Run>>> {
    let jobs: Vec<_> =
        cases.iter().flat_map(|case| (0..runs).map(move |seed| (case, seed))).collect();
    let all = parallel::map(&options.algorithm, &jobs, |&(case, seed)| {
        solve(&case.instance, options, seed, None)
    })?;
    Ok(all.chunks(runs as usize).map(<[Run]>::to_vec).collect())
}

/// For each algorithm, one run on each case with the default parameters.
fn run_each(cases: &[Case], algorithms: &[&str]) -> Result<Vec<Vec<Run>>> {
    algorithms.iter().map(|&name| Ok(repeat(cases, &Options::new(name), 1)?.concat())).collect()
}

fn fewest(runs: &[Run]) -> u64 {
    runs.iter().map(Run::bins).min().unwrap_or(0)
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The small instances of Mohamadi's appendix, which El Karmi calls M1 to M5, and one more.
fn printed_cases() -> Result<Vec<Case>> {
    let rows: Vec<(String, u64, u64, String)> = published_csv("mohamadi-instances.csv")?;
    let case = |(name, capacity, optimum, sizes): (String, u64, u64, String)| {
        let sizes: Vec<u64> = sizes.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        let case = Case::new(name, "printed", Instance1d::from_sizes(capacity, sizes)?);
        Ok(Case { known: Some(optimum..=optimum), ..case })
    };
    rows.into_iter().map(case).collect()
}

/// A new draw from Falkenauer's uniform family.
fn generated_case(pieces: usize, seed: u64) -> Result<Case> {
    let instance = generate::uniform(pieces, 20..=100, 150, seed)?;
    Ok(Case::new(format!("generated u{pieces}, seed {seed}"), "generated", instance))
}
