//! `bp algorithms`.

use std::io::{self, Write};

use crate::outcome::{Failure, Outcome};

pub(crate) fn run() -> Result<Outcome, Failure> {
    let mut out = io::stdout().lock();
    let algorithms = bp_solve::algorithms();
    let width = algorithms.iter().map(|algorithm| algorithm.name.len()).max().unwrap_or(0);
    for (dimension, title) in [(1, "1D: sizes into bins"), (2, "2D: rectangles onto sheets")] {
        writeln!(out, "{title}\n")?;
        for algorithm in algorithms.iter().filter(|algorithm| algorithm.dimension() == dimension) {
            let random = if algorithm.random { "; depends on --seed" } else { "" };
            writeln!(out, "  {:width$}  {}", algorithm.name, algorithm.summary)?;
            writeln!(out, "  {:width$}  Source: {}{random}", "", algorithm.source)?;
            for parameter in &algorithm.parameters {
                let setting = format!("{}={}", parameter.name, parameter.default);
                writeln!(out, "  {:width$}    {setting:26} {}", "", parameter.help)?;
            }
        }
        writeln!(out)?;
    }
    writeln!(
        out,
        "Choose one with `bp solve --algorithm NAME`, and a parameter with `--set KEY=VALUE`."
    )?;
    Ok(Outcome::Success)
}
