//! Tests of the public interface.

mod balance;
mod gap_fill;
mod given_order;
mod heuristics;
mod instances;
