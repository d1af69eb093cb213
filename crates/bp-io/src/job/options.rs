//! What the user says about a job beside its file.

use bp_core::{Balance, Smooth};

use crate::{DecimalMark, InputFormat, Measure, Role, Stock, Unit};

/// The rules of a job and hints for reading it. Each one that is set overrides the file's own.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct JobOptions {
    /// The bins or sheets that are available.
    pub stock: Vec<Stock>,
    /// In 1D: use exactly this many bins, with loads as level as possible.
    pub bins: Option<u64>,
    /// In 1D: which end of the loads to level.
    pub smooth: Option<Smooth>,
    /// In 2D: pieces may be turned, unless their own row says otherwise.
    pub rotate: bool,
    /// In 2D: every cut runs from edge to edge.
    pub guillotine: bool,
    /// In 2D: guillotine cuts in at most this many stages.
    pub stages: Option<u32>,
    /// In 2D: which measure of imbalance to minimise.
    pub balance: Option<Balance>,
    /// The width of a cut. It lies between pieces only.
    pub kerf: Option<Measure>,
    /// What comes off each edge of the stock.
    pub trim: Option<Measure>,
    /// The most pieces in one bin.
    pub max_items: Option<u64>,
    /// The unit of numbers that have none.
    pub unit: Option<Unit>,
    /// Round the sizes of the pieces up to a multiple of this.
    pub round: Option<Measure>,
    /// How to read the likes of `1,200` and `1.200`.
    pub decimal: Option<DecimalMark>,
    /// The heading, or number from 1, of the column that plays a role. Empty means none.
    pub columns: Vec<(Role, String)>,
    /// Read only the instance or material of this name.
    pub instance: Option<String>,
    /// The worksheet to read, in a workbook that holds several lists.
    pub worksheet: Option<String>,
    /// The encoding of a text file, by its WHATWG label, in place of detection.
    pub encoding: Option<String>,
    /// The format of the file, in place of detection.
    pub format: Option<InputFormat>,
}

impl JobOptions {
    /// These rules, with a file's own where these say nothing.
    pub(crate) fn over(&self, file: Self, material: Option<&super::Material>) -> Self {
        let suits = |stock: &&Stock| stock.suits(material);
        let stock = if self.stock.is_empty() { &file.stock } else { &self.stock };
        Self {
            stock: stock.iter().filter(suits).cloned().collect(),
            bins: self.bins.or(file.bins),
            smooth: self.smooth.or(file.smooth),
            rotate: self.rotate || file.rotate,
            guillotine: self.guillotine || file.guillotine,
            stages: self.stages.or(file.stages),
            balance: self.balance.or(file.balance),
            kerf: self.kerf.or(file.kerf),
            trim: self.trim.or(file.trim),
            max_items: self.max_items.or(file.max_items),
            unit: self.unit,
            round: self.round,
            ..Self::default()
        }
    }

    /// The sides of all stock.
    pub(crate) fn stock_sides(&self) -> impl Iterator<Item = Measure> {
        self.stock.iter().flat_map(|stock| [Some(stock.width), stock.height]).flatten()
    }

    /// Every length among the rules.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = Measure> {
        self.stock_sides().chain(self.kerf).chain(self.trim).chain(self.round)
    }

    /// Gives `unit` to every length that has none.
    pub(crate) fn assume_unit(&mut self, unit: Option<Unit>) {
        let sides = self.stock.iter_mut().flat_map(|s| [Some(&mut s.width), s.height.as_mut()]);
        let others = [self.kerf.as_mut(), self.trim.as_mut(), self.round.as_mut()];
        sides.chain(others).flatten().for_each(|length| *length = length.or_in(unit));
    }
}
