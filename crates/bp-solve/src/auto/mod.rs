//! `auto`: the portfolios that choose methods by an instance's shape.

pub(crate) mod one_d;
pub(crate) mod two_d;

use std::time::Duration;

use bp_core::Budget;

/// `budget` with its deadline, if it has one, brought forward by `time`.
fn shortened(budget: &Budget, time: Duration) -> Budget {
    match budget.time_left() {
        Some(left) => budget.clone().with_time_limit(left.saturating_sub(time)),
        None => budget.clone(),
    }
}
