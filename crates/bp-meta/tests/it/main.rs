//! Tests of the searches through their public functions.

mod one_d;
