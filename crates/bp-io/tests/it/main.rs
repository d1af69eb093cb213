//! Tests of reading, checking and writing through the public functions.

mod draw;
mod forms;
mod refusals;
mod support;
mod workbooks;
