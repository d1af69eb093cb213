//! The `bp` command: flags, progress and exit codes.

mod args;
mod commands;
mod inputs;
mod outcome;
mod outputs;
mod progress;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use tracing::Level;

use args::{Cli, Command};
use outcome::{Failure, Outcome};

fn main() -> ExitCode {
    let cli = Cli::parse();
    if cli.verbose > 0 {
        tracing_subscriber::fmt()
            .with_max_level(if cli.verbose == 1 { Level::DEBUG } else { Level::TRACE })
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_writer(io::stderr)
            .log_internal_errors(false)
            .init();
    }
    let result = match &cli.command {
        Command::Solve(args) => commands::solve::run(args),
        Command::Check(args) => commands::check::run(args),
        Command::Compare(args) => commands::compare::run(args),
        Command::Generate(args) => commands::generate::run(args),
        Command::Algorithms => commands::algorithms::run(),
        Command::Completions { shell } => completions(*shell),
    };
    result.unwrap_or_else(Outcome::report).into()
}

fn completions(shell: Shell) -> Result<Outcome, Failure> {
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "bp", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Success)
}
