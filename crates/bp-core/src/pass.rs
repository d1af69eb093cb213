//! How long this machine takes over a large packing, so that a search can end early enough.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Duration;

use web_time::Instant;

use crate::{
    Budget, Cuts, Instance1d, Instance2d, Item1d, Item2d, Packing1d, Packing2d, Pieces, Placement,
    check_1d, check_2d,
};

/// Fewer entries than this take no time worth keeping back.
const NEGLIGIBLE: u64 = 1024;
/// A rehearsal has one part in this many of the entries, so that it meets like caches at small cost.
const PART: u64 = 32;
const MOST_REHEARSED: u64 = 1 << 18;
/// The entries in each bin of a rehearsal.
const ROW: u64 = 16;

/// One copy and one check of a packing. Callers count what they have yet to do in such passes.
#[derive(Debug, Clone, Copy)]
pub enum Pass {
    /// An entry is an item in a bin.
    Sizes,
    /// An entry is a piece on a sheet.
    Rectangles,
}

impl Pass {
    /// The time for `passes` over so many entries. It is measured once for each power of two,
    /// and is zero unless `budget` has a deadline.
    pub fn time(self, passes: f64, entries: u64, budget: &Budget) -> Duration {
        const ORDERS: usize = MOST_REHEARSED.ilog2() as usize + 1;
        static SECONDS_EACH: [[OnceLock<f64>; ORDERS]; 2] =
            [const { [const { OnceLock::new() }; ORDERS] }; 2];
        if entries < NEGLIGIBLE || budget.time_left().is_none() {
            return Duration::ZERO;
        }
        let order = (entries / PART).clamp(NEGLIGIBLE, MOST_REHEARSED).ilog2();
        let each = SECONDS_EACH[self as usize][order as usize]
            .get_or_init(|| self.rehearse(1 << order).unwrap_or(0.0));
        Duration::try_from_secs_f64(each * passes * entries as f64).unwrap_or(Duration::MAX)
    }

    /// The seconds for each entry of a packing that scatters `count` items, a power of two.
    fn rehearse(self, count: u64) -> Option<f64> {
        let item =
            |bin: u64, slot: u64| ((bin * ROW + slot).wrapping_mul(0x9E37_79B1) % count) as usize;
        let seconds = match self {
            Self::Sizes => {
                let instance =
                    Instance1d::new(ROW, vec![Item1d::new(1, 1); count as usize]).ok()?;
                let mut packing = Packing1d::new();
                for bin in 0..count / ROW {
                    packing.push(0, 1, (0..ROW).map(|slot| Pieces::new(item(bin, slot), 1)));
                }
                quickest(|| check_1d(&instance, &packing.clone()).is_ok())
            }
            Self::Rectangles => {
                let instance =
                    Instance2d::new(4, ROW / 4, vec![Item2d::new(1, 1, 1); count as usize]).ok()?;
                let (instance, mut packing) =
                    (instance.with_cuts(Cuts::Guillotine).ok()?, Packing2d::new());
                for bin in 0..count / ROW {
                    let piece = |slot: u64| Placement {
                        item: item(bin, slot),
                        x: slot % 4,
                        y: slot / 4,
                        width: 1,
                        height: 1,
                        rotated: false,
                    };
                    packing.push(0, 1, (0..ROW).map(piece).collect());
                }
                quickest(|| check_2d(&instance, &packing.clone()).is_ok())
            }
        };
        Some(seconds / count as f64)
    }
}

/// The better of two runs, since the system may interrupt one.
fn quickest(task: impl Fn() -> bool) -> f64 {
    let run = || {
        let start = Instant::now();
        let is_right = black_box(task());
        debug_assert!(is_right);
        start.elapsed().as_secs_f64()
    };
    run().min(run())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_is_kept_back_in_step_with_the_passes_and_only_before_a_deadline() {
        let timed = Budget::unlimited().with_time_limit(Duration::from_secs(60));
        for pass in [Pass::Sizes, Pass::Rectangles] {
            assert_eq!(pass.time(1.0, 50_000, &Budget::unlimited()), Duration::ZERO);
            let [once, thrice] = [1.0, 3.0].map(|passes| pass.time(passes, 50_000, &timed));
            assert!(once > Duration::ZERO && (thrice.div_duration_f64(once) - 3.0).abs() < 0.01);
        }
    }
}
