//! The cuts of a guillotine plan. A [`Cutting`] is in the instance's coordinates, where every
//! rectangle has grown by a kerf and the trim is gone.

use bp_core::internal::{Cut, Cutting, Spans, Step, check_cuts};
use bp_core::{Axis, Fault, Instance, Instance2d, Packing, Pattern2d, Placement};

use crate::scaled::{Extent, ScaledJob};

/// One cut, as the rectangle that the blade takes of the untrimmed sheet, in ticks.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct ScaledCut {
    pub direction: Axis,
    pub x: u64,
    pub y: u64,
    pub extent: Extent,
    /// The width of what it frees.
    pub fence: u64,
}

impl ScaledCut {
    pub fn length(&self) -> u64 {
        if self.direction == Axis::X { self.extent.0 } else { self.extent.1.unwrap_or(0) }
    }
}

fn pieces(pattern: &Pattern2d) -> impl Iterator<Item = (usize, Spans)> + Clone {
    let spans =
        |piece: &Placement| [piece.x..piece.x + piece.width, piece.y..piece.y + piece.height];
    pattern.placements.iter().map(move |piece| (piece.item, spans(piece)))
}

fn sheet(instance: &Instance2d, pattern: &Pattern2d) -> Spans {
    let sheet = instance.stock()[pattern.stock];
    let top = pieces(pattern).map(|(_, [_, y])| y.end);
    [0..sheet.width, 0..if instance.is_roll() { top.max().unwrap_or(0) } else { sheet.height }]
}

pub(super) fn cutting(instance: &Instance2d, pattern: &Pattern2d) -> Cutting {
    Cutting::of(&sheet(instance, pattern), pieces(pattern).collect(), instance.first_cut())
}

fn direction(step: &Step) -> Axis {
    [Axis::Y, Axis::X][step.axis]
}

/// The cuts of each pattern, if the job asks for guillotine cuts, once the checker has replayed
/// them. `packing` has passed it already.
pub(super) fn checked_cuttings(job: &ScaledJob, packing: &Packing) -> Result<Vec<Cutting>, Fault> {
    let (Instance::TwoD(instance), Packing::TwoD(packing), true) =
        (&job.instance, packing, job.is_guillotine())
    else {
        return Ok(Vec::new());
    };
    let checked = |(index, pattern)| {
        let cutting = cutting(instance, pattern);
        let cuts = cutting.steps.iter().flat_map(|step| {
            let (along, span) = (direction(step), &step.panel[1 - step.axis]);
            step.cuts().map(move |(_, at)| Cut { along, at, span: span.clone() })
        });
        check_cuts(index, sheet(instance, pattern), pieces(pattern).map(|(_, spans)| spans), cuts)?;
        Ok(cutting)
    };
    packing.patterns().iter().enumerate().map(checked).collect()
}

pub(super) fn scaled_cuts<'a>(
    job: &'a ScaledJob,
    cutting: &'a Cutting,
) -> impl Iterator<Item = ScaledCut> + 'a {
    cutting.steps.iter().flat_map(move |step| {
        step.cuts().zip(&step.slices).map(move |((_, position), (slice, _))| {
            let (mut start, (width, height)) = (job.corner(&step.panel), job.sawn(&step.panel));
            let mut sides = [width, height.unwrap_or(0)];
            // A blade that only shaves the edge of the sheet takes less than a kerf of it.
            let end = start[step.axis] + position - step.panel[step.axis].start;
            sides[step.axis] = job.kerf.min(end);
            start[step.axis] = end - sides[step.axis];
            ScaledCut {
                direction: direction(step),
                x: start[0],
                y: start[1],
                extent: (sides[0], Some(sides[1])),
                fence: (slice.end - slice.start).saturating_sub(job.kerf),
            }
        })
    })
}

impl ScaledJob {
    /// Where a rectangle of a [`Cutting`] starts on the untrimmed sheet.
    pub fn corner(&self, [x, y]: &Spans) -> [u64; 2] {
        [x.start + self.trim.left, y.start + self.trim.bottom]
    }

    /// What remains of a rectangle of a [`Cutting`] once the blade has passed.
    pub fn sawn(&self, spans: &Spans) -> Extent {
        let [width, height] =
            spans.clone().map(|span| (span.end - span.start).saturating_sub(self.kerf));
        (width, Some(height))
    }
}
