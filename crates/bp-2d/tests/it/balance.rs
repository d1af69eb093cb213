//! The two scores, and the search that lowers them.

use std::time::Duration;

use bp_2d::{
    balance_load, balance_scores, best_fit_decreasing_height, finite_next_fit, maximal_rectangles,
};
use bp_core::generate::class_2d;
use bp_core::limits::MAX_SIDE;
use bp_core::{
    Balance, Budget, Control, Cuts, Instance2d, Item2d, Packing2d, Placement, SolveError, Stock2d,
    check_2d,
};
use proptest::prelude::*;

use crate::instances::{any_instance, seeded, singles};

const BOTH: [Balance; 2] = [Balance::Centre, Balance::SignedDistance];

fn score(instance: &Instance2d, packing: &Packing2d, balance: Balance) -> f64 {
    let scores = balance_scores(instance, packing);
    if balance == Balance::Centre { scores.centre_offset } else { scores.signed_distance }
}

/// Balances, verifies everything that must stay, and returns the scores before and after.
fn balanced(instance: &Instance2d, packing: &Packing2d, balance: Balance) -> (f64, f64) {
    let result = balance_load(instance, packing, balance, &Control::default()).unwrap();
    assert_eq!(check_2d(instance, &result), Ok(()));
    assert_eq!(
        (result.bin_count(), result.cost(instance)),
        (packing.bin_count(), packing.cost(instance))
    );
    assert!(result.patterns().len() <= packing.patterns().len());
    let (before, after) = (score(instance, packing, balance), score(instance, &result, balance));
    assert!(after <= before * (1.0 + 1e-9) + 1e-9, "{before} became {after}");
    (before, after)
}

fn at(instance: &Instance2d, item: usize, x: u64, y: u64) -> Placement {
    let Item2d { width, height, .. } = instance.items()[item];
    Placement { item, x, y, width, height, rotated: false }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn every_rule_survives(instance in any_instance(), rule in 0..4, signed: bool, limited: bool) {
        let items = instance.items().iter().take(8).copied().collect();
        let cuts = [Cuts::Free, Cuts::Guillotine, Cuts::Staged(2), Cuts::Staged(3)][rule as usize];
        let mut instance = instance.with_items(items).unwrap().with_cuts(cuts).unwrap();
        let packing = maximal_rectangles(&instance).or_else(|_| finite_next_fit(&instance)).unwrap();
        let fullest = packing.patterns().iter().map(|sheet| sheet.placements.len() as u64).max();
        if let Some(limit) = fullest.filter(|_| limited) {
            instance = instance.with_max_items(limit).unwrap();
        }
        balanced(&instance, &packing, BOTH[usize::from(signed)]);
    }
}

#[test]
fn the_scores_follow_their_definitions() {
    // The centres are (-3, -4) and (3, 4) from the sheet's; the second piece weighs three times
    // as much.
    let items = vec![Item2d::new(4, 4, 2), Item2d::new(4, 4, 2).with_weight(3.0)];
    let instance = Instance2d::new(10, 12, items).unwrap();
    let mut packing = Packing2d::new();
    packing.push(0, 2, vec![at(&instance, 0, 0, 0), at(&instance, 1, 6, 8)]);
    assert_eq!(BOTH.map(|balance| score(&instance, &packing, balance)), [2.0 * 2.5, 2.0 * 10.0]);
}

#[test]
fn a_lone_piece_goes_to_the_middle() {
    let instance = singles(100, 60, &[(30, 20)]);
    for balance in BOTH {
        assert_eq!(balanced(&instance, &finite_next_fit(&instance).unwrap(), balance).1, 0.0);
    }
}

#[test]
fn full_sheets_are_balanced_by_exchange() {
    let items = vec![Item2d::new(5, 4, 2), Item2d::new(5, 4, 2).with_weight(9.0)];
    let instance = Instance2d::new(10, 4, items).unwrap().with_cuts(Cuts::Staged(1)).unwrap();
    let mut packing = Packing2d::new();
    for _ in 0..2 {
        packing.push(0, 1, vec![at(&instance, 0, 0, 0), at(&instance, 1, 5, 0)]);
    }
    assert_eq!(balanced(&instance, &packing, Balance::Centre), (4.0, 0.0));
}

#[test]
fn sheets_of_different_sizes_keep_their_pieces_inside() {
    let items =
        [(9, 3), (2, 2), (3, 7), (1, 2)].map(|(w, h)| Item2d::new(w, h, 1).with_rotation(true));
    let instance =
        Instance2d::from_stock(vec![Stock2d::new(12, 4), Stock2d::new(5, 8)], items.into())
            .unwrap();
    let mut packing = Packing2d::new();
    packing.push(0, 1, vec![at(&instance, 0, 0, 0), at(&instance, 1, 9, 0)]);
    packing.push(1, 1, vec![at(&instance, 2, 0, 0), at(&instance, 3, 3, 0)]);
    for balance in BOTH {
        let (before, after) = balanced(&instance, &packing, balance);
        assert!(after < before);
    }
}

#[test]
fn most_of_the_imbalance_goes() {
    let instance = class_2d(5, 40, 1).unwrap();
    for balance in BOTH {
        let (before, after) =
            balanced(&instance, &best_fit_decreasing_height(&instance).unwrap(), balance);
        assert!(after < before / 4.0, "{before} became {after}");
    }
}

#[test]
fn extreme_sizes_counts_and_weights_are_balanced() {
    let heavy = Item2d::new(MAX_SIDE / 3, MAX_SIDE - 1, 3_000_000_001).with_weight(1e200);
    let huge = Instance2d::new(MAX_SIDE, MAX_SIDE, vec![heavy, Item2d::new(7, 5, 3)]).unwrap();
    let crowded = Instance2d::new(200, 100, vec![Item2d::new(2, 1, 2500)]).unwrap();
    for instance in [huge, crowded] {
        let (before, after) =
            balanced(&instance, &maximal_rectangles(&instance).unwrap(), Balance::Centre);
        assert!(after < before);
    }
}

#[test]
fn a_small_load_is_centred_even_when_the_time_is_up() {
    let instance = singles(100, 60, &[(30, 20), (30, 20)]);
    let control = Control::new(Budget::unlimited().with_time_limit(Duration::ZERO));
    let packing =
        balance_load(&instance, &finite_next_fit(&instance).unwrap(), Balance::Centre, &control);
    assert_eq!(score(&instance, &packing.unwrap(), Balance::Centre), 0.0);
}

#[test]
fn a_wrong_packing_is_refused() {
    let instance = singles(10, 10, &[(6, 6), (6, 6)]);
    let packing = Packing2d::from_bins([vec![at(&instance, 0, 0, 0), at(&instance, 1, 4, 4)]]);
    let refusal = balance_load(&instance, &packing, Balance::Centre, &Control::default());
    assert!(matches!(refusal, Err(SolveError::Rejected(_))));
}
