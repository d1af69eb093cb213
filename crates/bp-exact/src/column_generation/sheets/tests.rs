//! Each quick method against a slower one that shares no idea with it.

use bp_core::{Axis, Budget, Cuts, Instance2d, Item2d, Packing2d, check_2d};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::columns::have_places;
use super::grid::GuillotineGrid;
use super::pricer::SheetPricer;
use super::relations::{Fit, Size, free_layout};
use super::table::GuillotineTable;
use crate::column_generation::meter::Meter;

#[test]
fn the_grid_is_worth_what_the_table_is_and_its_layouts_are_right() {
    let rng = &mut Pcg64Mcg::seed_from_u64(1);
    for case in 0..300 {
        let (room, unit) = ([rng.random_range(40..150), rng.random_range(40..90)], 1 + case % 3);
        let item = |_| {
            let [width, height] = [0; 2].map(|_| rng.random_range(7..40) * unit);
            Item2d::new(width, height, 1).with_rotation(rng.random())
        };
        let items: Vec<Item2d> = (0..1 + case % 7).map(item).collect();
        let values: Vec<u32> = items
            .iter()
            .map(|item| (item.area() / unit / unit) as u32 * rng.random_range(3..5))
            .collect();
        let cuts = if case % 5 == 0 { Cuts::Guillotine } else { Cuts::Staged(case as u32 % 5) };
        let job = |items: Vec<Item2d>| {
            let job = Instance2d::new(room[0] * unit, room[1] * unit, items)
                .unwrap()
                .with_cuts(cuts)
                .unwrap();
            [Axis::X, Axis::Y]
                .into_iter()
                .nth(case as usize % 4)
                .into_iter()
                .fold(job, Instance2d::with_first_cut)
        };
        let (instance, meter) = (job(items.clone()), &mut Meter::new(Budget::unlimited()));
        let sheet = &instance.stock()[0];
        let worth =
            GuillotineTable::new(&instance, sheet).unwrap().best(&values, 0, meter).unwrap().worth;
        let wanted = worth - worth / 20;
        let best =
            GuillotineGrid::new(&instance, sheet).unwrap().best(&values, wanted, meter).unwrap();
        assert_eq!(best.worth, worth, "case {case}");
        let worths = best
            .layouts
            .iter()
            .map(|layout| layout.iter().map(|piece| values[piece.item]).sum::<u32>());
        assert_eq!(worths.max(), Some(worth), "case {case}");
        for mut layout in best.layouts {
            let own = job(layout.iter().map(|piece| items[piece.item]).collect());
            layout.iter_mut().zip(0..).for_each(|(piece, item)| piece.item = item);
            assert_eq!(check_2d(&own, &Packing2d::from_bins([layout])), Ok(()), "case {case}");
        }
    }
}

#[test]
fn places_along_one_axis_rule_out_most_sets_without_a_layout_and_no_other() {
    let (rng, room) = (&mut Pcg64Mcg::seed_from_u64(2), [12, 10]);
    let [mut fitting, mut unfitting, mut ruled_out] = [0; 3];
    for _ in 0..3000 {
        let (mut pieces, mut area): (Vec<Vec<Size>>, _) = (Vec::new(), 0);
        while area < 95 && pieces.len() < 7 {
            let size = [rng.random_range(2..9), rng.random_range(2..8)];
            let ways = if rng.random_range(0..4) == 0 {
                vec![size, [size[1], size[0]]]
            } else {
                vec![size]
            };
            for _ in 0..rng.random_range(1..=2) {
                area += size[0] * size[1];
                pieces.push(ways.clone());
            }
        }
        if area > room[0] * room[1] {
            continue;
        }
        let ways: Vec<&[Size]> = pieces.iter().map(Vec::as_slice).collect();
        let has_places =
            (0..2).all(|axis| have_places(&ways, room, axis, usize::MAX, &mut 0).unwrap());
        match free_layout(&ways, room, 20_000, &mut 0) {
            Fit::Yes(_) => {
                assert!(has_places, "{pieces:?}");
                fitting += 1;
            }
            Fit::No => (unfitting, ruled_out) = (unfitting + 1, ruled_out + u32::from(!has_places)),
            Fit::Unknown => {}
        }
    }
    assert!(
        fitting > 100 && unfitting > 100 && 10 * ruled_out > 9 * unfitting,
        "{fitting} {unfitting} {ruled_out}"
    );
}
