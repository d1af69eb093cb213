//! The other packers, behind a Python script that answers one line of JSON with another.

use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bp_core::Instance;
use serde::Serialize;

use super::outcome::Outcome;

#[derive(Serialize)]
struct Request<'a> {
    time_limit: f64,
    instance: &'a Instance,
}

pub(super) struct Peers {
    script: Child,
    answers: BufReader<ChildStdout>,
}

impl Peers {
    /// Waits until the script has imported the packers, so that it takes no time from a solver.
    pub(super) fn start(python: &Path) -> Result<Self> {
        let mut script = Command::new(python)
            .arg(crate::root().join("xtask/peers/run.py"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot run {}", python.display()))?;
        let answers = BufReader::new(script.stdout.take().context("the script has no output")?);
        let mut peers = Self { script, answers };
        peers.answer().context(
            "--python or BP_PYTHON must name a Python 3.12 with xtask/peers/requirements.txt installed",
        )?;
        Ok(peers)
    }

    /// The outcome of each peer that takes this kind of instance.
    pub(super) fn solve(&mut self, instance: &Instance, limit: Duration) -> Result<Vec<Outcome>> {
        let mut requests =
            BufWriter::new(self.script.stdin.as_ref().context("the script has no input")?);
        serde_json::to_writer(
            &mut requests,
            &Request { time_limit: limit.as_secs_f64(), instance },
        )?;
        writeln!(requests)?;
        requests.flush()?;
        drop(requests);
        self.answer()
    }

    fn answer(&mut self) -> Result<Vec<Outcome>> {
        let mut line = String::new();
        ensure!(self.answers.read_line(&mut line)? > 0, "the peers' script ended");
        Ok(serde_json::from_str(&line)?)
    }
}

impl Drop for Peers {
    fn drop(&mut self) {
        // Waiting closes the script's input, which ends it.
        let _ = self.script.wait();
    }
}
