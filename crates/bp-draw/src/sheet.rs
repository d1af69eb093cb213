//! A 2D pattern as a sheet, with its lower left corner at the lower left.

use std::ops::Range;

use bp_core::{Axis, Instance};
use bp_job::internal::{Extent, ScaledBin, ScaledCut, ScaledPiece};
use maud::html;

use crate::banding;
use crate::figure::{self, ALERT, CUT_NUMBER_RADIUS, Figure, INK, Shapes};
use crate::lettering::dimensions;
use crate::pattern::Pattern;
use crate::pixels::{Frame, Px};

/// Beyond this many cuts, their numbers would hide the parts.
const MAX_NUMBERED_CUTS: usize = 99;

/// The pixels for each tick at which every sheet of `patterns` fits `width` by `height`.
pub(crate) fn scale(patterns: &[Pattern<'_>], width: f64, height: f64) -> f64 {
    let extents = patterns.iter().map(|pattern| pattern.bin.extent);
    extents
        .map(|extent| (width / extent.0 as f64).min(height / rise(extent)))
        .fold(f64::MAX, f64::min)
}

/// The most pieces on one sheet, which decides how large the sheets are drawn.
pub(crate) fn most_pieces(patterns: &[Pattern<'_>]) -> usize {
    patterns.iter().map(|pattern| pattern.bin.pieces().count()).max().unwrap_or(0)
}

pub(crate) fn is_crowded(patterns: &[Pattern<'_>]) -> bool {
    most_pieces(patterns) > 60
}

fn rise(extent: Extent) -> f64 {
    extent.1.unwrap_or(0) as f64
}

/// From ticks to pixels.
#[derive(Clone, Copy)]
pub(crate) struct View {
    scale: f64,
    /// The range of y that is shown.
    from: u64,
    to: u64,
    /// Whether it is turned clockwise, so that y runs to the right and not up.
    is_lying: bool,
}

impl View {
    pub(crate) fn lying(scale: f64, span: &Range<u64>) -> Self {
        Self { scale, from: span.start, to: span.end, is_lying: true }
    }

    /// What is shown of a rectangle.
    pub(crate) fn frame(self, x: u64, y: u64, (width, height): Extent) -> Frame {
        let [low, high] = [y, y + height.unwrap_or(0)].map(|y| y.clamp(self.from, self.to));
        let [x, width, rise, before, above] =
            [x, width, high - low, low - self.from, self.to - high]
                .map(|it| it as f64 * self.scale);
        match self.is_lying {
            true => Frame { x: before, y: x, width: rise, height: width },
            false => Frame { x, y: above, width, height: rise },
        }
    }

    /// A cut without a kerf on the border of two stretches belongs to the first.
    fn shows(self, y: u64, (_, height): Extent) -> bool {
        let end = y + height.unwrap_or(0);
        !self.is_lying || (end > self.from && (y < self.to || end == self.to))
    }
}

/// The offcuts, these `pieces`, and the cuts.
pub(crate) fn draw_contents(
    shapes: &mut Shapes,
    pattern: &Pattern<'_>,
    pieces: impl Iterator<Item = ScaledPiece>,
    view: View,
    with_cuts: bool,
) {
    let job = pattern.job;
    for offcut in pattern.offcuts.iter().filter(|offcut| view.shows(offcut.y, offcut.extent)) {
        shapes.offcut(view.frame(offcut.x, offcut.y, offcut.extent), job, offcut.extent);
    }
    for piece in pieces {
        let measurement = dimensions(job, piece.extent) + if piece.rotated { " ↻" } else { "" };
        let frame = view.frame(piece.x, piece.y, piece.extent);
        shapes.margin = if banding::is_banded(job, &piece) { banding::INSET } else { 0.0 };
        shapes.part(frame, job, piece.item, &measurement);
        let mut tapes = banding::tapes(job, piece.item, piece.rotated);
        if view.is_lying {
            tapes.bottom = tapes.bottom.filter(|_| piece.y >= view.from);
            tapes.top = tapes.top.filter(|_| piece.y + piece.extent.1.unwrap_or(0) <= view.to);
            tapes = tapes.turned().turned().turned();
        }
        shapes.add(banding::marks(frame, tapes));
    }
    if pattern.cutting.is_some() && with_cuts {
        draw_cuts(shapes, &pattern.bin, view);
    }
}

pub(crate) fn draw(pattern: &Pattern<'_>, scale: f64, with_cuts: bool) -> Figure {
    let Pattern { job, bin, .. } = pattern;
    let view = View { scale, from: 0, to: bin.extent.1.unwrap_or(0), is_lying: false };
    let sheet = view.frame(0, 0, bin.extent);
    let mut shapes = Shapes::default();
    shapes.add(sheet.waste());
    let (singles, blocks): (Vec<_>, Vec<_>) = bin.blocks().partition(|&(_, grid)| grid == [1; 2]);
    for (piece, [across, up]) in blocks {
        let span = |side: u64, count: u64| count * (side + job.kerf) - job.kerf;
        let extent = (span(piece.extent.0, across), piece.extent.1.map(|side| span(side, up)));
        let measurement = format!("{} pieces of {}", across * up, dimensions(job, piece.extent));
        shapes.part(view.frame(piece.x, piece.y, extent), job, piece.item, &measurement);
    }
    draw_contents(
        &mut shapes,
        pattern,
        singles.into_iter().map(|(piece, _)| piece),
        view,
        with_cuts,
    );
    if job.balance.is_some() {
        shapes.add(figure::sheet_centre(sheet.centre()));
        if let Some(load) = centre_of_load(pattern, view) {
            shapes.add(
                html! { path d=(line(sheet.centre(), load)) stroke=(ALERT) stroke-width="1.5" {} },
            );
            shapes.add(figure::load_centre(load));
        }
    }
    shapes.into_figure(sheet)
}

fn line(from: (f64, f64), to: (f64, f64)) -> String {
    format!("M{} {}L{} {}", Px(from.0), Px(from.1), Px(to.0), Px(to.1))
}

/// Each cut as a line, with its number on it.
fn draw_cuts(shapes: &mut Shapes, bin: &ScaledBin<'_>, view: View) {
    let ends = |cut: ScaledCut| {
        let Frame { x, y, width, height } = view.frame(cut.x, cut.y, cut.extent);
        match (cut.direction, view.is_lying) {
            (Axis::X, false) | (Axis::Y, true) => {
                [(x, y + height / 2.0), (x + width, y + height / 2.0)]
            }
            _ => [(x + width / 2.0, y + height), (x + width / 2.0, y)],
        }
    };
    let shown = (1..).zip(bin.cuts()).filter(|(_, cut)| view.shows(cut.y, cut.extent));
    let mut numbered: Vec<_> = shown.map(|(number, cut)| (number, ends(cut))).collect();
    let lines: String = numbered.iter().map(|&(_, [from, to])| line(from, to)).collect();
    shapes.add(html! { path d=(lines) stroke=(INK) stroke-width="1" {} });
    if numbered.len() > MAX_NUMBERED_CUTS {
        return;
    }
    // Short cuts have the least choice, so they choose first.
    numbered.sort_by(|(_, a), (_, b)| length(*a).total_cmp(&length(*b)));
    let mut numbers = Vec::new();
    for (number, cut) in numbered {
        let spot = clearest_spot(cut, &shapes.lettered, &numbers);
        numbers.push(spot);
        shapes.add(figure::cut_number(spot.centre(), number));
    }
}

fn length([from, to]: [(f64, f64); 2]) -> f64 {
    (to.0 - from.0).abs() + (to.1 - from.1).abs()
}

/// Where on `cut` a number hides the least, and then lies nearest to its start.
fn clearest_spot(
    cut @ [from, to]: [(f64, f64); 2],
    lettered: &[Frame],
    numbers: &[Frame],
) -> Frame {
    let side = 2.0 * CUT_NUMBER_RADIUS + 1.0;
    let spot = |share: f64| {
        let centre = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
        Frame::around(centre, side, side)
    };
    // A number at the very end of a cut would seem to belong to the cut that it meets.
    let distances = (0..).map(|step| side + 4.0 * f64::from(step));
    let shares = distances
        .take_while(|distance| distance + side <= length(cut))
        .map(|distance| distance / length(cut));
    let covered = |spot: &Frame, frames: &[Frame]| {
        frames.iter().map(|frame| frame.overlap(*spot)).sum::<f64>()
    };
    let harm = |spot: &Frame| (covered(spot, lettered) + 10.0 * covered(spot, numbers)) as u64;
    shares.map(spot).min_by_key(harm).unwrap_or(spot(0.5))
}

/// The centre of mass of the pieces, unless they weigh nothing.
fn centre_of_load(pattern: &Pattern<'_>, view: View) -> Option<(f64, f64)> {
    let Instance::TwoD(instance) = &pattern.job.instance else { return None };
    let (weight, x, y) = pattern.bin.pieces().fold((0.0, 0.0, 0.0), |sums, piece| {
        let weight = instance.items()[piece.item].weight;
        let (x, y) = view.frame(piece.x, piece.y, piece.extent).centre();
        (sums.0 + weight, sums.1 + weight * x, sums.2 + weight * y)
    });
    Some((x / weight, y / weight)).filter(|(x, y)| x.is_finite() && y.is_finite())
}
