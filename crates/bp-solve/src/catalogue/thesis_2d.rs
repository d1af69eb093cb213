//! The methods of Beyaz's thesis.

use super::{Algorithm, Run, bounded_2d};

/// The entry point of a constructive heuristic.
macro_rules! constructive {
    ($pack:path) => {
        Run::TwoD(|instance, _, _| Ok(bounded_2d(instance, $pack(instance)?)))
    };
}

pub(super) fn entries() -> Vec<Algorithm> {
    vec![
        Algorithm::new(
            "fnf",
            "Finite next fit: levels by decreasing height, only the last one open",
            "Berkey and Wang 1987, in Beyaz 2015",
            constructive!(bp_2d::finite_next_fit),
        ),
        Algorithm::new(
            "fff",
            "Finite first fit: each piece on the first level with room",
            "Berkey and Wang 1987, in Beyaz 2015",
            constructive!(bp_2d::finite_first_fit),
        ),
        Algorithm::new(
            "bfdh",
            "Best fit decreasing height: each piece on the level that it fills best",
            "Coffman and Shor 1990, in Beyaz 2015",
            constructive!(bp_2d::best_fit_decreasing_height),
        ),
    ]
}
