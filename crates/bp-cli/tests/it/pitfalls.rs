//! Small jobs of the kinds that packers get wrong. `bp check` confirms every quantity and cut.

use serde_json::Value;

use crate::support::{Folder, Run, solve_and_check};

/// `rows` are separated by spaces; three numbers make a rectangle.
fn solve(rows: &str, flags: &str) -> (Run, Value) {
    let two_d = rows.split(' ').all(|row| row.matches(',').count() == 2);
    let header = if two_d { "width,height,quantity" } else { "size,quantity" };
    solve_and_check(&format!("{header}\n{}\n", rows.replace(' ', "\n")), flags, 2000)
}

macro_rules! bins {
    ($($name:ident: $rows:literal, $flags:literal => $bins:literal;)+) => {$(
        #[test]
        fn $name() {
            let (run, plan) = solve($rows, $flags);
            assert_eq!((run.code, plan["bin_count"].as_u64()), (0, Some($bins)), "{run:?}");
        }
    )+};
}

bins! {
    decimals_add_up_exactly: "0.1,1 0.2,1", "-c 0.3" => 1;
    a_tiny_excess_is_an_excess: "2.5,1 2.5000001,1", "-c 5" => 2;
    two_pieces_take_one_kerf: "1198,2", "-c 2400 -k 4" => 1;
    the_kerf_between_pieces_counts: "1198,2", "-c 2400 -k 5" => 2;
    a_whole_bar_needs_no_cut: "2400,3", "-c 2400 -k 4" => 3;
    an_exact_fit_fits: "300,8", "-c 2400" => 1;
    a_perfect_packing_beats_greed: "50,1 40,2 30,1 20,2", "-c 100" => 2;
    a_weak_volume_bound_does_not_stall: "79,3 44,5 37,6 34,5", "-c 100" => 11;
    quantities_pass_sixteen_bits: "1996,90000 2996,50000", "-c 6000 -k 4" => 55000;
    nothing_is_overproduced: "70,5 65,9 9,11", "-c 96 -k 1/8" => 14;
    rotation_does_no_harm: "20,30,4", "-s 40x60 -r -g" => 1;
    equal_rectangles_mix_orientations: "12,9,31", "-s 57x60 -r -g" => 1;
    rectangles_keep_their_quantity: "830,470,6", "-s 2440x1220 -k 3 -g" => 2;
    a_pinwheel_fills_a_sheet: "3,2,2 2,3,2 1,1,1", "-s 5x5" => 1;
    a_guillotine_cannot_cut_a_pinwheel: "3,2,2 2,3,2 1,1,1", "-s 5x5 -g" => 2;
    no_kerf_is_due_at_the_edge: "600,400,4", "-s 1204x804 -k 4 -g" => 1;
    a_piece_may_fit_only_when_turned: "130,40,4", "-s 128x512 -k 2 -r" => 1;
    an_area_may_pass_64_bits: "4000000000,4000000000,4", "-s 8000000000x8000000000 -g" => 1;
    ten_thousand_rectangles_are_tiled: "5,5,10000", "-s 250x100" => 10;
    the_only_large_sheet_is_kept: "40,80,2 60,160,1", "--stock 40x80:2:1 --stock 60x160:1:1 -g" => 3;
}

#[test]
fn positions_do_not_drift() {
    let (run, plan) = solve("49,10", "-c 510.7 -k 2.3");
    assert_eq!(plan["bin_count"], 1);
    assert!(run.stdout.contains("at 0; 51.3; 102.6; 153.9; 205.2; 256.5; 307.8;"), "{run:?}");
}

#[test]
fn cheap_stock_is_used_only_while_it_lasts() {
    let (_, plan) = solve("1900,8", "--stock 4000:9:40 --stock 4100:2:15 -k 3");
    assert_eq!((&plan["bin_count"], &plan["cost"]), (&4.into(), &110.into()));
}

#[test]
fn pieces_that_are_left_out_are_named_with_the_cause() {
    for (rows, flags, bins, cause) in [
        ("31,1 55,1", "-c 30", 0, "too large: 31 exceeds"),
        ("70,70,1 10,10,2", "-s 120x60 -r", 1, "too large: 70 x 70 exceeds"),
        ("5,120,3", "-s 60x120 -r -g -k 1/8 --trim 1/4", 0, "after a trim of 1/4"),
        ("6,3", "--stock 10:2", 2, "the stock ran out"),
    ] {
        let (run, plan) = solve(rows, flags);
        assert_eq!(
            (run.code, &plan["status"], &plan["bin_count"]),
            (1, &"incomplete".into(), &bins.into())
        );
        assert!(plan["unplaced"][0]["reason"].as_str().unwrap().contains(cause), "{plan}");
    }
}

#[test]
fn sizes_of_zero_are_levelled_without_a_needless_empty_bin() {
    let (_, plan) = solve("0,2", "--bins 3");
    assert_eq!((&plan["bin_count"], &plan["bins"][0]["capacity"]), (&3.into(), &Value::Null));
    let (_, plan) = solve("60,1 2,2 0,2", "--bins 4");
    assert_eq!(plan["max_load"], 60);
    assert!(plan["bins"].as_array().unwrap().iter().all(|bin| bin["items"][0].is_object()));
}

#[test]
fn a_trim_that_eats_the_sheet_is_bad_input() {
    let run =
        Folder::with(&[("a.csv", "width,height\n5,5\n")]).bp("solve a.csv -s 80x900 --trim 45");
    assert!(run.code == 2 && run.stderr.contains("leaves nothing"), "{run:?}");
}

#[test]
fn noise_from_a_unit_conversion_is_rounded_openly() {
    let (run, plan) = solve("600,400.0000000000011,1", "-s 600x400 -g");
    assert!(plan["bin_count"] == 1 && run.stderr.contains("400.0000000000011 to 400"), "{run:?}");
}
