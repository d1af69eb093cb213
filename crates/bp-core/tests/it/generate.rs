//! The generators draw from their published distributions, and depend on the seed alone.

use bp_core::generate::{class_2d, triplets, uniform};
use bp_core::{Instance1d, Item2d};

fn sizes(instance: &Instance1d) -> Vec<u64> {
    instance.items().iter().map(|item| item.size).collect()
}

#[test]
fn a_seed_gives_the_same_instance_everywhere() {
    assert_eq!(sizes(&uniform(4, 20..=100, 150, 1).unwrap()), [88, 21, 29, 99]);
    assert_ne!(uniform(4, 20..=100, 150, 1), uniform(4, 20..=100, 150, 2));
    assert_eq!(triplets(9, 1), triplets(9, 1));
    assert_ne!(triplets(9, 1), triplets(9, 2));
    assert_eq!(class_2d(7, 9, 1), class_2d(7, 9, 1));
    assert_ne!(class_2d(7, 9, 1), class_2d(7, 9, 2));
}

#[test]
fn uniform_sizes_cover_their_range() {
    let mut drawn = sizes(&uniform(2000, 20..=100, 150, 3).unwrap());
    drawn.sort_unstable();
    drawn.dedup();
    assert_eq!(drawn, Vec::from_iter(20..=100));
}

#[test]
fn triplets_fill_their_bins_exactly() {
    let instance = triplets(500, 4).unwrap();
    assert_eq!((instance.piece_count(), instance.total_size()), (1500, 500_000));
    assert!(sizes(&instance).iter().all(|size| (250..=490).contains(size)));
}

#[test]
fn classes_1_to_6_have_berkey_and_wangs_sheets_and_sides() {
    let wanted = [(10, 10), (30, 10), (40, 35), (100, 35), (100, 100), (300, 100)];
    for (class, wanted) in (1..).zip(wanted) {
        let instance = class_2d(class, 1000, 5).unwrap();
        let longest = instance.items().iter().map(|item| item.width.max(item.height)).max();
        assert_eq!((instance.stock()[0].width, longest.unwrap()), wanted);
    }
}

#[test]
fn classes_7_to_10_are_seven_tenths_one_shape() {
    let shapes: [fn(&&Item2d) -> bool; 4] = [
        |item| item.width > 66 && item.height <= 50,
        |item| item.width <= 50 && item.height > 66,
        |item| item.width >= 50 && item.height >= 50,
        |item| item.width <= 50 && item.height <= 50,
    ];
    for (class, shape) in (7..).zip(shapes) {
        let found = class_2d(class, 5000, 6).unwrap().items().iter().filter(shape).count();
        assert!((3400..3650).contains(&found), "class {class}: {found}");
    }
}

#[test]
fn impossible_requests_are_refused() {
    let (low, high) = (20, 100);
    assert!(uniform(5, low..=high, 99, 1).is_err());
    assert!(uniform(5, high..=low, 150, 1).is_err());
    assert!(uniform(usize::MAX, low..=high, 150, 1).is_err());
    assert!(triplets(usize::MAX, 1).is_err());
    assert!(class_2d(0, 5, 1).is_err() && class_2d(11, 5, 1).is_err());
}
