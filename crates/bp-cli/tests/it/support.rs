//! Runs `bp` in a folder of its own.

use std::fs;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Folder(pub(crate) TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    pub(crate) fn bp(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bp"));
        let output =
            command.current_dir(&self.0).args(arguments.split_whitespace()).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), stdout, stderr }
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// Solves a part list repeatably, and has `bp check` confirm the plan. Returns the text and JSON.
pub(crate) fn solve_and_check(list: &str, flags: &str, iterations: u64) -> (Run, Value) {
    let folder = Folder::with(&[("parts.csv", list)]);
    let run = folder.bp(&format!("solve parts.csv {flags} --iterations {iterations} -o plan.json"));
    assert!(run.code < 2, "{flags}\n{list}\n{run:?}");
    let checked = folder.bp(&format!("check parts.csv plan.json {flags}"));
    assert!(
        checked.code == run.code && !checked.stdout.contains("FAULT"),
        "{flags}\n{list}\n{checked:?}"
    );
    (run, serde_json::from_str(folder.read("plan.json").lines().next().unwrap()).unwrap())
}
