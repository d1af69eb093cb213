//! The tables about single instances.

use std::time::Duration;

use anyhow::{Context, Result};
use bp_io::{JobOptions, OutputFormat, Plan, PlanWriter};
use serde::Deserialize;

use super::methods::{Method, overall, public};
use super::rows::cell;
use crate::benchmarks::Case;
use crate::cells;
use crate::reproduce::frame::{Lab, Section, Verdict, published_csv, solve};
use crate::table::Table;

#[derive(Deserialize)]
struct Sample {
    method: String,
    items: u64,
    bins: u64,
    score: Option<f64>,
    milliseconds: f64,
}

/// The heuristics by whose results an unnamed instance is recognised.
const FINGERPRINT: [&str; 5] = ["FNF", "FFF", "BFDH", "LGFof", "LGFi"];

/// The position of the instance with `items` items on which our heuristics come nearest to the
/// published bins and scores.
fn nearest(lab: &Lab, cases: &[Case], published: &[Sample], items: u64) -> Result<usize> {
    let mut distances = vec![0.0; cases.len()];
    for sample in
        published.iter().filter(|one| one.items == items && FINGERPRINT.contains(&&*one.method))
    {
        for (distance, ours) in distances.iter_mut().zip(public(lab, &sample.method)?) {
            let score = sample.score.map_or(0.0, |score| (ours.score - score).abs() / score);
            *distance += ours.bins.abs_diff(sample.bins) as f64 + score;
        }
    }
    let size = format!("_{items:03}");
    let sized = (0..cases.len()).filter(|&position| cases[position].group.ends_with(&size));
    sized.min_by(|&a, &b| distances[a].total_cmp(&distances[b])).context("no instance of that size")
}

pub(super) fn samples(lab: &Lab, section: &mut Section) -> Result<()> {
    let published: Vec<Sample> = published_csv("beyaz/samples.csv")?;
    let cases = lab.benchmarks()?.classes()?;
    let chosen = [20, 40, 60, 80, 100].map(|items| nearest(lab, &cases, &published, items));
    let chosen = chosen.into_iter().collect::<Result<Vec<usize>>>()?;
    let names = chosen.iter().map(|&position| format!("`{}`", cases[position].name));
    let mut counts = Table::new(std::iter::once("method".to_owned()).chain(names));
    let mut times = counts.clone();
    let (mut equal, mut widest) = (0, 0);
    for samples in published.chunk_by(|a, b| a.method == b.method) {
        let method = &samples[0].method;
        let (mut bins, mut milliseconds) = (cells![method], cells![method]);
        for (theirs, &position) in samples.iter().zip(&chosen) {
            let ours = public(lab, method)?[position];
            let score = theirs.score.and(Some(ours.score));
            bins.push(format!("{} ({})", cell(ours.bins, score), cell(theirs.bins, theirs.score)));
            milliseconds.push(format!("{:.2} ({})", 1e3 * ours.seconds, theirs.milliseconds));
            equal += usize::from(ours.bins == theirs.bins);
            widest = widest.max(ours.bins.abs_diff(theirs.bins));
        }
        counts.row(bins);
        times.row(milliseconds);
    }
    section.text(
        "The thesis picked one instance of each size and does not name them. These are the public \
         instances on which our five heuristics come nearest to its figures, so they may not be its \
         own. A cell is bins / score, with the published figures in brackets.",
    );
    section.table(&counts);
    section.verdict(
        if widest <= 1 { Verdict::Reproduced } else { Verdict::Differs },
        format!(
            "The bins agree in {equal} of {} cells and are at most {widest} apart; one is allowed. \
             The choice of instances favours agreement in the rows of the heuristics.",
            published.len()
        ),
    );
    section.times(&"Milliseconds, with the thesis's on a 2.1 GHz Core 2 Duo in brackets.");
    section.times(&times);
    Ok(())
}

pub(super) fn instance_108(_: &Lab, section: &mut Section) -> Result<()> {
    let mut options = JobOptions::default();
    options.stock = vec!["40x40".parse()?];
    let path = crate::root().join("data/published/beyaz/instance-108.csv");
    let job = bp_io::read_file(path, &options)?.pop().context("the part list is empty")?;
    let published: Vec<(String, String, u64)> = published_csv("beyaz/instance-108-bins.csv")?;

    let mut table = Table::new(["method", "published bins", "our bins"]);
    let (mut verdicts, mut drawings) = (Vec::new(), Vec::new());
    for (_, name, bins) in published {
        let options = Method::named(&name)?.options();
        let run = solve(job.instance(), &options, 0, None)?;
        table.row(cells![name, bins, run.bins()]);
        verdicts.push(Verdict::of(bins, run.bins()));
        let mut writer = PlanWriter::new(Vec::new(), OutputFormat::Svg);
        writer.write(&Plan::new(job.clone(), run.solution, &options.algorithm, Duration::ZERO)?)?;
        drawings.push((format!("beyaz-108-{}", options.algorithm), name, writer.finish()?));
    }
    section.table(&table);
    section.verdict(
        overall(&verdicts),
        "The instance is the list in Table 4.31, on sheets of 40 by 40.",
    );
    for (file, name, svg) in drawings {
        section.drawing(&file, &format!("{name} on instance 108"), String::from_utf8(svg)?);
    }
    Ok(())
}
