//! The checker names each kind of wrong 2D packing, from the geometry alone.

use bp_core::{Axis, Cuts, Fault, Instance2d, Item2d, Packing2d, Placement, Stock2d, check_2d};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

/// The x, y, width and height of a piece.
type Rect = [u64; 4];

fn place(item: usize, [x, y, width, height]: Rect) -> Placement {
    Placement { item, x, y, width, height, rotated: false }
}

/// Checks one sheet of 12 by 10 on which each rectangle is an item.
fn check_sheet(rects: &[Rect], cuts: Cuts) -> Result<(), Fault> {
    check_sheet_from(rects, cuts, None)
}

fn check_sheet_from(rects: &[Rect], cuts: Cuts, first_cut: Option<Axis>) -> Result<(), Fault> {
    let items = rects.iter().map(|rect| Item2d::new(rect[2], rect[3], 1)).collect();
    let instance = Instance2d::new(12, 10, items).unwrap().with_cuts(cuts).unwrap();
    let instance = first_cut.into_iter().fold(instance, Instance2d::with_first_cut);
    let placements = rects.iter().enumerate().map(|(item, &rect)| place(item, rect));
    check_2d(&instance, &Packing2d::from_bins([placements.collect()]))
}

#[test]
fn each_kind_of_wrong_packing_is_named() {
    let stock = vec![Stock2d::new(12, 10), Stock2d::new(8, 6).with_quantity(1)];
    let items = vec![Item2d::new(4, 3, 2), Item2d::new(2, 5, 2).with_rotation(true)];
    let instance = Instance2d::from_stock(stock, items).unwrap();
    let verdict = |instance: &Instance2d, stock, sheets, placements: &[Placement]| {
        let mut packing = Packing2d::new();
        packing.push(stock, sheets, placements.to_vec());
        check_2d(instance, &packing)
    };
    let turned = |item, rect| Placement { rotated: true, ..place(item, rect) };
    let (fixed, free) = (place(0, [0, 0, 4, 3]), turned(1, [0, 3, 5, 2]));
    assert_eq!(verdict(&instance, 0, 2, &[fixed, free]), Ok(()));

    let (pattern, item) = (0, 0);
    let cases: [(usize, u64, &[Placement], Fault); 14] = [
        (0, 2, &[turned(0, [0, 0, 3, 4])], Fault::ForbiddenRotation { pattern, item }),
        (0, 2, &[place(0, [0, 0, 3, 4])], Fault::WrongShape { pattern, item }),
        (0, 2, &[turned(1, [0, 0, 2, 5])], Fault::WrongShape { pattern, item: 1 }),
        (0, 2, &[place(0, [9, 0, 4, 3])], Fault::OffSheet { pattern, item }),
        (0, 2, &[place(0, [0, 8, 4, 3])], Fault::OffSheet { pattern, item }),
        (0, 2, &[place(0, [u64::MAX, 0, 4, 3])], Fault::OffSheet { pattern, item }),
        (1, 1, &[place(0, [5, 0, 4, 3])], Fault::OffSheet { pattern, item }),
        (0, 1, &[fixed, fixed], Fault::Overlap { pattern, first: 0, second: 1 }),
        (0, 2, &[fixed], Fault::WrongQuantity { item: 1, found: 0, wanted: 2 }),
        (0, 3, &[fixed, free], Fault::WrongQuantity { item, found: 3, wanted: 2 }),
        (0, 2, &[place(2, [0, 0, 4, 3])], Fault::UnknownItem { item: 2 }),
        (2, 2, &[fixed, free], Fault::UnknownStock { pattern, stock: 2 }),
        (1, 2, &[fixed, free], Fault::StockExceeded { stock: 1, used: 2, available: 1 }),
        (0, 2, &[], Fault::EmptyBin { pattern }),
    ];
    for (stock, sheets, placements, fault) in cases {
        assert_eq!(verdict(&instance, stock, sheets, placements), Err(fault));
    }
    let fault = Fault::TooManyPieces { pattern, pieces: 2, limit: 1 };
    assert_eq!(verdict(&instance.with_max_items(1).unwrap(), 0, 2, &[fixed, free]), Err(fault));
}

#[test]
fn a_pinwheel_is_not_guillotine_even_behind_a_first_cut() {
    let pinwheel = [[0, 0, 6, 4], [6, 0, 4, 6], [4, 6, 6, 4], [0, 4, 4, 6], [10, 0, 2, 10]];
    for rects in [&pinwheel[..4], &pinwheel] {
        assert_eq!(check_sheet(rects, Cuts::Free), Ok(()));
        assert_eq!(check_sheet(rects, Cuts::Guillotine), Err(Fault::NotGuillotine { pattern: 0 }));
    }
}

#[test]
fn each_turn_of_a_spiral_is_a_stage() {
    let spiral = [[0, 0, 2, 10], [2, 0, 10, 2], [2, 2, 2, 8], [4, 2, 8, 2], [4, 4, 8, 6]];
    assert_eq!(check_sheet(&spiral, Cuts::Staged(4)), Ok(()));
    let fault = Fault::TooManyStages { pattern: 0, stages: 4, limit: 3 };
    assert_eq!(check_sheet(&spiral, Cuts::Staged(3)), Err(fault));
}

#[test]
fn a_first_stage_without_a_cut_counts() {
    let side_by_side = [[0, 0, 6, 10], [6, 0, 6, 10]];
    let verdict = |cuts, along| check_sheet_from(&side_by_side, cuts, Some(along));
    assert_eq!(verdict(Cuts::Staged(1), Axis::Y), Ok(()));
    let fault = Fault::TooManyStages { pattern: 0, stages: 2, limit: 1 };
    assert_eq!(verdict(Cuts::Staged(1), Axis::X), Err(fault));
    assert_eq!(verdict(Cuts::Guillotine, Axis::X), Ok(()));
}

fn overlap(a: &Rect, b: &Rect) -> bool {
    (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
}

fn random_rect(rng: &mut Pcg64) -> Rect {
    let (width, height) = (rng.random_range(1..=5), rng.random_range(1..=5));
    [rng.random_range(0..=12 - width), rng.random_range(0..=10 - height), width, height]
}

#[test]
fn the_sweep_finds_an_overlap_exactly_when_a_pair_has_one() {
    let mut rng = Pcg64::seed_from_u64(1);
    for count in (2..=6).cycle().take(20_000) {
        let rects: Vec<Rect> = (0..count).map(|_| random_rect(&mut rng)).collect();
        let any = (0..count).any(|a| (0..a).any(|b| overlap(&rects[a], &rects[b])));
        match check_sheet(&rects, Cuts::Free) {
            Err(Fault::Overlap { first, second, .. }) => {
                assert!(first != second && overlap(&rects[first], &rects[second]), "{rects:?}");
            }
            verdict => assert_eq!((verdict, any), (Ok(()), false), "{rects:?}"),
        }
    }
}

/// Tries every single cut across `axis`, and ending the stage without another.
fn can_cut(rects: &[Rect], axis: usize, stages: u32) -> bool {
    let splits_at = |cut: u64| {
        let (low, high): (Vec<Rect>, Vec<Rect>) = rects.iter().partition(|rect| rect[axis] < cut);
        !low.is_empty()
            && low.iter().all(|rect| rect[axis] + rect[axis + 2] <= cut)
            && can_cut(&low, axis, stages)
            && can_cut(&high, axis, stages)
    };
    rects.len() < 2
        || stages > 0
            && (rects.iter().any(|rect| splits_at(rect[axis]))
                || can_cut(rects, 1 - axis, stages - 1))
}

#[test]
fn stages_agree_with_trying_every_cut() {
    let mut rng = Pcg64::seed_from_u64(2);
    let mut verdicts = [0, 0];
    for stages in (1..=5).cycle().take(1500) {
        let mut rects: Vec<Rect> = Vec::new();
        for rect in (0..25).map(|_| random_rect(&mut rng)) {
            if rects.len() < 7 && !rects.iter().any(|other| overlap(other, &rect)) {
                rects.push(rect);
            }
        }
        let possible = can_cut(&rects, 0, stages) || can_cut(&rects, 1, stages);
        assert_eq!(check_sheet(&rects, Cuts::Staged(stages)).is_ok(), possible, "{rects:?}");
        for (along, parted) in [(Axis::X, 1), (Axis::Y, 0)] {
            let verdict = check_sheet_from(&rects, Cuts::Staged(stages), Some(along));
            assert_eq!(verdict.is_ok(), can_cut(&rects, parted, stages), "{rects:?}");
        }
        verdicts[usize::from(possible)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn blocks_of_equal_pieces_hide_no_fault() {
    let block =
        |[x, y]: [u64; 2]| (0..100).map(move |at| place(0, [x + 2 * (at % 10), y + at / 10, 2, 1]));
    let check = |corners: &[[u64; 2]], cuts| {
        let pieces: Vec<Placement> = corners.iter().copied().flat_map(block).collect();
        let instance =
            Instance2d::new(60, 40, vec![Item2d::new(2, 1, pieces.len() as u64)]).unwrap();
        check_2d(&instance.with_cuts(cuts).unwrap(), &Packing2d::from_bins([pieces]))
    };
    for cuts in [Cuts::Free, Cuts::Guillotine, Cuts::Staged(2)] {
        assert_eq!(check(&[[0, 0], [21, 0]], cuts), Ok(()));
        let fault = check(&[[0, 0], [19, 9]], cuts);
        assert_eq!(fault, Err(Fault::Overlap { pattern: 0, first: 99, second: 100 }));
    }
    let fault = Fault::TooManyStages { pattern: 0, stages: 2, limit: 1 };
    assert_eq!(check(&[[0, 0]], Cuts::Staged(1)), Err(fault));
}
