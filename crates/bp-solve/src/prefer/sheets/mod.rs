//! The preferences in two dimensions.

mod draft;
mod geometry;
mod layout;
mod moves;
mod refill;
mod regroup;
mod stages;

use std::cmp::Reverse;

use bp_core::internal::{Cutting, Pass};
use bp_core::{Axis, Control, Cuts, Instance2d, Packing2d, Pattern2d, Prefer, SolveError};
use rand::SeedableRng;

use super::lot::Lot;
use super::meter::{self, Meter};
use super::score::{Measure, Score};
use super::{Random, passes};
use draft::Draft;
use layout::Layout;
use moves::SheetMoves;

/// The stages of a sheet that guillotine cuts do not take apart.
const INTERLOCKED: u32 = u32::MAX;
/// The most pieces, on distinct sheets, that are tidied.
const MAX_PLACEMENTS: u64 = 200_000;
/// The passes that load, measure and store what is tidied, and those that hand over the whole plan.
const TIDYING: f64 = 50.0;
const HAND_OVER: f64 = 8.0;
/// An iteration of `auto` is worth this much work.
const WORK_PER_ITERATION: u64 = 3000;
/// The work for a plan, times the square of its pieces, and the most for any.
const WORK: u64 = 100_000;
const MAX_WORK: u64 = 500_000_000;
const MAX_WORK_FOR_PATTERNS: u64 = 1_500_000_000;
/// The share of the time for finding a plan of fewer stages.
const STAGES_SHARE: f64 = 0.6;

/// The instance, as far as the searches need it.
#[derive(Clone, Copy)]
struct Rules<'a> {
    instance: &'a Instance2d,
    first_cut: Option<Axis>,
    /// The most stages that a layout may be given.
    stages: u32,
    max_items: u64,
    largest_sheet: f64,
}

impl<'a> Rules<'a> {
    fn new(instance: &'a Instance2d) -> Self {
        let largest_sheet = instance.stock().iter().map(|sheet| sheet.area()).max().unwrap_or(1);
        Self {
            instance,
            first_cut: instance.first_cut(),
            stages: if let Cuts::Staged(stages) = instance.cuts() { stages } else { INTERLOCKED },
            max_items: instance.max_items().unwrap_or(u64::MAX),
            largest_sheet: largest_sheet as f64,
        }
    }

    /// The axes along which the strips of the first stage may follow each other.
    fn axes(&self) -> &'static [usize] {
        match self.first_cut {
            Some(Axis::X) => &[1],
            Some(Axis::Y) => &[0],
            None => &[1, 0],
        }
    }

    /// How many more pieces of `item` the limits on pieces and on resources allow on `layout`.
    fn slots(&self, layout: &Layout, item: usize) -> u64 {
        let allowed = self.instance.resources().iter().filter_map(|resource| {
            let load = layout.cells.iter().map(|cell| resource.uses[cell.item]);
            (resource.limits[layout.stock]? - load.sum::<u64>()).checked_div(resource.uses[item])
        });
        allowed.fold(self.max_items - layout.cells.len() as u64, u64::min)
    }

    /// Measures a sheet by the cuts that a printed plan lists.
    fn measure(&self, pattern: &Pattern2d) -> Measure {
        let sheet = &self.instance.stock()[pattern.stock];
        let pieces = (pattern.placements.iter())
            .map(|at| (at.item, [at.x..at.x + at.width, at.y..at.y + at.height]));
        let cutting =
            Cutting::of(&[0..sheet.width, 0..sheet.height], pieces.collect(), self.first_cut);
        let mut measure = Measure {
            stages: if cutting.is_complete() { cutting.stages } else { INTERLOCKED },
            cuts: cutting.cut_count() as u64,
            settings: cutting.fence_settings() as u64,
            ..Measure::default()
        };
        for [x, y] in cutting.remnants() {
            measure.add_remnant((x.end - x.start) * (y.end - y.start), self.largest_sheet);
        }
        measure
    }

    fn score(&self, patterns: &[Pattern2d]) -> Score {
        Score::of(patterns.iter().map(|pattern| (self.measure(pattern), pattern.count)))
    }
}

pub(super) fn tidy(
    instance: &Instance2d,
    packing: &mut Packing2d,
    order: &[Prefer],
    control: &Control,
) -> Result<(), SolveError> {
    let lengths = packing.patterns().iter().map(|pattern| pattern.placements.len());
    let hand_over =
        Pass::Rectangles.time(HAND_OVER, lengths.clone().sum::<usize>() as u64, control.budget());
    let budget = control.budget().shortened(hand_over);
    let reach =
        meter::patterns_in_reach(lengths, MAX_PLACEMENTS, (Pass::Rectangles, TIDYING), &budget);
    if reach == 0 {
        return Ok(());
    }
    let (untouched, given) = packing.patterns().split_at(packing.patterns().len() - reach);
    let placements = given.iter().map(|pattern| pattern.placements.len() as u64).sum::<u64>();
    let budget = budget.shortened(Pass::Rectangles.time(TIDYING, placements, &budget));
    let rules = Rules::new(instance);
    let mut best = (rules.score(given), given.to_vec());

    let mut starts = vec![best.clone()];
    let wants_simple_cuts = order.contains(&Prefer::SimpleCuts);
    if untouched.is_empty() && (wants_simple_cuts || best.0.stages == INTERLOCKED) {
        let control = &control.clone().with_budget(budget.share(STAGES_SHARE));
        // The search moves pieces only on sheets that guillotine cuts take apart.
        let helps = |limit| match limit {
            INTERLOCKED => best.0.stages == INTERLOCKED,
            _ => wants_simple_cuts && limit < best.0.stages,
        };
        let simpler = stages::fewest(&rules, given, helps, control)?;
        if simpler.is_some() && order[0] == Prefer::SimpleCuts {
            starts.clear();
        }
        starts.extend(simpler.map(|patterns| (rules.score(&patterns), patterns)));
    }

    let most = if order.contains(&Prefer::Patterns) { MAX_WORK_FOR_PATTERNS } else { MAX_WORK };
    let work = (WORK * placements * placements).min(most);
    let mut meter = Meter::new(&control.clone().with_budget(budget), work, WORK_PER_ITERATION);
    let random = &mut Random::seed_from_u64(control.seed());
    for (index, start) in (0..starts.len()).rev().zip(starts) {
        let stages =
            if order[0] == Prefer::SimpleCuts { start.0.stages.max(1) } else { rules.stages };
        let meter = meter.share(1.0 / (index + 1) as f64);
        let found = search(Rules { stages, ..rules }, &start.1, order, random, meter);
        for plan in [start, (rules.score(found.patterns()), found.patterns().to_vec())] {
            if !best.0.beats(&plan.0, order) {
                best = plan;
            }
        }
    }

    let mut tidied = Packing2d::new();
    for pattern in untouched.iter().cloned().chain(best.1) {
        tidied.push(pattern.stock, pattern.count, pattern.placements);
    }
    packing.unplaced().iter().for_each(|&pieces| tidied.leave_out(pieces));
    *packing = tidied;
    Ok(())
}

/// Improves the sheets that can be described as layouts, and puts the others first.
fn search(
    rules: Rules,
    patterns: &[Pattern2d],
    order: &[Prefer],
    random: &mut Random,
    meter: Meter,
) -> Packing2d {
    let (mut packing, mut lots) = (Packing2d::new(), Vec::new());
    for pattern in patterns {
        let readings = rules.axes().iter().filter_map(|&axis| Layout::read(&rules, pattern, axis));
        let measured = readings.map(|layout| Draft::new(layout, 1).finish(&rules));
        match measured.min_by_key(|(_, measure)| (measure.stages.max(2), measure.effort())) {
            Some((layout, measure)) => lots.push(Lot::new(layout, pattern.count, measure)),
            None => packing.push(pattern.stock, pattern.count, pattern.placements.clone()),
        }
    }
    let mut lots = passes::improve(lots, order, &mut SheetMoves::new(rules), random, meter);
    // Sheets that start with the same strips follow each other, so the fence can stay.
    passes::put_in_order(&mut lots, |layout| {
        let pieces = layout.placements(&rules).into_iter();
        let sizes = pieces.map(|piece| [piece.width, piece.height]);
        let sizes = sizes.map(|size| (size[layout.axis], size[layout.axis ^ 1]));
        (layout.stock, Reverse(sizes.collect::<Vec<_>>()))
    });
    lots.iter().for_each(|lot| packing.push(lot.bin.stock, lot.count, lot.bin.placements(&rules)));
    packing
}
