//! The generated files: rewritten, or under `--check` only compared.

use std::fs::{self, OpenOptions};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::changes::{Change, Trend, compare};

/// A report lists at most this many changes of one trend.
const MAX_LISTED: usize = 60;

/// Collects what one run generated and skipped. Paths are relative to the repository.
#[derive(Debug)]
pub struct Results {
    root: PathBuf,
    check: bool,
    files: usize,
    changes: Vec<Change>,
    skipped: Vec<String>,
}

impl Results {
    /// Results for the files under `root`, which stay untouched if `check` is set.
    pub fn new(root: &Path, check: bool) -> Self {
        Self { root: root.into(), check, files: 0, changes: Vec::new(), skipped: Vec::new() }
    }

    pub(super) fn stored(&self, path: &str) -> Result<Option<String>> {
        match fs::read_to_string(self.root.join(path)) {
            // Git may have checked the file out with Windows line ends.
            Ok(text) => Ok(Some(text.replace("\r\n", "\n"))),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error).with_context(|| format!("cannot read {path}")),
        }
    }

    /// Takes a file that must come out the same in every run.
    pub(crate) fn settle(&mut self, path: &str, text: &str) -> Result<()> {
        self.files += 1;
        match self.stored(path)? {
            Some(stored) if stored == text => return Ok(()),
            Some(stored) => self.changes.extend(compare(path, &stored, text)),
            None => self.note(format!("{path}: a new file")),
        }
        self.record(path, text)
    }

    /// Takes a file that may differ from run to run.
    pub(super) fn record(&self, path: &str, text: &str) -> Result<()> {
        if self.check {
            return Ok(());
        }
        let file = self.root.join(path);
        let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(&file, text)).with_context(|| format!("cannot write {path}"))
    }

    /// Takes a change that is neither for the better nor for the worse.
    pub(crate) fn note(&mut self, description: String) {
        self.changes.push(Change { trend: Trend::Changed, description });
    }

    pub(super) fn skip(&mut self, what: String) {
        self.skipped.push(what);
    }

    /// What got worse, what got better and what was skipped, as Markdown.
    pub fn report(&self) -> String {
        let mut report = list("Skipped, and left as they are", &self.skipped);
        for trend in [Trend::Worse, Trend::Better, Trend::Changed] {
            let changes = self.changes.iter().filter(|change| change.trend == trend);
            let lines: Vec<_> = changes.map(|change| change.description.clone()).collect();
            report += &list(&format!("{trend:?}"), &lines);
        }
        if self.changes.is_empty() {
            report += &format!("All {} generated files are up to date.\n", self.files);
        }
        report
    }

    /// Prints the report, also to GitHub's job summary, and fails if a check found a change.
    pub fn finish(self) -> Result<()> {
        let report = self.report();
        print!("{report}");
        if let Some(summary) = std::env::var_os("GITHUB_STEP_SUMMARY") {
            let file = OpenOptions::new().create(true).append(true).open(summary);
            file.and_then(|mut file| write!(file, "## Results\n\n{report}"))
                .context("cannot write the job summary")?;
        }
        self.verdict()
    }

    /// Fails if a check found a change.
    pub fn verdict(&self) -> Result<()> {
        ensure!(
            !self.check || self.changes.is_empty(),
            "the stored results are stale; if the changes are intended, \
             run `cargo xtask reproduce` and commit them"
        );
        Ok(())
    }
}

fn list(heading: &str, lines: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let mut list = format!("### {heading} ({})\n\n", lines.len());
    lines.iter().take(MAX_LISTED).for_each(|line| list += &format!("- {line}\n"));
    if lines.len() > MAX_LISTED {
        list += &format!("- and {} more\n", lines.len() - MAX_LISTED);
    }
    list + "\n"
}
