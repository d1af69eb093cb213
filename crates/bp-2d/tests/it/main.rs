//! Tests of the public interface.

mod gap_fill;
mod given_order;
mod heuristics;
mod instances;
