//! A 2D pattern as a sheet, with its lower left corner at the lower left.

use bp_core::Instance;
use maud::{Markup, html};

use super::cuts::Cutting;
use super::figure::{self, ALERT, Figure, Frame, INK, Px};
use super::lettering::dimensions;
use super::pattern::Pattern;
use crate::job::Extent;

/// Beyond this many cuts, their numbers would hide the parts.
const MAX_NUMBERED_CUTS: usize = 99;

/// The pixels for each tick at which every sheet of `patterns` fits `width` by `height`.
pub(super) fn scale(patterns: &[Pattern<'_>], width: f64, height: f64) -> f64 {
    let extents = patterns.iter().map(|pattern| pattern.bin.extent);
    extents
        .map(|extent| (width / extent.0 as f64).min(height / rise(extent)))
        .fold(f64::MAX, f64::min)
}

/// The most pieces on one sheet, which decides how large the sheets are drawn.
pub(super) fn most_pieces(patterns: &[Pattern<'_>]) -> usize {
    patterns.iter().map(|pattern| pattern.bin.pieces().count()).max().unwrap_or(0)
}

fn rise(extent: Extent) -> f64 {
    extent.1.unwrap_or(0) as f64
}

/// From ticks, with y running up, to pixels.
#[derive(Clone, Copy)]
struct View {
    scale: f64,
    sheet_height: f64,
}

impl View {
    fn point(self, x: f64, y: f64) -> (f64, f64) {
        (x * self.scale, (self.sheet_height - y) * self.scale)
    }

    fn frame(self, x: u64, y: u64, extent: Extent) -> Frame {
        let (x, y) = self.point(x as f64, y as f64 + rise(extent));
        Frame { x, y, width: extent.0 as f64 * self.scale, height: rise(extent) * self.scale }
    }
}

pub(super) fn draw(pattern: &Pattern<'_>, scale: f64, with_cuts: bool) -> Figure {
    let Pattern { job, bin, .. } = pattern;
    let view = View { scale, sheet_height: rise(bin.extent) };
    let sheet = view.frame(0, 0, bin.extent);
    let shapes = html! {
        (sheet.waste())
        @for offcut in &pattern.offcuts {
            (view.frame(offcut.x, offcut.y, offcut.extent).offcut(job, offcut.extent))
        }
        @for piece in bin.pieces() {
            @let measurement = dimensions(job, piece.extent) + if piece.rotated { " ↻" } else { "" };
            (view.frame(piece.x, piece.y, piece.extent).part(job, piece.item, &measurement))
        }
        @if let Some(cutting) = pattern.cutting.as_ref().filter(|_| with_cuts) {
            (cuts(cutting, job.kerf, view))
        }
        @if job.balance.is_some() {
            (figure::sheet_centre(sheet.centre()))
            @if let Some(load) = centre_of_load(pattern, view) {
                path d=(line(sheet.centre(), load)) stroke=(ALERT) stroke-width="1.5" {}
                (figure::load_centre(load))
            }
        }
    };
    Figure { width: sheet.width, height: sheet.height, shapes }
}

fn line(from: (f64, f64), to: (f64, f64)) -> String {
    format!("M{} {}L{} {}", Px(from.0), Px(from.1), Px(to.0), Px(to.1))
}

/// Each cut as a line, with its number near the end where no other number stands.
fn cuts(cutting: &Cutting, kerf: u64, view: View) -> Markup {
    let (mut lines, mut numbers) = (String::new(), Vec::<((f64, f64), usize)>::new());
    for step in &cutting.steps {
        let across = &step.panel[1 - step.axis];
        for (number, position) in step.cuts() {
            let blade = position as f64 - kerf as f64 / 2.0;
            let [from, to] =
                [across.start, across.end.saturating_sub(kerf)].map(|end| match step.axis {
                    0 => view.point(blade, end as f64),
                    _ => view.point(end as f64, blade),
                });
            lines += &line(from, to);
            if cutting.cut_count() <= MAX_NUMBERED_CUTS {
                let length = (to.0 - from.0) + (from.1 - to.1);
                let at = |distance: f64| {
                    if step.axis == 0 {
                        (from.0, from.1 - distance)
                    } else {
                        (from.0 + distance, from.1)
                    }
                };
                let spots = (0..)
                    .map(|spot| 10.0 + 7.0 * f64::from(spot))
                    .take_while(|&distance| distance < length);
                let is_free = |spot: &(f64, f64)| {
                    numbers.iter().all(|(other, _)| {
                        (spot.0 - other.0).abs().max((spot.1 - other.1).abs()) > 13.0
                    })
                };
                numbers.push((spots.map(at).find(is_free).unwrap_or(at(length / 2.0)), number));
            }
        }
    }
    html! {
        path d=(lines) stroke=(INK) stroke-width="1" {}
        @for (spot, number) in numbers { (figure::cut_number(spot, number)) }
    }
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
