//! `solve` from the outside.

mod auto_1d;
mod auto_2d;
mod papers_1d;
mod thesis_2d;
