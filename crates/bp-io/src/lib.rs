//! Part lists and benchmark files in; cutting plans and drawings out.
//!
//! A file is read into [`Job`]s. Each holds an integer instance for any solver, and remembers the
//! labels, unit, kerf and trim. With a solution it becomes a [`Plan`], which speaks the user's
//! terms again.

mod check;
mod draw;
mod error;
mod job;
pub mod limits;
mod number;
mod plan;
mod read;
mod text;
mod write;

pub use bp_core as model;
pub use check::{PlanFile, Verdict};
pub use draw::MinOffcut;
pub use error::ReadError;
pub use job::{Job, JobOptions, Stock};
pub use number::{DecimalMark, Measure, Unit};
pub use plan::{Plan, Status};
pub use read::{InputFormat, Role, read, read_file};
pub use text::printable;
pub use write::{Comparison, OutputFile, OutputFormat, PlanWriter, Trial, write_instance};

/// The `format` number of the jobs and plans that this version writes, and the newest it reads.
pub const FORMAT_VERSION: u64 = 1;
