//! Tries the jigsaw search where the bound leaves no waste at all.

use bp_core::Budget;

use super::arrangement::{Arrangement, Piece, Sheet};
use super::problem::{SheetProblem, Stock, area};
use super::scheduler::Scheduler;
use crate::jigsaw::{Jigsaw, Laid};
use crate::random::Random;

/// With more pieces or kinds of stock than this, too many sides are equal by chance.
const MAX_PIECES: u64 = 250;
const MAX_KINDS: usize = 16;
/// The most choices of stock that are looked at for one without waste.
const MAX_NODES: u32 = 100_000;
/// After its first round, the search goes on only if it has made parts of this many pieces.
const PROMISING: usize = 6;
const FIRST_ROUND_WORK: u64 = 400_000;

/// Full sheets for all pieces, if such can cost as little as `bound`, and `budget` finds them.
pub(super) fn pack(
    problem: &SheetProblem,
    bound: u128,
    (budget, threads): (&Budget, usize),
    random: &mut Random,
) -> Option<Arrangement> {
    let is_plain = problem.stages == u32::MAX
        && problem.limits.is_empty()
        && problem.max_items >= problem.piece_count();
    let is_small =
        (1..=MAX_PIECES).contains(&problem.piece_count()) && problem.stock.len() <= MAX_KINDS;
    let mut nodes = MAX_NODES;
    (is_plain && is_small && adds_up(&problem.stock, problem.piece_area(), bound, &mut nodes))
        .then_some(())?;
    let items = Arrangement::default().pool(problem);
    let shape =
        |&item: &u32| (problem.items[item as usize].size, problem.items[item as usize].turns);
    let pieces: Vec<_> = items.iter().map(shape).collect();
    let sheets: Vec<_> = problem.stock.iter().map(|stock| (stock.size, stock.quantity)).collect();
    let mut scheduler = Scheduler::new(budget, threads);
    let line = |_| Jigsaw::new(&pieces, sheets.clone(), random.fork());
    let mut lines: Vec<Jigsaw> = (0..scheduler.trajectories()).map(line).collect();
    let mut most_work = FIRST_ROUND_WORK;
    while let Some(round) = scheduler.round() {
        let work = round.work.min(most_work);
        let found = scheduler
            .map(&mut lines, |line| line.run(work, &round.budget).inspect(|_| round.finish()));
        if let Some(sheets) = found.into_iter().flatten().next() {
            let piece = |&Laid { piece, at, size }: &Laid| Piece { item: items[piece], at, size };
            let sheet = |(stock, laid): (usize, Vec<Laid>)| Sheet {
                stock,
                count: 1,
                pieces: laid.iter().map(piece).collect(),
            };
            return Some(Arrangement { sheets: sheets.into_iter().map(sheet).collect() });
        }
        if lines.iter().all(|line| line.fewest_parts > 4 + pieces.len() / PROMISING) {
            break;
        }
        scheduler.charge(work * lines.len() as u64);
        most_work = most_work.saturating_mul(2);
    }
    None
}

/// Whether some sheets have just this area, at no more than this cost. In doubt they do not.
fn adds_up(stock: &[Stock], wanted: u128, funds: u128, nodes: &mut u32) -> bool {
    let Some((kind, others)) = stock.split_first() else { return wanted == 0 };
    let (each, price) = (u128::from(area(kind.size)), u128::from(kind.cost));
    let most = (wanted / each)
        .min(kind.quantity.into())
        .min(funds.checked_div(price).unwrap_or(u128::MAX));
    let least = if others.is_empty() { most } else { 0 };
    (least..=most).rev().any(|count| {
        *nodes = nodes.saturating_sub(1);
        *nodes > 0 && adds_up(others, wanted - count * each, funds - count * price, nodes)
    })
}
