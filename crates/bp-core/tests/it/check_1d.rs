//! The checker names each kind of wrong 1D packing.

use bp_core::limits::MAX_SIZE;
use bp_core::{
    Fault, Instance1d, Item1d, Packing, Packing1d, Packing2d, Pieces, Stock1d, check, check_1d,
};

/// A stock, a number of bins, and the item and count of each entry.
type Pattern<'a> = (usize, u64, &'a [(usize, u64)]);

fn packing(patterns: &[Pattern]) -> Packing1d {
    let mut packing = Packing1d::new();
    for &(stock, bins, contents) in patterns {
        packing.push(stock, bins, contents.iter().map(|&(item, count)| Pieces::new(item, count)));
    }
    packing
}

/// Two pieces of 6 and four of 2, for bins of 10 and one bin of 20.
fn instance() -> Instance1d {
    let stock = vec![Stock1d::new(10), Stock1d::new(20).with_quantity(1)];
    Instance1d::from_stock(stock, vec![Item1d::new(6, 2), Item1d::new(2, 4)]).unwrap()
}

const RIGHT: Pattern = (0, 2, &[(0, 1), (1, 2)]);

#[test]
fn full_bins_and_the_last_of_the_stock_are_accepted() {
    assert_eq!(check_1d(&instance(), &packing(&[RIGHT])), Ok(()));
    assert_eq!(check_1d(&instance(), &packing(&[(1, 1, &[(0, 2), (1, 4)])])), Ok(()));
}

#[test]
fn each_kind_of_wrong_packing_is_named() {
    let cases: [(&[Pattern], Fault); 9] = [
        (&[(0, 1, &[(0, 1), (1, 3)])], Fault::Overfull { pattern: 0, load: 12, capacity: 10 }),
        (&[(0, 1, &[(0, 1), (0, 1)])], Fault::Overfull { pattern: 0, load: 12, capacity: 10 }),
        (&[(0, 2, &[(0, 1), (1, 1)])], Fault::WrongQuantity { item: 1, found: 2, wanted: 4 }),
        (&[RIGHT, (0, 1, &[(0, 1)])], Fault::WrongQuantity { item: 0, found: 3, wanted: 2 }),
        (&[RIGHT, (0, 1, &[(2, 1)])], Fault::UnknownItem { item: 2 }),
        (&[(2, 2, RIGHT.2)], Fault::UnknownStock { pattern: 0, stock: 2 }),
        (&[(1, 2, RIGHT.2)], Fault::StockExceeded { stock: 1, used: 2, available: 1 }),
        (&[RIGHT, (0, 0, &[(0, 1)])], Fault::UnusedPattern { pattern: 1 }),
        (&[RIGHT, (0, 1, &[(0, 0)])], Fault::EmptyBin { pattern: 1 }),
    ];
    for (patterns, fault) in cases {
        assert_eq!(check_1d(&instance(), &packing(patterns)), Err(fault));
    }
}

#[test]
fn pieces_left_out_count_towards_the_quantity() {
    let mut partial = packing(&[(0, 2, &[(0, 1)])]);
    partial.leave_out(Pieces::new(1, 4));
    assert_eq!(check_1d(&instance(), &partial), Ok(()));
    partial.leave_out(Pieces::new(0, 1));
    let fault = Fault::WrongQuantity { item: 0, found: 3, wanted: 2 };
    assert_eq!(check_1d(&instance(), &partial), Err(fault));
}

#[test]
fn the_limit_on_pieces_is_kept() {
    let limited = |limit| check_1d(&instance().with_max_items(limit).unwrap(), &packing(&[RIGHT]));
    assert_eq!(limited(3), Ok(()));
    assert_eq!(limited(2), Err(Fault::TooManyPieces { pattern: 0, pieces: 3, limit: 2 }));
}

#[test]
fn a_fixed_number_of_bins_is_kept_and_none_idles_beside_a_shared_one() {
    let instance = Instance1d::levelling(3, None, vec![Item1d::new(5, 2)]).unwrap();
    let verdict = |patterns: &[Pattern]| check_1d(&instance, &packing(patterns));
    assert_eq!(verdict(&[(0, 2, &[(0, 1)]), (0, 1, &[])]), Ok(()));
    assert_eq!(verdict(&[(0, 2, &[(0, 1)])]), Err(Fault::WrongBinCount { found: 2, wanted: 3 }));
    assert_eq!(verdict(&[(0, 1, &[(0, 2)]), (0, 2, &[])]), Err(Fault::EmptyBin { pattern: 1 }));
}

#[test]
fn sums_that_would_wrap_around_are_faults() {
    let large = Instance1d::new(MAX_SIZE, vec![Item1d::new(1 << 59, 32)]).unwrap();
    let fault = Fault::Overfull { pattern: 0, load: 1 << 64, capacity: MAX_SIZE };
    assert_eq!(check_1d(&large, &packing(&[(0, 1, &[(0, 32)])])), Err(fault));

    let wrapped = packing(&[RIGHT, (0, 1 << 63, &[(1, 2)])]);
    let fault = Fault::WrongQuantity { item: 1, found: u64::MAX, wanted: 4 };
    assert_eq!(check_1d(&instance(), &wrapped), Err(fault));
}

#[test]
fn a_packing_of_the_other_dimension_is_refused() {
    let sheets = Packing::TwoD(Packing2d::new());
    assert_eq!(check(&instance().into(), &sheets), Err(Fault::WrongDimension));
}
