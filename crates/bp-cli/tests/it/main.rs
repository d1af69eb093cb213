//! Tests of the `bp` binary, as a user runs it.

mod check;
mod output;
mod pitfalls;
mod round_trip;
mod support;
