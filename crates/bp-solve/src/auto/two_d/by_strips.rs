//! Among very many shapes, some are always about equally thick. Those make strips with almost no
//! waste, and putting the strips on sheets is a job of sizes.

use bp_core::internal::{AnyInstance, first_stage_axes, in_threads};
use bp_core::{
    Budget, Control, Cuts, Instance1d, Instance2d, Item1d, Packing2d, Placement, SolveError,
    lower_bound_1d,
};

use super::strip::{Shape, Strip, strips};
use crate::auto::one_d;

/// Strips along one axis of the sheet, and the job of sizes that they are.
struct Draft {
    axis: usize,
    strips: Vec<Strip>,
    sizes: Instance1d,
    /// The sheets that the strips need: at the least, and by best fit.
    sheets: [u64; 2],
}

/// A packing in two stages on the stock that is cheapest by area, if that may take fewer than
/// `to_beat` sheets.
pub(super) fn pack(
    instance: &Instance2d,
    to_beat: u64,
    control: &Control,
) -> Result<Option<Packing2d>, SolveError> {
    let is_plain = instance.resources().is_empty() && instance.max_items().is_none();
    let takes_all =
        |&stock: &usize| (0..instance.items().len()).all(|item| instance.fits(item, stock));
    let price = |&stock: &usize| {
        let sheet = &instance.stock()[stock];
        sheet.cost as f64 / sheet.area() as f64
    };
    let offers = (0..instance.stock().len()).filter(takes_all);
    let stock = offers.min_by(|a, b| price(a).total_cmp(&price(b)));
    let Some(stock) = stock.filter(|_| is_plain && instance.cuts() != Cuts::Staged(1)) else {
        return Ok(None);
    };
    let any_turns = instance.items().iter().any(|item| item.rotatable);
    let ways = [true, false].into_iter().take(1 + usize::from(any_turns));
    let ways =
        ways.flat_map(|thick| first_stage_axes(instance).iter().map(move |&axis| (axis, thick)));
    let drafts = in_threads(control.threads(), ways, |(axis, thick)| {
        Draft::new(instance, stock, axis, thick, control.budget())
    });
    // The search for sizes comes much nearer to its bound than best fit does.
    let promise = |draft: &Draft| 3 * draft.sheets[0] + draft.sheets[1];
    let hopeful = drafts.into_iter().flatten().filter(|draft| draft.sheets[0] < to_beat);
    let Some(draft) = hopeful.min_by_key(promise) else { return Ok(None) };
    let bins = one_d::pack_all(&draft.sizes, &control.clone().with_listener(|_| ()))?.packing;
    if instance.stock()[stock].quantity.is_some_and(|quantity| bins.bin_count() > quantity) {
        return Ok(None);
    }
    let mut packing = Packing2d::new();
    for pattern in bins.patterns() {
        let rows = pattern.contents().flat_map(|run| (0..run.count).map(move |_| run.item));
        packing.push(stock, pattern.count, draft.placements(rows));
    }
    Ok(Some(packing))
}

impl Draft {
    /// The strips follow each other along `axis`. Pieces that may turn lie across them if `thick`.
    fn new(
        instance: &Instance2d,
        stock: usize,
        axis: usize,
        thick: bool,
        budget: &Budget,
    ) -> Option<Self> {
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
        let by_best_fit = bp_heuristics::best_fit_decreasing(&sizes).ok()?.bin_count();
        Some(Self { axis, strips, sheets: [lower_bound_1d(&sizes), by_best_fit], sizes })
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
