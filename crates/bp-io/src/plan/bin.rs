//! One pattern as it is cut: real sizes, at real distances from the untrimmed edge.
//!
//! All lengths are in ticks of the job's [`Scale`](crate::number::Scale).

use bp_core::{Pattern1d, Pattern2d};

use crate::Job;
use crate::job::Extent;

/// One way to fill a bin or sheet.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bin<'a> {
    /// How many bins are filled this way.
    pub(crate) count: u64,
    /// The index of its kind in the job's stock.
    pub(crate) stock: usize,
    /// The untrimmed size. Meaningless unless the job `has_capacity`.
    pub(crate) extent: Extent,
    job: &'a Job,
    contents: Contents<'a>,
}

#[derive(Debug, Clone, Copy)]
enum Contents<'a> {
    Row(Pattern1d<'a>),
    Sheet(&'a Pattern2d),
}

/// A rectangle on a sheet, or a run of equal pieces in a row with a kerf between each two.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Piece {
    /// The index of the item in the job's instance.
    pub(crate) item: usize,
    /// Always 1 on a sheet.
    pub(crate) count: u64,
    /// Where the first piece starts.
    pub(crate) x: u64,
    /// Always 0 in a row.
    pub(crate) y: u64,
    /// The size of one piece, as placed.
    pub(crate) extent: Extent,
    pub(crate) rotated: bool,
}

fn area((width, height): Extent) -> u128 {
    u128::from(width) * u128::from(height.unwrap_or(1))
}

impl<'a> Bin<'a> {
    pub(super) fn row(job: &'a Job, pattern: Pattern1d<'a>) -> Option<Self> {
        Self::new(job, pattern.stock, pattern.count, Contents::Row(pattern))
    }

    pub(super) fn sheet(job: &'a Job, pattern: &'a Pattern2d) -> Option<Self> {
        Self::new(job, pattern.stock, pattern.count, Contents::Sheet(pattern))
    }

    fn new(job: &'a Job, stock: usize, count: u64, contents: Contents<'a>) -> Option<Self> {
        Some(Self { count, stock, extent: job.stock_kind(stock)?.extent, job, contents })
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = Piece> + use<'a> {
        let job = self.job;
        let (row, placements) = match self.contents {
            Contents::Row(pattern) => (Some(pattern.contents()), &[][..]),
            Contents::Sheet(pattern) => (None, &pattern.placements[..]),
        };
        let runs = row.into_iter().flatten().scan(job.trim, move |next, pieces| {
            let (x, (extent, _)) = (*next, job.item(pieces.item));
            *next += (extent.0 + job.kerf) * pieces.count;
            Some(Piece { item: pieces.item, count: pieces.count, x, y: 0, extent, rotated: false })
        });
        runs.chain(placements.iter().map(move |placed| Piece {
            item: placed.item,
            count: 1,
            x: placed.x + job.trim,
            y: placed.y + job.trim,
            extent: (placed.width - job.kerf, Some(placed.height - job.kerf)),
            rotated: placed.rotated,
        }))
    }

    /// The untrimmed length or area.
    pub(crate) fn area(&self) -> u128 {
        area(self.extent)
    }

    /// The length or area of the pieces alone.
    pub(crate) fn used(&self) -> u128 {
        self.pieces().map(|piece| area(piece.extent) * u128::from(piece.count)).sum()
    }

    /// In a row: the length of the pieces and the kerfs between them.
    pub(crate) fn load(&self) -> u64 {
        let grown = self.pieces().map(|piece| (piece.extent.0 + self.job.kerf) * piece.count);
        grown.sum::<u64>().saturating_sub(self.job.kerf)
    }

    /// In a row: what remains of the trimmed bar once the last piece is cut off.
    pub(crate) fn offcut(&self) -> u64 {
        (self.extent.0 - 2 * self.job.trim).saturating_sub(self.load() + self.job.kerf)
    }
}
