//! Makes a list of cuts as a saw would, to see what it frees.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Fault;
use crate::Axis;

/// Where a rectangle starts and ends along x, and along y.
type Rectangle = [Range<u64>; 2];

/// One straight cut without width.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cut {
    /// The direction in which it runs.
    pub along: Axis,
    /// Where it lies: its y if it runs along x, and its x if it runs along y.
    pub at: u64,
    /// Where it starts and ends along its direction.
    pub span: Range<u64>,
}

impl Cut {
    fn crosses(&self, panel: &Rectangle) -> bool {
        let across = usize::from(self.along == Axis::X);
        panel[1 - across] == self.span
            && panel[across].start < self.at
            && self.at < panel[across].end
    }

    fn halves(&self, panel: &Rectangle) -> [Rectangle; 2] {
        let (across, mut halves) =
            (usize::from(self.along == Axis::X), [panel.clone(), panel.clone()]);
        (halves[0][across].end, halves[1][across].start) = (self.at, self.at);
        halves
    }
}

/// Makes `cuts` on `sheet` in their order, and verifies that each runs from edge to edge of a panel
/// that exists by then, and that each of `pieces` is a panel of its own at the end.
///
/// A fault names the sheet as `pattern`. This takes O(n log n) for n cuts.
pub fn check_cuts(
    pattern: usize,
    sheet: Rectangle,
    pieces: impl IntoIterator<Item = Rectangle> + Clone,
    cuts: impl IntoIterator<Item = Cut> + Clone,
) -> Result<(), Fault> {
    if frees_depth_first(&sheet, pieces.clone(), cuts.clone()) == Some(true) {
        return Ok(());
    }
    let mut panels = Panels::default();
    panels.insert(&sheet);
    for (index, cut) in cuts.into_iter().enumerate() {
        let panel = panels.crossed_by(&cut).ok_or(Fault::StrayCut { pattern, cut: index })?;
        panels.remove(&panel);
        cut.halves(&panel).iter().for_each(|half| panels.insert(half));
    }
    let uncut = pieces.into_iter().position(|piece| !panels.remove(&piece));
    uncut.map_or(Ok(()), |piece| Err(Fault::NotFreed { pattern, piece }))
}

/// The same without a search for each panel, if the cuts slice a panel from its near edge on, and
/// then finish each slice before the next.
fn frees_depth_first(
    sheet: &Rectangle,
    pieces: impl IntoIterator<Item = Rectangle>,
    cuts: impl IntoIterator<Item = Cut>,
) -> Option<bool> {
    let corners = |[x, y]: Rectangle| [x.start, y.start, x.end, y.end];
    let (mut waiting, mut slices, mut done) = (vec![sheet.clone()], Vec::new(), Vec::new());
    for cut in cuts {
        let panel = slices.pop_if(|rest| cut.crosses(rest)).or_else(|| {
            waiting.extend(slices.drain(..).rev());
            let position = waiting.iter().rposition(|panel| cut.crosses(panel))?;
            done.extend(waiting.drain(position + 1..).rev().map(corners));
            waiting.pop()
        })?;
        slices.extend(cut.halves(&panel));
    }
    done.extend(waiting.into_iter().chain(slices).map(corners));
    let mut pieces: Vec<_> = pieces.into_iter().map(corners).collect();
    done.sort_unstable();
    pieces.sort_unstable();
    let mut panels = done.iter();
    Some(pieces.iter().all(|piece| panels.any(|panel| panel == piece)))
}

/// For each direction: a panel's span along it and its start across it, and then its end across it.
#[derive(Default)]
struct Panels([BTreeMap<[u64; 3], u64>; 2]);

fn key(panel: &Rectangle, along: usize) -> [u64; 3] {
    [panel[along].start, panel[along].end, panel[1 - along].start]
}

impl Panels {
    fn insert(&mut self, panel: &Rectangle) {
        for along in 0..2 {
            self.0[along].insert(key(panel, along), panel[1 - along].end);
        }
    }

    /// Says whether there was such a panel.
    fn remove(&mut self, panel: &Rectangle) -> bool {
        self.0[0].get(&key(panel, 0)) == Some(&panel[1].end)
            && (0..2).all(|along| self.0[along].remove(&key(panel, along)).is_some())
    }

    /// The panel that `cut` divides in two.
    fn crossed_by(&self, Cut { along, at, span }: &Cut) -> Option<Rectangle> {
        let before = [span.start, span.end, 0]..[span.start, span.end, *at];
        let (&[.., start], &end) =
            self.0[usize::from(*along == Axis::Y)].range(before).next_back()?;
        (*at < end).then(|| match along {
            Axis::X => [span.clone(), start..end],
            Axis::Y => [start..end, span.clone()],
        })
    }
}
