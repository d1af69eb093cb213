//! Instances that several tests share.

use bp_core::{Instance2d, Item2d};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Weighted items on a sheet that is seldom square. Some may turn, and some fit only turned.
pub(crate) fn any_instance() -> impl Strategy<Value = Instance2d> {
    (1..60u64, 1..60u64, 1..4u64).prop_flat_map(|(width, height, shrink)| {
        let sides = (1..=width.div_ceil(shrink), 1..=height.div_ceil(shrink));
        let item = (sides, 1..6u64, 0..3, 0..4u8).prop_map(|((w, h), count, turn, weight)| {
            let (w, h) = if turn == 2 { (h, w) } else { (w, h) };
            Item2d::new(w, h, count).with_rotation(turn > 0).with_weight(weight.into())
        });
        prop::collection::vec(item, 0..25)
            .prop_map(move |items| Instance2d::new(width, height, items).unwrap())
    })
}

/// One piece of each width and height.
pub(crate) fn singles(width: u64, height: u64, sides: &[(u64, u64)]) -> Instance2d {
    let items = sides.iter().map(|&(w, h)| Item2d::new(w, h, 1)).collect();
    Instance2d::new(width, height, items).unwrap()
}
