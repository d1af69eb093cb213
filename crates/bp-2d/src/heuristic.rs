//! The five heuristics of Beyaz's thesis as values, for callers that choose among them.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use bp_core::{Budget, Cuts, Instance2d, Packing2d, SolveError};

use crate::gap_fill::GapFill;
use crate::level::{BestFit, BestFitIndex, FirstFit, FirstFitIndex, Levels, NextFit};
use crate::maximal::refuse_guillotine;
use crate::piece::{Layout, MAX_PIECES, Piece, Size};

/// A job that takes fewer steps than this is finished however short its time limit.
const FREE_STEPS: u32 = 50_000;

/// A constructive heuristic. It prints and parses as its name in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heuristic {
    /// [Finite next fit](crate::finite_next_fit).
    Fnf,
    /// [Finite first fit](crate::finite_first_fit).
    Fff,
    /// [Best fit decreasing height](crate::best_fit_decreasing_height).
    Bfdh,
    /// [Oriented lowest gap fill](crate::lowest_gap_fill_oriented).
    Lgfof,
    /// [Lowest gap fill](crate::lowest_gap_fill).
    Lgfi,
}

impl Heuristic {
    const NAMES: [(Self, &str); 5] = [
        (Self::Fnf, "fnf"),
        (Self::Fff, "fff"),
        (Self::Bfdh, "bfdh"),
        (Self::Lgfof, "lgfof"),
        (Self::Lgfi, "lgfi"),
    ];

    /// Packs the pieces in the heuristic's own order.
    ///
    /// A heuristic has no answer until it is done, so a large job that outlasts `budget` is
    /// refused. Iterations are not counted.
    pub fn pack(self, instance: &Instance2d, budget: &Budget) -> Result<Packing2d, SolveError> {
        let pieces = self.pieces(instance, MAX_PIECES)?;
        let Placer { sheet, mut levels, mut gap_fill } = Placer::new(instance)?;
        let (mut layout, mut steps) = (Layout::default(), 0u32);
        let mut proceed = || {
            steps += 1;
            steps < FREE_STEPS || steps % 256 != 0 || !budget.is_interrupted()
        };
        let timely = pieces.iter().copied().take_while(|_| proceed());
        match self {
            Self::Fnf => levels.pack(sheet, NextFit, timely, &mut layout),
            Self::Fff => levels.pack(sheet, FirstFitIndex::default(), timely, &mut layout),
            Self::Bfdh => levels.pack(sheet, BestFitIndex::default(), timely, &mut layout),
            Self::Lgfof | Self::Lgfi => {
                gap_fill.pack(sheet, &pieces, self == Self::Lgfi, &mut layout, proceed);
            }
        }
        if layout.spots.len() < pieces.len() {
            return Err(SolveError::Unsupported("so short a time limit on so many pieces"));
        }
        Ok(layout.to_packing())
    }

    /// Every piece, lying and ordered as this heuristic takes them.
    ///
    /// Refuses more than `limit` pieces, and any rule of the instance that the heuristic's
    /// sheets might break.
    pub fn pieces(self, instance: &Instance2d, limit: u64) -> Result<Vec<Piece>, SolveError> {
        let sheet = Size::of(&instance.classic_sheet()?);
        if matches!(self, Self::Lgfof | Self::Lgfi) {
            refuse_guillotine(instance)?;
        } else if instance.cuts() == Cuts::Staged(1) {
            return Err(SolveError::Unsupported("a single stage of cuts"));
        }
        let items = instance.piece_items(limit.min(MAX_PIECES))?;
        let piece = |item| match Piece::new(instance, item, sheet) {
            piece if self == Self::Lgfof => piece,
            piece => piece.laid_flat(),
        };
        let mut pieces: Vec<Piece> = items.into_iter().map(piece).collect();
        self.sort(&mut pieces);
        Ok(pieces)
    }

    /// Orders pieces as they lie: by decreasing height, or for LGFof by decreasing area and then
    /// the squarer first. Ties keep their order.
    pub fn sort(self, pieces: &mut [Piece]) {
        if self == Self::Lgfof {
            pieces.sort_by_key(|Piece { size, .. }| {
                (Reverse(size.area()), size.width.abs_diff(size.height))
            });
        } else {
            pieces.sort_by_key(|piece| Reverse(piece.size.height));
        }
    }
}

impl fmt::Display for Heuristic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].1)
    }
}

impl FromStr for Heuristic {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let found = Self::NAMES.iter().find(|(_, name)| *name == text);
        found.map(|entry| entry.0).ok_or("the choices are fnf, fff, bfdh, lgfof and lgfi")
    }
}

/// Runs the heuristics on pieces in a given order, reusing its memory from call to call.
///
/// ```
/// use bp_2d::{Heuristic, Layout, Placer};
/// use bp_core::{Instance2d, Item2d};
///
/// let instance = Instance2d::new(10, 6, vec![Item2d::new(5, 6, 1), Item2d::new(5, 3, 1)])?;
/// let mut pieces = Heuristic::Fff.pieces(&instance, 100)?;
/// pieces.reverse();
/// let mut layout = Layout::default();
/// Placer::new(&instance)?.place(Heuristic::Fff, &pieces, &mut layout);
/// // The low piece came first, and its level is too low for the other.
/// assert_eq!(layout.bin_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Placer {
    sheet: Size,
    levels: Levels,
    gap_fill: GapFill,
}

impl Placer {
    /// A placer for the sheet of a [classic](Instance2d::classic_sheet) instance.
    pub fn new(instance: &Instance2d) -> Result<Self, SolveError> {
        let sheet = Size::of(&instance.classic_sheet()?);
        Ok(Self { sheet, levels: Levels::default(), gap_fill: GapFill::default() })
    }

    /// Adds `pieces` to `layout` on new sheets, unsorted and as they lie; only LGFi turns them.
    /// Pieces of another instance that do not fit the sheet are left out.
    ///
    /// FFF and BFDH look at every level for every piece, which suits up to a few thousand.
    pub fn place(&mut self, heuristic: Heuristic, pieces: &[Piece], layout: &mut Layout) {
        let sheet = self.sheet;
        let fitting = pieces.iter().copied().filter(|piece| sheet.holds(piece.size));
        match heuristic {
            Heuristic::Fnf => self.levels.pack(sheet, NextFit, fitting, layout),
            Heuristic::Fff => self.levels.pack(sheet, FirstFit, fitting, layout),
            Heuristic::Bfdh => self.levels.pack(sheet, BestFit, fitting, layout),
            Heuristic::Lgfof => self.gap_fill.pack(sheet, pieces, false, layout, || true),
            Heuristic::Lgfi => self.gap_fill.pack(sheet, pieces, true, layout, || true),
        }
    }
}
