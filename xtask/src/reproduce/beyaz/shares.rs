//! The tables that give shares of the 500 instances.

use anyhow::{Result, bail};
use bp_core::{Instance, lower_bound_2d};
use serde::Deserialize;

use super::methods::{Outcome, overall, public};
use crate::cells;
use crate::reproduce::frame::{Lab, Section, Verdict, published_csv};
use crate::table::{MORE_IS_BETTER, Table};

/// Shares that are no more percentage points apart than this count as reproduced.
const TOLERANCE: f64 = 5.0;

/// The table, the method, and the shares with 0, 1, 2, 3 and more bins above the bound.
type Excess = (String, String, [f64; 5]);

#[derive(Deserialize)]
struct Superiority {
    table: String,
    method: String,
    rival: String,
    percent: f64,
}

fn percent(hits: impl ExactSizeIterator<Item = bool>) -> f64 {
    let all = hits.len();
    100.0 * hits.filter(|&hit| hit).count() as f64 / all as f64
}

/// The verdict on a share of which more is better.
fn judge(published: f64, ours: f64) -> Verdict {
    if (ours - published).abs() <= TOLERANCE {
        Verdict::Reproduced
    } else {
        Verdict::of(-published, -ours)
    }
}

pub(super) fn excess(lab: &Lab, section: &mut Section) -> Result<()> {
    let (mut oriented, mut by_area) = (Vec::new(), Vec::new());
    for case in lab.benchmarks()?.classes()? {
        let Instance::TwoD(instance) = case.instance else { bail!("{} is not 2D", case.name) };
        oriented.push(lower_bound_2d(&instance));
        by_area.push(instance.total_area().div_ceil(instance.stock()[0].area().into()) as u64);
    }
    section.text(format!(
        "Per cent of the instances by the bins that they take above a lower bound, as ours / \
         published. Tables 4.19 and 4.20 use the bound by area. Table 4.16 uses the University of \
         Bologna's bounds, which sum to 7173 in Tables 4.4 and 4.5; ours sum to {}.",
        oriented.iter().sum::<u64>()
    ));
    let published: Vec<Excess> = published_csv("beyaz/excess.csv")?;
    let mut table = Table::new([
        "table, method",
        &format!("none {MORE_IS_BETTER}"),
        "one",
        "two",
        "three",
        "more",
    ]);
    let mut verdicts = Vec::new();
    for (number, method, theirs) in &published {
        let bounds = if number == "4.16" { &oriented } else { &by_area };
        let excesses =
            public(lab, method)?.iter().zip(bounds).map(|(ours, bound)| (ours.bins - bound).min(4));
        let ours =
            [0, 1, 2, 3, 4].map(|extra| percent(excesses.clone().map(|excess| excess == extra)));
        let shares =
            ours.iter().zip(theirs).map(|(ours, theirs)| format!("{ours:.1} / {theirs:.1}"));
        table.row(std::iter::once(format!("{number}, {method}")).chain(shares));
        verdicts.push((number, method, judge(theirs[0], ours[0])));
    }
    section.table(&table);
    for group in verdicts.chunk_by(|a, b| a.0 == b.0) {
        let apart =
            group.iter().filter(|row| row.2 != Verdict::Reproduced).map(|row| row.1.as_str());
        let apart = Some(apart.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty());
        let except = apart.map_or(String::new(), |names| format!(", except for {names}"));
        section.verdict(
            overall(&group.iter().map(|row| row.2).collect::<Vec<_>>()),
            format!(
                "Table {}: the share at the bound is within {TOLERANCE} points{except}.",
                group[0].0
            ),
        );
    }
    Ok(())
}

pub(super) fn superiority(lab: &Lab, section: &mut Section) -> Result<()> {
    section.text(
        "Per cent of the instances on which MOGA is superior. The thesis does not define the word; \
         here it is a lower mean of bins and score, the objective of equation 3.13.",
    );
    let objective = |outcome: &Outcome| outcome.bins as f64 + outcome.score;
    let published: Vec<Superiority> = published_csv("beyaz/superiority.csv")?;
    let mut table = Table::new(["table, methods", "published", &format!("ours {MORE_IS_BETTER}")]);
    let mut verdicts = Vec::new();
    for group in published.chunk_by(|a, b| a.table == b.table) {
        let (mut judged, mut least) = (Vec::new(), f64::INFINITY);
        for Superiority { table: number, method, rival, percent: theirs } in group {
            let pairs = public(lab, method)?.iter().zip(public(lab, rival)?);
            let ours = percent(pairs.map(|(ours, rival)| objective(ours) < objective(rival)));
            table.row(cells![
                format!("{number}, {method} against {rival}"),
                format!("{theirs:.1}"),
                format!("{ours:.1}")
            ]);
            judged.push(judge(*theirs, ours));
            least = least.min(ours);
        }
        let why = format!(
            "Table {}: our least share is {least:.1}%, and {TOLERANCE} points are allowed.",
            group[0].table
        );
        verdicts.push((overall(&judged), why));
    }
    section.table(&table);
    verdicts.into_iter().for_each(|(verdict, why)| section.verdict(verdict, why));
    Ok(())
}
