//! Rules out sets of pieces by giving them places along one axis only, so that those over any point
//! fit above each other. This is the first step of Clautiaux, Carlier and Moukrim (2007).

use super::relations::Size;

pub(super) const MAX_PIECES: usize = 16;

/// Whether the pieces have such places along `axis`, if `most_nodes` decide it. Each lies in one of
/// its `ways`; equal pieces follow each other.
pub(super) fn have_places(
    ways: &[&[Size]],
    room: Size,
    axis: usize,
    most_nodes: usize,
    steps: &mut usize,
) -> Option<bool> {
    let area = |size: Size| u64::from(size[0]) * u64::from(size[1]);
    let Some(slack) = area(room).checked_sub(ways.iter().map(|ways| area(ways[0])).sum()) else {
        return Some(false);
    };
    let along = |size: Size| [size[axis], size[axis ^ 1]];
    let piece = |(index, own): (usize, &&[Size])| {
        let sizes = [along(own[0]), along(own[own.len() - 1])];
        let least = [0, 1].map(|side| sizes[0][side].min(sizes[1][side]));
        Piece { sizes, ways: own.len(), least, is_copy: index > 0 && ways[index - 1] == *own }
    };
    let pieces = ways.iter().enumerate().map(piece).collect();
    let mut search =
        Search { pieces, room: along(room), placed: Vec::new(), nodes_left: most_nodes };
    let start = Column { at: 0, free: search.room[1], free_before: 0, slack };
    let found = search.fill(start, (1 << ways.len()) - 1, 0);
    *steps += 6 * ways.len() * (most_nodes - search.nodes_left);
    (search.nodes_left > 0).then_some(found)
}

/// Sizes are a length along the axis, and a height.
struct Piece {
    sizes: [Size; 2],
    ways: usize,
    least: Size,
    is_copy: bool,
}

/// The point at which pieces may start next.
#[derive(Clone, Copy)]
struct Column {
    at: u32,
    free: u32,
    /// The height left free just before it. A piece that fits there might as well start there.
    free_before: u32,
    /// The area that may still be wasted.
    slack: u64,
}

struct Search {
    pieces: Vec<Piece>,
    room: Size,
    /// The end and the height of each piece that has a place.
    placed: Vec<[u32; 2]>,
    nodes_left: usize,
}

fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

impl Search {
    /// Starts pieces of the set `left`, from index `first` on, in `column`, or else moves on.
    /// True also when the nodes run out.
    fn fill(&mut self, column: Column, left: u32, first: usize) -> bool {
        if left == 0 || self.nodes_left == 0 {
            return true;
        }
        self.nodes_left -= 1;
        for index in members(left >> first << first) {
            let Piece { sizes, ways, is_copy, .. } = self.pieces[index];
            if is_copy && left >> (index - 1) & 1 == 1 {
                continue;
            }
            for &[length, height] in &sizes[..ways] {
                if height <= column.free
                    && height > column.free_before
                    && length <= self.room[0] - column.at
                {
                    self.placed.push([column.at + length, height]);
                    let found = self.fill(
                        Column { free: column.free - height, ..column },
                        left ^ 1 << index,
                        index + 1,
                    );
                    self.placed.pop();
                    if found {
                        return true;
                    }
                }
            }
        }
        self.next(column, left).is_some_and(|next| self.fill(next, left, 0))
    }

    /// The column where the next piece ends, unless that leaves no hope for the pieces `left`.
    fn next(&self, column: Column, left: u32) -> Option<Column> {
        let at = self.placed.iter().map(|&[end, _]| end).filter(|&end| end > column.at).min()?;
        let slack = column.slack.checked_sub(u64::from(column.free) * u64::from(at - column.at))?;
        let load = |point: u32| {
            self.placed
                .iter()
                .filter(|&&[end, _]| end > point)
                .map(|&[_, height]| u64::from(height))
                .sum::<u64>()
        };
        let rest = self.room[0] - at;
        // The mirror image of a layout is one too, so the first piece keeps to the first half.
        if left & 1 == 1 && self.pieces[0].least[0] + at > rest {
            return None;
        }
        // Pieces longer than half of the rest all pass its middle.
        let mut in_middle = load(at + rest / 2);
        for Piece { sizes, least, .. } in members(left).map(|index| &self.pieces[index]) {
            let fills_gap = |size: &Size| size[0] <= at - column.at && size[1] <= column.free;
            if least[0] > rest || sizes.iter().any(fills_gap) {
                return None;
            }
            in_middle += if least[0] > rest / 2 { least[1].into() } else { 0 };
        }
        let free = self.room[1] - load(at) as u32;
        (in_middle <= self.room[1].into()).then_some(Column {
            at,
            free,
            free_before: column.free,
            slack,
        })
    }
}
