//! Jobs too large to enumerate, whose results are known by construction or by their bounds.

use bp_core::{Axis, Budget, Control, Cuts, Instance2d, Item2d, Packing2d, Stock2d};
use bp_exact::internal::{Shares, SheetTree, scaled_bound_2d};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{items, run, run_with};

fn parts(count: usize, [widths, heights]: [[u64; 2]; 2], most: u64) -> Instance2d {
    let rng = &mut Pcg64Mcg::seed_from_u64(count as u64);
    let part = |_| {
        let [width, height] = [widths, heights].map(|[least, most]| rng.random_range(least..=most));
        Item2d::new(width, height, rng.random_range(1..=most))
    };
    Instance2d::new(2800, 2070, (0..count).map(part).collect()).unwrap()
}

fn above_bound(instance: &Instance2d, iterations: u64) -> f64 {
    let solution = run(instance, iterations);
    assert!(solution.packing.unplaced().is_empty());
    solution.packing.bin_count() as f64 / solution.lower_bound as f64 - 1.0
}

#[test]
fn thousands_of_shapes_waste_little_in_two_stages() {
    for (most, turns, first_cut) in
        [(1, true, None), (1, false, Some(Axis::X)), (9, true, Some(Axis::Y))]
    {
        let job = parts(4000, [[200, 1300], [150, 900]], most).with_rotation(turns);
        let job = first_cut
            .into_iter()
            .fold(job.with_cuts(Cuts::Staged(2)).unwrap(), Instance2d::with_first_cut);
        let gap = above_bound(&job, 30_000);
        assert!(gap < 0.02, "{most} {turns} {first_cut:?}: {gap}");
    }
}

#[test]
fn a_huge_list_of_shapes_starts_from_strips() {
    let job = parts(200_000, [[200, 1500], [150, 900]], 1).with_rotation(true);
    let gap = above_bound(&job, 0);
    assert!(gap < 0.02, "{gap}");
}

#[test]
fn the_bound_knows_how_many_pieces_lie_in_a_row() {
    let job = parts(600, [[750, 1300], [550, 1000]], 3);
    let by_area = job.total_area().div_ceil(2800 * 2070) as f64;
    let bound = scaled_bound_2d(&job, &Budget::unlimited());
    assert!(
        bound as f64 > 1.1 * by_area && bound <= run(&job, 0).packing.bin_count(),
        "{bound} {by_area}"
    );
    let gap = above_bound(&job.with_cuts(Cuts::Staged(1)).unwrap(), 200_000);
    assert!(gap < 0.07, "{gap}");
}

#[test]
fn a_sheet_holds_a_whole_number_of_equal_pieces() {
    let job =
        Instance2d::new(2800, 2070, items(&[(610, 450, 10_000)])).unwrap().with_rotation(true);
    let solution = run(&job, 20_000);
    assert_eq!((solution.packing.bin_count(), solution.optimal), (10_000_u64.div_ceil(19), true));
}

#[test]
fn branching_refutes_what_the_lp_allows() {
    // Two threes of pieces. Any two of a three share a sheet, and no other two do.
    let pieces = [(10, 4, 1), (10, 4, 1), (10, 4, 1), (4, 10, 1), (4, 10, 1), (4, 10, 1)];
    let job = Instance2d::new(10, 10, items(&pieces)).unwrap();
    let shares = |sheets| {
        SheetTree::new(&job, sheets, &Packing2d::new(), &Budget::unlimited()).unwrap().share_out(6)
    };
    assert!(matches!(shares(3), Some(Shares::Impossible)));
    assert!(matches!(shares(4), Some(Shares::Likely(sets)) if sets.concat().len() == 6));
}

#[test]
fn pieces_cut_from_sheets_go_back_without_waste() {
    for (seed, turns) in [(1, false), (2, false), (3, true)] {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let sheets = [[1130, 870], [940, 715], [620, 1045]];
        let mut pieces: Vec<[u64; 2]> = sheets.into();
        while pieces.len() < 60 {
            pieces.sort_by_key(|[width, height]| width * height);
            let mut first = pieces.pop().unwrap();
            let (axis, mut second) = (usize::from(first[1] > first[0]), first);
            first[axis] = rng.random_range(first[axis] / 5..first[axis] / 2);
            second[axis] -= first[axis];
            pieces.extend([first, second]);
        }
        let piece = |&[a, b]: &[u64; 2]| {
            if turns && a > b { Item2d::new(b, a, 1) } else { Item2d::new(a, b, 1) }
                .with_rotation(turns)
        };
        let stock = sheets.map(|[width, height]| Stock2d::new(width, height).with_quantity(3));
        let job = Instance2d::from_stock(stock.into(), pieces.iter().map(piece).collect()).unwrap();
        let job = job.with_cuts(Cuts::Guillotine).unwrap();
        let solution = run_with(&job, &Control::new(Budget::unlimited().with_iterations(400_000)));
        assert_eq!(
            (solution.packing.cost(&job), solution.optimal),
            (job.total_area(), true),
            "seed {seed}"
        );
    }
}
