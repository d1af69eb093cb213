//! The space that a new piece would have at every position of a sequence pair, eight at a time.

use std::ops::{Add, BitAnd, BitOr, Not, Sub};

use wide::{CmpGt, i16x8, i32x8};

use super::sequence_pair::Entry;
use super::{Frame, Hole};

const LANES: usize = 8;

/// A vector of signed integers that hold any side of the sheet. Comparisons give masks.
pub(in crate::sheets) trait Lengths:
    Copy
    + Default
    + Send
    + From<[Self::One; LANES]>
    + Into<[Self::One; LANES]>
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
    + CmpGt<Output = Self>
{
    type One: Copy + Default + Send + Into<i32>;

    fn one(length: u32) -> Self::One;
    fn larger(self, other: Self) -> Self;
    /// One bit for each lane of a mask.
    fn bits(self) -> i32;

    #[inline(always)]
    fn all(length: u32) -> Self {
        [Self::one(length); LANES].into()
    }
}

macro_rules! lengths {
    ($vector:ty, $one:ty) => {
        impl Lengths for $vector {
            type One = $one;

            #[inline(always)]
            fn one(length: u32) -> $one {
                length as $one
            }

            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                self.max(other)
            }

            #[inline(always)]
            fn bits(self) -> i32 {
                self.move_mask()
            }
        }
    };
}

lengths!(i16x8, i16);
lengths!(i32x8, i32);

/// Tables with a row for each position in the first order and a column for each in the second.
#[derive(Default)]
pub(in crate::sheets) struct Spaces<V: Lengths> {
    /// The free width and the free height, with an empty row before and after.
    free: [Vec<[V::One; LANES]>; 2],
    /// One row: the longest chains, along x and y, among the entries passed so far.
    chains: Vec<[[V::One; LANES]; 2]>,
}

impl<V: Lengths> Spaces<V> {
    /// Appends the spaces that no neighbouring position improves on, and returns the work done.
    pub(super) fn find_holes(
        &mut self,
        entries: &[Entry],
        frame: &Frame,
        holes: &mut Vec<Hole>,
    ) -> u64 {
        // Rows of a known length need no inner loops.
        let blocks = entries.len() / LANES + 1;
        match blocks {
            1 => self.scan(entries, 1, frame, holes),
            2 => self.scan(entries, 2, frame, holes),
            _ => self.scan(entries, blocks, frame, holes),
        }
        (4 * blocks * (entries.len() + 1)) as u64
    }

    #[inline(always)]
    fn scan(&mut self, entries: &[Entry], blocks: usize, frame: &Frame, holes: &mut Vec<Hole>) {
        let (last, nothing) = (entries.len(), [V::One::default(); LANES]);
        if self.free[0].len() < blocks * (last + 3) {
            self.free.iter_mut().for_each(|table| table.resize(blocks * (last + 3), nothing));
            self.chains.resize(blocks, [nothing; 2]);
        }
        for (table, side) in self.free.iter_mut().zip(frame.room) {
            table[..blocks].fill(nothing);
            table[blocks..2 * blocks].fill(V::all(side).into());
            table[blocks * (last + 2)..][..blocks].fill(nothing);
        }
        let room = frame.room.map(V::all);
        let rows = entries.iter().enumerate();
        self.sweep(rows.clone().map(|(index, entry)| (index + 2, entry)), blocks, Some(room));
        self.sweep(rows.rev().map(|(index, entry)| (index + 1, entry)), blocks, None);

        let tables = [self.free[0].as_flattened(), self.free[1].as_flattened()];
        let too_small = [0, 1].map(|axis| V::all(frame.least[axis].min(frame.room[axis]) - 1));
        let load = |axis: usize, start: usize| {
            tables[axis][start..start + LANES]
                .try_into()
                .map_or(V::default(), |lanes: [V::One; LANES]| lanes.into())
        };
        let at = |start: usize| [load(0, start), load(1, start)];
        let exceeds = |a: [V; 2], b: [V; 2]| a[0].cmp_gt(b[0]) | a[1].cmp_gt(b[1]);
        for position in 0..=last {
            for block in 0..blocks {
                let start = ((position + 1) * blocks + block) * LANES;
                let space = at(start);
                let usable = space[0].cmp_gt(too_small[0]) & space[1].cmp_gt(too_small[1]);
                // Among equal spaces the first one stays.
                let beats = |earlier: [V; 2]| exceeds(space, earlier);
                let stands = |later: [V; 2]| exceeds(space, later) | !exceeds(later, space);
                let kept = usable
                    & beats(at(start - 1))
                    & beats(at(start - blocks * LANES))
                    & stands(at(start + 1))
                    & stands(at(start + blocks * LANES));
                let mut set = kept.bits();
                while set != 0 {
                    let lane = set.trailing_zeros() as usize;
                    set &= set - 1;
                    let size = tables.map(|table| table[start + lane].into() as u32);
                    let hole =
                        Hole { size, place: [position as u16, (block * LANES + lane) as u16] };
                    holes.push(hole);
                }
            }
        }
    }

    /// Takes the chains on one side of each position off its space, which is `room` in the first
    /// sweep. There an entry lies left of the positions after its rank, and below the others. In
    /// the second, it lies above the former and right of the latter.
    #[inline(always)]
    fn sweep<'a>(
        &mut self,
        steps: impl Iterator<Item = (usize, &'a Entry)>,
        blocks: usize,
        room: Option<[V; 2]>,
    ) {
        let chains = &mut self.chains[..blocks];
        chains.fill([V::default().into(); 2]);
        let first_columns = V::from(std::array::from_fn(|lane| V::one(lane as u32)));
        let [widths, heights] = &mut self.free;
        for (row, entry) in steps {
            let rank = usize::from(entry.rank);
            let end = |axis: usize| {
                V::all(chains[rank / LANES][axis][rank % LANES].into() as u32 + entry.size[axis])
            };
            let (ends, rank, mut columns) = ([end(0), end(1)], V::all(rank as u32), first_columns);
            let cells = widths[row * blocks..][..blocks]
                .iter_mut()
                .zip(&mut heights[row * blocks..][..blocks]);
            for (chain, (width, height)) in chains.iter_mut().zip(cells) {
                let after = columns.cmp_gt(rank);
                let along_x = if room.is_some() { after } else { !after };
                for (axis, (free, reached)) in
                    [(width, along_x), (height, !along_x)].into_iter().enumerate()
                {
                    let longest = V::from(chain[axis]).larger(ends[axis] & reached);
                    chain[axis] = longest.into();
                    *free = (room.map_or(V::from(*free), |room| room[axis]) - longest).into();
                }
                columns = columns + V::all(LANES as u32);
            }
        }
    }
}
