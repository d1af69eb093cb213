//! The checker. It shares no code with any solver and trusts no number in a packing.

mod fault;
mod geometry;
mod ledger;
mod relations;
mod replay;

pub use fault::Fault;
pub use replay::{Cut, check_cuts};

use crate::internal::{Block, blocks, read_ahead};
use crate::{
    Cuts, Instance, Instance1d, Instance2d, Packing, Packing1d, Packing2d, Placement, Stock2d,
};
use ledger::Ledger;

/// A sheet of more pieces than this is first checked block by block.
const FEW_PIECES: usize = 64;

/// Verifies a packing of either dimension and returns its first fault.
pub fn check(instance: &Instance, packing: &Packing) -> Result<(), Fault> {
    match (instance, packing) {
        (Instance::OneD(instance), Packing::OneD(packing)) => check_1d(instance, packing),
        (Instance::TwoD(instance), Packing::TwoD(packing)) => check_2d(instance, packing),
        _ => Err(Fault::WrongDimension),
    }
}

/// Verifies that every piece is in one bin or declared left out, and that every rule is kept.
///
/// Empty bins are allowed only where the number of bins is fixed, and then only while no other
/// bin holds two pieces, unless some pieces must be together.
pub fn check_1d(instance: &Instance1d, packing: &Packing1d) -> Result<(), Fault> {
    let (items, stock) = (instance.items(), instance.stock());
    let mut ledger = Ledger::new(items.len(), stock.len(), instance.max_items());
    let (mut empty_bin, mut shared_bin) = (None, false);
    for (index, pattern) in read_ahead(packing, instance, 0).enumerate() {
        ledger.use_stock(index, pattern.stock, pattern.count)?;
        let (mut load, mut held) = (0u128, 0u64);
        for pieces in pattern.contents() {
            ledger.place(pieces, pattern.count)?;
            load =
                load.saturating_add(u128::from(items[pieces.item].size) * u128::from(pieces.count));
            held = held.saturating_add(pieces.count);
        }
        let capacity = stock[pattern.stock].capacity;
        if load > u128::from(capacity) {
            return Err(Fault::Overfull { pattern: index, load, capacity });
        }
        ledger.hold(index, held)?;
        relations::check_limits(instance.resources(), index, pattern.stock, pattern.contents())?;
        empty_bin = empty_bin.or((held == 0).then_some(index));
        shared_bin |= held > 1 && instance.together().is_empty();
    }
    if let Some(pattern) = empty_bin.filter(|_| shared_bin || instance.fixed_bins().is_none()) {
        return Err(Fault::EmptyBin { pattern });
    }
    if let Some(wanted) = instance.fixed_bins().filter(|&wanted| wanted != packing.bin_count()) {
        return Err(Fault::WrongBinCount { found: packing.bin_count(), wanted });
    }
    ledger.close(
        packing.unplaced(),
        items.iter().map(|item| item.count),
        stock.iter().map(|kind| kind.quantity),
    )?;
    relations::check_sets(instance, packing)
}

/// Verifies that every piece lies on one sheet or is declared left out, that none overlap, and,
/// from the geometry alone, that the instance's cuts can separate them.
pub fn check_2d(instance: &Instance2d, packing: &Packing2d) -> Result<(), Fault> {
    let (items, stock) = (instance.items(), instance.stock());
    let mut ledger = Ledger::new(items.len(), stock.len(), instance.max_items());
    for (index, pattern) in packing.patterns().iter().enumerate() {
        ledger.use_stock(index, pattern.stock, pattern.count)?;
        if pattern.placements.is_empty() {
            return Err(Fault::EmptyBin { pattern: index });
        }
        ledger.hold(index, pattern.placements.len() as u64)?;
        for placement in &pattern.placements {
            ledger.place(crate::Pieces::new(placement.item, 1), pattern.count)?;
            check_placement(instance, &stock[pattern.stock], index, placement)?;
        }
        let contents = pattern.placements.iter().map(|piece| crate::Pieces::new(piece.item, 1));
        relations::check_limits(instance.resources(), index, pattern.stock, contents)?;
        check_layout(instance, index, &pattern.placements)?;
    }
    ledger.close(
        packing.unplaced(),
        items.iter().map(|item| item.count),
        stock.iter().map(|sheet| sheet.quantity),
    )
}

/// Whether the blocks of a sheet keep the rules with room to take each apart. Then its pieces do.
fn is_right_in_blocks(instance: &Instance2d, pieces: &[Placement]) -> bool {
    let hulls: Vec<Placement> = blocks(pieces).iter().map(Block::hull).collect();
    let limit = match instance.cuts() {
        _ if 2 * hulls.len() > pieces.len() => return false,
        Cuts::Free => return geometry::find_overlap(&hulls).is_none(),
        Cuts::Guillotine => u32::MAX,
        Cuts::Staged(limit) => limit,
    };
    // A block falls into rows, and those into pieces.
    let Some(limit) = limit.checked_sub(2) else { return false };
    geometry::stage_count(&hulls, instance.first_cut(), limit).is_some_and(|stages| stages <= limit)
}

fn check_layout(instance: &Instance2d, pattern: usize, pieces: &[Placement]) -> Result<(), Fault> {
    if pieces.len() > FEW_PIECES && is_right_in_blocks(instance, pieces) {
        return Ok(());
    }
    let apart = || match geometry::find_overlap(pieces) {
        Some((first, second)) => Err(Fault::Overlap { pattern, first, second }),
        None => Ok(()),
    };
    let limit = match instance.cuts() {
        Cuts::Free => return apart(),
        Cuts::Guillotine => u32::MAX,
        Cuts::Staged(limit) => limit,
    };
    // Pieces that cuts separate cannot overlap.
    match geometry::stage_count(pieces, instance.first_cut(), limit) {
        None => apart().and(Err(Fault::NotGuillotine { pattern })),
        Some(stages) if stages > limit => Err(Fault::TooManyStages { pattern, stages, limit }),
        Some(_) => Ok(()),
    }
}

fn check_placement(
    instance: &Instance2d,
    sheet: &Stock2d,
    pattern: usize,
    placed: &Placement,
) -> Result<(), Fault> {
    let (item, wanted) = (placed.item, &instance.items()[placed.item]);
    if placed.rotated && !wanted.rotatable {
        return Err(Fault::ForbiddenRotation { pattern, item });
    }
    let shape =
        if placed.rotated { (wanted.height, wanted.width) } else { (wanted.width, wanted.height) };
    if (placed.width, placed.height) != shape {
        return Err(Fault::WrongShape { pattern, item });
    }
    if placed.x.saturating_add(placed.width) > sheet.width
        || placed.y.saturating_add(placed.height) > sheet.height
    {
        return Err(Fault::OffSheet { pattern, item });
    }
    Ok(())
}
