//! Many independent runs on all cores, with a progress bar.

use std::time::Instant;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

/// Applies `work` to every job on all cores. The results keep the order of the jobs.
pub fn map<J: Sync, R: Send>(
    label: &str,
    jobs: &[J],
    work: impl Fn(&J) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let bar = progress(label, jobs.len());
    // Runs differ in length a thousandfold, so each is a task of its own.
    jobs.par_iter().with_max_len(1).map(|job| work(job).inspect(|_| bar.inc(1))).collect()
}

/// The result of `work`, and the seconds that it took.
pub fn timed<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// A bar on standard error, shown only on a terminal.
pub(crate) fn progress(label: &str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:30} {pos}/{len} {elapsed}");
    ProgressBar::new(steps as u64)
        .with_style(style.expect("the template is valid"))
        .with_message(label.to_owned())
        .with_finish(ProgressFinish::AndClear)
}
