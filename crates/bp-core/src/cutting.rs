//! The guillotine cuts that free a sheet's pieces, found from the geometry alone.
//!
//! Every rectangle here has grown by one kerf to the right and upwards, as in the job's instance.
//! A cut at `p` therefore puts the blade just below or left of `p`.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use crate::Axis;

/// Along x and along y: where a rectangle starts and ends.
pub type Spans = [Range<u64>; 2];

/// What a cut leaves on one side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Yield {
    /// The finished piece of this item.
    Part(usize),
    /// A panel that a later step cuts.
    Panel,
    /// No piece.
    Remnant,
}

/// Which panel a step cuts. Cuts are numbered from 1.
#[derive(Debug, Clone, Copy)]
pub enum Origin {
    /// The whole sheet.
    Sheet,
    /// The panel that this cut frees.
    FreedBy(usize),
    /// What remains of a panel after this cut, its last.
    LeftAfter(usize),
}

/// All parallel cuts across one panel, from its left or lower edge on.
#[derive(Debug, Clone)]
pub struct Step {
    /// Where the panel comes from.
    pub origin: Origin,
    /// The panel that it cuts.
    pub panel: Spans,
    /// 0 if the cuts are measured along x, and 1 if along y.
    pub axis: usize,
    /// The number of its first cut.
    pub first_cut: usize,
    /// What the panel falls into. A cut ends each slice but the last.
    pub slices: Vec<(Range<u64>, Yield)>,
}

impl Step {
    /// The number and position of each cut.
    pub fn cuts(&self) -> impl Iterator<Item = (usize, u64)> + Clone {
        (self.first_cut..).zip(self.slices[1..].iter().map(|(span, _)| span.start))
    }

    /// The rectangle of one of its slices.
    pub fn spans_of(&self, slice: &Range<u64>) -> Spans {
        let mut spans = self.panel.clone();
        spans[self.axis] = slice.clone();
        spans
    }
}

/// The steps in the order to make them. Pieces that no guillotine cut separates stay together.
#[derive(Debug, Clone, Default)]
pub struct Cutting {
    /// Each panel's step comes after the one that frees it.
    pub steps: Vec<Step>,
    /// The rounds of cuts that separate the pieces, not counting those that trim a single one.
    pub stages: u32,
    interlocked: bool,
}

/// A panel that is still to be cut.
struct Pending {
    origin: Origin,
    panel: Spans,
    pieces: Range<usize>,
    axis: usize,
    stage: u32,
}

impl Cutting {
    /// Starts with cuts that run along `first_cut`, or else in the direction that takes the fewest
    /// stages, then the fewest cuts, and then leaves the largest remnant.
    ///
    /// If the direction is free, a single row of pieces is one stage, and may be ripped off the
    /// sheet first: that one cut trims them all.
    pub fn of(sheet: &Spans, mut pieces: Vec<(usize, Spans)>, first_cut: Option<Axis>) -> Self {
        let area = |[x, y]: Spans| u128::from(x.end - x.start) * u128::from(y.end - y.start);
        let rank = |cutting: &Self| {
            (cutting.stages, cutting.cut_count(), Reverse(cutting.remnants().map(area).max()))
        };
        // A cut that runs along x is measured along y.
        let axes: &[usize] = match first_cut {
            Some(Axis::X) => &[1],
            Some(Axis::Y) => &[0],
            None => &[1, 0],
        };
        let mut cuttings: Vec<Self> =
            axes.iter().map(|&axis| Self::starting_along(axis, sheet, &mut pieces)).collect();
        if cuttings.iter().any(|cutting| cutting.stages == 1 && cutting.is_complete()) {
            cuttings.iter_mut().for_each(|cutting| cutting.stages = 1);
        }
        cuttings.into_iter().min_by_key(rank).unwrap_or_default()
    }

    fn starting_along(axis: usize, sheet: &Spans, pieces: &mut [(usize, Spans)]) -> Self {
        let mut cutting = Self::default();
        let whole = 0..pieces.len();
        let mut pending = vec![Pending {
            origin: Origin::Sheet,
            panel: sheet.clone(),
            pieces: whole,
            axis,
            stage: 1,
        }];
        while let Some(next) = pending.pop() {
            let panels = cutting.cut(next, pieces);
            pending.extend(panels.into_iter().rev());
        }
        cutting
    }

    /// Makes every cut across one panel, and returns the panels that still hold uncut pieces.
    fn cut(&mut self, pending: Pending, pieces: &mut [(usize, Spans)]) -> Vec<Pending> {
        let Pending { origin, panel, pieces: held, axis, stage } = pending;
        if held.len() > 1 {
            self.stages = self.stages.max(stage);
        }
        pieces[held.clone()].sort_by_key(|(_, spans)| spans[axis].start);
        let slices =
            slice(&panel[axis], held.clone().map(|piece| (piece, pieces[piece].1[axis].clone())));
        let further = |origin, panel, pieces| Pending {
            origin,
            panel,
            pieces,
            axis: 1 - axis,
            stage: stage + 1,
        };
        if slices.len() == 1 {
            // After the first stage, the other direction has just been cut as far as it goes.
            self.interlocked |= stage > 1 && held.len() > 1;
            return if stage == 1 { vec![further(origin, panel, held)] } else { Vec::new() };
        }
        let mut step =
            Step { origin, panel, axis, first_cut: self.cut_count() + 1, slices: Vec::new() };
        let (last_cut, mut panels) = (step.first_cut + slices.len() - 2, Vec::new());
        for (cut, (span, held)) in (step.first_cut..).zip(slices) {
            let spans = step.spans_of(&span);
            let outcome = match &pieces[held.clone()] {
                [] => Yield::Remnant,
                [(item, piece)] if *piece == spans => Yield::Part(*item),
                _ => {
                    let origin = if cut > last_cut {
                        Origin::LeftAfter(last_cut)
                    } else {
                        Origin::FreedBy(cut)
                    };
                    panels.push(further(origin, spans, held));
                    Yield::Panel
                }
            };
            step.slices.push((span, outcome));
        }
        self.steps.push(step);
        panels
    }

    /// The cuts of all steps.
    pub fn cut_count(&self) -> usize {
        self.steps.last().map_or(0, |step| step.first_cut + step.slices.len() - 2)
    }

    /// How often the fence is set: once for each distinct measurement of each step.
    pub fn fence_settings(&self) -> usize {
        let settings = |step: &Step| {
            let wanted = step.slices.iter().filter(|(_, outcome)| *outcome != Yield::Remnant);
            wanted.map(|(span, _)| span.end - span.start).collect::<BTreeSet<_>>().len()
        };
        self.steps.iter().map(settings).sum()
    }

    /// Whether the cuts part every piece from all others.
    pub fn is_complete(&self) -> bool {
        !self.interlocked
    }

    /// The rectangles without a piece that the cuts leave whole.
    pub fn remnants(&self) -> impl Iterator<Item = Spans> {
        self.steps.iter().flat_map(|step| {
            let empty = step.slices.iter().filter(|(_, outcome)| *outcome == Yield::Remnant);
            empty.map(|(span, _)| step.spans_of(span))
        })
    }
}

/// Divides `whole` wherever no piece is in the way. Returns each slice with the positions of its
/// pieces, which must come in order of position and of start.
fn slice(
    whole: &Range<u64>,
    pieces: impl Iterator<Item = (usize, Range<u64>)>,
) -> Vec<(Range<u64>, Range<usize>)> {
    let mut slices: Vec<(Range<u64>, Range<usize>)> = Vec::new();
    let mut reach = whole.start;
    for (position, span) in pieces {
        if span.start > reach {
            slices.push((reach..span.start, 0..0));
        }
        let is_joined = span.start < reach;
        reach = reach.max(span.end);
        match slices.last_mut().filter(|_| is_joined) {
            Some((slice, held)) => (slice.end, held.end) = (reach, position + 1),
            None => slices.push((span, position..position + 1)),
        }
    }
    if reach < whole.end {
        slices.push((reach..whole.end, 0..0));
    }
    slices
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Splits a sheet again and again, and keeps a rectangle inside most of the cells.
    fn layout(sheet: &Spans, draws: &[[u64; 3]]) -> Vec<(usize, Spans)> {
        let mut cells = vec![sheet.clone()];
        for &[cell, axis, at] in draws {
            let (cell, axis) = (cell as usize % cells.len(), axis as usize % 2);
            let Range { start, end } = cells[cell][axis];
            let mut upper = cells[cell].clone();
            upper[axis].start = start + at % (end - start);
            if upper[axis].start > start {
                cells[cell][axis].end = upper[axis].start;
                cells.push(upper);
            }
        }
        let kept = cells.into_iter().zip(draws).filter(|(_, draw)| draw[2] % 5 > 0);
        let inside = |span: Range<u64>, draw: u64| {
            let margin = (span.end - span.start) / 3;
            span.start + draw % 2 * margin..span.end - draw / 2 % 2 * margin
        };
        kept.map(|([x, y], draw)| [inside(x, draw[0]), inside(y, draw[1])]).enumerate().collect()
    }

    fn cutting(pieces: &[Spans], first_cut: Option<Axis>) -> Cutting {
        Cutting::of(&[0..10, 0..10], pieces.iter().cloned().enumerate().collect(), first_cut)
    }

    #[test]
    fn a_single_row_is_ripped_first_unless_the_direction_is_given() {
        let row = [[0..3, 0..2], [3..6, 0..2], [6..8, 0..2]];
        let figures = |first_cut| {
            let cutting = cutting(&row, first_cut);
            (cutting.stages, cutting.cut_count(), cutting.fence_settings())
        };
        assert_eq!(
            [None, Some(Axis::X), Some(Axis::Y)].map(figures),
            [(1, 4, 3), (2, 4, 3), (1, 6, 5)]
        );
    }

    #[test]
    fn a_pinwheel_is_not_taken_apart() {
        let pinwheel = [[0..3, 0..2], [3..5, 0..3], [2..5, 3..5], [0..2, 2..5]];
        assert!(!cutting(&pinwheel, None).is_complete());
        assert!(cutting(&pinwheel[1..], None).is_complete());
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_steps_in_order_free_every_piece(draws in prop::collection::vec([0..999u64, 0..999, 0..999], 2..40)) {
            let sheet = [5..205, 5..125];
            let pieces = layout(&sheet, &draws);
            let cutting = Cutting::of(&sheet, pieces.clone(), None);
            let mut on_the_bench = vec![sheet];
            for step in &cutting.steps {
                let taken = on_the_bench.iter().position(|panel| *panel == step.panel);
                let mut rest = on_the_bench.swap_remove(taken.expect("an earlier cut made the panel"));
                for (_, position) in step.cuts() {
                    let mut freed = rest.clone();
                    (freed[step.axis].end, rest[step.axis].start) = (position, position);
                    on_the_bench.push(freed);
                }
                on_the_bench.push(rest);
            }
            prop_assert!(pieces.iter().all(|(_, piece)| on_the_bench.contains(piece)));
            prop_assert_eq!(on_the_bench.len(), cutting.cut_count() + 1);
            prop_assert!(pieces.is_empty() || on_the_bench.len() == pieces.len() + cutting.remnants().count());
        }
    }
}
