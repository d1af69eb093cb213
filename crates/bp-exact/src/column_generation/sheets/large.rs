//! The LP bound over all sets of large pieces that may share a sheet.

use bp_core::internal::{AnyInstance, Bounds};
use bp_core::{Instance2d, Item2d, Objective, Packing2d, Pieces, Resource};

use super::fitting::Fitting;
use super::program::{Column, Program};
use super::proof::{FULL_SHEET, bounds_from_worth, whole_values};
use super::sets::{Good, Sets};
use crate::column_generation::meter::{Meter, Spent};

/// The LP is solved for the pieces of at least one such part of the largest sheet, in turn.
const PARTS: [u64; 6] = [6, 10, 16, 30, 80, u64::MAX];
const MAX_ITEMS: usize = 255;
const LEAP: f64 = 0.3;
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
        // If no sheet is worth more than this, so many sheets are too few. Where the gap is wide,
        // a part of it is quicker to prove than the whole, and than each sheet on its own.
        let sheets = bounds.bins + ((value - bounds.bins as f64) * LEAP) as u64;
        let worth = values
            .iter()
            .zip(instance.items())
            .map(|(&value, item)| u128::from(value) * u128::from(item.count));
        vec![
            u32::try_from(worth.sum::<u128>().saturating_sub(1) / u128::from(sheets.max(1)))
                .unwrap_or(u32::MAX),
        ]
    } else {
        return Ok(false);
    };
    let ceilings: Vec<u32> = ceilings.into_iter().map(|ceiling| ceiling.min(FULL_SHEET)).collect();
    let good =
        |(of, item): (&Item2d, u8)| Good { items: vec![item], count: of.count, rivals: Vec::new() };
    let goods: Vec<Good> = instance.items().iter().zip(0..=u8::MAX).map(good).collect();
    let (mut exceeded, mut gained) = (false, false);
    for (stock, fitting) in fittings.iter_mut().enumerate() {
        let mut sets = Sets {
            instance,
            stock,
            goods: &goods,
            fitting,
            meter,
            ceiling: ceilings[stock].into(),
        };
        for set in sets.find(&values)? {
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
