//! Tests of reading, checking and writing through the public functions.

mod draw;
