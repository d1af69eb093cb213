//! Counts work, so that an iteration budget ends a search at the same point on every machine.

use bp_core::Budget;

/// The budget ran out.
#[derive(Debug, Clone, Copy)]
pub struct Spent;

/// The steps that a search has taken under a budget.
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    steps: u64,
    next_check: u64,
    turn_end: u64,
}

impl Meter {
    /// Elementary steps (a multiply-add, a table cell) in one iteration of a budget.
    pub const STEPS_PER_ITERATION: u64 = 100_000;

    /// No steps so far.
    pub fn new(budget: Budget) -> Self {
        Self { budget, steps: 0, next_check: 0, turn_end: u64::MAX }
    }

    /// The steps so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The iterations that those steps have begun.
    pub fn iterations(&self) -> u64 {
        self.steps.div_ceil(Self::STEPS_PER_ITERATION)
    }

    /// Gives `search` a turn of `steps`, which it ends at its next [pause](Self::pause). Returns
    /// the steps that it took, and fails only if the budget is spent.
    pub fn turn(
        &mut self,
        steps: u64,
        search: impl FnOnce(&mut Self) -> Result<(), Spent>,
    ) -> Result<u64, Spent> {
        let start = self.steps;
        self.turn_end = start.saturating_add(steps);
        let _ = search(self);
        (self.turn_end, self.next_check) = (u64::MAX, 0);
        self.charge(0).map(|()| self.steps - start)
    }

    /// Marks a point from which a search can go on later, and fails there if its turn is over.
    #[inline]
    pub fn pause(&self) -> Result<(), Spent> {
        if self.steps < self.turn_end { Ok(()) } else { Err(Spent) }
    }

    /// Adds `steps`, and looks at the clock once in an iteration.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Result<(), Spent> {
        self.steps += steps as u64;
        if self.steps >= self.next_check {
            if self.budget.is_spent(self.steps / Self::STEPS_PER_ITERATION) {
                return Err(Spent);
            }
            self.next_check = self.steps + Self::STEPS_PER_ITERATION;
        }
        Ok(())
    }
}
