//! The heuristics on lists that the caller has ordered.

use bp_2d::{Heuristic, Layout, Piece, Placer, balance_scores};
use bp_core::{Budget, Instance2d, check_2d};
use proptest::prelude::*;

use crate::instances::{any_instance, seeded, singles};

const ALL: [Heuristic; 5] =
    [Heuristic::Fnf, Heuristic::Fff, Heuristic::Bfdh, Heuristic::Lgfof, Heuristic::Lgfi];

fn place(instance: &Instance2d, heuristic: Heuristic, pieces: &[Piece]) -> Layout {
    let mut layout = Layout::default();
    Placer::new(instance).unwrap().place(heuristic, pieces, &mut layout);
    layout
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_own_order_gives_the_own_packing(instance in any_instance()) {
        for heuristic in ALL {
            let layout = place(&instance, heuristic, &heuristic.pieces(&instance, 1000).unwrap());
            let packing = heuristic.pack(&instance, &Budget::unlimited()).unwrap();
            let expected = balance_scores(&instance, &packing).signed_distance;
            prop_assert!((layout.signed_distance(&instance) - expected).abs() < 1e-6);
            prop_assert_eq!(layout.to_packing(), packing);
        }
    }

    #[test]
    fn any_order_and_any_turns_are_valid(instance in any_instance(), picks: Vec<prop::sample::Index>) {
        for heuristic in ALL {
            let mut pieces = heuristic.pieces(&instance, 1000).unwrap();
            for (first, pick) in (0..pieces.len()).zip(&picks) {
                let second = pick.index(pieces.len());
                pieces[first] = pieces[first].turned();
                pieces.swap(first, second);
            }
            let packing = place(&instance, heuristic, &pieces).to_packing();
            prop_assert_eq!(check_2d(&instance, &packing), Ok(()));
        }
    }
}

#[test]
fn pieces_of_a_larger_instance_are_left_out() {
    let (large, small) = (singles(9, 9, &[(8, 8), (2, 2)]), singles(3, 3, &[]));
    for heuristic in ALL {
        let layout = place(&small, heuristic, &heuristic.pieces(&large, 2).unwrap());
        assert_eq!((layout.bin_count(), layout.pieces().len()), (1, 1));
    }
}

#[test]
fn names_are_read_back() {
    assert_eq!(ALL.map(|heuristic| heuristic.to_string().parse()), ALL.map(Ok));
}
