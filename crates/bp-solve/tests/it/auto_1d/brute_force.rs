//! Optima by enumeration, for a dozen pieces or so.

use bp_solve::model::Instance1d;

/// The load of every subset of the pieces; `None` where it has too many pieces for a bin.
fn loads(instance: &Instance1d) -> Vec<Option<u64>> {
    let pieces = instance.piece_items(16).unwrap();
    let load = |set: usize| {
        let members = pieces.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
        members.map(|(_, &item)| instance.items()[item].size).sum()
    };
    let allowed = |set: usize| u64::from(set.count_ones()) <= instance.max_items().unwrap_or(64);
    (0..1 << pieces.len()).map(|set| allowed(set).then(|| load(set))).collect()
}

/// Adds one bin, which may stay empty, to a table of the least score of each subset.
fn add_bin(
    table: &[Option<i128>],
    loads: &[Option<u64>],
    score: impl Fn(i128, usize, u64) -> Option<i128>,
) -> Vec<Option<i128>> {
    let best = |set: usize| {
        let parts = std::iter::successors(Some(set), |&part| (part > 0).then(|| (part - 1) & set));
        parts.filter_map(|part| score(table[set ^ part]?, part, loads[part]?)).min()
    };
    (0..table.len()).map(best).collect()
}

fn empty_table(loads: &[Option<u64>], score: i128) -> Vec<Option<i128>> {
    (0..loads.len()).map(|set| (set == 0).then_some(score)).collect()
}

/// For every subset of the pieces, the least cost of the stock that holds it.
pub(crate) fn least_costs(instance: &Instance1d) -> Vec<Option<i128>> {
    let loads = loads(instance);
    let mut table = empty_table(&loads, 0);
    for kind in instance.stock() {
        for _ in 0..kind.quantity.unwrap_or(u64::MAX) {
            let next = add_bin(&table, &loads, |cost, part, load| {
                (load <= kind.capacity)
                    .then_some(cost + if part == 0 { 0 } else { kind.cost.into() })
            });
            if std::mem::replace(&mut table, next) == table {
                break;
            }
        }
    }
    table
}

pub(crate) fn fewest_bins(instance: &Instance1d) -> u64 {
    (least_costs(instance).pop().unwrap().unwrap() / i128::from(instance.stock()[0].cost)) as u64
}

/// The largest total size that the stock holds.
pub(crate) fn most_placed(instance: &Instance1d) -> u64 {
    let unlimited = loads(&Instance1d::new(1, instance.items().to_vec()).unwrap());
    least_costs(instance)
        .iter()
        .zip(unlimited)
        .filter_map(|(cost, load)| cost.and(load))
        .max()
        .unwrap()
}

/// The lightest fullest bin, or with `maximin` the heaviest emptiest one.
pub(crate) fn best_level(instance: &Instance1d, bins: u64, maximin: bool) -> Option<u64> {
    let (loads, sign) = (loads(instance), if maximin { -1 } else { 1 });
    let mut table = empty_table(&loads, i128::MIN);
    for _ in 0..bins {
        table = add_bin(&table, &loads, |worst, _, load| {
            (load <= instance.largest_capacity()).then_some(worst.max(sign * i128::from(load)))
        });
    }
    table.pop().unwrap().map(|worst| (sign * worst) as u64)
}
