//! Searches for 1D and 2D bin packing: each has a packing at once and a better one later.
//!
//! | search | method | source |
//! |---|---|---|
//! | [`gga`], [`bpso`] | grouping genetic algorithm, binary particle swarm | El Karmi (2021) |
//! | [`cell_ga`] | genetic algorithm on [`CellChromosome`]s | Mohamadi (2010) |
//! | [`local_search`], [`eo`], [`heo`] | exchanges with two freed bins, plain and hybrid extremal optimisation | Gómez-Meneses and Randall (2009) |
//! | [`unified_tabu_search`], [`soma`], [`moga`] | tabu search, memetic and multi-objective genetic algorithms for rectangles | Beyaz (2015) |
//! | [`consistent_neighbourhood_search`] | the local search behind 1D `auto` | after Buljubašić and Vasquez (2016) |
//! | [`ruin_and_recreate`] | the local search behind 2D `auto` | after Gardeyn and Wauters (2022) |
//!
//! A paper's method takes a parameter struct whose defaults are the paper's, and a
//! [`Control`](model::Control) with the budget and the seed. Without a deadline, the same seed
//! gives the same packing on every platform.
//!
//! ```
//! use bp_meta::model::{Budget, Control, generate};
//! use bp_meta::{HeoParams, heo};
//!
//! let instance = generate::uniform(120, 20..=100, 150, 1)?;
//! let mut params = HeoParams::default();
//! params.tau = 1.5;
//! let control = Control::new(Budget::unlimited().with_iterations(10_000)).with_seed(7);
//! let solution = heo(&instance, &params, &control)?;
//! assert!(solution.packing.bin_count() <= solution.lower_bound + 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod beyaz;
mod jigsaw;
mod neighbourhood;
mod one_d;
mod random;
mod rolls;
mod sheets;
mod vectors;

pub use beyaz::{
    MogaOutcome, MogaParams, Mutation, SomaParams, TradeOff, UtsParams, moga, soma,
    soma_genetic_stage, unified_tabu_search,
};
pub use bp_core as model;
pub use neighbourhood::consistent_neighbourhood_search;
pub use one_d::{
    BpsoParams, CellChromosome, CellGaParams, EoParams, GgaParams, HeoParams, LocalSearchParams,
    bpso, cell_ga, eo, gga, heo, local_search,
};
pub use sheets::ruin_and_recreate;

#[doc(hidden)]
pub mod internal;
