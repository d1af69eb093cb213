//! A job: an integer instance, and all that is needed to speak of it in the user's terms.

mod build;
mod grid;
mod material;
mod options;
mod parts;
mod stock;
mod units;

pub use options::JobOptions;
pub use stock::Stock;

pub(crate) use build::{Draft, build_jobs};
pub(crate) use material::Material;
pub(crate) use parts::{Names, Part, Parts};

use std::cmp::Ordering;

use bp_core::{Balance, Instance, Smooth};

use crate::number::Scale;

/// One packing problem from a file: an [`Instance`] with its name, labels, unit, kerf and trim.
///
/// In the instance every piece and bin has grown by one kerf, and every bin has lost its trim.
/// A [`Plan`](crate::Plan) undoes both.
#[derive(Debug, Clone)]
pub struct Job {
    pub(crate) name: String,
    pub(crate) material: Option<String>,
    pub(crate) instance: Instance,
    pub(crate) names: Names,
    pub(crate) scale: Scale,
    pub(crate) cost_scale: Scale,
    /// For each kind of stock, in ticks of `cost_scale`.
    pub(crate) costs: Vec<u64>,
    /// In ticks of `scale`, like the trim.
    pub(crate) kerf: u64,
    pub(crate) trim: u64,
    /// False where loads are levelled without a capacity.
    pub(crate) has_capacity: bool,
    /// Whether any stock has a price above 0, rather than a cost taken from its size.
    pub(crate) priced: bool,
    pub(crate) smooth: Option<Smooth>,
    pub(crate) balance: Option<Balance>,
    pub(crate) notes: Vec<String>,
}

/// A length, or a width and a height, in ticks.
pub(crate) type Extent = (u64, Option<u64>);

impl Job {
    /// The name that the file gives it, or else the file's stem, with the material if there are
    /// several.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a solver packs.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The label of an item of the [`instance`](Self::instance); empty if it has none.
    pub fn label(&self, item: usize) -> &str {
        self.names.label(item)
    }

    /// How the loads are to be levelled, if that was asked for.
    pub fn smooth(&self) -> Option<Smooth> {
        self.smooth
    }

    /// How the sheets are to be balanced, if that was asked for.
    pub fn balance(&self) -> Option<Balance> {
        self.balance
    }

    /// What the user should be told: the columns used, rows skipped, numbers rounded, units
    /// assumed. Notes on the whole file come with its first job.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn is_2d(&self) -> bool {
        matches!(self.instance, Instance::TwoD(_))
    }

    /// `bin` or `sheet`.
    pub(crate) fn bin_noun(&self) -> &'static str {
        if self.is_2d() { "sheet" } else { "bin" }
    }

    /// An item's label, safe to print, or else its index in the input.
    pub(crate) fn item_title(&self, item: usize) -> String {
        match self.label(item) {
            "" => format!("item {}", self.names.position(item)),
            label => crate::printable(label).into(),
        }
    }

    pub(crate) fn item_count(&self) -> usize {
        match &self.instance {
            Instance::OneD(instance) => instance.items().len(),
            Instance::TwoD(instance) => instance.items().len(),
        }
    }

    /// The item that has this index among the items of the whole file.
    pub(crate) fn item_at(&self, position: usize) -> Option<usize> {
        let mut candidates = 0..self.item_count().min(position.saturating_add(1));
        // In a file of one material the last candidate is the one.
        let mut guess = candidates.end.checked_sub(1)?;
        while !candidates.is_empty() {
            match self.names.position(guess).cmp(&position) {
                Ordering::Equal => return Some(guess),
                Ordering::Less => candidates.start = guess + 1,
                Ordering::Greater => candidates.end = guess,
            }
            guess = candidates.start.midpoint(candidates.end);
        }
        None
    }

    /// What it costs to use this many of each kind of stock, in ticks of the cost scale.
    pub(crate) fn cost(&self, used: &[u64]) -> u128 {
        let costs =
            self.costs.iter().zip(used).map(|(&cost, &used)| u128::from(cost) * u128::from(used));
        costs.fold(0, u128::saturating_add)
    }

    /// The size of an item without the kerf, and its quantity.
    pub(crate) fn item(&self, item: usize) -> (Extent, u64) {
        match &self.instance {
            Instance::OneD(instance) => {
                let item = instance.items()[item];
                ((item.size - self.kerf, None), item.count)
            }
            Instance::TwoD(instance) => {
                let item = instance.items()[item];
                ((item.width - self.kerf, Some(item.height - self.kerf)), item.count)
            }
        }
    }

    /// The kinds of stock, untrimmed.
    pub(crate) fn stock(&self) -> impl Iterator<Item = StockKind> {
        (0..).map_while(|index| self.stock_kind(index))
    }

    pub(crate) fn stock_kind(&self, index: usize) -> Option<StockKind> {
        let restore = |side: u64| side.saturating_sub(self.kerf) + 2 * self.trim;
        let cost = self.costs.get(index).copied().unwrap_or(0);
        Some(match &self.instance {
            Instance::OneD(instance) => {
                let kind = instance.stock().get(index)?;
                let extent = (restore(kind.capacity), None);
                StockKind { extent, quantity: kind.quantity, cost }
            }
            Instance::TwoD(instance) => {
                let kind = instance.stock().get(index)?;
                let extent = (restore(kind.width), Some(restore(kind.height)));
                StockKind { extent, quantity: kind.quantity, cost }
            }
        })
    }

    /// An extent in the user's unit and notation.
    pub(crate) fn size_text(&self, (width, height): Extent) -> String {
        self.scale.size(width, height)
    }
}

/// One kind of stock as it is bought.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StockKind {
    pub(crate) extent: Extent,
    pub(crate) quantity: Option<u64>,
    /// In ticks of the job's cost scale.
    pub(crate) cost: u64,
}
