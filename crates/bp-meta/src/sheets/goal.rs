//! Chooses the sheets that the next search must make do with.

use super::arrangement::{Arrangement, Sheet};
use super::problem::{SheetProblem, area};
use crate::random::Random;

/// Up to two to this power exchanges of stock are drawn for one goal.
const DOUBLINGS: usize = 5;
/// The most sheets that one exchange adds.
const MAX_ADDED: usize = 12;

/// Sheets to fill, listed singly, and the pieces to add to them.
pub(super) struct Goal {
    pub start: Arrangement,
    pub pool: Vec<u32>,
    /// What more the sheets may cost, if the search may exchange them for others.
    pub funds: Option<u128>,
}

impl Goal {
    /// The same pieces on the `count` fullest sheets of `arrangement`.
    pub(super) fn fewer_sheets(
        problem: &SheetProblem,
        arrangement: &Arrangement,
        count: usize,
    ) -> Self {
        let mut start = arrangement.singly(problem);
        let dropped = start.sheets.split_off(count.min(start.sheets.len()));
        Self { start, pool: items_on(&dropped).collect(), funds: None }
    }

    /// The pieces that `arrangement` leaves out, with spare stock for those that have any.
    pub(super) fn more_pieces(problem: &SheetProblem, arrangement: &Arrangement) -> Self {
        let (mut start, pool, mut spare) = (
            arrangement.singly(problem),
            arrangement.pool(problem),
            arrangement.spare_stock(problem),
        );
        // Any spare sheet can take pieces off a scarcer one. The largest takes the most.
        for _ in 0..MAX_ADDED {
            let useful = |&stock: &usize| {
                spare[stock] > 0 && problem.items.iter().any(|item| problem.suits(item, stock))
            };
            let offers = (0..spare.len()).filter(useful);
            let Some(stock) = offers.max_by_key(|&stock| area(problem.stock[stock].size)) else {
                break;
            };
            spare[stock] -= 1;
            start.sheets.push(Sheet::empty(stock));
        }
        Self { start, pool, funds: None }
    }

    /// The same pieces after some sheets are exchanged for cheaper stock. Of several random
    /// exchanges, this takes one that leaves much room and moves few pieces.
    pub(super) fn cheaper_stock(
        problem: &SheetProblem,
        arrangement: &Arrangement,
        random: &mut Random,
    ) -> Option<Self> {
        let (arrangement, spare) = (arrangement.singly(problem), arrangement.spare_stock(problem));
        let draws = 1 << random.below(DOUBLINGS + 1);
        let exchanges = (0..10 << DOUBLINGS)
            .filter_map(|_| Exchange::draw(problem, &arrangement, &spare, random));
        let best = exchanges.take(draws).max_by_key(|exchange| exchange.slack)?;
        let (mut start, mut pool) = (Arrangement::default(), Vec::new());
        let mut added = best.added;
        added.sort_by_key(|&stock| area(problem.stock[stock].size));
        for (index, mut sheet) in arrangement.sheets.into_iter().enumerate() {
            if best.removed.contains(&index) {
                // The fullest sheet hands its layout to the largest new one, as far as it fits.
                let heir = added.pop();
                let room = heir.map_or([0; 2], |stock| problem.stock[stock].size);
                let mut spare = heir
                    .and_then(|stock| problem.spare_beside(stock, [].into_iter()))
                    .unwrap_or_default();
                let beyond = sheet.pieces.extract_if(.., |piece| {
                    let id = problem.items[piece.item as usize].id;
                    let stays = piece.end(0) <= room[0]
                        && piece.end(1) <= room[1]
                        && problem.limits.admit(&spare, id);
                    problem.limits.take(&mut spare, id, stays.into());
                    !stays
                });
                pool.extend(beyond.map(|piece| piece.item));
                start.sheets.extend(heir.map(|stock| Sheet { stock, ..sheet }));
            } else {
                start.sheets.push(sheet);
            }
        }
        start.sheets.extend(added.into_iter().map(Sheet::empty));
        let has_home = |&item: &u32| {
            start
                .sheets
                .iter()
                .any(|sheet| problem.suits(&problem.items[item as usize], sheet.stock))
        };
        let funds = problem.limits.is_empty().then_some(best.funds);
        pool.iter().all(has_home).then_some(Self { start, pool, funds })
    }
}

pub(super) fn items_on(sheets: &[Sheet]) -> impl Iterator<Item = u32> {
    sheets.iter().flat_map(|sheet| &sheet.pieces).map(|piece| piece.item)
}

/// Sheets of an arrangement to give up, and stock of less cost to take instead.
struct Exchange {
    removed: Vec<usize>,
    added: Vec<usize>,
    /// The area that is then free on all sheets.
    slack: u128,
    /// What more could be spent, at a cost that is still lower.
    funds: u128,
}

impl Exchange {
    fn draw(
        problem: &SheetProblem,
        arrangement: &Arrangement,
        spare: &[u64],
        random: &mut Random,
    ) -> Option<Self> {
        let count = arrangement.sheets.len();
        let most = if random.chance(0.2) { count.min(MAX_ADDED) } else { count.min(3) };
        // The sheets are in order of use, and the emptier are the more likely to go.
        let mut removed: Vec<usize> = (0..=random.below(most))
            .map(|_| random.below(count).max(random.below(count)))
            .collect();
        removed.sort_unstable();
        removed.dedup();
        let stock_of = |&index: &usize| arrangement.sheets[index].stock;
        let freed: u128 =
            removed.iter().map(|index| u128::from(problem.stock[stock_of(index)].cost)).sum();
        let mut funds = freed.checked_sub(1)?;
        let mut added: Vec<usize> = Vec::new();
        while added.len() < MAX_ADDED {
            let on_offer = |&stock: &usize| {
                let returned = removed.iter().filter(|index| stock_of(index) == stock).count();
                let taken = added.iter().filter(|&&other| other == stock).count();
                u128::from(problem.stock[stock].cost) <= funds
                    && spare[stock].saturating_add(returned as u64) > taken as u64
            };
            let first = random.below(spare.len());
            let Some(stock) = (first..spare.len()).chain(0..first).find(on_offer) else { break };
            funds -= u128::from(problem.stock[stock].cost);
            added.push(stock);
        }
        let room = |stock: usize| u128::from(area(problem.stock[stock].size));
        let kept =
            (0..count).filter(|index| !removed.contains(index)).map(|index| stock_of(&index));
        let total: u128 = kept.chain(added.iter().copied()).map(room).sum();
        let used: u128 = arrangement.sheets.iter().map(|sheet| u128::from(sheet.used_area())).sum();
        let mut slack = total.checked_sub(used)?;
        if !problem.limits.is_empty() {
            let kinds = || {
                (0..count)
                    .filter(|index| !removed.contains(index))
                    .map(|index| stock_of(&index))
                    .chain(added.iter().copied())
            };
            slack = slack.min(problem.limits.slack(
                kinds().map(|stock| problem.stock[stock].id),
                problem.items.iter().map(|item| (item.id, item.count)),
                total,
            )?);
        }
        Some(Self { removed, added, slack, funds })
    }
}
