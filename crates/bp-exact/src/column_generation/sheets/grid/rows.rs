//! The inner loops of the grid, compiled for each width of vector and chosen at run time.

use multiversion::multiversion;

/// A row is added in blocks of this many cells, and is a whole number of them long.
pub(super) const BLOCK: usize = 64;

/// Raises `row` to the sum of two lower ones, within the `spans`. Returns the additions.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn stack(row: &mut [u16], [part, rest]: [&[u16]; 2], spans: &[[u32; 2]]) -> usize {
    let (row, part, rest) =
        (row.as_chunks_mut::<BLOCK>().0, part.as_chunks::<BLOCK>().0, rest.as_chunks::<BLOCK>().0);
    let mut blocks = 0;
    for span in spans.iter().map(|&[start, end]| start as usize..end as usize) {
        blocks += span.len();
        for ((best, part), rest) in
            row[span.clone()].iter_mut().zip(&part[span.clone()]).zip(&rest[span])
        {
            for lane in 0..BLOCK {
                best[lane] = best[lane].max(part[lane].saturating_add(rest[lane]));
            }
        }
    }
    blocks * BLOCK
}

/// Lets each width of `row` be any narrower ones side by side. `below` is the last row that was.
/// Returns the additions.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn line_up(row: &mut [u16], below: &[u16]) -> usize {
    if row == &below[..row.len()] {
        return 0;
    }
    // An unbounded knapsack, to which each width is added that beats the narrower ones.
    let (mut joined, mut additions) = (vec![0u16; row.len()], 0);
    for width in 1..row.len() {
        if row[width] > joined[width] {
            let worth = row[width];
            for start in (width..joined.len()).step_by(width) {
                let (narrower, wider) = joined.split_at_mut(start);
                for (best, rest) in wider.iter_mut().zip(&narrower[start - width..]) {
                    *best = (*best).max(rest.saturating_add(worth));
                }
            }
            additions += row.len() - width;
        }
    }
    row.copy_from_slice(&joined);
    additions
}

/// The runs of blocks in which `row` differs from `stacked`.
pub(super) fn gaining_spans(row: &[u16], stacked: &[u16]) -> Vec<[u32; 2]> {
    let mut spans: Vec<[u32; 2]> = Vec::new();
    for ((row, stacked), block) in row.chunks(BLOCK).zip(stacked.chunks(BLOCK)).zip(0..) {
        match spans.last_mut() {
            _ if row == &stacked[..row.len()] => {}
            Some([_, end]) if *end == block => *end += 1,
            _ => spans.push([block, block + 1]),
        }
    }
    spans
}
