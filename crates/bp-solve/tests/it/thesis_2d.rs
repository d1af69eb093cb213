//! The methods of Beyaz's thesis, and balancing after any 2D algorithm.

use std::time::Duration;

use bp_core::generate::class_2d;
use bp_core::{Balance, Budget, Control, Cuts, Instance2d, Item2d, Packing, Solution, SolveError};
use bp_meta::{MogaParams, moga};
use bp_solve::{Options, solve};
use proptest::prelude::*;

const HEURISTICS: [&str; 5] = ["fnf", "fff", "bfdh", "lgfi", "lgfof"];
const SEARCHES: [&str; 3] = ["uts", "soma", "moga"];

/// `solve` has checked whatever this returns.
fn run(instance: &Instance2d, options: &Options) -> Result<Solution, SolveError> {
    solve(&instance.clone().into(), options, &Control::default().with_threads(1))
}

fn bins(instance: &Instance2d, options: &Options) -> u64 {
    run(instance, options).unwrap().packing.bin_count()
}

/// A search with a small fraction of its usual work.
fn brief(name: &str) -> Options {
    let options = Options::new(name).with_setting("repackings", 600);
    match name {
        "uts" => options,
        _ => options.with_setting("population", 12).with_setting("generations", 4),
    }
}

/// Sides are per cent of an oblong sheet's, and only some items may turn.
fn oblong_job() -> impl Strategy<Value = Instance2d> {
    let items = prop::collection::vec((1..=100u64, 1..=100u64, 1..4u64, any::<bool>()), 0..14);
    (3..30u64, 31..90u64, any::<bool>(), items).prop_map(|(short, long, tall, items)| {
        let (width, height) = if tall { (short, long) } else { (long, short) };
        let items = items.into_iter().map(|(across, up, count, rotatable)| {
            let item =
                Item2d::new((width * across).div_ceil(100), (height * up).div_ceil(100), count);
            item.with_rotation(rotatable)
        });
        Instance2d::new(width, height, items.collect()).unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::with_cases(150)
    })]

    #[test]
    fn searches_are_valid_on_oblong_sheets(instance in oblong_job(), inner in 0..5usize, oriented: bool) {
        let instance = if oriented { instance.with_rotation(false) } else { instance };
        let tabu = brief("uts").with_setting("inner", HEURISTICS[inner]);
        prop_assert!(bins(&instance, &tabu) <= bins(&instance, &Options::new(HEURISTICS[inner])));
        for name in SEARCHES {
            let solution = run(&instance, &brief(name)).unwrap();
            prop_assert!(solution.balance.is_some() && solution.packing.unplaced().is_empty());
            prop_assert!(solution.lower_bound <= solution.packing.bin_count());
        }
    }
}

#[test]
fn soma_packs_the_instance_of_table_4_31_into_four_bins() {
    let widths = [30, 13, 7, 29, 7, 19, 13, 21, 16, 17, 19, 32, 5, 2, 33, 12, 5, 19, 4, 27];
    let heights = [15, 3, 27, 12, 2, 14, 12, 2, 4, 14, 4, 30, 17, 8, 23, 23, 15, 19, 31, 23];
    let items = widths.into_iter().zip(heights).map(|(w, h)| Item2d::new(w, h, 1)).collect();
    assert_eq!(bins(&Instance2d::new(40, 40, items).unwrap(), &Options::new("soma")), 4);
}

#[test]
fn each_search_beats_the_heuristic_that_it_starts_from() {
    let instance = class_2d(7, 60, 2).unwrap().with_rotation(true);
    let tabu = Options::new("uts").with_setting("repackings", 30_000);
    assert!(bins(&instance, &tabu) < bins(&instance, &Options::new("fnf")));
    assert!(bins(&instance, &Options::new("soma")) < bins(&instance, &Options::new("lgfof")));
    let [searched, built] = ["moga", "lgfi"]
        .map(|name| run(&instance, &Options::new(name)).unwrap().balance.unwrap().signed_distance);
    assert!(searched < built / 2.0);
}

#[test]
fn the_seed_matters_and_the_threads_do_not() {
    let instance = class_2d(5, 60, 3).unwrap().with_rotation(true).into();
    for name in ["soma", "moga"] {
        let [one, three, reseeded] = [(1, 7), (3, 7), (1, 8)].map(|(threads, seed)| {
            let control = Control::default().with_threads(threads).with_seed(seed);
            solve(&instance, &brief(name), &control).unwrap()
        });
        assert_eq!(one, three);
        assert_ne!(one, reseeded);
    }
}

#[test]
fn the_front_holds_only_compromises_and_covers_the_answer() {
    let mut longest = 0;
    for seed in 0..4 {
        let instance = class_2d(3, 30, seed).unwrap();
        let mut params = MogaParams::default();
        params.generations = 3;
        let outcome = moga(&instance, &params, &Control::default()).unwrap();
        let point = |packing| {
            assert_eq!(bp_core::check_2d(&instance, packing), Ok(()));
            (packing.bin_count(), bp_2d::balance_scores(&instance, packing).signed_distance)
        };
        let front: Vec<_> = outcome.front.iter().map(|choice| point(&choice.packing)).collect();
        assert!(front.is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1));
        assert!(
            front.iter().zip(&outcome.front).all(|(a, b)| (a.1 - b.signed_distance).abs() < 1e-6)
        );
        let best = point(&outcome.best.packing);
        assert!(front.iter().any(|choice| choice.0 <= best.0 && choice.1 <= best.1 + 1e-6));
        longest = longest.max(front.len());
    }
    assert!(longest > 1);
}

#[test]
fn a_spent_budget_still_gives_a_packing() {
    let instance = class_2d(8, 300, 1).unwrap().into();
    let budgets = [
        Budget::unlimited().with_time_limit(Duration::ZERO),
        Budget::unlimited().with_iterations(0),
    ];
    for budget in budgets {
        for name in SEARCHES {
            let solution = solve(&instance, &Options::new(name), &Control::new(budget.clone()));
            assert_eq!(solution.unwrap().packing.unplaced(), []);
        }
    }
}

#[test]
fn rules_that_cannot_be_honoured_are_refused() {
    let plain = class_2d(1, 10, 1).unwrap();
    let refused = |instance: &Instance2d| {
        let mut names = [&HEURISTICS[..], &SEARCHES].concat();
        names.retain(|name| {
            matches!(run(instance, &Options::new(*name)), Err(SolveError::Unsupported(_)))
        });
        names
    };
    let cut = |cuts| plain.clone().with_cuts(cuts).unwrap();
    assert_eq!(refused(&cut(Cuts::Staged(2))), ["lgfi", "lgfof", "soma", "moga"]);
    let limited =
        Instance2d::from_stock(vec![plain.stock()[0].with_quantity(9)], plain.items().into());
    for instance in
        [cut(Cuts::Staged(1)), plain.clone().with_max_items(3).unwrap(), limited.unwrap()]
    {
        assert_eq!(refused(&instance).len(), 8);
    }
    let huge = plain.with_items(vec![Item2d::new(3, 4, 5001)]).unwrap();
    for name in SEARCHES {
        assert!(matches!(run(&huge, &Options::new(name)), Err(SolveError::TooLarge { .. })));
    }
}

#[test]
fn wrong_parameters_are_named() {
    let instance = class_2d(1, 10, 1).unwrap();
    for (algorithm, key, value) in [
        ("uts", "inner", "ffd"),
        ("uts", "alpha", "NaN"),
        ("uts", "k_max", "0"),
        ("soma", "population", "1"),
        ("soma", "mutation", "rotate"),
        ("moga", "population", "99999999"),
        ("moga", "elite", "1.5"),
    ] {
        let outcome = run(&instance, &Options::new(algorithm).with_setting(key, value));
        assert!(matches!(outcome, Err(SolveError::Parameter { name, .. }) if name == key));
    }
}

#[test]
fn balancing_keeps_the_bins_and_what_is_left_out() {
    let mut items = class_2d(3, 20, 5).unwrap().items().to_vec();
    items.insert(3, Item2d::new(70, 70, 2));
    let instance = Instance2d::new(60, 40, items).unwrap().with_cuts(Cuts::Staged(2)).unwrap();
    let plain = run(&instance, &Options::new("bfdh")).unwrap();
    let balanced = run(&instance, &Options::new("bfdh").with_balance(Balance::Centre)).unwrap();
    let kept = |packing: &Packing| (packing.bin_count(), packing.unplaced().to_vec());
    assert_eq!(kept(&balanced.packing), kept(&plain.packing));
    assert!(balanced.balance.unwrap().centre_offset < plain.balance.unwrap().centre_offset / 3.0);
}
