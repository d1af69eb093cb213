//! A few sheets of an arrangement as a small problem of their own.

use bp_core::Budget;

use super::arrangement::{Arrangement, Piece, Sheet};
use super::goal::{Goal, items_on};
use super::greedy;
use super::problem::{Item, SheetProblem, Stock, area};
use super::ruin::{Aim, Attempt};
use crate::random::Random;

/// How many cheaper stock sizes are tried for a sheet that has been drained.
const DOWNSIZE_TRIALS: usize = 3;

pub(super) struct Subproblem {
    pub problem: SheetProblem,
    /// Listed singly, fullest first.
    pub arrangement: Arrangement,
    /// The whole problem's item for each of this one's.
    items: Vec<u32>,
}

/// What a search on a subproblem works with.
pub(super) struct Resources<'a> {
    pub work: u64,
    pub interlock: bool,
    pub random: &'a mut Random,
    pub budget: &'a Budget,
}

impl Resources<'_> {
    /// The sheets once the goal is reached, or else the best that its aim has kept.
    fn pursue(
        &mut self,
        problem: &SheetProblem,
        goal: &Goal,
        aim: Aim,
        work: u64,
    ) -> Option<Arrangement> {
        let mut attempt = Attempt::new(problem, goal, aim, self.interlock, self.random)?;
        if attempt.run(work, self.budget) {
            Some(attempt.arrangement())
        } else {
            attempt.take_record()
        }
    }

    /// All the pieces in `pool` on one sheet of `stock`.
    pub(super) fn on_one_sheet(
        &mut self,
        problem: &SheetProblem,
        pool: &[u32],
        stock: Stock,
        work: u64,
    ) -> Option<Vec<Piece>> {
        let (room, stock) = (stock.size, vec![Stock { quantity: 1, cost: 1, ..stock }]);
        let mut subproblem = Subproblem::new(problem, Vec::new(), pool, stock);
        if subproblem.problem.piece_area() > area(room).into()
            || !subproblem.problem.items.iter().all(|item| item.fits(room))
            || subproblem
                .problem
                .spare_beside(0, subproblem.arrangement.pool(&subproblem.problem).into_iter())
                .is_none()
        {
            return None;
        }
        let start = greedy::pack_by_all_rules(&subproblem.problem)?;
        let goal = Goal { pool: start.pool(&subproblem.problem), start, funds: None };
        subproblem.arrangement = match goal.pool[..] {
            [] => goal.start,
            _ => self.pursue(&subproblem.problem, &goal, Aim::Everything, work)?,
        };
        Some(subproblem.into_sheets().pop()?.pieces)
    }
}

impl Subproblem {
    /// The problem of the pieces on `sheets`, each listed singly, and the `loose` ones.
    pub(super) fn new(
        problem: &SheetProblem,
        mut sheets: Vec<Sheet>,
        loose: &[u32],
        stock: Vec<Stock>,
    ) -> Self {
        let mut pieces: Vec<u32> = items_on(&sheets).chain(loose.iter().copied()).collect();
        pieces.sort_unstable();
        let runs = pieces.chunk_by(|a, b| a == b);
        let (items, own): (Vec<u32>, Vec<Item>) = runs
            .map(|run| (run[0], Item { count: run.len() as u64, ..problem.items[run[0] as usize] }))
            .unzip();
        for piece in sheets.iter_mut().flat_map(|sheet| &mut sheet.pieces) {
            piece.item = items.partition_point(|&item| item < piece.item) as u32;
        }
        let mut arrangement = Arrangement { sheets };
        let problem = problem.with(own, stock);
        arrangement.sort(&problem);
        Self { problem, arrangement, items }
    }

    /// The whole problem's items that are on no sheet, each with its count.
    pub(super) fn loose(&self) -> impl Iterator<Item = (u32, u64)> {
        self.items
            .iter()
            .copied()
            .zip(self.arrangement.left_out(&self.problem))
            .filter(|&(_, count)| count > 0)
    }

    /// The sheets in terms of the whole problem.
    pub(super) fn into_sheets(mut self) -> Vec<Sheet> {
        for piece in self.arrangement.sheets.iter_mut().flat_map(|sheet| &mut sheet.pieces) {
            piece.item = self.items[piece.item as usize];
        }
        self.arrangement.sheets
    }

    /// Places loose pieces if there are any, or else takes cheaper stock or drains a sheet.
    pub(super) fn improve(&mut self, resources: &mut Resources) {
        let (problem, score) = (&self.problem, self.arrangement.score(&self.problem));
        let found = if score.missing > 0 {
            resources.pursue(
                problem,
                &Goal::more_pieces(problem, &self.arrangement),
                Aim::MostArea,
                resources.work,
            )
        } else if problem.minimises_cost() && resources.random.chance(0.5) {
            let goal = Goal::cheaper_stock(problem, &self.arrangement, resources.random);
            goal.and_then(|goal| resources.pursue(problem, &goal, Aim::Everything, resources.work))
        } else {
            return self.drain(Aim::LightPool, resources);
        };
        if let Some(arrangement) = found.filter(|arrangement| arrangement.score(problem) < score) {
            self.arrangement = arrangement;
        }
    }

    /// Moves what it can from the last sheet to the others.
    pub(super) fn drain(&mut self, aim: Aim, resources: &mut Resources) {
        let Some((last, others)) = self.arrangement.sheets.split_last() else { return };
        let (problem, stock) = (&self.problem, last.stock);
        let goal = Goal::fewer_sheets(problem, &self.arrangement, others.len());
        if let Some(mut arrangement) = resources.pursue(problem, &goal, aim, resources.work) {
            let pool = arrangement.pool(problem);
            if !pool.is_empty() {
                let pieces = resources.on_one_sheet(
                    problem,
                    &pool,
                    problem.stock[stock],
                    resources.work / 4,
                );
                let Some(pieces) = pieces else { return };
                arrangement.sheets.push(Sheet { stock, count: 1, pieces });
            }
            self.arrangement = arrangement;
        }
        self.downsize(resources);
    }

    /// Moves the pieces of the last sheet to a cheaper one, if one takes them.
    fn downsize(&mut self, resources: &mut Resources) {
        let (problem, spare) = (&self.problem, self.arrangement.spare_stock(&self.problem));
        let Some(last) = self.arrangement.sheets.last_mut() else { return };
        let pool: Vec<u32> = last.pieces.iter().map(|piece| piece.item).collect();
        let (cost, used) = (problem.stock[last.stock].cost, last.used_area());
        let mut offers: Vec<usize> = (0..spare.len()).filter(|&stock| spare[stock] > 0).collect();
        offers.retain(|&stock| {
            problem.stock[stock].cost < cost && area(problem.stock[stock].size) >= used
        });
        offers.sort_by_key(|&stock| problem.stock[stock].cost);
        for stock in offers.into_iter().take(DOWNSIZE_TRIALS) {
            if let Some(pieces) =
                resources.on_one_sheet(problem, &pool, problem.stock[stock], resources.work / 8)
            {
                *last = Sheet { stock, count: 1, pieces };
                return;
            }
        }
    }
}
