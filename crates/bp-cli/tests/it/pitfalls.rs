//! Small jobs from public bug reports against other packers. `bp check` confirms every quantity and cut.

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
    a_tiny_excess_is_an_excess: "0.5,1 0.500001,1", "-c 1" => 2;
    two_pieces_take_one_kerf: "495,2", "-c 1000 -k 10" => 1;
    the_kerf_between_pieces_counts: "495,2", "-c 1000 -k 11" => 2;
    a_whole_bar_needs_no_cut: "1500,2", "-c 1500 -k 3" => 2;
    an_exact_fit_fits: "100,10", "-c 1000" => 1;
    a_perfect_packing_beats_greed: "7,2 6,1 4,3 3,4 2,2", "-c 12" => 4;
    a_weak_volume_bound_does_not_stall:
        "80,1 77,1 67,1 48,1 45,2 44,1 42,2 38,1 36,3 33,5 30,2 27,2 24,1 19,1", "-c 100" => 11;
    quantities_pass_sixteen_bits:
        "837,820 1587,26640 1987,372 2487,15602 727,40 1627,40 747,40", "-c 6000 -k 4" => 14595;
    nothing_is_overproduced: "80,7 76,17 7,21", "-c 96 -k 0.125" => 24;
    rotation_does_no_harm: "2,3,4", "-s 4x6 -r -g" => 1;
    equal_rectangles_mix_orientations: "24,18,31", "-s 114x120 -r -g" => 1;
    rectangles_keep_their_quantity: "814,465,6", "-s 2440x1220 -k 2 -g" => 2;
    a_pinwheel_fills_a_sheet: "1000,1000,2 500,2000,2 500,1000,1", "-s 1500x3000" => 1;
    a_guillotine_cannot_cut_a_pinwheel: "1000,1000,2 500,2000,2 500,1000,1", "-s 1500x3000 -g" => 2;
    no_kerf_is_due_at_the_edge: "900,500,4", "-s 1803x1003 -k 3 -g" => 1;
    an_area_may_pass_64_bits: "3000000000,3000000000,4", "-s 6000000000x6000000000 -g" => 1;
    ten_thousand_rectangles_are_tiled: "10,10,10000", "-s 400x250" => 10;
    the_only_large_sheet_is_kept: "48,96,2 64,192,1", "--stock 48x96:2:1 --stock 64x192:1:1 -g" => 3;
}

#[test]
fn positions_do_not_drift() {
    let (run, plan) = solve("99,10", "-c 1018.8 -k 3.2");
    assert_eq!(plan["bin_count"], 1);
    let starts = "at 0; 102.2; 204.4; 306.6; 408.8; 511; 613.2; 715.4; 817.6; 919.8";
    assert!(run.stdout.contains("10 x 99 ") && run.stdout.contains(starts), "{run:?}");
}

#[test]
fn a_piece_may_fit_only_when_turned() {
    let (_, plan) = solve("260,80,4", "-s 256x1024 -k 4 -r");
    let pieces = plan["bins"][0]["items"].as_array().unwrap();
    assert_eq!(pieces.iter().filter(|piece| piece["rotated"] == true).count(), 4);
}

#[test]
fn cheap_stock_is_used_only_while_it_lasts() {
    let (_, plan) = solve("2408,8", "--stock 6950:8:6950 --stock 7000:2:3500 -k 4");
    assert_eq!((&plan["bin_count"], &plan["cost"]), (&4.into(), &20900.into()));
}

#[test]
fn pieces_that_are_left_out_are_named_with_the_cause() {
    for (rows, flags, bins, cause) in [
        ("24,1 42,1", "-c 20", 0, "too large: 24 exceeds"),
        ("60,60,1 20,20,2", "-s 100x50 -r", 1, "too large: 60 x 60 exceeds"),
        ("3,96,3", "-s 48x96 -r -g -k 1/8 --trim 1/2", 0, "after a trim of 1/2"),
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
    let (_, plan) = solve("0,3", "--bins 4");
    assert_eq!((&plan["bin_count"], &plan["bins"][0]["capacity"]), (&4.into(), &Value::Null));
    let (_, plan) = solve("100,1 1,3 0,2", "--bins 5");
    assert_eq!(plan["max_load"], 100);
    assert!(plan["bins"].as_array().unwrap().iter().all(|bin| bin["items"][0].is_object()));
}

#[test]
fn a_trim_that_eats_the_sheet_is_bad_input() {
    let run =
        Folder::with(&[("a.csv", "width,height\n10,10\n")]).bp("solve a.csv -s 100x2000 --trim 60");
    assert!(run.code == 2 && run.stderr.contains("leaves nothing"), "{run:?}");
}

#[test]
fn noise_from_a_unit_conversion_is_rounded_openly() {
    let (run, plan) = solve("900,500.0000000000012,1", "-s 900x500 -g");
    assert!(plan["bin_count"] == 1 && run.stderr.contains("500.0000000000012 to 500"), "{run:?}");
}
