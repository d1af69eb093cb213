//! Decides whether some pieces fit a number of sheets, by branch-and-price. A branch puts two
//! pieces on one sheet, or on two (Ryan and Foster, 1981).

use std::collections::BTreeMap;

use bp_core::internal::AnyInstance;
use bp_core::{Budget, Instance2d, Packing2d, Pieces, SolveError};

use super::HONOURED;
use super::fitting::Fitting;
use super::program::{Column, Program};
use super::proof::{FULL_SHEET, whole_values};
use super::sets::{Good, Sets};
use crate::column_generation::meter::{Meter, Spent};

/// An LP value this near an integer counts as one.
const INTEGRALITY: f64 = 1e-4;

/// What the branches ask: groups of pieces that share a sheet, each with the pieces that it shuns.
#[derive(Clone)]
struct Node(Vec<(u128, u128)>);

/// How the pieces can be shared out among the sheets.
pub enum Shares {
    /// In no way, and that is proved.
    Impossible,
    /// In these sets, for each of which no test has ruled out a layout.
    Likely(Vec<Vec<usize>>),
}

/// It keeps its columns and its tests of room from one call to the next.
pub struct SheetTree<'a> {
    instance: &'a Instance2d,
    sheets: u64,
    fitting: Fitting,
    program: Program<u128>,
    /// For each piece, how often it was in the last branch above a refuted node.
    activity: Vec<f64>,
    meter: Meter,
}

fn members(set: u128) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn set_of(pieces: impl Iterator<Item = usize>) -> u128 {
    pieces.fold(0, |set, piece| set | 1 << piece)
}

fn column(set: u128) -> Column {
    Column { stock: 0, contents: Pieces::tally(members(set)) }
}

impl Node {
    fn group_of(&self, piece: usize) -> usize {
        self.0.iter().position(|(group, _)| group >> piece & 1 == 1).unwrap_or(0)
    }

    /// The node in which the groups of two pieces are one, and that in which they shun each other.
    fn branches(&self, pair: [usize; 2]) -> [Self; 2] {
        let [a, b] = pair.map(|piece| self.group_of(piece));
        let (mut together, mut apart) = (self.clone(), self.clone());
        together.0[a] = (self.0[a].0 | self.0[b].0, self.0[a].1 | self.0[b].1);
        together.0.swap_remove(b);
        (apart.0[a].1, apart.0[b].1) = (self.0[a].1 | self.0[b].0, self.0[b].1 | self.0[a].0);
        [together, apart]
    }

    /// What is left of `set` without the groups that it splits, or that shun an earlier one.
    fn trimmed(&self, set: u128) -> u128 {
        let whole = self.0.iter().filter(|&&(group, _)| group & set == group);
        whole.fold(
            0,
            |kept, &(group, shunned)| if kept & shunned == 0 { kept | group } else { kept },
        )
    }

    fn goods(&self) -> Vec<Good> {
        let good = |&(group, shunned): &(u128, u128)| Good {
            items: members(group).map(|piece| piece as u8).collect(),
            count: 1,
            rivals: members(shunned).map(|piece| self.group_of(piece)).collect(),
        };
        self.0.iter().map(good).collect()
    }
}

impl<'a> SheetTree<'a> {
    /// The most pieces: a set of them is the bits of one word.
    pub const MAX_PIECES: usize = 128;

    /// Each item is one piece, there is one kind of stock, and the sheets of `start` hold some of the
    /// pieces. One iteration of the budget is 100,000 elementary steps.
    pub fn new(
        instance: &'a Instance2d,
        sheets: u64,
        start: &Packing2d,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        instance.require_only(HONOURED)?;
        let count = instance.items().len();
        if count > Self::MAX_PIECES
            || instance.piece_count() != count as u64
            || instance.stock().len() != 1
            || sheets == 0
        {
            return Err(SolveError::Unsupported("branching on the pairs of this job"));
        }
        let mut program = Program::new(instance);
        for pattern in start.patterns() {
            let set = set_of(
                pattern.placements.iter().map(|piece| piece.item).filter(|&piece| piece < count),
            );
            program.add(column(set), set);
        }
        let (fitting, meter) =
            (Fitting::new(instance, &instance.stock()[0]), Meter::new(budget.clone()));
        Ok(Self { instance, sheets, fitting, program, activity: vec![1.0; count], meter })
    }

    /// The shares of the first `count` pieces, which is no fewer than before. `None` if the budget
    /// ends first.
    pub fn share_out(&mut self, count: usize) -> Option<Shares> {
        let count = count.min(self.activity.len());
        self.program
            .demand
            .iter_mut()
            .enumerate()
            .for_each(|(piece, demand)| *demand = (piece < count).into());
        self.program.refocus();
        let mut open = vec![(Node((0..count).map(|piece| (1 << piece, 0)).collect()), None)];
        while let Some((node, pair)) = open.pop() {
            if self.rules_out(&node, count).ok()? {
                pair.into_iter().flatten().for_each(|piece: usize| self.activity[piece] += 1.0);
                continue;
            }
            let Some(pair) = self.undecided_pair(&node) else {
                return Some(Shares::Likely(self.used_sets(count)));
            };
            open.extend(node.branches(pair).into_iter().rev().map(|branch| (branch, Some(pair))));
        }
        Some(Shares::Impossible)
    }

    /// The sets that the LP uses, with each piece in the first that has it.
    fn used_sets(&self, count: usize) -> Vec<Vec<usize>> {
        let mut left = set_of(0..count);
        let whole = self.program.usage().into_iter().filter(|&(_, usage)| usage > INTEGRALITY);
        let own = whole.map(|((_, set), _)| {
            let own = set & left;
            left ^= own;
            own
        });
        own.filter(|&set| set != 0).map(|set| members(set).collect()).collect()
    }

    /// Generates columns until the LP fits the sheets, or its values prove that it cannot.
    fn rules_out(&mut self, node: &Node, count: usize) -> Result<bool, Spent> {
        let meter = &mut self.meter;
        let used = self.program.usage().into_iter().map(|((_, set), _)| (*set, node.trimmed(*set)));
        let trimmed: Vec<u128> =
            used.filter(|&(set, kept)| kept != set && kept != 0).map(|(_, kept)| kept).collect();
        trimmed.into_iter().for_each(|set| self.program.add(column(set), set));
        let branched = Node(
            node.0
                .iter()
                .copied()
                .filter(|&(group, shunned)| shunned != 0 || !group.is_power_of_two())
                .collect(),
        );
        let bound = branched.0.iter().fold(0, |all, (group, _)| all | group);
        let present = set_of(0..count);
        self.program.allow(|&set| set & !present == 0 && branched.trimmed(set) == set & bound);
        meter.charge(20 * self.program.columns().count())?;
        let goods = node.goods();
        while self.program.solve(meter)? > self.sheets as f64 + INTEGRALITY {
            let (values, _) =
                whole_values(self.instance, &self.program.values()[..count], FULL_SHEET);
            // If no sheet is worth more than this, they are too few.
            let ceiling =
                values.iter().map(|&value| u64::from(value)).sum::<u64>().saturating_sub(1)
                    / self.sheets;
            let mut sets = Sets {
                instance: self.instance,
                stock: 0,
                goods: &goods,
                fitting: &mut self.fitting,
                meter,
                ceiling,
            };
            let found = sets.find(&values)?;
            if found.is_empty() {
                return Ok(values.iter().any(|&value| value > 0));
            }
            let found = found.into_iter().map(|items| set_of(items.into_iter().map(usize::from)));
            let gaining: Vec<u128> =
                found.filter(|&set| self.program.gains_by(&column(set))).collect();
            if gaining.is_empty() {
                break;
            }
            gaining.into_iter().for_each(|set| self.program.add(column(set), set));
        }
        Ok(false)
    }

    /// Two large pieces that the LP puts together about half the time.
    fn undecided_pair(&self, node: &Node) -> Option<[usize; 2]> {
        let leaders = set_of(node.0.iter().map(|(group, _)| group.trailing_zeros() as usize));
        let mut shares: BTreeMap<[usize; 2], f64> = BTreeMap::new();
        for ((_, set), usage) in self
            .program
            .usage()
            .into_iter()
            .filter(|&(_, usage)| (INTEGRALITY..1.0 - INTEGRALITY).contains(&usage))
        {
            let pieces = members(set & leaders);
            for pair in pieces
                .clone()
                .flat_map(|a| pieces.clone().take_while(move |&b| b < a).map(move |b| [b, a]))
            {
                *shares.entry(pair).or_default() += usage;
            }
        }
        let weight = |piece: usize| {
            let group = members(node.0[node.group_of(piece)].0);
            group.map(|piece| self.instance.items()[piece].area() as f64).sum::<f64>()
                * self.activity[piece].sqrt()
        };
        let merit = |(&[a, b], &share): (&[usize; 2], &f64)| {
            (share * (1.0 - share)).max(0.01) * weight(a) * weight(b)
        };
        shares.iter().max_by(|&a, &b| merit(a).total_cmp(&merit(b))).map(|(&pair, _)| pair)
    }
}
