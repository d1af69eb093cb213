//! Level loads: over a given number of bins, or over the fewest.

mod bound;
mod search;
mod spread;

use bp_core::{
    Control, Instance1d, Item1d, Packing1d, Pieces, Smooth, Solution, SolveError, Stock1d,
};

use super::{fewest, restocked, share};

/// The fewest bins first, then their loads as level as possible.
pub(super) fn fewest_bins(
    instance: &Instance1d,
    smooth: Smooth,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    if instance.stock().len() > 1 {
        return Err(SolveError::Unsupported("smoothing the loads of several stock sizes"));
    }
    let packed = fewest::pack(instance, &share(control, 60))?;
    let bins = packed.packing.bin_count();
    if bins == 0 {
        return Ok(packed);
    }
    let mut solution = level_placed(instance, &packed.packing, bins, smooth, control)?;
    solution.lower_bound = packed.lower_bound;
    solution.optimal &= packed.optimal;
    Ok(solution)
}

/// Exactly `bins` bins. If they cannot hold everything, they hold the most that fits.
pub(super) fn fixed_bins(
    instance: &Instance1d,
    bins: u64,
    smooth: Smooth,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    if let Some(start) = quick_start(instance, bins) {
        return search::level(instance, start, smooth, control);
    }
    let stock = Stock1d::new(instance.largest_capacity()).with_quantity(bins);
    let limited = restocked(instance, stock, instance.items().to_vec())?;
    let packed = fewest::pack(&limited, &share(control, 60).with_listener(|_| ()))?;
    level_placed(instance, &packed.packing, bins, smooth, control)
}

/// Graham's packing, if it keeps to the capacity.
fn quick_start(instance: &Instance1d, bins: u64) -> Option<Packing1d> {
    let capacity = instance.largest_capacity();
    spread::longest_first(instance, bins)
        .filter(|packing| packing.patterns().all(|pattern| pattern.load(instance) <= capacity))
}

/// Levels the pieces that `packing` places over `bins` bins; the others stay out.
fn level_placed(
    instance: &Instance1d,
    packing: &Packing1d,
    bins: u64,
    smooth: Smooth,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    let mut counts: Vec<u64> = instance.items().iter().map(|item| item.count).collect();
    packing.unplaced().iter().for_each(|pieces| counts[pieces.item] -= pieces.count);
    let placed: Vec<usize> = (0..counts.len()).filter(|&item| counts[item] > 0).collect();
    let items = placed.iter().map(|&item| Item1d::new(instance.items()[item].size, counts[item]));
    let mut part = Instance1d::levelling(bins, Some(instance.largest_capacity()), items.collect())?;
    if let Some(limit) = instance.max_items() {
        part = part.with_max_items(limit)?;
    }
    let start = quick_start(&part, bins).unwrap_or_else(|| {
        spread::occupy_all(
            &renumbered(packing, |item| placed.partition_point(|&other| other < item)),
            bins,
        )
    });
    Ok(search::level(&part, start, smooth, control)?.map(|levelled| {
        let mut whole = renumbered(&levelled, |item| placed[item]);
        packing.unplaced().iter().for_each(|&pieces| whole.leave_out(pieces));
        whole
    }))
}

/// The bins of `packing` with other item numbers.
fn renumbered(packing: &Packing1d, number: impl Fn(usize) -> usize) -> Packing1d {
    let mut other = Packing1d::new();
    for pattern in packing.patterns() {
        other.push(
            0,
            pattern.count,
            pattern.contents().map(|pieces| Pieces::new(number(pieces.item), pieces.count)),
        );
    }
    other
}
