//! From what a reader found to a job: rules are merged, lengths scaled, kerf and trim applied.

use bp_core::{
    Cuts, Instance, Instance1d, Instance2d, InstanceError, Item1d, Item2d, Stock1d, Stock2d,
};

use super::{Extent, Job, JobOptions, Material, Parts, grid, units};
use crate::error::refuse;
use crate::number::{Ratio, Scale};
use crate::text::excerpt;
use crate::{Measure, ReadError, Stock, Unit};

/// The most kinds of stock over all jobs of a file, since each job holds a copy of its own.
const MAX_STOCK_COPIES: usize = 1_000_000;

/// One job as a reader found it.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub(crate) name: String,
    pub(crate) material: Option<Material>,
    pub(crate) parts: Parts,
    /// The rules that the file itself states.
    pub(crate) rules: JobOptions,
    pub(crate) notes: Vec<String>,
}

impl Draft {
    pub(crate) fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    fn is_called(&self, name: &str) -> bool {
        self.name == name
            || self.material.as_ref().is_some_and(|material| {
                material.name.eq_ignore_ascii_case(name) || material.title() == name
            })
    }
}

/// The jobs of one file that `options` select.
pub(crate) fn build_jobs(
    mut drafts: Vec<Draft>,
    options: &JobOptions,
) -> Result<Vec<Job>, ReadError> {
    let file_units = units::distinct(drafts.iter().flat_map(|draft| draft.parts.units()));
    if let Some(wanted) = &options.instance {
        let names: Vec<String> = drafts.iter().take(5).map(|draft| excerpt(&draft.name)).collect();
        let more = if drafts.len() > names.len() { " and more" } else { "" };
        let notes = drafts.first_mut().map(|first| std::mem::take(&mut first.notes));
        drafts.retain(|draft| draft.is_called(wanted));
        let Some(first) = drafts.first_mut() else {
            refuse!("there is no instance `{wanted}`; the file holds {}{more}", names.join(", "));
        };
        first.notes.extend(notes.unwrap_or_default());
    }
    if drafts.len().saturating_mul(options.stock.len()) > MAX_STOCK_COPIES {
        refuse!("jobs times kinds of stock can be at most {MAX_STOCK_COPIES}; split the file");
    }
    drafts.into_iter().map(|draft| build(draft, options, &file_units)).collect()
}

fn build(draft: Draft, options: &JobOptions, file_units: &[Unit]) -> Result<Job, ReadError> {
    let Draft { name, material, mut parts, rules: file_rules, mut notes } = draft;
    let had_stock = !(options.stock.is_empty() && file_rules.stock.is_empty());
    if !options.stock.is_empty() && !file_rules.stock.is_empty() {
        notes.push("the stock given in the options replaces the file's own".into());
    }
    let mut rules = options.over(file_rules, material.as_ref());
    let material = material.map(|material| material.title()).filter(|title| !title.is_empty());
    if had_stock && rules.stock.is_empty() {
        let subject = material.map_or("this job".into(), |title| format!("`{title}`"));
        refuse!("there is no stock for {subject}; add some, or pick a material with --instance");
    }
    if parts.len() == 0 {
        parts.two_d = rules.stock.iter().any(Stock::is_sheet);
    }
    refuse_mismatch(&rules, parts.two_d)?;
    let unit = units::settle(&mut parts, &mut rules, file_units, &mut notes)?;
    notes.extend(rules.round.map(|step| format!("sizes are rounded up to a multiple of {step}")));
    let priced = rules.stock.iter().any(|kind| kind.cost.is_some_and(|cost| cost != Ratio::ZERO));
    if priced && rules.stock.iter().any(|kind| kind.cost.is_none()) {
        notes.push("some stock has no cost, and costs its length or area beside the prices".into());
    }
    let (scale, sizes) = grid::scale_lengths(&mut parts, &rules, unit)?;
    let (cost_scale, costs) = grid::scale_costs(&rules.stock, unit)?;
    let [kerf, trim] = [rules.kerf, rules.trim].map(|length| ticks(&scale, length).unwrap_or(0));
    let usable = |stock: &Stock| usable_extent(stock, &scale, kerf, trim);
    let extents = rules.stock.iter().map(usable).collect::<Result<Vec<_>, _>>()?;
    let stock = extents.into_iter().zip(&rules.stock).zip(&costs);
    let stock = stock.map(|((extent, kind), &cost)| (extent, kind.quantity, cost));
    let instance = if parts.two_d {
        instance_2d(&parts, &sizes, kerf, stock, &rules).map(Instance::from)
    } else {
        instance_1d(&parts, &sizes, kerf, stock, &rules).map(Instance::from)
    };
    parts.names.shrink();
    Ok(Job {
        name,
        material,
        instance: instance.map_err(ReadError::new)?,
        names: parts.names,
        scale,
        cost_scale,
        costs,
        kerf,
        trim,
        has_capacity: !rules.stock.is_empty(),
        priced,
        smooth: rules.smooth,
        balance: rules.balance,
        notes,
    })
}

/// Refuses rules that do not suit the dimension of the pieces, or each other.
fn refuse_mismatch(rules: &JobOptions, two_d: bool) -> Result<(), ReadError> {
    let (pieces, size_flag) =
        if two_d { ("a width and a height", "--sheet WxH") } else { ("one size", "--capacity C") };
    if rules.stock.iter().any(|stock| stock.is_sheet() != two_d) {
        refuse!("the pieces have {pieces}, and the stock must too; give {size_flag}");
    }
    let flags = [
        ("--bins", false, rules.bins.is_some()),
        ("--smooth", false, rules.smooth.is_some()),
        ("--rotate", true, rules.rotate),
        ("--guillotine", true, rules.guillotine),
        ("--stages", true, rules.stages.is_some()),
        ("--balance", true, rules.balance.is_some()),
    ];
    if let Some((flag, ..)) = flags.iter().find(|&&(_, for_2d, given)| given && for_2d != two_d) {
        refuse!("{flag} does not apply to pieces that have {pieces}; leave it out");
    }
    match (&rules.stock[..], rules.bins) {
        ([], None) if two_d => refuse!("no sheet size is given; add --sheet WxH or --stock"),
        ([], None) => refuse!("no bin size is given; add --capacity C, --stock or --bins K"),
        ([], _) if rules.trim.is_some() => refuse!("--trim needs a capacity to come off"),
        ([_, _, ..] | [Stock { quantity: Some(_), .. }], Some(_)) => {
            refuse!("--bins takes one bin size without a quantity; use --capacity")
        }
        _ => Ok(()),
    }
}

fn ticks(scale: &Scale, length: Option<Measure>) -> Option<u64> {
    scale.ticks(length?)?.to_u64()
}

/// The stock without its trim, grown by one kerf.
fn usable_extent(stock: &Stock, scale: &Scale, kerf: u64, trim: u64) -> Result<Extent, ReadError> {
    let (width, height) =
        (ticks(scale, Some(stock.width)).unwrap_or(0), ticks(scale, stock.height));
    let (shortest, size) = (width.min(height.unwrap_or(width)), scale.size(width, height));
    if shortest == 0 {
        refuse!("stock of {size} holds nothing; its size must be above 0");
    }
    if shortest <= 2 * trim {
        let trim = scale.size(trim, None);
        refuse!("a trim of {trim} off each edge leaves nothing of the stock of {size}; use less");
    }
    let usable = |side: u64| side - 2 * trim + kerf;
    Ok((usable(width), height.map(usable)))
}

fn instance_1d(
    parts: &Parts,
    sizes: &[u64],
    kerf: u64,
    stock: impl Iterator<Item = (Extent, Option<u64>, u64)>,
    rules: &JobOptions,
) -> Result<Instance1d, InstanceError> {
    let item =
        |(row, size): (usize, &u64)| Item1d::new(size + kerf, parts.extra_pieces.get(row) + 1);
    let items = sizes.iter().enumerate().map(item).collect();
    let mut stock = stock.map(|((capacity, _), quantity, cost)| {
        let kind = Stock1d::new(capacity).with_cost(cost);
        quantity.map_or(kind, |quantity| kind.with_quantity(quantity))
    });
    let instance = match rules.bins {
        Some(bins) => Instance1d::levelling(bins, stock.next().map(|kind| kind.capacity), items),
        None => Instance1d::from_stock(stock.collect(), items),
    }?;
    match rules.max_items {
        Some(limit) => instance.with_max_items(limit),
        None => Ok(instance),
    }
}

fn instance_2d(
    parts: &Parts,
    sides: &[u64],
    kerf: u64,
    stock: impl Iterator<Item = (Extent, Option<u64>, u64)>,
    rules: &JobOptions,
) -> Result<Instance2d, InstanceError> {
    let items = sides.chunks_exact(2).enumerate().map(|(row, sides)| {
        Item2d::new(sides[0] + kerf, sides[1] + kerf, parts.extra_pieces.get(row) + 1)
            .with_rotation(parts.rotate.get(row).unwrap_or(rules.rotate))
            .with_weight(parts.weights.get(row).unwrap_or(1.0))
    });
    let stock = stock.map(|((width, height), quantity, cost)| {
        let kind = Stock2d::new(width, height.unwrap_or(0)).with_cost(cost);
        quantity.map_or(kind, |quantity| kind.with_quantity(quantity))
    });
    let unstaged = if rules.guillotine { Cuts::Guillotine } else { Cuts::Free };
    let instance = Instance2d::from_stock(stock.collect(), items.collect())?
        .with_cuts(rules.stages.map_or(unstaged, Cuts::Staged))?;
    match rules.max_items {
        Some(limit) => instance.with_max_items(limit),
        None => Ok(instance),
    }
}
