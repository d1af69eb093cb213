//! The methods of Beyaz's thesis.

use bp_2d::Heuristic;
use bp_meta::{MogaParams, SomaParams, UtsParams};

use super::parameters::{Settable, settable};
use super::{Algorithm, Run, bounded_2d};

/// The entry point of a constructive heuristic.
macro_rules! constructive {
    ($heuristic:ident) => {
        Run::TwoD(|instance, _, control| {
            Ok(bounded_2d(instance, Heuristic::$heuristic.pack(instance, control.budget())?))
        })
    };
}

/// The parameters of a genetic search. Only its use of the tabu search differs.
macro_rules! genetic {
    ($params:ty, $repackings:literal) => {
        settable!($params {
            population: "the number of chromosomes",
            generations: "the number of generations",
            elite: "the share of the population that survives and breeds",
            mutation: "swap, rotate or swap-rotate; only pieces that may turn are turned",
            initial_mutations: "the mutations of each chromosome in the first population",
            repackings: $repackings,
        });
    };
}

genetic!(SomaParams, "the repackings that the closing tabu search considers");
genetic!(MogaParams, "the repackings that the tabu search considers for one chromosome");

settable!(UtsParams {
    inner: "the heuristic that repacks: fnf, fff, bfdh, lgfof or lgfi",
    repackings: "the repackings considered before the search ends",
    alpha: "the weight of area against the number of pieces in the filling function",
    k_max: "the most bins repacked together with a piece of the target bin",
    d_max: "the target bins tried before the weaker bins are split up",
    tenure: "the length of each tabu list",
});

pub(super) fn entries() -> Vec<Algorithm> {
    vec![
        Algorithm::new(
            "fnf",
            "Finite next fit: levels by decreasing height, only the last one open",
            "Berkey and Wang 1987, in Beyaz 2015",
            constructive!(Fnf),
        ),
        Algorithm::new(
            "fff",
            "Finite first fit: each piece on the first level with room",
            "Berkey and Wang 1987, in Beyaz 2015",
            constructive!(Fff),
        ),
        Algorithm::new(
            "bfdh",
            "Best fit decreasing height: each piece on the level that it fills best",
            "Coffman and Shor 1990, in Beyaz 2015",
            constructive!(Bfdh),
        ),
        Algorithm::new(
            "lgfi",
            "Lowest gap fill: the lowest gap takes a piece that fills it, turned if allowed",
            "Wong and Lee 2009, in Beyaz 2015",
            constructive!(Lgfi),
        ),
        Algorithm::new(
            "lgfof",
            "Oriented lowest gap fill: the same by decreasing area, without turning",
            "Wong and Lee 2009, in Beyaz 2015",
            constructive!(Lgfof),
        ),
        Algorithm::new(
            "uts",
            "Unified tabu search: empties the weakest sheet by repacking a few others",
            "Lodi, Martello and Vigo 2004, in Beyaz 2015",
            Run::TwoD(|instance, options, control| {
                bp_meta::unified_tabu_search(instance, &Settable::from_options(options)?, control)
            }),
        )
        .with_parameters(UtsParams::parameters()),
        Algorithm::new(
            "soma",
            "Memetic search over orders and heuristics (MHO-SOMA; with rotation MHNO-SOMA)",
            "Beyaz 2015",
            Run::TwoD(|instance, options, control| {
                bp_meta::soma(instance, &Settable::from_options(options)?, control)
            }),
        )
        .with_parameters(SomaParams::parameters())
        .with_seed(),
        Algorithm::new(
            "moga",
            "Genetic search for few sheets and balance (MHO-MOGA; with rotation MHNO-MOGA)",
            "Beyaz 2015",
            Run::TwoD(|instance, options, control| {
                Ok(bp_meta::moga(instance, &Settable::from_options(options)?, control)?.best)
            }),
        )
        .with_parameters(MogaParams::parameters())
        .with_seed(),
    ]
}
