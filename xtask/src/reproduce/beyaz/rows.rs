//! Tables 4.4 to 4.13: sums over the ten instances of each class and size.

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::methods::{Outcome, change, judge, public};
use crate::cells;
use crate::reproduce::frame::{Lab, Section, published_csv};
use crate::table::Table;

#[derive(Deserialize)]
pub(super) struct Row {
    table: String,
    method: String,
    class: u32,
    items: usize,
    pub(super) bins: u64,
    score: Option<f64>,
}

/// The 50 rows, in the order of the instances.
pub(super) fn classes_and_sizes() -> impl Iterator<Item = (u32, usize)> {
    (1..=10).flat_map(|class| (20..=100).step_by(20).map(move |items| (class, items)))
}

pub(super) fn published(method: &str) -> Result<Vec<Row>> {
    let mut rows: Vec<Row> = published_csv("beyaz/rows.csv")?;
    rows.retain(|row| row.method == method);
    ensure!(
        rows.iter().map(|row| (row.class, row.items)).eq(classes_and_sizes()),
        "the rows of {method} are incomplete"
    );
    Ok(rows)
}

pub(super) fn soma(lab: &Lab, section: &mut Section) -> Result<()> {
    compare(lab, section, &["MHO-SOMA", "MHNO-SOMA r", "MHNO-SOMA sr"])
}

pub(super) fn oriented_moga(lab: &Lab, section: &mut Section) -> Result<()> {
    compare(lab, section, &["LGFof", "MHO-MOGA"])
}

pub(super) fn turning_moga(lab: &Lab, section: &mut Section) -> Result<()> {
    compare(lab, section, &["LGFi", "MHNO-MOGA r", "MHNO-MOGA sr"])?;
    section.text(
        "Table 4.12 prints 125 and 264 bins for class 1 with 40 and 80 items. The best results known \
         from any method are 128 and 270, so those two cells are taken for misprints.",
    );
    Ok(())
}

/// One table with a pair of columns for each method, then a verdict on each.
fn compare(lab: &Lab, section: &mut Section, methods: &[&str]) -> Result<()> {
    let mut header = cells!["class, items"];
    let mut lines: Vec<_> =
        classes_and_sizes().map(|(class, items)| vec![format!("{class}, {items}")]).collect();
    lines.push(cells!["all"]);
    let mut verdicts = Vec::new();
    for &method in methods {
        let (theirs, outcomes) = (published(method)?, public(lab, method)?);
        let ours: Vec<Outcome> = outcomes.chunks(10).map(|row| row.iter().sum()).collect();
        let (bins, score) =
            (theirs.iter().map(|row| row.bins).sum(), theirs.iter().map(|row| row.score).sum());
        let total: Outcome = ours.iter().sum();

        header.extend([format!("{method}, published"), format!("{method}, ours")]);
        let printed = theirs.iter().map(|row| (row.bins, row.score)).chain([(bins, score)]);
        for ((line, (bins, score)), ours) in
            lines.iter_mut().zip(printed).zip(ours.iter().chain([&total]))
        {
            line.extend([cell(bins, score), cell(ours.bins, score.and(Some(ours.score)))]);
        }
        let count = |order| {
            theirs.iter().zip(&ours).filter(|(row, ours)| ours.bins.cmp(&row.bins) == order).count()
        };
        let why = format!(
            "{method} (Tables {} and {}): fewer bins in {} rows, as many in {} and more in {}; in all {:+.2}% bins{}.",
            theirs[0].table,
            theirs[theirs.len() - 1].table,
            count(std::cmp::Ordering::Less),
            count(std::cmp::Ordering::Equal),
            count(std::cmp::Ordering::Greater),
            change(bins as f64, total.bins as f64),
            score.map_or(String::new(), |score| format!(
                " and {:+.0}% score",
                change(score, total.score)
            )),
        );
        verdicts.push((judge(bins, score, total), why));
    }
    verdicts.into_iter().for_each(|(verdict, why)| section.verdict(verdict, why));
    section.table(&lines.into_iter().fold(Table::new(header), Table::with_row));
    Ok(())
}

/// Bins, and after a slash the score.
pub(super) fn cell(bins: u64, score: Option<f64>) -> String {
    score.map_or(bins.to_string(), |score| format!("{bins} / {score:.0}"))
}
