//! Algorithm STSA of section 4.1, with the bounds of section 4.3.
//!
//! The tree of a node holds the solutions in which it is the highest variable at 1. Below its root
//! that tree repeats the earlier trees, so its best solution is the root added to the best of
//! theirs. Only where that is infeasible does the search recurse, with the root pre-assigned.

use std::collections::HashMap;

use bp_core::Budget;

use super::zero_one::{Chosen, Node, ZeroOne};

/// The solved subproblems are forgotten when their solutions could hold this many nodes.
const MAX_REMEMBERED: usize = 4_000_000;

/// The four counters of the thesis's chapter VI.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct SearchCounters {
    /// Nodes given up because the earlier trees bound them below what is needed.
    pub nodes_fathomed: u64,
    /// Nodes looked at, in every recursion.
    pub nodes_generated: u64,
    /// Recursions started to repair an infeasible node.
    pub backtracks: u64,
    /// Recursions not started, because the bound with the node pre-assigned ruled them out.
    pub backtracks_prevented: u64,
}

/// Why a search ended before it was exhausted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Spent,
    Enough,
}

/// What is known of one tree or of a run of trees. Values leave the pre-assigned nodes out.
#[derive(Debug, Clone, Default)]
struct Tree {
    /// No solution is worth more. A tree whose `best` is below it was left infeasible.
    bound: u128,
    best: Option<Chosen>,
}

impl Tree {
    /// The least value that is at least `need` and beats the best solution.
    fn to_beat(&self, need: u128) -> u128 {
        self.best.as_ref().map_or(need, |best| need.max(best.value + 1))
    }
}

pub(super) struct Search<'a, P> {
    problem: &'a mut P,
    budget: &'a Budget,
    counters: &'a mut SearchCounters,
    depth: usize,
    /// By last group and signature: the optimum, or else a bound on it. Different recursions often
    /// leave the earlier groups the very same problem.
    solved: HashMap<(usize, Vec<u64>), Tree>,
}

impl<'a, P: ZeroOne> Search<'a, P> {
    /// One iteration of `budget` is one of the nodes generated in `counters`.
    pub(super) fn new(
        problem: &'a mut P,
        budget: &'a Budget,
        counters: &'a mut SearchCounters,
    ) -> Self {
        Self { problem, budget, counters, depth: 0, solved: HashMap::new() }
    }

    /// The optimum over `groups` groups, if it is worth at least `need`.
    pub(super) fn run(mut self, groups: usize, need: u128) -> Result<Option<Chosen>, Stop> {
        Ok(self.close_groups(groups, &[], need)?.and_then(|mut optima| optima.pop()))
    }

    /// The optimum of the first 0, 1, ..., `groups` groups, unless the last falls short of `need`.
    /// `similar` holds the same optima with fewer nodes pre-assigned, or nothing.
    fn close_groups(
        &mut self,
        groups: usize,
        similar: &[Chosen],
        need: u128,
    ) -> Result<Option<Vec<Chosen>>, Stop> {
        let mut room_above: u128 = (0..groups).map(|group| self.problem.room(group)).sum();
        let mut optima = Vec::with_capacity(groups + 1);
        optima.push(Chosen::default());
        for group in 0..groups {
            room_above -= self.problem.room(group);
            let need = need.saturating_sub(room_above);
            let optimum = match similar.get(group + 1) {
                Some(known) if known.value < need => None,
                Some(known) if self.problem.admits(known) => Some(known.clone()),
                known => {
                    self.solve_group(&optima, known.map_or(u128::MAX, |known| known.value), need)?
                }
            };
            let Some(optimum) = optimum.filter(|optimum| optimum.value >= need) else {
                return Ok(None);
            };
            optima.push(optimum);
        }
        Ok(Some(optima))
    }

    /// The optimum with one more group than `optima` cover, if it reaches `need`.
    fn solve_group(
        &mut self,
        optima: &[Chosen],
        ceiling: u128,
        need: u128,
    ) -> Result<Option<Chosen>, Stop> {
        let end = Node { group: optima.len() - 1, index: self.problem.group_len() };
        let key = (end.group, self.problem.signature(end.group));
        let ceiling = match self.solved.get(&key) {
            Some(Tree { best: Some(best), .. }) => return Ok(Some(best.clone())),
            Some(Tree { bound, .. }) if *bound < need => return Ok(None),
            Some(Tree { bound, .. }) => ceiling.min(*bound),
            None => ceiling,
        };
        let (may_close, ceiling) =
            (self.problem.may_close(end.group), ceiling.min(self.problem.ceiling(end)));
        let best = self
            .sweep(end, optima, may_close, ceiling, need)?
            .best
            .filter(|best| best.value >= need);
        if self.solved.len() * end.index >= MAX_REMEMBERED {
            self.solved.clear();
        }
        self.solved.insert(key, Tree { bound: need.saturating_sub(1), best: best.clone() });
        Ok(best)
    }

    /// Steps 2 to 6 for the nodes of one group below `end`. `optima` bounds the earlier groups; if
    /// this one `may_close`, they are feasible too. The best tree is exact if it reaches `need`.
    fn sweep(
        &mut self,
        end: Node,
        optima: &[Chosen],
        may_close: bool,
        ceiling: u128,
        need: u128,
    ) -> Result<Tree, Stop> {
        let base = &optima[end.group];
        let ceiling = ceiling.min(base.value + self.problem.room(end.group));
        let mut overall =
            Tree { bound: base.value.min(ceiling), best: may_close.then(|| base.clone()) };
        let mut trees: Vec<Tree> = Vec::with_capacity(end.index);
        for index in 0..end.index {
            if ceiling < overall.to_beat(need) {
                self.counters.nodes_fathomed += (end.index - index) as u64;
                self.counters.nodes_generated += (end.index - index) as u64;
                overall.bound = ceiling;
                break;
            }
            if self.budget.is_spent(self.counters.nodes_generated) {
                return Err(Stop::Spent);
            }
            self.counters.nodes_generated += 1;
            let node = Node { index, ..end };
            if !self.problem.assign(node) {
                trees.push(Tree::default());
                continue;
            }
            let bound = ceiling.min(overall.bound + self.problem.gain(index));
            // The tree of the last of several twins holds all that the others' trees do.
            let shadowed = index + 1 < end.index && self.problem.has_twin(index);
            let tree = if shadowed {
                Ok(Tree { bound, best: None })
            } else {
                self.grow(node, &trees, optima, bound, overall.to_beat(need))
            };
            self.problem.release(node);
            let tree = tree?;
            overall.bound = overall.bound.max(tree.bound);
            if let Some(best) = tree.best.as_ref().filter(|best| best.value >= overall.to_beat(0)) {
                if self.depth == 0 && self.problem.is_enough(best) {
                    return Err(Stop::Enough);
                }
                overall.best = Some(best.clone());
            }
            trees.push(tree);
        }
        Ok(overall)
    }

    /// The tree of `root`, which is pre-assigned, from the earlier `trees` of its group.
    fn grow(
        &mut self,
        root: Node,
        trees: &[Tree],
        optima: &[Chosen],
        bound: u128,
        need: u128,
    ) -> Result<Tree, Stop> {
        if bound < need {
            self.counters.nodes_fathomed += 1;
            return Ok(Tree { bound, best: None });
        }
        let gain = self.problem.gain(root.index);
        let may_close = self.problem.may_close(root.group);

        // Step 2: Sol(i, j) for every earlier tree j, the later and mostly better ones first.
        let mut below = Tree { bound: bound.saturating_sub(gain), best: None };
        let alone = may_close.then(|| &optima[root.group]);
        for similar in trees.iter().rev().filter_map(|tree| tree.best.as_ref()).chain(alone) {
            if similar.value >= below.to_beat(0) && self.problem.admits(similar) {
                below.best = Some(similar.clone());
            }
        }

        let need = below.to_beat(need.saturating_sub(gain));
        if below.bound >= need {
            // The termination node: the last tree that was infeasible and still holds promise.
            let promising = trees.iter().rposition(|tree| tree.bound >= need);
            let end = Node { index: promising.map_or(0, |index| index + 1), ..root };
            let ceiling = below.bound.min(self.problem.ceiling(end));
            let repaired = if ceiling < need {
                self.counters.backtracks_prevented += 1;
                Tree { bound: ceiling, best: None }
            } else {
                self.backtrack(end, optima, may_close, ceiling, need)?
            };
            below.bound = repaired.bound.max(need.saturating_sub(1));
            below.best = repaired.best.filter(|best| best.value >= below.to_beat(0)).or(below.best);
        }
        Ok(Tree { bound: below.bound + gain, best: below.best.map(|best| best.with(root, gain)) })
    }

    /// The recursive call: the search again, up to `end`, with one more node pre-assigned.
    fn backtrack(
        &mut self,
        end: Node,
        similar: &[Chosen],
        may_close: bool,
        ceiling: u128,
        need: u128,
    ) -> Result<Tree, Stop> {
        self.counters.backtracks += 1;
        self.depth += 1;
        let tree = if may_close {
            let need_below = need.saturating_sub(self.problem.room(end.group));
            match self.close_groups(end.group, similar, need_below)? {
                Some(optima) => self.sweep(end, &optima, true, ceiling, need)?,
                None => Tree::default(),
            }
        } else {
            // The group must take another node first, so the earlier groups can wait.
            self.sweep(end, similar, false, ceiling, need)?
        };
        self.depth -= 1;
        Ok(tree)
    }
}
