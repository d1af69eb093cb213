//! `solve` from the outside.

mod auto_1d;
