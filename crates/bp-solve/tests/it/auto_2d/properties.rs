//! Random jobs under every mix of rules.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex};

use bp_core::generate::class_2d;
use bp_core::internal::{Bounds, thorough_lower_bound_2d};
use bp_core::{
    Axis, Budget, Control, Cuts, Instance2d, Item2d, Packing2d, Stock2d, lower_bound_2d,
};
use bp_exact::internal::{Shares, SheetTree, cut_by_patterns, pattern_bounds_2d, scaled_bound_2d};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{brute_force, missing_area, run, run_with};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Jobs whose every item fits some stock.
fn jobs(sides: RangeInclusive<u64>, items: usize, count: u64) -> impl Strategy<Value = Instance2d> {
    let longest = *sides.end();
    let sheet = (sides.clone(), sides, weighted(0.3, 1..=2 * count), weighted(0.5, 0..20u64))
        .prop_map(|(width, height, quantity, cost)| {
            let sheet = Stock2d::new(width, height);
            let sheet = quantity.map_or(sheet, |quantity| sheet.with_quantity(quantity));
            cost.map_or(sheet, |cost| sheet.with_cost(cost))
        });
    let stock = prop_oneof![vec(sheet.clone(), 1), vec(sheet, 2..4)];
    let item = (1..longest, 1..longest, 1..=count, any::<bool>()).prop_map(
        |(width, height, count, turns)| Item2d::new(width, height, count).with_rotation(turns),
    );
    let cuts =
        prop_oneof![Just(Cuts::Free), Just(Cuts::Guillotine), (1..5u32).prop_map(Cuts::Staged)];
    let first_cut = weighted(0.6, prop_oneof![Just(Axis::X), Just(Axis::Y)]);
    (stock, vec(item, 1..=items), cuts, first_cut, weighted(0.2, 1..6u64)).prop_map(
        |(stock, mut items, cuts, first_cut, most)| {
            items.retain(|item| stock.iter().any(|sheet| item.fits(sheet)));
            let instance = Instance2d::from_stock(stock, items).unwrap().with_cuts(cuts).unwrap();
            let instance = first_cut.into_iter().fold(instance, Instance2d::with_first_cut);
            most.map_or(instance.clone(), |most| instance.with_max_items(most).unwrap())
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tiny_jobs_match_brute_force(instance in prop_oneof![jobs(3..=6, 6, 1), jobs(3..=7, 2, 3)]) {
        let best = brute_force::optimum(&instance);
        let solution = run(&instance, 20_000);
        prop_assert_eq!(missing_area(&instance, &solution.packing), best.missing);
        prop_assert_eq!(solution.shortage.is_some(), best.missing > 0);
        if let Some(sheets) = best.sheets {
            prop_assert_eq!(solution.packing.bin_count(), best.sheets_at_cost);
            prop_assert_eq!(solution.packing.cost(&instance), best.cost);
            prop_assert!(solution.lower_bound <= sheets);
            prop_assert!(solution.cost_bound.unwrap_or(0) <= best.cost);
            prop_assert!(lower_bound_2d(&instance) <= sheets);
            prop_assert!(thorough_lower_bound_2d(&instance, &Budget::unlimited()) <= sheets);
            prop_assert!(Bounds::from_bins(&instance, sheets.min(1)).cost <= best.cost);

            // `auto` skips these once it has a proof, so they also run on their own.
            let (start, budget) = (run(&instance, 0).packing, Budget::unlimited().with_iterations(2000));
            let by_sets = pattern_bounds_2d(&instance, &start, Bounds::default(), &budget).unwrap();
            let (_, by_tables) = cut_by_patterns(&instance, &start, (&budget, 1), |_| Packing2d::new()).unwrap();
            let bounds = by_sets.best(by_tables);
            prop_assert!(bounds.bins <= sheets && bounds.cost <= best.cost, "{bounds:?}");
            prop_assert!(scaled_bound_2d(&instance, &budget) <= sheets);
        }
    }

    #[test]
    fn branching_on_pairs_matches_brute_force(
        sides in vec([1..=5u64, 1..=5], 2..=7),
        turns in any::<bool>(),
        cuts in prop_oneof![Just(Cuts::Free), Just(Cuts::Guillotine)],
    ) {
        let pieces = sides.iter().map(|&[width, height]| Item2d::new(width, height, 1)).collect();
        let instance = Instance2d::new(6, 5, pieces).unwrap().with_rotation(turns).with_cuts(cuts).unwrap();
        let fewest = brute_force::optimum(&instance).sheets.unwrap();
        for sheets in (fewest - 1).max(1)..=fewest {
            let mut tree = SheetTree::new(&instance, sheets, &Packing2d::new(), &Budget::unlimited()).unwrap();
            tree.share_out(sides.len() - 1);
            let is_refuted = matches!(tree.share_out(sides.len()), Some(Shares::Impossible));
            prop_assert_eq!(is_refuted, sheets < fewest);
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn equal_pieces_get_the_best_guillotine_layout(room in [20..60usize, 20..60], piece in [3..14usize, 3..14]) {
        let item = Item2d::new(piece[0] as u64, piece[1] as u64, 1_000_000).with_rotation(true);
        let instance = Instance2d::new(room[0] as u64, room[1] as u64, vec![item]).unwrap();
        let solution = run(&instance.with_cuts(Cuts::Guillotine).unwrap(), 20_000);
        let sheets = item.count.div_ceil(brute_force::most_equal_pieces(room, piece));
        prop_assert_eq!((solution.packing.bin_count(), solution.lower_bound), (sheets, sheets));
    }

    #[test]
    fn equal_pieces_get_the_best_two_stage_layout(room in [2000..6000u64, 2000..6000], piece in [200..1400u64, 200..1400]) {
        let item = Item2d::new(piece[0], piece[1], 1_000_000).with_rotation(true);
        let instance = Instance2d::new(room[0], room[1], vec![item]).unwrap();
        let solution = run(&instance.with_cuts(Cuts::Staged(2)).unwrap(), 20_000);
        let sheets = item.count.div_ceil(brute_force::most_equal_pieces_in_strips(room, piece));
        prop_assert_eq!((solution.packing.bin_count(), solution.lower_bound), (sheets, sheets));
    }

    #[test]
    fn larger_jobs_are_valid_and_respect_their_bounds(
        instance in prop_oneof![jobs(10..=30, 30, 2), jobs(50..=200, 40, 40), jobs(20..=60, 5, 100_000)],
    ) {
        let solution = run(&instance, 2000);
        prop_assert!(solution.lower_bound <= solution.packing.bin_count());
        prop_assert!(solution.cost_bound.unwrap_or(0) <= solution.packing.cost(&instance));
        let unlimited = instance.stock().iter().all(|sheet| sheet.quantity.is_none());
        prop_assert!(!unlimited || solution.packing.unplaced().is_empty());
    }
}

#[test]
fn an_iteration_budget_gives_the_same_packing_on_any_number_of_threads() {
    for (class, pieces) in [(10, 80), (5, 1500)] {
        let instance = class_2d(class, pieces, 3).unwrap().with_rotation(true);
        let control = Control::new(Budget::unlimited().with_iterations(30_000)).with_seed(5);
        let [one, three] =
            [1, 3].map(|threads| run_with(&instance, &control.clone().with_threads(threads)));
        assert_eq!(one, three);
    }
}

#[test]
fn the_listener_hears_the_count_fall() {
    let instance = class_2d(10, 100, 1).unwrap();
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let control = Control::new(Budget::unlimited().with_iterations(30_000))
        .with_listener(move |progress| log.lock().unwrap().push(progress.bin_count));
    let last = run_with(&instance, &control).packing.bin_count();
    let heard = heard.lock().unwrap();
    assert!(heard[0] > last && heard.is_sorted_by(|a, b| a >= b), "{heard:?}");
}

#[test]
fn a_spent_budget_still_gives_no_more_sheets_than_levels_do() {
    for class in 1..=10 {
        let instance = class_2d(class, 3000, 1).unwrap();
        let levels = bp_2d::best_fit_decreasing_height(&instance).unwrap();
        assert!(run(&instance, 0).packing.bin_count() <= levels.bin_count());
    }
}
