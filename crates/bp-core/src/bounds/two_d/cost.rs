//! The cheapest stock that has enough area and enough sheets.

use crate::{Instance2d, Stock2d};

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
    let price = |a: &Stock2d, b: &Stock2d| u128::from(a.cost) * u128::from(b.area());
    stock.sort_by(|a, b| price(a, b).cmp(&price(b, a)));
    let need = Need { area, sheets: sheets.into() };
    let Some(in_part) = need.in_part(&stock) else { return 0 };
    let (mut best, mut nodes) = (u128::MAX, MAX_NODES);
    let exhausted = stock.len() <= MAX_SIZES && need.enumerate(&stock, 0, &mut best, &mut nodes);
    if exhausted && best < u128::MAX { best } else { in_part }
}

#[derive(Clone, Copy)]
struct Need {
    area: u128,
    sheets: u128,
}

impl Need {
    /// The whole sheets of this size that would meet the need, as far as there are any.
    fn most_of(self, sheet: &Stock2d) -> u128 {
        let enough = self.area.div_ceil(sheet.area().into()).max(self.sheets);
        enough.min(sheet.quantity.unwrap_or(u64::MAX).into())
    }

    /// A bound from parts of sheets, which come cheapest per area first. `None` if they run out.
    fn in_part(self, stock: &[Stock2d]) -> Option<u128> {
        let (mut area, mut cost) = (self.area, 0u128);
        for sheet in stock {
            let (each, price) = (u128::from(sheet.area()), u128::from(sheet.cost));
            let taken = area.min(self.most_of(sheet).saturating_mul(each));
            cost = cost
                .saturating_add((taken / each).saturating_mul(price) + taken % each * price / each);
            area -= taken;
        }
        let cheapest = stock.iter().map(|sheet| sheet.cost).min();
        let by_count = if self.sheets == 0 { 0 } else { self.sheets * u128::from(cheapest?) };
        (area == 0).then_some(cost.max(by_count))
    }

    /// Lowers `best` to the cheapest way to meet the need. False if the nodes run out.
    fn enumerate(self, stock: &[Stock2d], spent: u128, best: &mut u128, nodes: &mut u32) -> bool {
        if self.in_part(stock).is_none_or(|bound| spent.saturating_add(bound) >= *best) {
            return true;
        }
        let Some((sheet, others)) = stock.split_first() else {
            *best = spent;
            return true;
        };
        (0..=self.most_of(sheet)).rev().all(|count| {
            let area = self.area.saturating_sub(count * u128::from(sheet.area()));
            let rest = Self { area, sheets: self.sheets.saturating_sub(count) };
            let spent = spent.saturating_add(count * u128::from(sheet.cost));
            *nodes = nodes.saturating_sub(1);
            *nodes > 0 && rest.enumerate(others, spent, best, nodes)
        })
    }
}
