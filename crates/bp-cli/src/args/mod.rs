//! The command line.

mod job;
mod search;

pub(crate) use job::JobArgs;
pub(crate) use search::SearchArgs;

use clap::{ArgAction, Parser, Subcommand};

use crate::solve::SolveArgs;

/// Packs things into as few bins as possible, and says how far from the best its answer can be.
#[derive(Debug, Parser)]
#[command(name = "bp", version, propagate_version = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Log the search on standard error; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Logging")]
    pub(crate) verbose: u8,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Pack part lists, lists of numbers, job files or benchmark instances
    Solve(Box<SolveArgs>),
}
