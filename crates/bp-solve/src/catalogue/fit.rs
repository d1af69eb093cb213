//! The classic fit heuristics.

use super::{Algorithm, Run, bounded_1d};

macro_rules! entry {
    ($name:literal, $pack:ident, $summary:literal) => {
        Algorithm::new(
            $name,
            $summary,
            "Johnson (1973)",
            Run::OneD(|instance, _, _| Ok(bounded_1d(instance, bp_heuristics::$pack(instance)?))),
        )
    };
}

pub(super) fn entries() -> Vec<Algorithm> {
    vec![
        entry!("nf", next_fit, "Next fit: each piece into the newest bin"),
        entry!("ff", first_fit, "First fit: each piece into the first bin with room"),
        entry!("bf", best_fit, "Best fit: each piece into the fullest bin with room"),
        entry!("wf", worst_fit, "Worst fit: each piece into the emptiest open bin"),
        entry!("ffd", first_fit_decreasing, "First fit, largest pieces first"),
        entry!("bfd", best_fit_decreasing, "Best fit, largest pieces first"),
        entry!("wfd", worst_fit_decreasing, "Worst fit, largest pieces first"),
    ]
}
