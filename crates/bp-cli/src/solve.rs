//! `bp solve`.

use std::io;
use std::path::PathBuf;

use bp_io::{OutputFormat, Plan, PlanWriter, Status};
use bp_solve::Options;
use clap::{Args, ValueEnum};

use crate::args::{JobArgs, SearchArgs};
use crate::outcome::{Failure, Outcome};
use crate::progress::stop_on_ctrl_c;

#[derive(Debug, Args)]
pub(crate) struct SolveArgs {
    /// Files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    job: JobArgs,
    /// The algorithm; `bp algorithms` lists them
    #[arg(short, long, value_name = "NAME", default_value = "auto", help_heading = "Search")]
    algorithm: String,
    #[command(flatten)]
    search: SearchArgs,
    /// The form of standard output
    #[arg(short, long, default_value = "text", help_heading = "Output")]
    format: FormatArg,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatArg {
    Text,
    Json,
    Ron,
    Csv,
}

pub(crate) fn run(args: &SolveArgs) -> Result<Outcome, Failure> {
    let (job_options, stop) = (args.job.options()?, stop_on_ctrl_c());
    let format = match args.format {
        FormatArg::Text => OutputFormat::Text,
        FormatArg::Json => OutputFormat::Json,
        FormatArg::Ron => OutputFormat::Ron,
        FormatArg::Csv => OutputFormat::Csv,
    };
    let mut out = PlanWriter::new(io::stdout().lock(), format);
    let mut options = Options::new(&args.algorithm);
    options.settings.clone_from(&args.search.settings);
    let mut outcome = Outcome::Success;
    for path in &args.files {
        for job in args.job.read(path, &job_options)? {
            let (solution, elapsed) =
                args.search.solve(&job, options.clone(), args.search.seed, &stop)?;
            let plan = Plan::new(job, solution, &args.algorithm, elapsed).map_err(Failure::new)?;
            if plan.status() == Status::Incomplete {
                outcome = Outcome::Shortfall;
            }
            out.write(&plan)?;
        }
    }
    drop(out.finish()?);
    Ok(outcome)
}
