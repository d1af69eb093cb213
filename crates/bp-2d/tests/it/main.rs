//! Tests of the public interface.

mod heuristics;
mod instances;
