//! Words and sizes that fit their shapes.

use maud::{Markup, html};

use super::figure::{Frame, Px};
use crate::job::Extent;
use crate::{Job, printable};

/// The font sizes to try. Below the last, print is no longer legible.
const SIZES: [f64; 5] = [12.0, 11.0, 10.0, 9.0, 8.0];
const LINE_HEIGHT: f64 = 1.15;
const PADDING: f64 = 2.0;

/// No drawing shows more of a label than this.
const MAX_CHARACTERS: usize = 120;

/// Text from a file, on one line, of bounded length, and legal in XML.
pub(super) fn clean(text: &str) -> String {
    printable(&shortened(text, MAX_CHARACTERS)).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text.into(),
    }
}

/// `716 × 396`.
pub(super) fn dimensions(job: &Job, (width, height): Extent) -> String {
    let sides = [Some(width), height].into_iter().flatten().map(|side| job.scale.text(side));
    sides.collect::<Vec<_>>().join(" × ")
}

/// `716 × 396 mm`.
pub(super) fn size(job: &Job, extent: Extent) -> String {
    dimensions(job, extent) + &job.scale.suffix()
}

/// The width of `text` in Helvetica or Arial at a size of 1, erring on the wide side.
pub(super) fn width(text: &str) -> f64 {
    let advance = |character: char| match character {
        ' ' | 'i' | 'j' | 'l' | 'f' | 't' | 'I' | '.' | ',' | ':' | ';' | '/' | '\'' | '!' => 0.29,
        'r' | '-' | '(' | ')' | '"' => 0.36,
        'm' | 'M' | 'W' | '@' | '%' => 1.0,
        'w' | '&' | 'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ' => 0.76,
        '\0'..='\u{24f}' => 0.58,
        '\u{250}'..='\u{1fff}' => 0.8,
        _ => 1.1,
    };
    text.chars().map(advance).sum()
}

/// The longest start of `text` that is at most `room` wide at a size of 1.
pub(super) fn clipped(text: &str, room: f64) -> String {
    let mut starts = (0..=text.chars().count()).rev().map(|characters| shortened(text, characters));
    starts.find(|start| width(start) <= room).unwrap_or_default()
}

/// Writes as much of a label and a measurement as fits inside `frame`, upright if need be.
pub(super) fn inscribe(frame: Frame, label: &str, measurement: &str) -> Markup {
    let (along, across) = (frame.width - 2.0 * PADDING, frame.height - PADDING);
    let fitting = |lines: Vec<String>| {
        let lines: Vec<String> = lines.into_iter().filter(|line| !line.is_empty()).collect();
        let (wide, high) = (
            lines.iter().map(|line| width(line)).reduce(f64::max)?,
            LINE_HEIGHT * lines.len() as f64,
        );
        let largest = |along: f64, across: f64| {
            SIZES.into_iter().find(|size| size * wide <= along && size * high <= across)
        };
        let level = largest(along, across).map(|size| (size, false));
        let upright = || {
            largest(frame.height - 2.0 * PADDING, frame.width - PADDING).map(|size| (size, true))
        };
        level.or_else(upright).map(|(size, upright)| (lines, size, upright))
    };
    let room = along.max(across - PADDING) / SIZES[SIZES.len() - 1];
    let stub =
        || Some(clipped(label, room)).filter(|stub| stub.chars().count() > 3).unwrap_or_default();
    let found = fitting(vec![label.into(), measurement.into()])
        .or_else(|| fitting(vec![format!("{label} · {measurement}")]).filter(|_| !label.is_empty()))
        .or_else(|| fitting(in_two(label).into_iter().chain([measurement.into()]).collect()))
        .or_else(|| fitting(vec![stub(), measurement.into()]))
        .or_else(|| fitting(vec![measurement.into()]))
        .or_else(|| fitting(vec![label.into()]));
    let Some((lines, size, upright)) = found else { return html! {} };
    let (x, y) = frame.centre();
    // A baseline lies about a third of the size below the middle of its line.
    let first = y + size * (0.35 - LINE_HEIGHT * (lines.len() - 1) as f64 / 2.0);
    html! {
        text font-size=(size) transform=[upright.then(|| format!("rotate(-90 {} {})", Px(x), Px(y)))] {
            @for (index, line) in lines.iter().enumerate() {
                tspan x=(Px(x)) y=(Px(first + size * LINE_HEIGHT * index as f64)) { (line) }
            }
        }
    }
}

/// Breaks `text` at the space nearest to its middle.
fn in_two(text: &str) -> [String; 2] {
    let spaces = text.match_indices(' ').map(|(at, _)| at);
    let (first, second) =
        text.split_at(spaces.min_by_key(|at| at.abs_diff(text.len() / 2)).unwrap_or(0));
    [first.trim().into(), second.trim().into()]
}
