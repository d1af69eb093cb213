//! Tests of the constructive heuristics through their public functions.

mod fit;
mod papers;
