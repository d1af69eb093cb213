//! Plans out: text, JSON, RON and CSV.

mod csv;
mod record;
mod text;

use std::io::{self, BufWriter, Write};

use crate::{Plan, Status};
use record::Syntax;

/// A form in which plans are written one after another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// For people.
    Text,
    /// One line of JSON for each plan.
    Json,
    /// One line of RON for each plan, with the fields of the JSON.
    Ron,
    /// One table of all pieces.
    Csv,
}

/// Writes plans to a stream, and flushes each as it comes.
#[derive(Debug)]
pub struct PlanWriter<W: Write> {
    out: BufWriter<W>,
    format: OutputFormat,
    table: Option<csv::Table>,
    plans: u64,
    bins: u64,
    proved: u64,
}

impl<W: Write> PlanWriter<W> {
    /// A writer that has written nothing yet. It buffers `out` itself.
    pub fn new(out: W, format: OutputFormat) -> Self {
        let out = BufWriter::with_capacity(1 << 16, out);
        Self { out, format, table: None, plans: 0, bins: 0, proved: 0 }
    }

    /// Writes one plan.
    pub fn write(&mut self, plan: &Plan) -> io::Result<()> {
        let out = &mut self.out;
        match self.format {
            OutputFormat::Text => {
                out.write_all(if self.plans > 0 { b"\n" } else { b"" })?;
                text::write_plan(plan, out)
            }
            OutputFormat::Json => record::write_plan(plan, Syntax::Json, out),
            OutputFormat::Ron => record::write_plan(plan, Syntax::Ron, out),
            OutputFormat::Csv => csv::Table::write_plan(&mut self.table, plan, out),
        }?;
        self.plans += 1;
        self.bins = self.bins.saturating_add(plan.bin_count());
        self.proved += u64::from(plan.status() == Status::Optimal);
        out.flush()
    }

    /// Ends the output, with a total if it is text about several plans, and returns the stream.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == OutputFormat::Text && self.plans > 1 {
            text::write_total(self.plans, self.bins, self.proved, &mut self.out)?;
        }
        self.out.into_inner().map_err(io::IntoInnerError::into_error)
    }
}
