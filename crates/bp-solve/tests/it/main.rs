//! `solve` from the outside.

mod auto_1d;
mod auto_2d;
mod thesis_2d;
