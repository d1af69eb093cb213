//! Similar Tree Search on a general 0-1 problem, and the selection routine of section 4.2.

use bp_core::{Control, SolveError};

use super::search::{Search, SearchCounters, Stop};
use super::zero_one::{Chosen, Node, ZeroOne};

/// The recursion goes one level down for each variable at 1, and must stay within a thread's stack.
pub(super) const MAX_DEPTH: u64 = 1000;

/// The best solution that a [`similar_tree_search`] found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The variables at 1, in increasing order.
    pub chosen: Vec<usize>,
    /// The sum of their values.
    pub value: u128,
    /// Whether the search ran to its end, which proves that no solution is worth more.
    pub optimal: bool,
    /// The work done.
    pub counters: SearchCounters,
}

/// Ünal's Similar Tree Search: the feasible set of variables with the greatest sum of `values`.
///
/// `is_feasible` gets the indices of the variables at 1, the highest first. Every subset of a
/// feasible set must be feasible, as under `Ax ≤ b` with no negative coefficient.
///
/// One iteration of the budget is one node. More than 1000 variables are
/// [`SolveError::TooLarge`].
///
/// ```
/// // A knapsack that holds a weight of 10, and not both of the first two things.
/// let (values, weights) = ([9, 8, 5, 4], [5, 5, 4, 3]);
/// let fits = |set: &[usize]| {
///     set.iter().map(|&thing| weights[thing]).sum::<u64>() <= 10 && !set.ends_with(&[1, 0])
/// };
/// let best = bp_exact::similar_tree_search(&values, fits, &bp_core::Control::default())?;
/// assert_eq!((best.chosen, best.value, best.optimal), (vec![0, 2], 14, true));
/// # Ok::<(), bp_core::SolveError>(())
/// ```
pub fn similar_tree_search(
    values: &[u64],
    is_feasible: impl FnMut(&[usize]) -> bool,
    control: &Control,
) -> Result<Selection, SolveError> {
    maximise(values, u128::MAX, is_feasible, control)
}

/// The selection routine: the pieces whose sizes add up closest to `goal` without passing it.
///
/// It is a [`similar_tree_search`] that ends as soon as the goal is met.
pub fn selection_routine(
    sizes: &[u64],
    goal: u64,
    control: &Control,
) -> Result<Selection, SolveError> {
    let sum = |set: &[usize]| set.iter().map(|&piece| u128::from(sizes[piece])).sum::<u128>();
    maximise(sizes, goal.into(), |set| sum(set) <= goal.into(), control)
}

fn maximise(
    values: &[u64],
    goal: u128,
    is_feasible: impl FnMut(&[usize]) -> bool,
    control: &Control,
) -> Result<Selection, SolveError> {
    let found = values.len() as u64;
    if found > MAX_DEPTH {
        return Err(SolveError::TooLarge { what: "variables", found, limit: MAX_DEPTH });
    }
    let room = goal.min(values.iter().map(|&value| u128::from(value)).sum());
    let mut problem =
        General { values, is_feasible, room, set: Vec::new(), best: Chosen::default() };
    let mut counters = SearchCounters::default();
    let outcome = Search::new(&mut problem, control.budget(), &mut counters).run(1, 0);
    let mut chosen: Vec<usize> = problem.best.nodes().map(|node| node.index).collect();
    chosen.reverse();
    let optimal = !matches!(outcome, Err(Stop::Spent));
    Ok(Selection { chosen, value: problem.best.value, optimal, counters })
}

/// One group of variables under the caller's feasibility check.
struct General<'a, F> {
    values: &'a [u64],
    is_feasible: F,
    /// The most that can be added to the value of the pre-assigned variables.
    room: u128,
    /// The pre-assigned variables.
    set: Vec<usize>,
    best: Chosen,
}

impl<F: FnMut(&[usize]) -> bool> General<'_, F> {
    fn is_feasible_with(&mut self, more: impl Iterator<Item = Node>) -> bool {
        let assigned = self.set.len();
        self.set.extend(more.map(|node| node.index));
        let feasible = self.set.len() == assigned || (self.is_feasible)(&self.set);
        self.set.truncate(assigned);
        feasible
    }
}

impl<F: FnMut(&[usize]) -> bool> ZeroOne for General<'_, F> {
    fn group_len(&self) -> usize {
        self.values.len()
    }

    fn gain(&self, index: usize) -> u128 {
        self.values[index].into()
    }

    fn assign(&mut self, node: Node) -> bool {
        let feasible = self.is_feasible_with(std::iter::once(node));
        if feasible {
            self.set.push(node.index);
            self.room -= self.gain(node.index);
        }
        feasible
    }

    fn release(&mut self, node: Node) {
        self.set.pop();
        self.room += self.gain(node.index);
    }

    fn admits(&mut self, chosen: &Chosen) -> bool {
        self.is_feasible_with(chosen.nodes())
    }

    fn room(&self, _group: usize) -> u128 {
        self.room
    }

    fn ceiling(&self, _end: Node) -> u128 {
        self.room
    }

    fn is_enough(&mut self, chosen: &Chosen) -> bool {
        self.best = chosen.clone();
        chosen.value == self.room
    }
}
