//! `auto`: the portfolios that choose methods by an instance's shape.

pub(crate) mod one_d;
pub(crate) mod two_d;
