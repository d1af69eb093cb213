//! The cheapest stock that has enough volume and enough bins.

use crate::{Instance1d, Instance2d, Stock1d, Stock2d};

/// The most stock sizes, and the most choices among them, that are enumerated.
const MAX_SIZES: usize = 64;
const MAX_NODES: u32 = 20_000;

/// No packing of all the pieces that fit costs less, given that none has fewer than `sheets` sheets.
///
/// This is the cost of the cheapest choice of stock with that many sheets and the area of the
/// pieces. Where the choices are too many, sheets may be bought in part.
pub fn cost_bound_2d(instance: &Instance2d, sheets: u64) -> u128 {
    let mut stock = instance.stock().to_vec();
    let fitting = instance.items().iter().filter(|item| stock.iter().any(|sheet| item.fits(sheet)));
    let area = fitting.map(|item| u128::from(item.area()) * u128::from(item.count)).sum();
    stock.retain(|sheet| instance.items().iter().any(|item| item.fits(sheet)));
    let supply =
        |sheet: &Stock2d| Supply { size: sheet.area(), quantity: sheet.quantity, cost: sheet.cost };
    least_cost(stock.iter().map(supply).collect(), Need { volume: area, bins: sheets.into() })
}

/// No packing of all the pieces costs less, given that none has fewer than `bins` bins.
pub(crate) fn cost_bound_1d(instance: &Instance1d, bins: u64) -> u128 {
    let supply =
        |kind: &Stock1d| Supply { size: kind.capacity, quantity: kind.quantity, cost: kind.cost };
    let need = Need { volume: instance.total_size(), bins: bins.into() };
    least_cost(instance.stock().iter().map(supply).collect(), need)
}

fn least_cost(mut stock: Vec<Supply>, need: Need) -> u128 {
    let price = |a: &Supply, b: &Supply| u128::from(a.cost) * u128::from(b.size);
    stock.sort_by(|a, b| price(a, b).cmp(&price(b, a)));
    let Some(in_part) = need.in_part(&stock) else { return 0 };
    let (mut best, mut nodes) = (u128::MAX, MAX_NODES);
    let exhausted = stock.len() <= MAX_SIZES && need.enumerate(&stock, 0, &mut best, &mut nodes);
    if exhausted && best < u128::MAX { best } else { in_part }
}

/// A kind of stock of either dimension, by its length or area.
struct Supply {
    size: u64,
    quantity: Option<u64>,
    cost: u64,
}

#[derive(Clone, Copy)]
struct Need {
    volume: u128,
    bins: u128,
}

impl Need {
    /// The whole bins of this size that would meet the need, as far as there are any.
    fn most_of(self, kind: &Supply) -> u128 {
        let enough = self.volume.div_ceil(kind.size.into()).max(self.bins);
        enough.min(kind.quantity.unwrap_or(u64::MAX).into())
    }

    /// A bound from parts of bins, which come cheapest per volume first. `None` if they run out.
    fn in_part(self, stock: &[Supply]) -> Option<u128> {
        let (mut volume, mut cost) = (self.volume, 0u128);
        for kind in stock {
            let (each, price) = (u128::from(kind.size), u128::from(kind.cost));
            let taken = volume.min(self.most_of(kind).saturating_mul(each));
            cost = cost
                .saturating_add((taken / each).saturating_mul(price) + taken % each * price / each);
            volume -= taken;
        }
        let cheapest = stock.iter().map(|kind| kind.cost).min();
        let by_count = if self.bins == 0 { 0 } else { self.bins * u128::from(cheapest?) };
        (volume == 0).then_some(cost.max(by_count))
    }

    /// Lowers `best` to the cheapest way to meet the need. False if the nodes run out.
    fn enumerate(self, stock: &[Supply], spent: u128, best: &mut u128, nodes: &mut u32) -> bool {
        if self.in_part(stock).is_none_or(|bound| spent.saturating_add(bound) >= *best) {
            return true;
        }
        let Some((kind, others)) = stock.split_first() else {
            *best = spent;
            return true;
        };
        (0..=self.most_of(kind)).rev().all(|count| {
            let volume = self.volume.saturating_sub(count * u128::from(kind.size));
            let rest = Self { volume, bins: self.bins.saturating_sub(count) };
            let spent = spent.saturating_add(count * u128::from(kind.cost));
            *nodes = nodes.saturating_sub(1);
            *nodes > 0 && rest.enumerate(others, spent, best, nodes)
        })
    }
}
