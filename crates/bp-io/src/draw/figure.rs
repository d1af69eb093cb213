//! What all drawings share: pixels, colours, the look of parts and waste, and the key.

use std::fmt;

use maud::{Markup, PreEscaped, html};

use super::lettering::{self, clean, dimensions, inscribe};
use super::pattern::Pattern;
use crate::Job;
use crate::job::Extent;

/// Tints of Paul Tol's light scheme, which stays distinct under the common kinds of colour
/// blindness and carries black text. Parts and waste differ in texture, not only in colour.
const PALETTE: [&str; 7] =
    ["#99bfe6", "#f2a68c", "#f2e6a6", "#73ccb3", "#ffbfcc", "#b3e6ff", "#ccd966"];

pub(super) const FONT: &str = "Helvetica, Arial, 'Liberation Sans', sans-serif";
pub(super) const INK: &str = "#1d2530";
pub(super) const FAINT_INK: &str = "#5b6673";
pub(super) const ALERT: &str = "#a3320b";

pub(super) const CUT_NUMBER_RADIUS: f64 = 6.5;

pub(super) fn colour(item: usize) -> &'static str {
    PALETTE[item % PALETTE.len()]
}

/// A coordinate, printed to a hundredth of a pixel.
pub(super) struct Px(pub(super) f64);

impl fmt::Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(f)
    }
}

impl maud::Render for Px {
    fn render_to(&self, buffer: &mut String) {
        buffer.push_str(&self.to_string());
    }
}

/// A rectangle in pixels, with y running down.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Frame {
    pub(super) fn around((x, y): (f64, f64), width: f64, height: f64) -> Self {
        Self { x: x - width / 2.0, y: y - height / 2.0, width, height }
    }

    /// The area that both cover.
    pub(super) fn overlap(self, other: Self) -> f64 {
        let width = (self.x + self.width).min(other.x + other.width) - self.x.max(other.x);
        let height = (self.y + self.height).min(other.y + other.height) - self.y.max(other.y);
        width.max(0.0) * height.max(0.0)
    }

    pub(super) fn centre(self) -> (f64, f64) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// The outline thins for tiny shapes, which it would otherwise blacken.
    pub(super) fn filled(self, fill: &str, tooltip: Option<&str>) -> Markup {
        let outline = (self.width.min(self.height) / 8.0).min(0.7);
        html! {
            rect x=(Px(self.x)) y=(Px(self.y)) width=(Px(self.width)) height=(Px(self.height))
                fill=(fill) stroke=(INK) stroke-width=(Px(outline)) {
                @if let Some(tooltip) = tooltip { title { (tooltip) } }
            }
        }
    }

    /// Stock, of which whatever stays uncovered is waste.
    ///
    /// The hatching is one wide, dashed diagonal that an inner `svg` clips. A `pattern` would be
    /// printed as a blurred bitmap.
    pub(super) fn waste(self) -> Markup {
        let reach = self.width + self.height;
        html! {
            svg x=(Px(self.x)) y=(Px(self.y)) width=(Px(self.width)) height=(Px(self.height)) {
                rect width=(Px(self.width)) height=(Px(self.height)) fill="#eef0f3" {}
                path d={ "M0 0l" (Px(reach / 2.0)) " " (Px(reach / 2.0)) } stroke="#9aa3ae"
                    stroke-width=(Px(1.5 * reach)) stroke-dasharray="0.7 3.6" {}
            }
            (self.filled("none", None))
        }
    }
}

/// Rectangles with their lettering, from back to front.
#[derive(Default)]
pub(super) struct Shapes {
    markup: String,
    /// Where the lettering stands.
    pub(super) lettered: Vec<Frame>,
}

impl Shapes {
    pub(super) fn add(&mut self, markup: Markup) {
        self.markup += &markup.into_string();
    }

    pub(super) fn labelled(&mut self, frame: Frame, fill: &str, label: &str, measurement: &str) {
        self.add(frame.filled(fill, Some(format!("{label} {measurement}").trim_start())));
        if let Some(inscription) = inscribe(frame, label, measurement) {
            self.lettered.push(inscription.frame);
            self.add(html! { (inscription) });
        }
    }

    /// One or more pieces of an item.
    pub(super) fn part(&mut self, frame: Frame, job: &Job, item: usize, measurement: &str) {
        self.labelled(frame, colour(item), &clean(job.label(item)), measurement);
    }

    pub(super) fn offcut(&mut self, frame: Frame, job: &Job, extent: Extent) {
        let mut offcut = Self::default();
        offcut.labelled(frame, "#fff", "offcut", &dimensions(job, extent));
        self.add(html! { g fill=(FAINT_INK) font-style="italic" { (PreEscaped(offcut.markup)) } });
        self.lettered.extend(offcut.lettered);
    }

    pub(super) fn into_figure(self, whole: Frame) -> Figure {
        Figure { width: whole.width, height: whole.height, shapes: PreEscaped(self.markup) }
    }
}

/// A drawing whose top left corner is the origin.
pub(super) struct Figure {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) shapes: Markup,
}

impl Figure {
    /// The figure as an element of an HTML page.
    pub(super) fn inline(&self, description: &str) -> Markup {
        let (width, height) = (Px(self.width + 2.0), Px(self.height + 2.0));
        html! {
            svg role="img" aria-label=(description) width=(width) viewBox={ "-1 -1 " (width) " " (height) }
                fill=(INK) text-anchor="middle" { (self.shapes) }
        }
    }
}

pub(super) fn sheet_centre((x, y): (f64, f64)) -> Markup {
    let cross = format!("M{} {}h16m-8-8v16", Px(x - 8.0), Px(y));
    html! {
        path d=(cross) stroke="#fff" stroke-width="4" {}
        path d=(cross) stroke=(INK) stroke-width="1.5" {}
    }
}

pub(super) fn load_centre((x, y): (f64, f64)) -> Markup {
    html! { circle cx=(Px(x)) cy=(Px(y)) r="4" fill=(ALERT) stroke="#fff" stroke-width="1.2" {} }
}

pub(super) fn cut_number((x, y): (f64, f64), number: usize) -> Markup {
    html! {
        circle cx=(Px(x)) cy=(Px(y)) r=(CUT_NUMBER_RADIUS) fill=(INK) {}
        text x=(Px(x)) y=(Px(y + 2.9)) font-size="8" fill="#fff" { (number) }
    }
}

/// Explains the marks that occur in `patterns`.
pub(super) fn key(patterns: &[Pattern<'_>], with_cuts: bool) -> Figure {
    let any = |test: fn(&Pattern<'_>) -> bool| patterns.iter().any(test);
    let swatch = Frame { x: 0.0, y: 2.0, width: 18.0, height: 12.0 };
    let is_balanced = any(|pattern| pattern.job.balance.is_some());
    let entries = [
        (any(|pattern| pattern.job.has_capacity), swatch.waste(), "waste"),
        (any(|pattern| !pattern.offcuts.is_empty()), swatch.filled("#fff", None), "offcut to keep"),
        (
            any(|pattern| pattern.bin.pieces().any(|piece| piece.rotated)),
            html! { text x="9" y="12" font-size="12" { "↻" } },
            "rotated",
        ),
        (
            with_cuts && any(|pattern| pattern.cutting.is_some()),
            cut_number(swatch.centre(), 1),
            "cut, in order",
        ),
        (is_balanced, sheet_centre(swatch.centre()), "centre of the sheet"),
        (is_balanced, load_centre(swatch.centre()), "centre of the load"),
    ];
    let mut width = 0.0;
    let shapes = html! {
        @for (_, mark, meaning) in entries.iter().filter(|entry| entry.0) {
            g transform={ "translate(" (Px(width)) ")" } {
                (mark)
                text x="23" y="12" font-size="11" text-anchor="start" fill=(FAINT_INK) { (meaning) }
            }
            ({ width += 38.0 + 11.0 * lettering::width(meaning); "" })
        }
    };
    Figure { width, height: 16.0, shapes }
}
