//! Plans, jobs and leftovers out.

mod batches;
mod comparison;
mod csv;
mod emitter;
mod file;
mod format;
mod instance;
mod job;
mod leftovers;
mod record;
mod text;
mod writer;

pub use bp_draw::LabelSheet;
pub use comparison::{Comparison, Trial};
pub use file::OutputFile;
pub use format::OutputFormat;
pub use instance::write_instance;
pub use job::write_job;
pub use leftovers::Leftovers;
pub use writer::PlanWriter;
