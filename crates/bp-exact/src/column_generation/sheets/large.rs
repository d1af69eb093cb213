//! The LP bound over all sets of large pieces that may share a sheet.

use bp_core::internal::{AnyInstance, Bounds};
use bp_core::{Instance2d, Item2d, Objective, Packing2d, Pieces, Resource};

use super::fitting::Fitting;
use super::program::{Column, Program};
use super::proof::{FULL_SHEET, bounds_from_worth, whole_values};
use crate::column_generation::meter::{Meter, Spent};

/// The LP is solved for the pieces of at least one such part of the largest sheet, in turn.
const PARTS: [u64; 6] = [6, 10, 16, 30, 80, u64::MAX];
const MAX_ITEMS: usize = 255;
/// The most pieces in a set that is searched. A sheet that may hold more ends the attempt.
const MAX_DEPTH: usize = 40;
/// Pricing stops at this many columns.
const COLUMNS: usize = 8;
/// A sheet may be worth this share more than it costs, so that the LP's round-off ends no proof.
/// A bound on the cost falls short by that share, so one that nearly meets is tried with less.
const MARGINS: [f64; 2] = [1e-6, 1e-9];

/// Raises `bounds` until they meet `packing`, or show that it had to leave pieces out.
pub(super) fn raise(
    instance: &Instance2d,
    packing: &Packing2d,
    bounds: &mut Bounds,
    meter: &mut Meter,
) -> Result<(), Spent> {
    let (items, objective) = (instance.items(), instance.objective());
    let complete = packing.unplaced().is_empty();
    let goal = if complete { instance.value(packing, objective) } else { Bounds::NO_PACKING };
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&item| !items[item].area());
    let mut ranks = vec![0; items.len()];
    order.iter().enumerate().for_each(|(rank, &item)| ranks[item] = rank);
    let sorted: Vec<Item2d> = order.iter().take(MAX_ITEMS).map(|&item| items[item]).collect();
    let first = |count: usize| {
        let of_first = |resource: &Resource| {
            Resource::new(
                order[..count].iter().map(|&item| resource.uses[item]).collect(),
                resource.limits.clone(),
            )
        };
        let large = Instance2d::from_stock(instance.stock().to_vec(), sorted[..count].to_vec())
            .and_then(|large| large.with_cuts(instance.cuts()))
            .and_then(|large| {
                instance.max_items().into_iter().try_fold(large, Instance2d::with_max_items)
            })
            .and_then(|large| {
                instance.resources().iter().map(of_first).try_fold(large, Instance2d::with_resource)
            });
        large.or(Err(Spent))
    };
    let all = first(sorted.len())?;
    let mut fittings: Vec<Fitting> =
        all.stock().iter().map(|sheet| Fitting::new(&all, sheet)).collect();
    let largest = all.stock().iter().map(|sheet| sheet.area()).max().unwrap_or(1);
    let mut counts =
        PARTS.map(|part| sorted.partition_point(|item| item.area() >= largest / part)).to_vec();
    counts.dedup();
    for count in counts.into_iter().filter(|&count| count > 0) {
        let large = first(count)?;
        let mut program = Program::new(&large);
        for pattern in packing.patterns() {
            let pieces = pattern.placements.iter().map(|piece| ranks[piece.item]);
            program.add(
                Column {
                    stock: pattern.stock,
                    contents: Pieces::tally(pieces.filter(|&rank| rank < count)),
                },
                (),
            );
        }
        for margin in MARGINS {
            while bounds.on(objective) < goal
                && round(&large, &mut program, &mut fittings, margin, bounds, meter)?
            {}
            if goal.saturating_sub(bounds.on(objective)) as f64 > 2.0 * margin * goal as f64 {
                break;
            }
        }
    }
    Ok(())
}

/// Adds columns or raises the bounds. Says whether another round may raise them.
fn round(
    instance: &Instance2d,
    program: &mut Program<()>,
    fittings: &mut [Fitting],
    margin: f64,
    bounds: &mut Bounds,
    meter: &mut Meter,
) -> Result<bool, Spent> {
    let value = program.solve(meter)?;
    let (values, factor) = whole_values(instance, &program.values(), FULL_SHEET);
    let ceilings: Vec<u32> = if instance.objective() == Objective::Cost {
        program
            .thresholds()
            .iter()
            .map(|threshold| (threshold * factor * (1.0 + margin)) as u32)
            .collect()
    } else if value > bounds.bins as f64 + 1e-5 {
        // If no sheet is worth more than this, the present bound's sheets are too few.
        let worth = values
            .iter()
            .zip(instance.items())
            .map(|(&value, item)| u128::from(value) * u128::from(item.count));
        vec![
            u32::try_from(worth.sum::<u128>().saturating_sub(1) / u128::from(bounds.bins.max(1)))
                .unwrap_or(u32::MAX),
        ]
    } else {
        return Ok(false);
    };
    let ceilings: Vec<u32> = ceilings.into_iter().map(|ceiling| ceiling.min(FULL_SHEET)).collect();
    let (mut exceeded, mut gained) = (false, false);
    for (stock, fitting) in fittings.iter_mut().enumerate() {
        let mut search = Knapsack {
            instance,
            stock,
            values: &values,
            fitting,
            meter,
            ceiling: ceilings[stock].into(),
            chosen: Vec::new(),
            found: Vec::new(),
        };
        search.run()?;
        for set in search.found {
            let column =
                Column { stock, contents: Pieces::tally(set.into_iter().map(usize::from)) };
            exceeded = true;
            if program.gains_by(&column) {
                gained = true;
                program.add(column, ());
            }
        }
    }
    if exceeded {
        return Ok(gained);
    }
    let before =
        std::mem::replace(bounds, bounds.best(bounds_from_worth(instance, &values, &ceilings)));
    Ok(instance.objective() == Objective::Bins && bounds.bins > before.bins)
}

/// Looks for sets that may share a sheet and are worth more than a ceiling.
struct Knapsack<'a> {
    instance: &'a Instance2d,
    stock: usize,
    values: &'a [u32],
    fitting: &'a mut Fitting,
    meter: &'a mut Meter,
    ceiling: u64,
    chosen: Vec<u8>,
    found: Vec<Vec<u8>>,
}

/// An item that may join the chosen pieces.
#[derive(Clone, Copy)]
struct Candidate {
    item: u8,
    value: u64,
    area: u64,
    count: u64,
}

/// The most that `candidates`, densest first, add in `room` if pieces may be cut.
fn most_worth(candidates: &[Candidate], mut room: u64) -> u64 {
    let mut worth = 0;
    for candidate in candidates {
        let area = candidate.area.saturating_mul(candidate.count);
        if area >= room {
            return worth
                + (u128::from(candidate.value) * u128::from(room) / u128::from(candidate.area))
                    as u64;
        }
        (worth, room) = (worth + candidate.value * candidate.count, room - area);
    }
    worth
}

impl Knapsack<'_> {
    fn run(&mut self) -> Result<(), Spent> {
        let sheet = &self.instance.stock()[self.stock];
        let items = self.instance.items().iter().zip(self.values).zip(0..=u8::MAX);
        let useful = items.filter(|&((_, &value), item)| {
            value > 0 && self.instance.fits(item.into(), self.stock)
        });
        let mut candidates: Vec<Candidate> = useful
            .map(|((of, &value), item)| Candidate {
                item,
                value: value.into(),
                area: of.area(),
                count: of.count,
            })
            .collect();
        let density = |a: &Candidate, b: &Candidate| u128::from(a.value) * u128::from(b.area);
        candidates.sort_by(|a, b| density(b, a).cmp(&density(a, b)));
        self.extend(&mut candidates, 0, sheet.area())
    }

    fn extend(&mut self, candidates: &mut [Candidate], worth: u64, room: u64) -> Result<(), Spent> {
        let full = self.instance.max_items() == Some(self.chosen.len() as u64);
        if worth > self.ceiling && (full || candidates.is_empty()) {
            self.found.push(self.chosen.clone());
        }
        if self.chosen.len() > MAX_DEPTH {
            return Err(Spent);
        }
        let known = self.found.len();
        for first in 0..if full { 0 } else { candidates.len() } {
            // One set for each first piece keeps the columns different.
            let enough = if self.chosen.is_empty() { COLUMNS } else { known + 1 };
            if self.found.len() >= enough
                || worth + most_worth(&candidates[first..], room) <= self.ceiling
            {
                break;
            }
            let Candidate { item, value, area, .. } = candidates[first];
            let (worth, room) = (worth + value, room - area);
            candidates[first].count -= 1;
            self.chosen.push(item);
            let mut next = candidates[first..].to_vec();
            next.retain(|other| other.count > 0 && other.area <= room);
            if worth + most_worth(&next, room) > self.ceiling {
                let mut next = self.admitted(&next)?;
                self.extend(&mut next, worth, room)?;
            }
            self.chosen.pop();
            self.meter.charge(100 + 10 * candidates.len())?;
        }
        Ok(())
    }

    /// The candidates that may each share a sheet with the chosen pieces.
    fn admitted(&mut self, candidates: &[Candidate]) -> Result<Vec<Candidate>, Spent> {
        let mut admitted = Vec::with_capacity(candidates.len());
        for &other in candidates {
            self.chosen.push(other.item);
            let chosen = || self.chosen.iter().map(|&item| Pieces::new(item.into(), 1));
            let allows = |resource: &Resource| {
                resource.limits[self.stock]
                    .is_none_or(|most| resource.load(chosen()) <= most.into())
            };
            let is_allowed = self.instance.resources().iter().all(allows);
            admitted.extend((is_allowed && self.fitting.admits(&self.chosen)).then_some(other));
            self.chosen.pop();
            // One test can take a millisecond, so each is charged as it ends.
            self.meter.charge(std::mem::take(&mut self.fitting.steps))?;
        }
        Ok(admitted)
    }
}
