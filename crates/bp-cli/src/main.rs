//! The `bp` command: flags, progress and exit codes.

mod args;
mod outcome;
mod progress;
mod solve;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use tracing::Level;

use args::{Cli, Command};
use outcome::Outcome;

fn main() -> ExitCode {
    let cli = Cli::parse();
    if cli.verbose > 0 {
        let level = if cli.verbose == 1 { Level::DEBUG } else { Level::TRACE };
        tracing_subscriber::fmt()
            .with_max_level(level)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_writer(io::stderr)
            .log_internal_errors(false)
            .init();
    }
    let result = match &cli.command {
        Command::Solve(args) => solve::run(args),
    };
    result.unwrap_or_else(Outcome::report).into()
}
