//! Kinds of job that other packers have got wrong. Kerfs are already added to the sizes.

use bp_core::{Cuts, Instance2d, Stock2d};

use super::{items, missing_area, run};

const CUTS: [Cuts; 2] = [Cuts::Free, Cuts::Guillotine];
const PINWHEEL: [(u64, u64, u64); 3] = [(1000, 1000, 2), (500, 2000, 2), (500, 1000, 1)];

fn job(width: u64, height: u64, rows: &[(u64, u64, u64)], cuts: Cuts) -> Instance2d {
    Instance2d::new(width, height, items(rows)).unwrap().with_cuts(cuts).unwrap()
}

#[track_caller]
fn assert_proved(instance: &Instance2d, sheets: u64) {
    let solution = run(instance, 50_000);
    assert_eq!((solution.packing.bin_count(), solution.optimal), (sheets, true));
}

#[test]
fn allowing_rotation_never_hurts_a_plain_grid() {
    for cuts in CUTS {
        assert_proved(&job(4, 6, &[(2, 3, 4)], cuts).with_rotation(true), 1);
        assert_proved(&job(1806, 1006, &[(903, 503, 4)], cuts).with_rotation(true), 1);
    }
}

#[test]
fn equal_pieces_mix_their_orientations() {
    for cuts in CUTS {
        assert_proved(&job(114, 120, &[(24, 18, 31)], cuts).with_rotation(true), 1);
    }
}

#[test]
fn a_pinwheel_needs_free_placement() {
    assert_proved(&job(1500, 3000, &PINWHEEL, Cuts::Free), 1);
    assert_proved(&job(1500, 3000, &PINWHEEL, Cuts::Guillotine), 2);
    let around_a_hole = [(200, 300, 2), (300, 200, 2)];
    assert_proved(&job(500, 500, &around_a_hole, Cuts::Free), 1);
    assert_proved(&job(500, 500, &around_a_hole, Cuts::Guillotine), 2);
}

#[test]
fn a_million_pieces_make_few_patterns_that_are_proved() {
    let rows = [(72, 56, 300_000), (60, 40, 250_000), (90, 30, 250_000), (45, 45, 200_000)];
    for cuts in [Cuts::Guillotine, Cuts::Staged(2)] {
        let solution = run(&job(280, 207, &rows, cuts).with_rotation(true), 200_000);
        assert!(solution.optimal && solution.packing.patterns().len() <= 12);
    }
}

#[test]
fn a_grid_that_wastes_much_is_proved() {
    assert_proved(&job(2442, 1222, &[(816, 467, 6)], Cuts::Guillotine), 2);
}

#[test]
fn pieces_turn_if_they_must() {
    assert_proved(&job(260, 1028, &[(264, 84, 4)], Cuts::Free).with_rotation(true), 1);
}

#[test]
fn the_longest_sides_do_not_overflow() {
    for cuts in CUTS {
        let rows = [(1_000_000_000, 1_000_000_000, 3), (999_999_999, 500_000_000, 2)];
        assert_proved(&job(2_000_000_000, 2_000_000_000, &rows, cuts).with_rotation(true), 1);
    }
}

#[test]
fn equal_sheets_are_one_pattern() {
    for count in [10_000, 1_000_000_000_000] {
        let solution = run(&job(400, 250, &[(10, 10, count)], Cuts::Free), 0);
        assert_eq!(solution.packing.bin_count(), count / 1000);
        assert!(solution.optimal && solution.packing.patterns().len() == 1);
    }
}

#[test]
fn the_only_large_sheet_is_kept_for_the_large_piece() {
    let stock = vec![
        Stock2d::new(48, 96).with_quantity(2).with_cost(1),
        Stock2d::new(64, 192).with_quantity(1).with_cost(1),
    ];
    assert_proved(&Instance2d::from_stock(stock, items(&[(48, 96, 2), (64, 192, 1)])).unwrap(), 3);
}

#[test]
fn free_offcuts_are_used_before_new_sheets() {
    let stock = vec![Stock2d::new(100, 100), Stock2d::new(60, 40).with_quantity(2).with_cost(0)];
    let instance = Instance2d::from_stock(stock, items(&[(50, 50, 4), (30, 40, 4)])).unwrap();
    let solution = run(&instance, 5000);
    assert_eq!((solution.packing.cost(&instance), solution.cost_bound), (10_000, Some(10_000)));
}

#[test]
fn scarce_stock_takes_the_most_area() {
    let stock = vec![Stock2d::new(10, 10).with_quantity(1)];
    let instance = Instance2d::from_stock(stock, items(&[(8, 8, 1), (5, 5, 4)])).unwrap();
    assert_eq!(missing_area(&instance, &run(&instance, 5000).packing), 64);
}

#[test]
fn the_last_sheet_keeps_one_large_offcut() {
    for cuts in CUTS {
        let rows = [(60, 60, 1), (40, 50, 2), (60, 40, 1), (20, 30, 2), (20, 40, 1)];
        let solution = run(&job(100, 100, &rows, cuts), 5000);
        let last = &solution.packing.patterns()[1].placements;
        let width = last.iter().map(|piece| piece.x + piece.width).max().unwrap();
        let height = last.iter().map(|piece| piece.y + piece.height).max().unwrap();
        assert_eq!(width.min(height), 20);
    }
}
