//! From a job to a plan: the call that every front door makes.

use bp_core::{Control, Prefer, SolveError};
use bp_job::internal::ScaledJob;
use bp_job::{Job, Plan};
use web_time::Instant;

use crate::{Options, prefer, solve};

/// Packs `job` with the algorithm that `options` name, and returns the checked plan.
///
/// The job says what to aim for beyond the fewest bins, unless `options` do. Where neither names
/// a preference, `auto` gives a guillotine plan [those of a panel saw](Options::GUILLOTINE_PREFERENCES).
/// Pieces that find no place are [left out](Plan::left_out), which is no error.
pub fn plan(job: &Job, options: &Options, control: &Control) -> Result<Plan, SolveError> {
    let job = job.clone().with_aims(options.smooth, options.balance);
    let prefer = preferences(&job, options).to_vec();
    let options =
        Options { smooth: job.smooth(), balance: job.balance(), prefer, ..options.clone() };
    let start = Instant::now();
    let solution = solve(job.instance(), &options, control)?;
    Ok(Plan::of_checked(job, solution, options.algorithm, start.elapsed())?)
}

fn preferences<'a>(job: &'a Job, options: &'a Options) -> &'a [Prefer] {
    // A paper's method is shown as it is, and balancing moves every piece.
    let is_for_a_saw = ScaledJob::of(job).is_guillotine()
        && options.algorithm == "auto"
        && job.balance().is_none()
        && prefer::suit(job.instance());
    match (&options.prefer[..], job.prefer()) {
        ([], Some(own)) => own,
        ([], None) if is_for_a_saw => Options::GUILLOTINE_PREFERENCES,
        (given, _) => given,
    }
}
