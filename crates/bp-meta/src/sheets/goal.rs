//! Chooses the sheets that the next search must make do with.

use super::dice::Dice;
use super::job::{Job, area};
use super::plan::{Plan, Sheet};

/// Up to two to this power exchanges of stock are drawn for one goal.
const DOUBLINGS: usize = 5;
/// The most sheets that one exchange adds.
const MAX_ADDED: usize = 12;

/// Sheets to fill, listed singly, and the pieces to add to them.
pub(super) struct Goal {
    pub start: Plan,
    pub pool: Vec<u32>,
}

impl Goal {
    /// The same pieces on the `count` fullest sheets of `plan`.
    pub(super) fn fewer_sheets(plan: &Plan, count: usize) -> Self {
        let mut start = plan.singly();
        let dropped = start.sheets.split_off(count.min(start.sheets.len()));
        Self { start, pool: kinds_on(&dropped).collect() }
    }

    /// The pieces that `plan` leaves out, with spare stock for those that have any.
    pub(super) fn more_pieces(job: &Job, plan: &Plan) -> Self {
        let (mut start, pool, mut spare) = (plan.singly(), plan.pool(job), plan.spare_stock(job));
        // Any spare sheet can take pieces off a scarcer one. The largest takes the most.
        for _ in 0..MAX_ADDED {
            let useful = |&stock: &usize| {
                spare[stock] > 0 && job.kinds.iter().any(|kind| kind.fits(job.stock[stock].size))
            };
            let offers = (0..spare.len()).filter(useful);
            let Some(stock) = offers.max_by_key(|&stock| area(job.stock[stock].size)) else {
                break;
            };
            spare[stock] -= 1;
            start.sheets.push(Sheet::empty(stock));
        }
        Self { start, pool }
    }

    /// The same pieces after some sheets are exchanged for cheaper stock. Of several random
    /// exchanges, this takes one that leaves much room and moves few pieces.
    pub(super) fn cheaper_stock(job: &Job, plan: &Plan, dice: &mut Dice) -> Option<Self> {
        let (plan, spare) = (plan.singly(), plan.spare_stock(job));
        let draws = 1 << dice.below(DOUBLINGS + 1);
        let exchanges =
            (0..10 << DOUBLINGS).filter_map(|_| Exchange::draw(job, &plan, &spare, dice));
        let best = exchanges.take(draws).max_by_key(|exchange| exchange.slack)?;
        let (mut start, mut pool) = (Plan::default(), Vec::new());
        let mut added = best.added;
        added.sort_by_key(|&stock| area(job.stock[stock].size));
        for (index, mut sheet) in plan.sheets.into_iter().enumerate() {
            if best.removed.contains(&index) {
                // The fullest sheet hands its layout to the largest new one, as far as it fits.
                let heir = added.pop();
                let room = heir.map_or([0; 2], |stock| job.stock[stock].size);
                let beyond = sheet
                    .pieces
                    .extract_if(.., |piece| piece.end(0) > room[0] || piece.end(1) > room[1]);
                pool.extend(beyond.map(|piece| piece.kind));
                start.sheets.extend(heir.map(|stock| Sheet { stock, ..sheet }));
            } else {
                start.sheets.push(sheet);
            }
        }
        start.sheets.extend(added.into_iter().map(Sheet::empty));
        let has_home = |&kind: &u32| {
            start
                .sheets
                .iter()
                .any(|sheet| job.kinds[kind as usize].fits(job.stock[sheet.stock].size))
        };
        pool.iter().all(has_home).then_some(Self { start, pool })
    }
}

pub(super) fn kinds_on(sheets: &[Sheet]) -> impl Iterator<Item = u32> {
    sheets.iter().flat_map(|sheet| &sheet.pieces).map(|piece| piece.kind)
}

/// Sheets of a plan to give up, and stock of less cost to take instead.
struct Exchange {
    removed: Vec<usize>,
    added: Vec<usize>,
    /// The area that is then free on all sheets.
    slack: u128,
}

impl Exchange {
    fn draw(job: &Job, plan: &Plan, spare: &[u64], dice: &mut Dice) -> Option<Self> {
        let count = plan.sheets.len();
        let most = if dice.chance(0.2) { count.min(MAX_ADDED) } else { count.min(3) };
        // The sheets are in order of use, and the emptier are the more likely to go.
        let mut removed: Vec<usize> =
            (0..=dice.below(most)).map(|_| dice.below(count).max(dice.below(count))).collect();
        removed.sort_unstable();
        removed.dedup();
        let stock_of = |&index: &usize| plan.sheets[index].stock;
        let freed: u128 =
            removed.iter().map(|index| u128::from(job.stock[stock_of(index)].cost)).sum();
        let mut funds = freed.checked_sub(1)?;
        let mut added: Vec<usize> = Vec::new();
        while added.len() < MAX_ADDED {
            let on_offer = |&stock: &usize| {
                let returned = removed.iter().filter(|index| stock_of(index) == stock).count();
                let taken = added.iter().filter(|&&other| other == stock).count();
                u128::from(job.stock[stock].cost) <= funds
                    && spare[stock].saturating_add(returned as u64) > taken as u64
            };
            let first = dice.below(spare.len());
            let Some(stock) = (first..spare.len()).chain(0..first).find(on_offer) else { break };
            funds -= u128::from(job.stock[stock].cost);
            added.push(stock);
        }
        let room = |stock: usize| u128::from(area(job.stock[stock].size));
        let kept =
            (0..count).filter(|index| !removed.contains(index)).map(|index| stock_of(&index));
        let total: u128 = kept.chain(added.iter().copied()).map(room).sum();
        let used: u128 = plan.sheets.iter().map(|sheet| u128::from(sheet.used_area())).sum();
        Some(Self { removed, added, slack: total.checked_sub(used)? })
    }
}
