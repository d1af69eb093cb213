//! Size classes, whichever way they are found.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use bp_core::internal::SizeClasses;
use bp_core::{Instance1d, Item1d, Packing1d, Pieces, check_1d};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

#[test]
fn classes_total_each_size_and_expand_to_the_items_in_input_order() {
    let mut rng = Pcg64::seed_from_u64(1);
    // Small sizes are counted and large ones sorted; single pieces take a path of their own.
    for (unit, most) in [(1, 1), (1, 9), (1 << 20, 1), (1 << 20, 9), (1 << 55, 1), (1 << 55, 9)] {
        for length in (0..40).chain([5000]) {
            let item = |_| Item1d::new(unit * rng.random_range(0..8), rng.random_range(1..=most));
            let instance = Instance1d::new(unit * 21, (0..length).map(item).collect()).unwrap();
            let classes = SizeClasses::new(&instance);

            let mut totals = BTreeMap::new();
            for item in instance.items() {
                *totals.entry(item.size).or_insert(0) += item.count;
            }
            let wanted = totals.into_iter().rev().map(|(size, count)| Item1d::new(size, count));
            assert_eq!(classes.items(), wanted.collect::<Vec<_>>());

            let expanded = classes.expand(&in_threes(classes.items()));
            assert_eq!(check_1d(&instance, &expanded), Ok(()));
            let mut order: Vec<usize> = (0..length).collect();
            order.sort_by_key(|&item| Reverse(instance.items()[item].size));
            let placed = expanded.patterns().flat_map(|pattern| pattern.contents());
            let mut placed: Vec<usize> = placed.map(|pieces| pieces.item).collect();
            placed.dedup();
            order.retain(|item| placed.contains(item));
            assert_eq!(placed, order);
        }
    }
}

/// Three pieces of a class to a bin, and the rest left out.
fn in_threes(classes: &[Item1d]) -> Packing1d {
    let mut packing = Packing1d::new();
    for (class, item) in classes.iter().enumerate() {
        if item.count >= 3 {
            packing.push(0, item.count / 3, [Pieces::new(class, 3)]);
        }
        packing.leave_out(Pieces::new(class, item.count % 3));
    }
    packing
}

#[test]
fn equal_bins_stay_one_pattern_until_an_item_runs_out() {
    let items = vec![Item1d::new(7, 3_000_000_001), Item1d::new(7, 2_999_999_999)];
    let instance = Instance1d::new(21, items).unwrap();
    let classes = SizeClasses::new(&instance);
    let expanded = classes.expand(&in_threes(classes.items()));
    let counts: Vec<u64> = expanded.patterns().map(|pattern| pattern.count).collect();
    assert_eq!(counts, [1_000_000_000, 1, 999_999_999]);
}
