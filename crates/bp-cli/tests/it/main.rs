//! Tests of the `bp` binary, as a user runs it.

mod check;
mod claims;
mod files;
mod inspect;
mod large;
mod leftovers;
mod output;
mod pitfalls;
mod round_trip;
mod saved_jobs;
mod support;
mod terms;
mod workshop;
