//! A job in ticks, the whole steps of its scale, as readers, writers and drawings need it.

use std::cmp::Ordering;
use std::sync::Arc;

use bp_core::internal::AnyInstance;
use bp_core::limits::MAX_SIDE;
use bp_core::{Balance, Cuts, Instance, Smooth};

use crate::adjust::Adjustment;
use crate::material::Material;
use crate::names::Names;
use crate::number::{Ratio, Scale};
use crate::offcut::Threshold;
use crate::terms::{Gauge, Sets};
use crate::{Edges, Job, Size, Stock, Tape, Unit, Workshop, instance, printable};

/// What a [`Job`] holds.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub struct ScaledJob {
    pub name: String,
    pub material: Option<Material>,
    pub material_title: Option<String>,
    pub instance: Instance,
    pub names: Names,
    pub scale: Scale,
    pub cost_scale: Scale,
    /// For each kind of stock, in ticks of `cost_scale`. That of a roll is for one tick of length.
    pub costs: Vec<u64>,
    /// In ticks of `scale`, like the trim.
    pub kerf: u64,
    pub trim: Edges<u64>,
    pub(crate) adjustment: Adjustment,
    pub(crate) threshold: Option<Threshold>,
    /// False where loads are levelled without a capacity, or the bins have nothing but limits.
    pub has_capacity: bool,
    /// False where the items have nothing but their uses.
    pub has_sizes: bool,
    /// The stock as it was given, for rolls and under limits.
    pub listed_stock: Vec<Stock>,
    /// One for each resource of the instance.
    pub gauges: Vec<Gauge>,
    pub value_scale: Scale,
    pub together: Sets,
    pub apart: Sets,
    /// Whether any stock has a price above 0, rather than a cost taken from its size.
    pub priced: bool,
    /// The unit of the numbers that had none. The plan's unit may be another.
    pub bare_unit: Option<Unit>,
    pub smooth: Option<Smooth>,
    pub balance: Option<Balance>,
    pub workshop: Workshop,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// A length, or a width and a height, in ticks.
pub type Extent = (u64, Option<u64>);

/// Such as `10 mm off each edge`, or `10 mm left, 5 mm top`.
pub(crate) fn trim_text(trim: Edges<u64>, scale: &Scale, two_d: bool) -> String {
    if let Some(even) = even_trim(trim, two_d) {
        return format!("{} off each edge", scale.size(even, None));
    }
    let edges = trim.named().into_iter().filter(|&(_, ticks)| ticks > 0);
    let edges = edges.map(|(edge, ticks)| format!("{} {edge}", scale.size(ticks, None)));
    edges.collect::<Vec<_>>().join(", ")
}

fn even_trim(trim: Edges<u64>, two_d: bool) -> Option<u64> {
    let edges = &trim.named()[..if two_d { 4 } else { 2 }];
    edges.iter().all(|&(_, ticks)| ticks == trim.left).then_some(trim.left)
}

impl ScaledJob {
    pub fn of(job: &Job) -> &Self {
        &job.0
    }

    #[inline]
    pub fn label(&self, item: usize) -> &str {
        self.names.label(item)
    }

    /// The tape on each edge of a piece of `item`, as it lies.
    pub fn banding(&self, item: usize, rotated: bool) -> Edges<Option<&Tape>> {
        let Some(index) = self.names.banding_index(item) else { return Edges::default() };
        let banding = self.names.bandings()[index].each_ref().map(Option::as_ref);
        if rotated { banding.turned() } else { banding }
    }

    /// The size of an item in the list: without the allowance, and with its banding.
    pub fn listed_size(&self, item: usize) -> Extent {
        let ((width, height), Adjustment { allowance, taken_off }) =
            (self.item(item).0, &self.adjustment);
        let tapes = self.names.banding_index(item).map_or([0; 2], |index| taken_off[index]);
        (width + tapes[0] - allowance, height.map(|height| height + tapes[1] - allowance))
    }

    pub fn allowance(&self) -> u64 {
        self.adjustment.allowance
    }

    pub fn may_turn(&self, item: usize) -> bool {
        matches!(&self.instance, Instance::TwoD(instance) if instance.items()[item].rotatable)
    }

    pub fn is_guillotine(&self) -> bool {
        matches!(&self.instance, Instance::TwoD(instance) if instance.cuts() != Cuts::Free)
    }

    pub fn is_trimmed(&self) -> bool {
        self.trim != Edges::default()
    }

    /// The trim, if it is the same on every edge.
    pub fn even_trim(&self) -> Option<u64> {
        even_trim(self.trim, self.is_2d())
    }

    /// The kerf, the allowance and the trims that are not 0, by the names of their fields.
    pub fn lengths(&self) -> Vec<(&'static str, u64)> {
        let Edges { left, right, bottom, top } = self.trim;
        let mut lengths = vec![("kerf", self.kerf), ("allowance", self.allowance())];
        match self.even_trim() {
            Some(trim) => lengths.push(("trim", trim)),
            None => lengths.extend([
                ("trim_left", left),
                ("trim_right", right),
                ("trim_bottom", bottom),
                ("trim_top", top),
            ]),
        }
        lengths.retain(|&(_, ticks)| ticks > 0);
        lengths
    }

    pub fn trim_text(&self) -> String {
        trim_text(self.trim, &self.scale, self.is_2d())
    }

    /// What the trim leaves of stock of this size.
    pub fn trimmed(&self, (width, height): Extent) -> Extent {
        let Edges { left, right, bottom, top } = self.trim;
        (width - left - right, height.map(|height| height - bottom - top))
    }

    pub fn is_2d(&self) -> bool {
        matches!(self.instance, Instance::TwoD(_))
    }

    /// `bin`, `sheet` or `roll`.
    pub fn bin_noun(&self) -> &'static str {
        ["bin", "sheet", "roll"][usize::from(self.is_2d()) + usize::from(self.is_roll())]
    }

    /// The same at the start of a heading.
    pub fn bin_title(&self) -> String {
        self.bin_noun()[..1].to_uppercase() + &self.bin_noun()[1..]
    }

    /// Whether its bins are of some stock, rather than made up for levelling.
    pub fn has_stock(&self) -> bool {
        self.has_capacity || !self.has_sizes
    }

    /// What the stock list calls a kind of stock under limits; else empty.
    pub fn stock_label(&self, stock: usize) -> &str {
        self.listed_stock.get(stock).map_or("", |kind| &kind.label)
    }

    /// A kind of stock by all that it has of a label, a size and limits.
    pub fn stock_text(&self, stock: usize) -> String {
        let size = self.stock_kind(stock).filter(|_| self.has_capacity);
        let facts = size.map(|kind| self.size_text(kind.extent)).into_iter();
        let facts: Vec<_> =
            facts.chain([self.limits_text(stock)]).filter(|it| !it.is_empty()).collect();
        match printable(self.stock_label(stock)) {
            label if label.is_empty() => facts.join(", "),
            label => format!("{label} ({})", facts.join(", ")),
        }
    }

    /// An item's label, safe to print, or else its index in the input.
    pub fn item_title(&self, item: usize) -> String {
        self.names.title(item)
    }

    pub fn item_count(&self) -> usize {
        match &self.instance {
            Instance::OneD(instance) => instance.items().len(),
            Instance::TwoD(instance) => instance.items().len(),
        }
    }

    /// The item that has this index among the items of the whole file.
    pub fn item_at(&self, position: usize) -> Option<usize> {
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

    /// The size of an item without the kerf, and its quantity.
    #[inline]
    pub fn item(&self, item: usize) -> (Extent, u64) {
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
    pub fn stock(&self) -> impl Iterator<Item = StockKind> {
        (0..).map_while(|index| self.stock_kind(index))
    }

    pub fn stock_kind(&self, index: usize) -> Option<StockKind> {
        let (across, up) = (self.trim.left + self.trim.right, self.trim.bottom + self.trim.top);
        let restore = |side: u64, trims: u64| side.saturating_sub(self.kerf) + trims;
        let cost = self.costs.get(index).copied().unwrap_or(0);
        Some(match &self.instance {
            Instance::OneD(instance) => {
                let kind = instance.stock().get(index)?;
                let extent = (restore(kind.capacity, across), None);
                StockKind { extent, quantity: kind.quantity, cost }
            }
            Instance::TwoD(instance) => {
                let kind = instance.stock().get(index)?;
                let has_end = !instance.is_roll();
                let extent =
                    (restore(kind.width, across), has_end.then(|| restore(kind.height, up)));
                StockKind { extent, quantity: kind.quantity.filter(|_| has_end), cost }
            }
        })
    }

    pub fn size(&self, extent: Extent) -> Size {
        self.scale.size_of(extent)
    }

    /// The same sheets and pieces on a grid of `factor` steps to a tick, if that is within the limits.
    pub fn refined(&self, factor: u64) -> Option<Job> {
        let Instance::TwoD(instance) = &self.instance else { return None };
        let mut job = self.clone();
        let Edges { left, right, bottom, top } = &mut job.trim;
        let lengths = [left, right, bottom, top, &mut job.kerf, &mut job.adjustment.allowance];
        for length in lengths.into_iter().chain(job.adjustment.taken_off.iter_mut().flatten()) {
            *length = length.checked_mul(factor).filter(|&length| length <= MAX_SIDE)?;
        }
        let fine = instance::magnified(instance, factor);
        job.instance = fine.filter(|fine| fine.rules() == instance.rules())?.into();
        job.scale.tick = job.scale.tick.over(Ratio::whole(factor.into()))?;
        if instance.is_roll() {
            job.cost_scale.tick = job.cost_scale.tick.over(Ratio::whole(factor.into()))?;
        }
        job.threshold = Threshold::new(&job, job.workshop.min_offcut).ok()?;
        Some(Job(Arc::new(job)))
    }

    /// An extent in the user's unit and notation.
    pub fn size_text(&self, (width, height): Extent) -> String {
        self.scale.size(width, height)
    }
}

/// One kind of stock as it is bought.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct StockKind {
    /// A roll has only its width.
    pub extent: Extent,
    pub quantity: Option<u64>,
    /// In ticks of the job's cost scale.
    pub cost: u64,
}
