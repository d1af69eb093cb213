//! For jobs whose area is mostly in a few large pieces: those are laid on their own, and the many
//! small ones are poured into the gaps.

use bp_core::Budget;

use super::fill::{Taste, fill};
use super::skyline::{Segment, Skyline};
use crate::rolls::index::Index;
use crate::rolls::problem::{Item, LONGEST, Piece, RollProblem, Size, area, top};

/// The large pieces are at most this many, and this share of all. They have that share of the area.
const MOST_LARGE: u64 = 120;
const MOST_SHARE: f64 = 0.25;
const LEAST_AREA: f64 = 0.75;

/// The job of the large pieces on its one roll, under the same numbers, if it has such pieces.
pub(in crate::rolls) fn large_pieces(problem: &RollProblem) -> Option<RollProblem> {
    let each = |item: usize| area(problem.items[item].size) as f64;
    let mut order: Vec<usize> = (0..problem.items.len()).collect();
    order.sort_by_key(|&item| !area(problem.items[item].size));
    let total: f64 = order.iter().map(|&item| each(item) * problem.items[item].count as f64).sum();
    let most = MOST_LARGE.min((MOST_SHARE * problem.piece_count() as f64) as u64);
    let (mut pieces, mut covered, mut best) = (0, 0.0, None);
    for (position, pair) in order.windows(2).enumerate() {
        pieces += problem.items[pair[0]].count;
        covered += each(pair[0]) * problem.items[pair[0]].count as f64;
        let drop = each(pair[0]) / each(pair[1]);
        if pieces <= most
            && covered >= LEAST_AREA * total
            && best.is_none_or(|(steepest, _)| drop > steepest)
        {
            best = Some((drop, position));
        }
    }
    let mut items = problem.items.clone();
    order[best?.1 + 1..].iter().for_each(|&item| items[item] = Item { count: 0, ..items[item] });
    Some(RollProblem { items, ..problem.clone() })
}

/// Adds all other pieces to `large` on the one roll. `None` if the budget or the roll ends first.
pub(in crate::rolls) fn pour(
    problem: &RollProblem,
    large: &[Piece],
    (bound, urgency): (u32, f32),
    budget: &Budget,
) -> Option<Vec<Piece>> {
    (!budget.is_interrupted()).then_some(())?;
    let mut counts: Vec<u64> = problem.items.iter().map(|item| item.count).collect();
    large.iter().for_each(|piece| counts[piece.item as usize] -= 1);
    let (width, mut pieces) = (problem.rolls[0].width, large.to_vec());
    let mut index = Index::new(problem, counts, width);
    // The narrowest gaps have the fewest takers, so they choose first.
    let mut gaps = gaps(large, width);
    gaps.sort_by_key(|(_, size)| size[0].min(size[1]));
    for (at, size) in gaps {
        let floor = Skyline {
            segments: vec![Segment { end: size[0], y: at[1] }],
            ceiling: at[1] + size[1],
        };
        fill(
            (at[0], &floor),
            Taste { target: floor.ceiling, urgency },
            &mut index,
            &mut pieces,
            budget,
        )?;
    }
    let taste = Taste { target: bound.max(top(large)), urgency };
    fill((0, &Skyline::over(large, width, LONGEST)), taste, &mut index, &mut pieces, budget)?;
    index.is_empty().then_some(pieces)
}

/// The room under the skyline of `pieces` as rectangles, each the largest that was left.
fn gaps(pieces: &[Piece], width: u32) -> Vec<(Size, Size)> {
    let lines = [0, 1].map(|axis| {
        let mut lines: Vec<u32> =
            pieces.iter().flat_map(|piece| [piece.at[axis], piece.end(axis)]).collect();
        lines.extend([0, if axis == 0 { width } else { 0 }]);
        lines.sort_unstable();
        lines.dedup();
        lines
    });
    let cell = |axis: usize, at: u32| lines[axis].partition_point(|&line| line < at);
    // For each column of cells, the stretches that are free, as the rows where they start and end.
    let mut columns: Vec<Vec<[usize; 2]>> = vec![Vec::new(); lines[0].len() - 1];
    let (mut rising, mut reached) = (pieces.to_vec(), vec![0; columns.len()]);
    rising.sort_unstable_by_key(|piece| (piece.at[1], piece.at[0]));
    for piece in rising {
        let [bottom, top] = [cell(1, piece.at[1]), cell(1, piece.end(1))];
        for column in cell(0, piece.at[0])..cell(0, piece.end(0)) {
            columns[column]
                .extend(Some([reached[column], bottom]).filter(|rows| rows[0] < rows[1]));
            reached[column] = top;
        }
    }
    let size = |[across, along]: [[usize; 2]; 2]| {
        [lines[0][across[1]] - lines[0][across[0]], lines[1][along[1]] - lines[1][along[0]]]
    };
    let mut gaps = Vec::new();
    while let Some(gap @ [across, along]) = rectangles(&columns).max_by_key(|&gap| area(size(gap)))
    {
        gaps.push(([lines[0][across[0]], lines[1][along[0]]], size(gap)));
        for column in &mut columns[across[0]..across[1]] {
            let rest = |rows: &[usize; 2]| {
                [[rows[0], rows[1].min(along[0])], [rows[0].max(along[1]), rows[1]]]
            };
            *column = column.iter().flat_map(rest).filter(|rows| rows[0] < rows[1]).collect();
        }
    }
    gaps
}

/// The free rectangles that grow to the right from each stretch, as their columns and their rows.
fn rectangles(columns: &[Vec<[usize; 2]>]) -> impl Iterator<Item = [[usize; 2]; 2]> {
    let starts = columns
        .iter()
        .enumerate()
        .flat_map(|(column, free)| free.iter().map(move |&rows| [[column, column + 1], rows]));
    starts.flat_map(|start| {
        std::iter::successors(Some(start), |&[[first, end], rows]| {
            let shared = |other: &[usize; 2]| [rows[0].max(other[0]), rows[1].min(other[1])];
            let rows = columns.get(end)?.iter().map(shared).filter(|rows| rows[0] < rows[1]);
            Some([[first, end + 1], rows.max_by_key(|rows| rows[1] - rows[0])?])
        })
    })
}
