//! Reads a file, and tells what was understood.

use std::time::Duration;

use bp_io::model::{Instance, Packing, Packing1d, Packing2d, Pieces, Solution};
use bp_io::{Job, JobOptions, OutputFormat, Plan, PlanWriter};

/// `stock` is as `--stock` takes it, or empty.
pub(crate) fn options(stock: &str) -> JobOptions {
    let mut options = JobOptions::default();
    options.stock.extend((!stock.is_empty()).then(|| stock.parse().unwrap()));
    options
}

pub(crate) fn jobs(file: impl AsRef<[u8]>, stock: &str) -> Vec<Job> {
    bp_io::read(file.as_ref(), "parts", &options(stock)).unwrap_or_else(|error| panic!("{error}"))
}

pub(crate) fn refusal(file: impl AsRef<[u8]>, stock: &str) -> String {
    match bp_io::read(file.as_ref(), "parts", &options(stock)) {
        Ok(jobs) => format!("accepted as {}", items(&jobs)),
        Err(error) => error.to_string(),
    }
}

/// Each item as `label count size`, with `; ` between items and ` | ` between jobs.
pub(crate) fn items(jobs: &[Job]) -> String {
    jobs.iter().map(items_of).collect::<Vec<_>>().join(" | ")
}

/// A plan that leaves everything out lists every item in the user's numbers.
fn items_of(job: &Job) -> String {
    let (packing, columns) = match job.instance() {
        Instance::OneD(instance) => {
            let mut packing = Packing1d::new();
            let items = instance.items().iter().enumerate();
            items.for_each(|(index, item)| packing.leave_out(Pieces::new(index, item.count)));
            (Packing::OneD(packing), 5..8)
        }
        Instance::TwoD(instance) => {
            let mut packing = Packing2d::new();
            let items = instance.items().iter().enumerate();
            items.for_each(|(index, item)| packing.leave_out(Pieces::new(index, item.count)));
            (Packing::TwoD(packing), 6..10)
        }
    };
    let plan = Plan::new(job.clone(), Solution::new(packing, 0, false), "none", Duration::ZERO);
    let mut writer = PlanWriter::new(Vec::new(), OutputFormat::Csv);
    writer.write(&plan.unwrap()).unwrap();
    let table = String::from_utf8(writer.finish().unwrap()).unwrap();
    let separator = if table.starts_with("job;") { ';' } else { ',' };
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(separator).collect();
        cells[columns.clone()].join(" ").trim().replace(',', ".")
    };
    table.lines().skip(1).map(row).collect::<Vec<_>>().join("; ")
}
