//! Elastic layouts of one sheet.
//!
//! A layout records how pieces lie relative to each other, not where. Its holes are the spaces
//! that open when the pieces slide apart as far as the sheet allows, so a removal never leaves
//! fragments and an insertion never has to guess where the next cut should go.

mod cut_tree;
mod sequence_pair;
mod spaces;

pub(super) use cut_tree::CutTree;
pub(super) use sequence_pair::SequencePair;

use super::arrangement::Piece;
use super::problem::{Size, fits};
use crate::random::Random;

/// The most pieces that a layout is asked to hold.
pub(super) const MAX_PIECES: usize = 2000;

/// A space that takes one more piece of at most `size`. Holes overlap, and any change to the
/// layout invalidates them all.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Hole {
    pub size: Size,
    /// Tells the layout where the hole is.
    place: [u16; 2],
}

/// What limits the holes of a layout.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub room: Size,
    /// Holes that this does not fit are of no use.
    pub least: Size,
    pub stages: u32,
    pub first_axis: Option<usize>,
}

impl Frame {
    /// The stages for a layout whose outermost cuts divide the sheet along `axis`.
    fn stages_along(&self, axis: usize) -> u32 {
        self.stages - u32::from(self.first_axis == Some(axis ^ 1))
    }

    fn offer(&self, holes: &mut Vec<Hole>, size: Size, place: [u16; 2]) {
        if fits(self.least, size) {
            holes.push(Hole { size, place });
        }
    }
}

pub(super) trait Layout: Default + Send {
    /// Working memory for [`find_holes`](Self::find_holes).
    type Scratch: Default + Send;

    /// The layout of pieces that do not overlap, if this type can express it.
    fn of(pieces: &[Piece], first_axis: Option<usize>) -> Option<Self>;

    /// Becomes a copy of `other` without allocating.
    fn copy_from(&mut self, other: &Self);

    /// Appends the holes, and returns a measure of the work that it took.
    fn find_holes(&self, frame: &Frame, scratch: &mut Self::Scratch, holes: &mut Vec<Hole>) -> u64;

    fn insert(&mut self, hole: Hole, item: u32, size: Size);

    /// Removes at least one piece from a layout that is not empty, and names each to `removed`.
    fn remove_some(&mut self, random: &mut Random, removed: &mut impl FnMut(u32));

    /// Removes all pieces, and names each to `removed`.
    fn clear(&mut self, removed: &mut impl FnMut(u32));

    /// How far the pieces reach along each axis.
    fn extent(&self) -> Size;

    /// The pieces, pushed towards the origin.
    fn pieces(&self) -> Vec<Piece>;
}
