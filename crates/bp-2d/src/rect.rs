//! A rectangle at a place, and the arithmetic of maximal empty rectangles.

use crate::piece::Size;

/// The points from `low` up to `high`, along x (index 0) and y (index 1).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Rect {
    pub(crate) low: [u32; 2],
    pub(crate) high: [u32; 2],
}

impl Rect {
    pub(crate) fn new(low: [u32; 2], size: Size) -> Self {
        Self { low, high: [low[0] + size.width, low[1] + size.height] }
    }

    pub(crate) fn size(&self) -> Size {
        Size { width: self.extent(0), height: self.extent(1) }
    }

    pub(crate) fn extent(&self, axis: usize) -> u32 {
        self.high[axis] - self.low[axis]
    }

    /// The smallest rectangle around both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    pub(crate) fn overlaps_along(&self, other: &Self, axis: usize) -> bool {
        (self.low[axis] < other.high[axis]) & (other.low[axis] < self.high[axis])
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.overlaps_along(other, 0) & self.overlaps_along(other, 1)
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        (0..2)
            .all(|axis| (self.low[axis] <= other.low[axis]) & (other.high[axis] <= self.high[axis]))
    }

    /// The largest parts of this rectangle on each side of `taken`, which overlaps it.
    pub(crate) fn around(self, taken: Self) -> impl Iterator<Item = Self> {
        let mut parts = [self; 4];
        for axis in 0..2 {
            parts[2 * axis].high[axis] = taken.low[axis];
            parts[2 * axis + 1].low[axis] = taken.high[axis];
        }
        parts.into_iter().filter(|part| part.low[0] < part.high[0] && part.low[1] < part.high[1])
    }
}
