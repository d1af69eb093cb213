//! What to run, and what to aim for beyond the fewest bins.

use bp_core::{Balance, Smooth};

/// What to run, and what to aim for beyond the fewest bins.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The name of one of the [`algorithms`](crate::algorithms).
    pub algorithm: String,
    /// Values for that algorithm's parameters, as name and text.
    pub settings: Vec<(String, String)>,
    /// In 1D: level the loads, once the number of bins is settled.
    pub smooth: Option<Smooth>,
    /// In 2D: bring each sheet's load to its centre, once the number of sheets is settled.
    pub balance: Option<Balance>,
}

impl Options {
    /// The named algorithm with its default parameters.
    pub fn new(algorithm: impl Into<String>) -> Self {
        Self { algorithm: algorithm.into(), settings: Vec::new(), smooth: None, balance: None }
    }

    /// Sets one of the algorithm's parameters.
    #[must_use]
    pub fn with_setting(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.settings.push((name.into(), value.to_string()));
        self
    }

    /// Levels the loads.
    #[must_use]
    pub fn with_smooth(self, smooth: Smooth) -> Self {
        Self { smooth: Some(smooth), ..self }
    }

    /// Balances the sheets.
    #[must_use]
    pub fn with_balance(self, balance: Balance) -> Self {
        Self { balance: Some(balance), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new("auto")
    }
}
