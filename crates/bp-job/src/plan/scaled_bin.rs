//! One pattern as it is cut: real sizes, at real distances from the untrimmed edge.
//!
//! All lengths are in ticks of the job's [`Scale`](crate::number::Scale).

use std::borrow::Cow;
use std::collections::HashMap;

use bp_core::internal::{Block, Cutting, Spans, Yield, blocks};
use bp_core::{Instance, Pattern1d, Pattern2d, Pieces, Placement};

use super::{ScaledCut, ScaledPlan, cuts};
use crate::offcut::Threshold;
use crate::scaled::{Extent, ScaledJob};
use crate::terms::Gauge;
use crate::text::{excerpt, percent_full, printable};

/// Finding the offcuts of a sheet without guillotine cuts can take time quadratic in its pieces.
const MAX_FREE_PIECES: usize = 2000;
const MAX_SHOWN_SINGLY: usize = 25_000;

/// One way to fill a bin or sheet.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct ScaledBin<'a> {
    /// How many bins are filled this way.
    pub count: u64,
    /// The index of its kind in the job's stock.
    pub stock: usize,
    /// The untrimmed size, or what is taken of a roll. Meaningless unless the job `has_capacity`.
    pub extent: Extent,
    /// Only where the job asks for guillotine cuts.
    pub cutting: Option<&'a Cutting>,
    pub(super) job: &'a ScaledJob,
    threshold: Option<Threshold>,
    contents: Contents<'a>,
}

#[derive(Debug, Clone, Copy)]
enum Contents<'a> {
    Row(Pattern1d<'a>),
    Sheet(&'a Pattern2d),
}

/// A rectangle on a sheet, or a run of equal pieces in a row with a kerf between each two.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct ScaledPiece {
    /// The index of the item in the job's instance.
    pub item: usize,
    /// Always 1 on a sheet.
    pub count: u64,
    /// Where the first piece starts.
    pub x: u64,
    /// Always 0 in a row.
    pub y: u64,
    /// The size of one piece, as placed.
    pub extent: Extent,
    pub rotated: bool,
}

impl ScaledPiece {
    fn of(job: &ScaledJob, placed: &Placement) -> Self {
        Self {
            item: placed.item,
            count: 1,
            x: placed.x + job.trim.left,
            y: placed.y + job.trim.bottom,
            extent: (placed.width - job.kerf, Some(placed.height - job.kerf)),
            rotated: placed.rotated,
        }
    }
}

/// A remnant that is worth keeping.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct ScaledOffcut {
    pub x: u64,
    pub y: u64,
    pub extent: Extent,
}

fn area((width, height): Extent) -> u128 {
    u128::from(width) * u128::from(height.unwrap_or(1))
}

impl<'a> ScaledBin<'a> {
    pub(super) fn row(plan: &ScaledPlan<'a>, pattern: Pattern1d<'a>) -> Option<Self> {
        Self::new(plan, pattern.stock, pattern.count, Contents::Row(pattern))
    }

    pub(super) fn sheet(
        plan: &ScaledPlan<'a>,
        pattern: &'a Pattern2d,
        cutting: Option<&'a Cutting>,
    ) -> Option<Self> {
        let mut sheet = Self::new(plan, pattern.stock, pattern.count, Contents::Sheet(pattern))?;
        if let (Instance::TwoD(instance), true) = (&plan.job.instance, plan.job.is_roll()) {
            sheet.extent.1 = Some(pattern.length(instance));
        }
        Some(Self { cutting, ..sheet })
    }

    fn new(
        plan: &ScaledPlan<'a>,
        stock: usize,
        count: u64,
        contents: Contents<'a>,
    ) -> Option<Self> {
        let (job, threshold) = (plan.job, plan.threshold);
        let extent = job.stock_kind(stock)?.extent;
        Some(Self { count, stock, extent, cutting: None, job, threshold, contents })
    }

    pub fn cuts(&self) -> impl Iterator<Item = ScaledCut> + use<'a> {
        let job = self.job;
        self.cutting.into_iter().flat_map(move |cutting| cuts::scaled_cuts(job, cutting))
    }

    /// The remnants that the threshold admits. On a sheet, edge-to-edge cuts leave them whole.
    pub fn offcuts(&self) -> Vec<ScaledOffcut> {
        let (job, Some(threshold)) = (self.job, self.threshold) else { return Vec::new() };
        let worth_keeping = |offcut: &ScaledOffcut| threshold.admits(offcut.extent);
        let cutting = match (self.cutting, self.contents, &job.instance) {
            (Some(cutting), ..) => Cow::Borrowed(cutting),
            (None, Contents::Sheet(pattern), Instance::TwoD(instance))
                if pattern.placements.len() <= MAX_FREE_PIECES =>
            {
                Cow::Owned(cuts::cutting(instance, pattern))
            }
            (None, Contents::Sheet(_), _) => return Vec::new(),
            (None, Contents::Row(_), _) => {
                let (left, end) = (self.left(), self.extent.0 - job.trim.right);
                let rest = ScaledOffcut { x: end - left, y: 0, extent: (left, None) };
                return Some(rest).into_iter().filter(worth_keeping).collect();
            }
        };
        let offcut = |spans: Spans| {
            let [x, y] = job.corner(&spans);
            ScaledOffcut { x, y, extent: job.sawn(&spans) }
        };
        cutting.remnants().map(offcut).filter(worth_keeping).collect()
    }

    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = ScaledPiece> + use<'a> {
        let job = self.job;
        let (row, placements) = match self.contents {
            Contents::Row(pattern) => (Some(pattern.contents()), &[][..]),
            Contents::Sheet(pattern) => (None, &pattern.placements[..]),
        };
        let runs = row.into_iter().flatten().scan(job.trim.left, move |next, pieces| {
            let (x, (extent, _)) = (*next, job.item(pieces.item));
            *next += (extent.0 + job.kerf) * pieces.count;
            Some(ScaledPiece {
                item: pieces.item,
                count: pieces.count,
                x,
                y: 0,
                extent,
                rotated: false,
            })
        });
        runs.chain(placements.iter().map(move |placed| ScaledPiece::of(job, placed)))
    }

    /// For people: the pieces, each with how many like it lie along x and along y from there on.
    /// That is more than one only on a sheet that is too crowded to show them singly.
    pub fn blocks(&self) -> impl Iterator<Item = (ScaledPiece, [u64; 2])> + use<'a> {
        let crowded = match self.contents {
            Contents::Sheet(pattern) if pattern.placements.len() > MAX_SHOWN_SINGLY => {
                Some(blocks(&pattern.placements))
            }
            _ => None,
        };
        let (job, singly) = (self.job, crowded.is_none().then(|| self.pieces()));
        let block = move |Block { first, grid }| (ScaledPiece::of(job, &first), grid);
        singly
            .into_iter()
            .flatten()
            .map(|piece| (piece, [1; 2]))
            .chain(crowded.into_iter().flatten().map(block))
    }

    /// A sheet's pieces as its cuts free them, or else from its lower left corner on.
    pub fn rectangles_in_order(&self) -> Vec<ScaledPiece> {
        let steps = self.cutting.iter().flat_map(|cutting| &cutting.steps);
        let freed = steps.flat_map(|step| {
            let parts = step.slices.iter().filter(|(_, outcome)| matches!(outcome, Yield::Part(_)));
            parts.map(|(slice, _)| self.job.corner(&step.spans_of(slice)))
        });
        let turns: HashMap<[u64; 2], usize> = freed.zip(0..).collect();
        let mut pieces: Vec<ScaledPiece> = self.pieces().collect();
        pieces.sort_by_cached_key(|piece| (turns.get(&[piece.x, piece.y]), piece.y, piece.x));
        pieces
    }

    /// The untrimmed length or area.
    pub fn area(&self) -> u128 {
        area(self.extent)
    }

    /// The length or area of the pieces alone.
    pub fn used(&self) -> u128 {
        self.pieces().map(|piece| area(piece.extent) * u128::from(piece.count)).sum()
    }

    /// For each resource: what the pieces use, and what they may.
    pub fn uses(self) -> impl Iterator<Item = (&'a Gauge, u128, Option<u64>)> {
        self.job.resources().map(move |(gauge, resource)| {
            let contents = self.pieces().map(|piece| Pieces::new(piece.item, piece.count));
            (gauge, resource.load(contents), resource.limits[self.stock])
        })
    }

    /// Its stock and how full it is, in words. `size` writes a length or two sides.
    pub fn facts(self, size: impl Fn(Extent) -> String) -> Vec<String> {
        let (job, label) = (self.job, self.job.stock_label(self.stock));
        let mut facts = Vec::from_iter((!label.is_empty()).then(|| excerpt(&printable(label))));
        if job.has_capacity {
            facts
                .extend([size(self.extent), percent_full(self.used() as f64 / self.area() as f64)]);
            facts.extend((!job.is_2d()).then(|| format!("{} left", size((self.left(), None)))));
        } else if job.has_sizes {
            facts.push(format!("load {}", size((self.load(), None))));
        }
        facts.extend(self.uses().map(|(gauge, used, limit)| gauge.share(used, limit)));
        facts
    }

    /// In a row: the length of the pieces and the kerfs between them.
    pub fn load(&self) -> u64 {
        let grown = self.pieces().map(|piece| (piece.extent.0 + self.job.kerf) * piece.count);
        grown.sum::<u64>().saturating_sub(self.job.kerf)
    }

    /// In a row: what remains of the trimmed bar once the last piece is cut off.
    pub fn left(&self) -> u64 {
        self.job.trimmed(self.extent).0.saturating_sub(self.load() + self.job.kerf)
    }
}
