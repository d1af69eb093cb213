//! Among very many shapes, some are always about equally thick. Those make strips with almost no
//! waste, and putting the strips on sheets is a job of sizes.

use bp_core::internal::{AnyInstance, first_stage_axes, in_threads};
use bp_core::{
    Budget, Control, Cuts, Instance1d, Instance2d, Item1d, Packing1d, Packing2d, Placement,
    SolveError, lower_bound_1d,
};

use super::strip::{Shape, Strip, strips};
use crate::auto::one_d;

const SAMPLE: usize = 4000;

/// Strips along one axis of the sheet, and the job of sizes that they are.
struct Draft {
    stock: usize,
    axis: usize,
    strips: Vec<Strip>,
    sizes: Instance1d,
    least_sheets: u64,
    by_best_fit: Packing1d,
}

/// The stock that is cheapest by area and takes every piece, if strips keep the rules.
fn stock_for(instance: &Instance2d) -> Option<usize> {
    let is_plain = instance.resources().is_empty() && instance.max_items().is_none();
    (is_plain && instance.cuts() != Cuts::Staged(1)).then_some(())?;
    let takes_all =
        |&stock: &usize| (0..instance.items().len()).all(|item| instance.fits(item, stock));
    let price = |&stock: &usize| {
        let sheet = &instance.stock()[stock];
        sheet.cost as f64 / sheet.area() as f64
    };
    (0..instance.stock().len()).filter(takes_all).min_by(|a, b| price(a).total_cmp(&price(b)))
}

/// Each axis along which strips may follow each other, and whether pieces that may turn lie across them.
fn ways(instance: &Instance2d) -> impl Iterator<Item = (usize, bool)> {
    let any_turns = instance.items().iter().any(|item| item.rotatable);
    let thick = [false, true].into_iter().take(1 + usize::from(any_turns));
    thick.flat_map(|thick| first_stage_axes(instance).iter().map(move |&axis| (axis, thick)))
}

/// The kind of strips that is best on a sample of the items, by best fit.
pub(super) fn first_packing(instance: &Instance2d) -> Option<Packing2d> {
    let (stock, unlimited) = (stock_for(instance)?, &Budget::unlimited());
    let sample = instance.items().iter().step_by(instance.items().len().div_ceil(SAMPLE)).copied();
    let sample = instance.with_items(sample.collect()).ok()?;
    let trials = ways(instance)
        .filter_map(|way| Some((Draft::new(&sample, stock, way, unlimited)?.promise(), way)));
    let draft = Draft::new(instance, stock, trials.min()?.1, unlimited)?;
    draft.packing(instance, &draft.by_best_fit)
}

/// A packing in two stages, if that may take fewer than `to_beat` sheets.
pub(super) fn pack(
    instance: &Instance2d,
    to_beat: u64,
    control: &Control,
) -> Result<Option<Packing2d>, SolveError> {
    let Some(stock) = stock_for(instance) else { return Ok(None) };
    let drafts = in_threads(control.threads(), ways(instance), |way| {
        Draft::new(instance, stock, way, control.budget())
    });
    let hopeful = drafts.into_iter().flatten().filter(|draft| draft.least_sheets < to_beat);
    let Some(draft) = hopeful.min_by_key(Draft::promise) else { return Ok(None) };
    let bins = one_d::pack_all(&draft.sizes, &control.clone().with_listener(|_| ()))?.packing;
    Ok(draft.packing(instance, &bins))
}

impl Draft {
    /// The strips follow each other along `axis`. Pieces that may turn lie across them if `thick`.
    fn new(
        instance: &Instance2d,
        stock: usize,
        (axis, thick): (usize, bool),
        budget: &Budget,
    ) -> Option<Self> {
        (!budget.is_interrupted()).then_some(())?;
        let sheet = &instance.stock()[stock];
        let room = [sheet.width, sheet.height];
        let shapes = instance.items().iter().enumerate().map(|(index, item)| {
            let sides = [item.width, item.height];
            let way = |rotated: bool| {
                let across = axis ^ usize::from(rotated);
                Shape { item: index, thickness: sides[across], length: sides[across ^ 1], rotated }
            };
            let ways = [way(false), way(item.rotatable)].into_iter();
            let ways =
                ways.filter(|way| way.thickness <= room[axis] && way.length <= room[axis ^ 1]);
            Some((
                ways.max_by_key(|way| if thick { way.thickness } else { way.length })?,
                item.count,
            ))
        });
        let strips = strips(shapes.collect::<Option<_>>()?, room[axis ^ 1], budget)?;
        let items = strips.iter().map(|strip| Item1d::new(strip.thickness(), strip.count));
        let sizes = Instance1d::new(room[axis], items.collect()).ok()?;
        let by_best_fit = bp_heuristics::best_fit_decreasing(&sizes).ok()?;
        Some(Self { stock, axis, strips, least_sheets: lower_bound_1d(&sizes), by_best_fit, sizes })
    }

    /// Less is better. The search for sizes comes much nearer to its bound than best fit does.
    fn promise(&self) -> u64 {
        3 * self.least_sheets + self.by_best_fit.bin_count()
    }

    /// The `bins` of its sizes as sheets, if there are so many in stock.
    fn packing(&self, instance: &Instance2d, bins: &Packing1d) -> Option<Packing2d> {
        let quantity = instance.stock()[self.stock].quantity;
        quantity.is_none_or(|quantity| bins.bin_count() <= quantity).then_some(())?;
        let mut packing = Packing2d::new();
        for pattern in bins.patterns() {
            let rows = pattern.contents().flat_map(|run| (0..run.count).map(move |_| run.item));
            packing.push(self.stock, pattern.count, self.placements(rows));
        }
        Some(packing)
    }

    /// The pieces of a sheet that holds the strips with these indices.
    fn placements(&self, rows: impl Iterator<Item = usize>) -> Vec<Placement> {
        let oriented =
            |across, along| if self.axis == 0 { (across, along) } else { (along, across) };
        let (mut placements, mut across) = (Vec::new(), 0);
        for strip in rows.map(|index| &self.strips[index]) {
            let mut along = 0;
            for &Shape { item, thickness, length, rotated } in &strip.pieces {
                let ((x, y), (width, height)) =
                    (oriented(across, along), oriented(thickness, length));
                placements.push(Placement { item, x, y, width, height, rotated });
                along += length;
            }
            across += strip.thickness();
        }
        placements
    }
}
