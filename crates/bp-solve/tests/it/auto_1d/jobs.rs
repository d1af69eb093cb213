//! Jobs too large to enumerate, whose optimum is known by construction.

use std::sync::{Arc, Mutex};

use bp_solve::model::{
    Budget, Control, Instance1d, Smooth, SolveError, Stock1d, StopFlag, generate,
};
use bp_solve::{Options, solve};

use super::{items, iterations, load_range, solved, solved_with};

#[test]
fn triplets_are_packed_without_waste() {
    for (seed, name) in (0..6).zip(["auto", "branch-and-price"].into_iter().cycle()) {
        let solution = solved(&generate::triplets(40, seed).unwrap(), &Options::new(name));
        assert_eq!((solution.packing.bin_count(), solution.optimal), (40, true), "seed {seed}");
    }
}

#[test]
fn quantities_cost_nothing() {
    let bars =
        [(841, 820), (1591, 26640), (1991, 372), (2491, 15602), (731, 40), (1631, 40), (751, 40)];
    let solution = solved_with(
        &Instance1d::new(6004, items(&bars)).unwrap(),
        &Options::default(),
        &iterations(100),
    );
    assert_eq!((solution.packing.bin_count(), solution.optimal), (14595, true));
    for factor in [1000, 1_000_000] {
        let many = Instance1d::new(6004, items(&bars.map(|(size, count)| (size, count * factor))))
            .unwrap();
        let solution = solved_with(&many, &Options::default(), &iterations(100));
        assert!(solution.optimal, "times {factor}");
        assert!(solution.packing.patterns().len() < 40);
    }
}

#[test]
fn a_capacity_of_a_trillion_is_priced_exactly() {
    // Every bin of triplets keeps its slack of 0, and no common divisor undoes the scale.
    let triplets = generate::triplets(12, 3).unwrap();
    let sizes = triplets
        .piece_items(100)
        .unwrap()
        .into_iter()
        .map(|item| triplets.items()[item].size * 1_000_000_007 + 1);
    let instance =
        Instance1d::from_sizes(triplets.largest_capacity() * 1_000_000_007 + 3, sizes).unwrap();
    let solution = solved(&instance, &Options::new("branch-and-price"));
    assert_eq!((solution.packing.bin_count(), solution.optimal), (12, true));
}

#[test]
fn thousands_of_distinct_sizes_beat_best_fit() {
    let instance = generate::uniform(6000, 200_000..=450_000, 1_000_000, 5).unwrap();
    let greedy = solved(&instance, &Options::new("bfd")).packing.bin_count();
    let solution = solved(&instance, &Options::default());
    assert!(solution.packing.bin_count() < greedy - 100);
    assert!(solution.packing.bin_count() < solution.lower_bound + solution.lower_bound / 50);
}

#[test]
fn huge_counts_are_levelled_over_a_billion_bins() {
    let instance = Instance1d::levelling(
        1_000_000_000,
        None,
        items(&[(7, 3_000_000_000), (3, 1_000_000_000), (1, 999_999_999), (0, 5)]),
    );
    let instance = instance.unwrap();
    let solution = solved(&instance, &Options::default());
    assert_eq!((load_range(&instance, &solution.packing), solution.optimal), ((24, 25), true));
}

#[test]
fn loads_below_a_dominant_piece_are_level_too() {
    let instance = Instance1d::levelling(3, None, items(&[(100, 1), (3, 2), (2, 3)])).unwrap();
    assert_eq!(load_range(&instance, &solved(&instance, &Options::default()).packing), (6, 100));
}

#[test]
fn smoothing_several_stock_sizes_is_refused() {
    let instance =
        Instance1d::from_stock(vec![Stock1d::new(5), Stock1d::new(9)], items(&[(4, 3)])).unwrap();
    let refusal =
        solve(&instance.into(), &Options::default().with_smooth(Smooth::Minimax), &iterations(1));
    assert!(matches!(refusal, Err(SolveError::Unsupported(_))));
}

#[test]
fn an_iteration_budget_gives_one_answer_on_any_threads() {
    let instance = generate::triplets(80, 9).unwrap();
    let answer = |threads| {
        solved_with(&instance, &Options::default(), &iterations(150).with_threads(threads))
    };
    assert_eq!(answer(1), answer(4));
}

#[test]
fn a_raised_flag_gives_the_first_packing() {
    let flag = StopFlag::new();
    flag.raise();
    let instance = generate::triplets(80, 9).unwrap();
    let solution = solved_with(
        &instance,
        &Options::default(),
        &Control::new(Budget::unlimited().with_stop_flag(flag)),
    );
    assert_eq!(
        solution.packing.bin_count(),
        solved(&instance, &Options::new("bfd")).packing.bin_count()
    );
    assert_eq!((solution.lower_bound, solution.optimal), (80, false));
}

#[test]
fn parallel_lanes_report_only_improvements() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let control =
        Control::new(Budget::unlimited().with_time_limit(std::time::Duration::from_secs(600)))
            .with_threads(3)
            .with_listener(move |progress| {
                sink.lock().unwrap().push((progress.bin_count, progress.lower_bound))
            });
    assert!(
        solved_with(&generate::triplets(40, 2).unwrap(), &Options::default(), &control).optimal
    );
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1));
    assert!(reports.len() > 2 && reports.ends_with(&[(40, 40)]));
}

#[test]
fn a_limit_on_the_pieces_mixes_small_with_large() {
    // Each bin holds one large piece and five small ones; two large ones would waste four places.
    let sizes = (0..1000).flat_map(|bin| [4000 + bin, 1 + bin % 97, 100, 150 + bin % 31, 7, 7]);
    let instance = Instance1d::from_sizes(10_000, sizes).unwrap().with_max_items(6).unwrap();
    let solution = solved_with(&instance, &Options::default(), &iterations(0));
    assert_eq!((solution.packing.bin_count(), solution.optimal), (1000, true));
}

#[test]
fn places_beside_a_large_piece_count_only_if_something_fits() {
    let instance = Instance1d::new(100, items(&[(100, 30), (91, 10), (5, 90)])).unwrap();
    let solution =
        solved_with(&instance.with_max_items(4).unwrap(), &Options::default(), &iterations(0));
    assert_eq!((solution.packing.bin_count(), solution.lower_bound), (60, 60));
}

#[test]
fn likely_bins_are_guessed_where_nothing_may_be_wasted() {
    use rand::{Rng, SeedableRng};
    let (rng, capacity) = (&mut rand_pcg::Pcg64Mcg::seed_from_u64(1), 400_000);
    let mut sizes = Vec::new();
    for bin in 0..300 {
        let (large, small) = (rng.random_range(210_000..300_000), rng.random_range(9000..40_000));
        let odd = if bin % 100 == 0 { rng.random_range(9000..40_000) } else { 0 };
        sizes.extend([large, small, odd, capacity - large - small - odd].map(|size| (size, 1)));
    }
    sizes.retain(|&(size, _)| size > 0);
    let instance = Instance1d::new(capacity, items(&sizes)).unwrap();
    let solution = solved_with(&instance, &Options::new("branch-and-price"), &iterations(3000));
    assert_eq!((solution.packing.bin_count(), solution.optimal), (300, true));
}
