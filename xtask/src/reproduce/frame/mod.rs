//! What every paper's page is made of.
//!
//! ```
//! use xtask::cells;
//! use xtask::reproduce::frame::{Experiment, Lab, Needs, Paper, Section, Verdict, solve};
//! use xtask::table::Table;
//!
//! fn table_1(lab: &Lab, section: &mut Section) -> anyhow::Result<()> {
//!     let cases = lab.benchmarks()?.folder("falkenauer-u")?;
//!     let options = bp_solve::Options::new("bfd");
//!     let runs = xtask::parallel::map("BFD", &cases, |case| solve(&case.instance, &options, 0, None))?;
//!     let bins: u64 = runs.iter().map(|run| run.bins()).sum();
//!     section.table(&Table::new(["set", "published", "ours"]).with_row(cells!["all", 15_214, bins]));
//!     section.verdict(Verdict::of(15_214, bins), "BFD has no random choice.");
//!     Ok(())
//! }
//!
//! let experiments = vec![Experiment::new("Table 1: BFD", Needs::Benchmarks, table_1)];
//! let paper = Paper { name: "author", title: "Author 2009", introduction: "...", experiments };
//! ```

mod changes;
mod lab;
mod paper;
mod plot;
mod results;
mod section;

pub use lab::{Lab, Run, published_csv, published_ron, solve};
pub use paper::{Experiment, Needs, Paper};
pub use plot::Plot;
pub use results::Results;
pub use section::{Section, Verdict};
