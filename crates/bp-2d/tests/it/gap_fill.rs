//! Lowest gap fill, against a version that keeps the height of every unit column.

use std::time::Duration;

use bp_2d::{Heuristic, lowest_gap_fill, lowest_gap_fill_oriented};
use bp_core::generate::class_2d;
use bp_core::{Budget, Instance2d, Item2d, Packing2d, Placement, SolveError};
use proptest::prelude::*;

use crate::instances::{any_instance, seeded, singles};

/// Every piece as the ways in which it may lie, the preferred one first, in packing order.
fn waiting(instance: &Instance2d, turning: bool) -> Vec<Vec<Placement>> {
    let sheet = instance.stock()[0];
    let mut pieces = Vec::new();
    for item in instance.piece_items(u64::MAX).unwrap() {
        let Item2d { width, height, rotatable, .. } = instance.items()[item];
        let upright = Placement { item, x: 0, y: 0, width, height, rotated: false };
        let mut ways = vec![upright];
        ways.extend(rotatable.then_some(Placement {
            width: height,
            height: width,
            rotated: true,
            ..upright
        }));
        ways.retain(|way| way.width <= sheet.width && way.height <= sheet.height);
        if turning {
            ways.sort_by_key(|way| way.height);
        } else {
            ways.truncate(1);
        }
        pieces.push(ways);
    }
    pieces.sort_by_key(|ways| {
        let Placement { width, height, .. } = ways[0];
        if turning { (!height, 0) } else { (!(width * height), width.abs_diff(height)) }
    });
    pieces
}

fn by_columns(instance: &Instance2d, turning: bool) -> Packing2d {
    let sheet = instance.stock()[0];
    let (mut waiting, mut bins) = (waiting(instance, turning), Vec::new());
    while !waiting.is_empty() {
        let (mut columns, mut bin) = (vec![0; sheet.width as usize], Vec::new());
        while let Some(y) = columns.iter().copied().min().filter(|&y| y < sheet.height) {
            let x = columns.iter().position(|&top| top == y).unwrap();
            let span = columns[x..].iter().take_while(|&&top| top == y).count();
            let (across, up) = (span as u64, sheet.height - y);
            let mut fitting = waiting.iter().enumerate().flat_map(|(position, ways)| {
                let fits = move |way: &&Placement| way.width <= across && way.height <= up;
                ways.iter().filter(fits).map(move |&way| (position, way))
            });
            let exact = fitting
                .clone()
                .find(|(_, way)| if across <= up { way.width == across } else { way.height == up });
            if let Some((position, way)) = exact.or_else(|| fitting.next()) {
                waiting.remove(position);
                columns[x..][..way.width as usize].fill(y + way.height);
                bin.push(Placement { x: x as u64, y, ..way });
            } else {
                let neighbours = columns[..x].last().into_iter().chain(columns.get(x + span));
                let top = neighbours.copied().min().unwrap_or(sheet.height);
                columns[x..][..span].fill(top);
            }
        }
        bins.push(bin);
    }
    Packing2d::from_bins(bins)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn short_lists_match_the_plain_version(instance in any_instance()) {
        prop_assert_eq!(lowest_gap_fill(&instance).unwrap(), by_columns(&instance, true));
        prop_assert_eq!(lowest_gap_fill_oriented(&instance).unwrap(), by_columns(&instance, false));
    }
}

#[test]
fn long_lists_match_the_plain_version() {
    let items = class_2d(3, 2100, 1).unwrap().with_rotation(true).items().to_vec();
    let instance = Instance2d::new(90, 55, items).unwrap();
    assert_eq!(lowest_gap_fill(&instance).unwrap(), by_columns(&instance, true));
    assert_eq!(lowest_gap_fill_oriented(&instance).unwrap(), by_columns(&instance, false));
}

#[test]
fn a_piece_that_fills_the_gap_goes_before_a_larger_one() {
    let packing = lowest_gap_fill_oriented(&singles(10, 12, &[(6, 8), (3, 7), (4, 2)])).unwrap();
    let corners =
        packing.patterns()[0].placements.iter().map(|piece| (piece.item, piece.x, piece.y));
    assert_eq!(corners.collect::<Vec<_>>(), [(0, 0, 0), (2, 6, 0), (1, 6, 2)]);
}

#[test]
fn only_a_large_job_is_refused_when_the_time_is_up() {
    let spent = Budget::unlimited().with_time_limit(Duration::ZERO);
    let job = |count| Instance2d::new(10, 6, vec![Item2d::new(5, 3, count)]).unwrap();
    for heuristic in [Heuristic::Bfdh, Heuristic::Lgfi] {
        assert_eq!(heuristic.pack(&job(1000), &spent).unwrap().bin_count(), 250);
        assert!(matches!(heuristic.pack(&job(60_000), &spent), Err(SolveError::Unsupported(_))));
    }
}
