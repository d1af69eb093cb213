//! The thesis's methods, their results on the 500 instances, and how figures are compared.

use std::iter::Sum;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use bp_core::Cuts;
use bp_solve::Options;

use crate::benchmarks::Case;
use crate::parallel;
use crate::reproduce::frame::{Lab, Verdict, solve};

/// One column of the thesis's tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Method {
    /// Its name on the page and in `data/published/beyaz`.
    pub(super) name: &'static str,
    algorithm: &'static str,
    rotates: bool,
    mutation: Option<&'static str>,
}

const fn oriented(name: &'static str, algorithm: &'static str) -> Method {
    Method { name, algorithm, rotates: false, mutation: None }
}

const fn turning(
    name: &'static str,
    algorithm: &'static str,
    mutation: Option<&'static str>,
) -> Method {
    Method { name, algorithm, rotates: true, mutation }
}

/// The five constructive heuristics, then the searches.
pub(super) const METHODS: [Method; 12] = [
    oriented("FNF", "fnf"),
    oriented("FFF", "fff"),
    oriented("BFDH", "bfdh"),
    oriented("LGFof", "lgfof"),
    turning("LGFi", "lgfi", None),
    oriented("UTS", "uts"),
    oriented("MHO-SOMA", "soma"),
    turning("MHNO-SOMA r", "soma", Some("rotate")),
    turning("MHNO-SOMA sr", "soma", Some("swap-rotate")),
    oriented("MHO-MOGA", "moga"),
    turning("MHNO-MOGA r", "moga", Some("rotate")),
    turning("MHNO-MOGA sr", "moga", Some("swap-rotate")),
];

/// The result on one instance, or the sum of several.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Outcome {
    pub(super) bins: u64,
    pub(super) score: f64,
    pub(super) seconds: f64,
}

impl<'a> Sum<&'a Outcome> for Outcome {
    fn sum<I: Iterator<Item = &'a Self>>(outcomes: I) -> Self {
        outcomes.fold(Self::default(), |sum, next| Self {
            bins: sum.bins + next.bins,
            score: sum.score + next.score,
            seconds: sum.seconds + next.seconds,
        })
    }
}

impl Method {
    pub(super) fn named(name: &str) -> Result<Self> {
        Ok(METHODS[position(name)?])
    }

    pub(super) fn options(self) -> Options {
        let options = Options::new(self.algorithm);
        self.mutation
            .into_iter()
            .fold(options, |options, name| options.with_setting("mutation", name))
    }

    pub(super) fn run(self, cases: &[Case]) -> Result<Vec<Outcome>> {
        parallel::map(self.name, cases, |case| {
            let case = case.clone().with_rules(self.rotates, Cuts::Free)?;
            let run = solve(&case.instance, &self.options(), 0, None)?;
            let score = run.solution.balance.context("the instance is not 2D")?.signed_distance;
            Ok(Outcome { bins: run.bins(), score, seconds: run.seconds })
        })
    }
}

fn position(name: &str) -> Result<usize> {
    METHODS
        .iter()
        .position(|method| method.name == name)
        .with_context(|| format!("no method `{name}`"))
}

/// A method's results on the 500 instances. Most tables are views of the same runs, so each
/// method runs once.
pub(super) fn public(lab: &Lab, name: &str) -> Result<&'static [Outcome]> {
    static RUNS: [OnceLock<Vec<Outcome>>; METHODS.len()] =
        [const { OnceLock::new() }; METHODS.len()];
    let position = position(name)?;
    if let Some(outcomes) = RUNS[position].get() {
        return Ok(outcomes);
    }
    let outcomes = METHODS[position].run(&lab.benchmarks()?.classes()?)?;
    Ok(RUNS[position].get_or_init(|| outcomes))
}

/// By how many per cent `ours` exceeds `published`.
pub(super) fn change(published: f64, ours: f64) -> f64 {
    100.0 * (ours - published) / published
}

/// The verdict on total bins and, where the thesis prints one, the total score.
pub(super) fn judge(bins: u64, score: Option<f64>, ours: Outcome) -> Verdict {
    let bins = change(bins as f64, ours.bins as f64) / 0.5;
    let score = score.map_or(0.0, |score| change(score, ours.score) / 10.0);
    if bins.max(score) > 1.0 {
        Verdict::Differs
    } else if bins.min(score) < -1.0 {
        Verdict::Better
    } else {
        Verdict::Reproduced
    }
}

/// The verdict on several results together: the least favourable, where better beats equal.
pub(super) fn overall(verdicts: &[Verdict]) -> Verdict {
    let found =
        [Verdict::Differs, Verdict::Better].into_iter().find(|verdict| verdicts.contains(verdict));
    found.unwrap_or(Verdict::Reproduced)
}
