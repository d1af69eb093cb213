//! The snapshots that the crates' own tests keep, such as the command line's text.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::reproduce::frame::Results;

/// Runs the tests that have snapshots, and lets insta rewrite them unless this is a check.
pub(super) fn reproduce(check: bool, results: &mut Results) -> Result<()> {
    let modules = modules_with_snapshots()?;
    if modules.is_empty() {
        return Ok(());
    }
    let output = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .current_dir(crate::root())
        // The whole workspace, so that the build of `cargo test --workspace` serves.
        .args([
            "test",
            "--quiet",
            "--workspace",
            "--test",
            "it",
            "--no-fail-fast",
            "--",
            "--nocapture",
        ])
        .args(modules)
        .env("INSTA_UPDATE", if check { "no" } else { "always" })
        .env("NO_COLOR", "1")
        .output()
        .context("cannot run cargo")?;
    let log = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
    let marker = if check { "Snapshot file: " } else { "updated snapshot " };
    let stale: BTreeSet<&str> =
        log.lines().filter_map(|line| Some(line.split_once(marker)?.1)).collect();
    if !output.status.success() {
        eprintln!("{log}");
        ensure!(check && !stale.is_empty(), "a test that has snapshots failed; see above");
    }
    let root = format!("{}/", crate::root().display());
    for file in stale {
        results.note(format!("{}: the text differs", file.trim_start_matches(&root)));
    }
    Ok(())
}

/// A filter for each test module that a snapshot's header names as its source.
fn modules_with_snapshots() -> Result<BTreeSet<String>> {
    let mut modules = BTreeSet::new();
    for package in crate::root().join("crates").read_dir()? {
        let Ok(snapshots) = package?.path().join("tests/it/snapshots").read_dir() else { continue };
        for snapshot in snapshots {
            let text = fs::read_to_string(snapshot?.path())?;
            let source = text.lines().find_map(|line| line.strip_prefix("source: "));
            let module = source.and_then(|source| source.rsplit('/').next()?.strip_suffix(".rs"));
            modules.extend(module.map(|module| format!("{module}::")));
        }
    }
    Ok(modules)
}
