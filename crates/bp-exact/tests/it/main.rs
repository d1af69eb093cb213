//! Tests of the exact methods through their public functions.

mod similar;
