//! The constructive heuristics.

use bp_2d::{
    best_fit_decreasing_height, finite_first_fit, finite_next_fit, lowest_gap_fill,
    lowest_gap_fill_oriented, maximal_rectangles,
};
use bp_core::limits::MAX_SIDE;
use bp_core::{Cuts, Instance2d, Item2d, Packing2d, SolveError, check_2d};
use proptest::prelude::*;

use crate::instances::{any_instance, seeded, singles};

type Method = fn(&Instance2d) -> Result<Packing2d, SolveError>;

const LEVEL: [Method; 3] = [finite_next_fit, finite_first_fit, best_fit_decreasing_height];
const FREE: [Method; 3] = [maximal_rectangles, lowest_gap_fill, lowest_gap_fill_oriented];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn level_packings_need_two_stages_at_most(instance in any_instance()) {
        let instance = instance.with_cuts(Cuts::Staged(2)).unwrap();
        for pack in LEVEL {
            prop_assert_eq!(check_2d(&instance, &pack(&instance).unwrap()), Ok(()));
        }
    }

    #[test]
    fn free_packings_are_valid(instance in any_instance()) {
        for pack in FREE {
            prop_assert_eq!(check_2d(&instance, &pack(&instance).unwrap()), Ok(()));
        }
    }
}

#[test]
fn cuts_that_cannot_be_honoured_are_refused() {
    let cut = |cuts| singles(9, 9, &[(3, 4)]).with_cuts(cuts).unwrap();
    for (methods, cuts) in [(&LEVEL[..], Cuts::Staged(1)), (&FREE[..], Cuts::Guillotine)] {
        for pack in methods {
            assert!(matches!(pack(&cut(cuts)), Err(SolveError::Unsupported(_))));
        }
    }
}

#[test]
fn the_longest_sides_do_not_overflow() {
    let instance = singles(MAX_SIDE, MAX_SIDE, &[(MAX_SIDE, MAX_SIDE - 1), (MAX_SIDE, 1), (1, 1)]);
    for pack in LEVEL.into_iter().chain(FREE) {
        let packing = pack(&instance).unwrap();
        assert_eq!((check_2d(&instance, &packing), packing.bin_count()), (Ok(()), 2));
    }
}

#[test]
fn huge_counts_are_repeated_sheets_or_refused() {
    let instance = Instance2d::new(10, 6, vec![Item2d::new(5, 3, 4_000_000_000_001)]).unwrap();
    let packing = maximal_rectangles(&instance).unwrap();
    assert_eq!((packing.bin_count(), packing.patterns().len()), (1_000_000_000_001, 2));
    assert!(matches!(finite_first_fit(&instance), Err(SolveError::TooLarge { .. })));
}
