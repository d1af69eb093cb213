//! Single pieces, and the compact record of where a heuristic put them.

use bp_core::{Instance2d, Packing2d, Placement, Stock2d};

/// The most pieces that are placed one by one. It keeps a packing well under a gigabyte.
pub(crate) const MAX_PIECES: u64 = 2_000_000;

/// A width and a height. Instances keep their sides below 2³¹, so two of them add up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) width: u32,
    pub(crate) height: u32,
}

impl Size {
    pub(crate) const ZERO: Self = Self { width: 0, height: 0 };

    pub(crate) fn of(sheet: &Stock2d) -> Self {
        Self { width: sheet.width as u32, height: sheet.height as u32 }
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        (other.width <= self.width) & (other.height <= self.height)
    }

    pub(crate) fn turned(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    pub(crate) fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }
}

/// One piece of an item, lying in an orientation in which it fits the sheet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Piece {
    pub(crate) item: u32,
    pub(crate) size: Size,
    pub(crate) rotated: bool,
    /// Whether the other orientation is allowed, is different and fits the sheet too.
    pub(crate) turnable: bool,
}

impl Piece {
    /// A piece of an item that fits `sheet`, turned only if it must be.
    pub(crate) fn new(instance: &Instance2d, item: usize, sheet: Size) -> Self {
        let shape = &instance.items()[item];
        let size = Size { width: shape.width as u32, height: shape.height as u32 };
        let rotated = !sheet.holds(size);
        let turnable =
            shape.rotatable && !rotated && size != size.turned() && sheet.holds(size.turned());
        Self {
            item: item as u32,
            size: if rotated { size.turned() } else { size },
            rotated,
            turnable,
        }
    }

    /// The index of the piece's item in its instance.
    pub fn item(self) -> usize {
        self.item as usize
    }

    /// The area that the piece covers.
    pub fn area(self) -> u64 {
        self.size.area()
    }

    /// The piece turned by a quarter, or unchanged if it may not turn or would no longer fit.
    #[must_use]
    pub fn turned(self) -> Self {
        if self.turnable {
            Self { size: self.size.turned(), rotated: !self.rotated, ..self }
        } else {
            self
        }
    }

    /// The piece on its longer side, if it may turn.
    pub(crate) fn laid_flat(self) -> Self {
        if self.size.height > self.size.width { self.turned() } else { self }
    }

    pub(crate) fn at(self, x: u32, y: u32) -> Placement {
        Placement {
            item: self.item as usize,
            x: x.into(),
            y: y.into(),
            width: self.size.width.into(),
            height: self.size.height.into(),
            rotated: self.rotated,
        }
    }
}

/// A piece with its sheet and its lower left corner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Spot {
    pub(crate) piece: Piece,
    pub(crate) bin: u32,
    pub(crate) x: u32,
    pub(crate) y: u32,
}

/// Pieces on numbered sheets: a packing in the making, whose memory can be used again.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Layout {
    pub(crate) spots: Vec<Spot>,
    pub(crate) bins: u32,
}

impl Layout {
    /// How many sheets there are.
    pub fn bin_count(&self) -> usize {
        self.bins as usize
    }

    /// Each piece after the number of its sheet, in the order of their placing.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = (usize, Piece)> {
        self.spots.iter().map(|spot| (spot.bin as usize, spot.piece))
    }

    /// Removes every sheet.
    pub fn clear(&mut self) {
        self.spots.clear();
        self.bins = 0;
    }

    /// Adds the sheets of `other` after these.
    pub fn append(&mut self, other: &Self) {
        let renumbered = other.spots.iter().map(|&spot| Spot { bin: self.bins + spot.bin, ..spot });
        self.spots.extend(renumbered);
        self.bins += other.bins;
    }

    /// A layout of one sheet, which holds those [`pieces`](Self::pieces) of sheet `bin` whose
    /// position `keep` accepts.
    #[must_use]
    pub fn sheet(&self, bin: usize, keep: impl Fn(usize) -> bool) -> Self {
        let spots = self.spots.iter().enumerate();
        let kept = spots.filter(|&(position, spot)| spot.bin as usize == bin && keep(position));
        Self { spots: kept.map(|(_, &spot)| Spot { bin: 0, ..spot }).collect(), bins: 1 }
    }

    /// The same sheets as a packing, equal ones joined into one pattern.
    pub fn to_packing(&self) -> Packing2d {
        let mut bins = vec![Vec::new(); self.bins as usize];
        for spot in &self.spots {
            bins[spot.bin as usize].push(spot.piece.at(spot.x, spot.y));
        }
        Packing2d::from_bins(bins)
    }
}
