//! The fit family against versions that place one piece at a time.

use std::cmp::Reverse;

use bp_core::limits::MAX_SIZE;
use bp_core::{Instance1d, Item1d, Packing1d, SolveError, check_1d, volume_bound};
use bp_heuristics::{
    best_fit, best_fit_decreasing, first_fit, first_fit_decreasing, next_fit, worst_fit,
    worst_fit_decreasing,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Pack = fn(&Instance1d) -> Result<Packing1d, SolveError>;
/// Picks a bin from the room in each and the size of the piece.
type Rule = fn(&[u64], u64) -> Option<usize>;

fn with_room(rooms: &[u64], size: u64) -> impl Iterator<Item = usize> {
    (0..rooms.len()).filter(move |&bin| rooms[bin] >= size)
}

const NEXT: Rule = |rooms, size| with_room(rooms, size).find(|bin| bin + 1 == rooms.len());
const FIRST: Rule = |rooms, size| with_room(rooms, size).next();
const BEST: Rule = |rooms, size| with_room(rooms, size).min_by_key(|&bin| rooms[bin]);
const WORST: Rule = |rooms, size| with_room(rooms, size).min_by_key(|&bin| Reverse(rooms[bin]));

const ONLINE: [(Pack, Rule); 4] =
    [(next_fit, NEXT), (first_fit, FIRST), (best_fit, BEST), (worst_fit, WORST)];
const DECREASING: [(Pack, Rule); 3] =
    [(first_fit_decreasing, FIRST), (best_fit_decreasing, BEST), (worst_fit_decreasing, WORST)];

fn all() -> impl Iterator<Item = Pack> {
    ONLINE.into_iter().chain(DECREASING).map(|(pack, _)| pack)
}

fn naive(instance: &Instance1d, pieces: &[usize], rule: Rule) -> Vec<Vec<usize>> {
    let (mut rooms, mut bins) = (Vec::new(), Vec::new());
    for &item in pieces {
        let size = instance.items()[item].size;
        let bin = rule(&rooms, size).unwrap_or_else(|| {
            rooms.push(instance.largest_capacity());
            bins.push(Vec::new());
            bins.len() - 1
        });
        rooms[bin] -= size;
        bins[bin].push(item);
    }
    bins
}

/// The item of every piece in every bin of the checked packing, whose patterns must all differ.
fn bins(instance: &Instance1d, pack: Pack) -> Vec<Vec<usize>> {
    let packing = pack(instance).unwrap();
    check_1d(instance, &packing).unwrap();
    let mut bins = Vec::new();
    for pattern in packing.patterns() {
        let bin = pattern.contents().flat_map(|pieces| vec![pieces.item; pieces.count as usize]);
        let bin: Vec<usize> = bin.collect();
        assert!(!bins.contains(&bin), "two patterns hold {bin:?}");
        bins.extend(vec![bin; pattern.count as usize]);
    }
    bins
}

fn instances() -> impl Strategy<Value = Instance1d> {
    let capacities = prop_oneof![1..12u64, 12..200u64, Just(1_000_000), Just(MAX_SIZE)];
    let counts = prop_oneof![Just(1u64), Just(3), Just(25)];
    (capacities, 1..6u64, counts).prop_flat_map(|(capacity, shrink, most)| {
        let size = prop_oneof![0..=capacity / shrink, 0..=capacity / (shrink * shrink)];
        let item = (size, 1..=most).prop_map(|(size, count)| Item1d::new(size, count));
        prop::collection::vec(item, 0..(150 / most as usize).max(12))
            .prop_map(move |items| Instance1d::new(capacity, items).unwrap())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn online_rules_put_every_piece_where_the_naive_ones_do(instance in instances()) {
        let pieces = instance.piece_items(u64::MAX).unwrap();
        for (pack, rule) in ONLINE {
            prop_assert_eq!(bins(&instance, pack), naive(&instance, &pieces, rule));
        }
    }

    #[test]
    fn decreasing_rules_put_every_size_where_the_naive_ones_do(instance in instances()) {
        let size = |&item: &usize| instance.items()[item].size;
        let sizes = |bins: Vec<Vec<usize>>| -> Vec<Vec<u64>> {
            bins.iter().map(|bin| bin.iter().map(size).collect()).collect()
        };
        let mut pieces = instance.piece_items(u64::MAX).unwrap();
        pieces.sort_by_key(|item| Reverse(size(item)));
        for (pack, rule) in DECREASING {
            prop_assert_eq!(sizes(bins(&instance, pack)), sizes(naive(&instance, &pieces, rule)));
        }
    }
}

#[test]
fn counts_of_a_trillion_give_a_few_patterns() {
    let sizes = [1, 2411, 0, 733, 3050, 17, 1487];
    let items = sizes.map(|size| Item1d::new(size, 1_000_000_000_000 + size));
    for capacity in [6000, 1_000_000_000_000_000] {
        let instance = Instance1d::new(capacity, items.to_vec()).unwrap();
        for pack in all() {
            let packing = pack(&instance).unwrap();
            check_1d(&instance, &packing).unwrap();
            assert!(packing.patterns().len() <= 3 * sizes.len());
            assert!(packing.bin_count() <= 2 * volume_bound(&instance));
        }
    }
}

#[test]
fn worst_fit_refuses_a_packing_that_would_not_fit_in_memory() {
    let large = (0..5000).map(|step| Item1d::new(600_000_000 + step, 1));
    let small = (0..5000).map(|_| Item1d::new(10_000, 5000));
    let instance = Instance1d::new(1_000_000_000, large.chain(small).collect()).unwrap();
    assert!(matches!(worst_fit(&instance), Err(SolveError::TooLarge { .. })));
}

#[test]
fn rules_beyond_the_classic_problem_are_refused() {
    let oversize = Instance1d::from_sizes(10, [3, 11]).unwrap();
    let limited = Instance1d::from_sizes(10, [3, 4]).unwrap().with_max_items(1).unwrap();
    for pack in all() {
        assert_eq!(pack(&oversize), Err(SolveError::Oversize(1)));
        assert!(matches!(pack(&limited), Err(SolveError::Unsupported(_))));
    }
}
