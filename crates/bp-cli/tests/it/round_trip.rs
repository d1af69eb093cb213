//! Random jobs with random options go through solve, write, read and `bp check`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use crate::support::solve_and_check;

fn size() -> impl Strategy<Value = String> {
    (1..70u32, select(&["", ".5", ".25", " 3/8", " 1/3"][..]))
        .prop_map(|(whole, part)| format!("{whole}{part}"))
}

fn flags(stock: &'static [&str], rules: &'static [&str]) -> impl Strategy<Value = String> {
    (select(stock), subsequence(rules, 0..=rules.len()))
        .prop_map(|(stock, rules)| format!("{stock} {}", rules.join(" ")))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 50,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bars_pass_the_checker(
        rows in vec((size(), 1..5u32, select(&["oak", "ash"][..])), 1..7),
        flags in flags(
            &["-c 64", "-c 96.5 --smooth maximin", "-c 90 --bins 4", "--stock 80:2:5 --stock 80::9 --stock 50"],
            &["--kerf 1/8", "--trim 0.3", "--max-items 3"],
        ),
    ) {
        let rows: Vec<String> = rows.iter().map(|(size, count, wood)| format!("{size},{count},{wood}")).collect();
        solve_and_check(&format!("size,qty,material\n{}", rows.join("\n")), &flags, 20);
    }

    #[test]
    fn sheets_pass_the_checker(
        rows in vec((size(), size(), 1..4u32, select(&["yes", "no", ""][..])), 1..6),
        flags in flags(
            &["-s 96x48", "-s 70x70 --balance", "--stock 96x48:1 --stock 60x60:2:100"],
            &["--kerf 1/8", "--trim 0.3", "--max-items 3", "--rotate", "--guillotine", "--stages 2"],
        ),
    ) {
        let rows: Vec<String> = rows.iter().map(|(x, y, count, grain)| format!("{x},{y},{count},{grain}")).collect();
        solve_and_check(&format!("width,height,qty,grain\n{}", rows.join("\n")), &flags, 20);
    }
}
