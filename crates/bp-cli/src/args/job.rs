//! The flags that describe a job. `solve`, `check` and `compare` share them.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use bp_core::{Balance, Smooth};
use bp_io::{DecimalMark, InputFormat, Job, JobOptions, Measure, ReadError, Role, Stock, Unit};
use clap::{Args, ValueEnum, value_parser};

use super::search::setting;
use crate::inputs::is_stdin;
use crate::outcome::tell;

const STOCK: &str = "Bins and stock (lengths take units: 6m, 96in, 1/8in)";
const RULES: &str = "Rules";
const SHEETS: &str = "Rules for sheets";
const READING: &str = "Reading the file";

#[derive(Debug, Args)]
pub(crate) struct JobArgs {
    /// The size of a bin or bar
    #[arg(short, long, value_name = "C", help_heading = STOCK, allow_negative_numbers = true, conflicts_with = "sheet")]
    capacity: Option<Measure>,
    /// The size of a sheet, such as 2440x1220
    #[arg(short, long, value_name = "WxH", help_heading = STOCK, value_parser = sheet)]
    sheet: Option<Stock>,
    /// One of several kinds of stock; repeat it, and the total cost is minimised
    ///
    /// SIZE is C or WxH. An empty QTY is unlimited, and COST defaults to the length or area.
    /// `--stock 6000::42 --stock 2350:1:0` is bars at 42 each, and one free offcut.
    #[arg(long, value_name = "SIZE[:QTY[:COST]]", help_heading = STOCK)]
    stock: Vec<Stock>,
    /// A list of stock: a size, and optionally quantity, cost, material and thickness
    #[arg(long, value_name = "FILE", help_heading = STOCK)]
    pub(crate) stock_file: Vec<PathBuf>,
    /// Use exactly K bins, with loads as level as possible; a capacity is optional
    #[arg(short, long, value_name = "K", help_heading = STOCK, value_parser = value_parser!(u64).range(1..))]
    bins: Option<u64>,

    /// The width of a cut; it lies between pieces only
    #[arg(short, long, value_name = "K", help_heading = RULES, allow_negative_numbers = true)]
    kerf: Option<Measure>,
    /// What comes off each edge of the stock
    #[arg(long, value_name = "T", help_heading = RULES, allow_negative_numbers = true)]
    trim: Option<Measure>,
    /// The most pieces in one bin
    #[arg(long, value_name = "N", help_heading = RULES, value_parser = value_parser!(u64).range(1..))]
    max_items: Option<u64>,
    /// Level the loads once the bins are fewest; with --bins, which end to level
    #[arg(long, value_name = "END", help_heading = RULES)]
    smooth: Option<SmoothArg>,

    /// Let pieces turn by a quarter; a rotation or grain column overrides this
    #[arg(short, long, help_heading = SHEETS)]
    rotate: bool,
    /// Make every cut run from edge to edge, as on a panel saw
    #[arg(short, long, help_heading = SHEETS)]
    guillotine: bool,
    /// Guillotine cuts in at most N stages; trimming a piece is not a stage
    #[arg(long, value_name = "N", help_heading = SHEETS, value_parser = value_parser!(u32).range(1..))]
    stages: Option<u32>,
    /// Centre each sheet's load, once the sheets are fewest
    #[arg(long, value_name = "SCORE", help_heading = SHEETS, num_args = 0..=1, require_equals = true, default_missing_value = "centre")]
    balance: Option<BalanceArg>,

    /// Take only this instance or material of a file that holds several
    #[arg(long, value_name = "NAME", help_heading = READING)]
    instance: Option<String>,
    /// Say which column plays a role, by heading or number; repeatable
    ///
    /// The roles are label, size, width, height, quantity, material, thickness, rotate, grain,
    /// weight and enabled. An empty NAME ignores the role: `--column material=` makes one job of
    /// all materials.
    #[arg(long, value_name = "ROLE=NAME", help_heading = READING, value_parser = column)]
    column: Vec<(Role, String)>,
    /// The worksheet to read, in a workbook with several lists
    #[arg(long, value_name = "NAME", help_heading = READING)]
    worksheet: Option<String>,
    /// Do not detect the format: csv, list, ron, json, bpp, csp, or-library or 2bp
    #[arg(long, value_name = "FORMAT", help_heading = READING)]
    input_format: Option<InputFormat>,
    /// The encoding of text that is not UTF-8, UTF-16 or Windows-1252, such as windows-1251
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
    /// The unit of numbers that have none, such as mm or in
    #[arg(long, help_heading = READING)]
    unit: Option<Unit>,
    /// Whether 1,200 has a decimal `comma`, or 1.200 a decimal `point`
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<DecimalMark>,
    /// Round the sizes of the pieces up to a multiple of STEP
    #[arg(long, value_name = "STEP", help_heading = READING)]
    round: Option<Measure>,
    /// Do not say which columns were used, or what was skipped, rounded or assumed
    #[arg(short, long, help_heading = READING)]
    quiet: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum SmoothArg {
    /// Make the fullest bin as empty as possible
    Minimax,
    /// Make the emptiest bin as full as possible
    Maximin,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum BalanceArg {
    /// The distance from the centre of mass to the centre of the sheet
    #[value(alias = "center")]
    Centre,
    /// The signed sum of distances of Beyaz (2015)
    SignedDistance,
}

impl JobArgs {
    pub(crate) fn options(&self) -> Result<JobOptions, ReadError> {
        let mut options = JobOptions::default();
        options.stock.extend(self.capacity.map(Stock::bin));
        options.stock.extend(self.sheet.iter().chain(&self.stock).cloned());
        options.bins = self.bins;
        options.kerf = self.kerf;
        options.trim = self.trim;
        options.max_items = self.max_items;
        options.smooth = self.smooth.map(|smooth| match smooth {
            SmoothArg::Minimax => Smooth::Minimax,
            SmoothArg::Maximin => Smooth::Maximin,
        });
        options.rotate = self.rotate;
        options.guillotine = self.guillotine;
        options.stages = self.stages;
        options.balance = self.balance.map(|balance| match balance {
            BalanceArg::Centre => Balance::Centre,
            BalanceArg::SignedDistance => Balance::SignedDistance,
        });
        options.instance = self.instance.clone();
        options.unit = self.unit;
        options.decimal = self.decimal;
        options.round = self.round;
        options.columns.clone_from(&self.column);
        options.worksheet.clone_from(&self.worksheet);
        options.encoding.clone_from(&self.encoding);
        options.format = self.input_format;
        for path in &self.stock_file {
            self.tell_notes(path, &options.add_stock_file(path)?);
        }
        Ok(options)
    }

    /// Reads the jobs of a file, or of standard input for `-`, and passes on their notes.
    pub(crate) fn read(&self, path: &Path, options: &JobOptions) -> Result<Vec<Job>, ReadError> {
        let jobs = if is_stdin(path) {
            bp_io::read(io::stdin().lock(), "stdin", options)
        } else {
            bp_io::read_file(path, options)
        }?;
        tracing::debug!(?path, jobs = jobs.len(), "read");
        self.tell_notes(path, jobs.iter().flat_map(Job::notes));
        Ok(jobs)
    }

    fn tell_notes<'a>(&self, path: &Path, notes: impl IntoIterator<Item = &'a String>) {
        let name = if is_stdin(path) { Path::new("stdin") } else { path };
        let mut told = HashSet::new();
        for note in notes.into_iter().filter(|note| !self.quiet && told.insert(*note)) {
            tell("note", format_args!("{}: {note}", name.display()));
        }
    }
}

fn column(text: &str) -> Result<(Role, String), String> {
    let (role, name) = setting(text)?;
    Ok((role.parse::<Role>().map_err(|error| error.to_string())?, name))
}

fn sheet(text: &str) -> Result<Stock, String> {
    match text.parse::<Stock>() {
        Ok(stock) if stock.is_sheet() => Ok(stock),
        Ok(_) => Err("a sheet is a width and a height, such as 2440x1220".into()),
        Err(error) => Err(error.to_string()),
    }
}
