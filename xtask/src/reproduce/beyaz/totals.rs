//! Bins and scores summed over a whole set.

use anyhow::{Context, Result};
use bp_core::generate::class_2d;
use serde::Deserialize;

use super::methods::{METHODS, Method, Outcome, change, judge, overall, public};
use super::rows;
use crate::benchmarks::Case;
use crate::cells;
use crate::reproduce::frame::{Lab, Plot, Section, Verdict, published_csv};
use crate::table::Table;

#[derive(Deserialize)]
struct Total {
    method: String,
    bins: u64,
    score: f64,
}

/// A method's published bins and score. SOMA has no score, and its bins are the sum of its rows.
fn published(method: &Method) -> Result<(u64, Option<f64>)> {
    let totals: Vec<Total> = published_csv("beyaz/totals.csv")?;
    match totals.iter().find(|total| total.method == method.name) {
        Some(total) => Ok((total.bins, Some(total.score))),
        None => Ok((rows::published(method.name)?.iter().map(|row| row.bins).sum(), None)),
    }
}

fn compare(lab: &Lab, section: &mut Section, methods: &[Method]) -> Result<Verdict> {
    let mut table = Table::new([
        "method",
        "published bins",
        "our bins",
        "change",
        "published score",
        "our score",
        "verdict",
    ]);
    let mut times = Table::new(["method", "mean ms an instance", "longest ms"]);
    let mut verdicts = Vec::new();
    for method in methods {
        let (outcomes, (bins, score)) = (public(lab, method.name)?, published(method)?);
        let ours: Outcome = outcomes.iter().sum();
        let verdict = judge(bins, score, ours);
        verdicts.push(verdict);
        table.row(cells![
            method.name,
            bins,
            ours.bins,
            format!("{:+.2}%", change(bins as f64, ours.bins as f64)),
            score.map_or(String::new(), |score| format!("{score:.0}")),
            format!("{:.0}", ours.score),
            format!("{verdict:?}").to_lowercase(),
        ]);
        let longest = outcomes.iter().map(|outcome| outcome.seconds).fold(0.0, f64::max);
        let [mean, longest] = [ours.seconds / outcomes.len() as f64, longest]
            .map(|seconds| format!("{:.2}", 1e3 * seconds));
        times.row(cells![method.name, mean, longest]);
    }
    section.table(&table);
    section.times(&times);
    Ok(overall(&verdicts))
}

pub(super) fn heuristics(lab: &Lab, section: &mut Section) -> Result<()> {
    let verdict = compare(lab, section, &METHODS[..5])?;
    section.verdict(
        verdict,
        "The thesis does not say how ties in its sorts fall, which moves a total by up to 0.7%. \
         Its gap fill differs most in the score, which depends on the side that each piece lands on.",
    );
    Ok(())
}

pub(super) fn searches(lab: &Lab, section: &mut Section) -> Result<()> {
    let verdict = compare(lab, section, &METHODS[5..])?;
    section.verdict(
        verdict,
        "SOMA's published totals are the sums of Tables 4.4 to 4.7. Inside our searches a heuristic \
         takes the chromosome's order, where the thesis's pseudocode would sort it away. \
         It gives neither the size of the elite nor the effort of UTS; see \
         [algorithms.md](../algorithms.md) for our choices.",
    );
    let (mut theirs, mut ours) = (Vec::new(), Vec::new());
    let base = published(&Method::named("BFDH")?)?.0 as f64;
    for method in &METHODS[5..] {
        theirs.push(base - published(method)?.0 as f64);
        ours.push(base - public(lab, method.name)?.iter().sum::<Outcome>().bins as f64);
    }
    let names =
        METHODS[5..].iter().map(|method| method.name.replace("MHO-", "").replace("MHNO-", ""));
    let plot =
        Plot::bars("Bins saved against the published BFDH", names, "bins over 500 instances");
    section.plot(
        "beyaz-totals",
        &plot.published("saved", Plot::in_order(theirs)).ours("saved", Plot::in_order(ours)),
    );
    Ok(())
}

pub(super) fn generated(_: &Lab, section: &mut Section) -> Result<()> {
    let mut cases = Vec::new();
    for (class, items) in rows::classes_and_sizes() {
        let instance = class_2d(class, items, u64::from(class) * 1000 + items as u64)?;
        cases.push(Case::new(format!("{class}-{items}"), "generated", instance));
    }
    section.text(
        "These are **generated instances, not the thesis's**: one draw for each of the ten classes \
         and five sizes. Only the proportions can be compared, so each total is also given as a \
         share of BFDH's.",
    );
    let mut results = Vec::new();
    for method in &METHODS {
        results.push((
            method.name,
            method.run(&cases)?.iter().sum::<Outcome>(),
            published(method)?.0,
        ));
    }
    let &(_, our_base, base) =
        results.iter().find(|result| result.0 == "BFDH").context("no BFDH")?;
    let mut table = Table::new(["method", "bins", "score", "our share", "published share"]);
    let mut widest: f64 = 0.0;
    for (name, ours, bins) in results {
        let shares = [(ours.bins, our_base.bins), (bins, base)]
            .map(|(part, whole)| 100.0 * part as f64 / whole as f64);
        widest = widest.max((shares[0] - shares[1]).abs());
        let [our_share, share] = shares.map(|share| format!("{share:.1}%"));
        table.row(cells![name, ours.bins, format!("{:.0}", ours.score), our_share, share]);
    }
    section.table(&table);
    section.verdict(
        if widest <= 2.5 { Verdict::Reproduced } else { Verdict::Differs },
        format!("The shares are at most {widest:.1} points apart; 2.5 are allowed for so small a sample."),
    );
    Ok(())
}
