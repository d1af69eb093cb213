//! Lets the steps of a search exchange sheets for other stock, within the funds of its goal.

use super::bins::Bins;
use crate::random::Random;
use crate::sheets::arrangement::Arrangement;
use crate::sheets::layout::Layout;
use crate::sheets::problem::{Item, SheetProblem, Size, Stock, area, fits};

/// How often a sheet that the ruin has emptied is given up, and how often another is exchanged.
const GIVEN_UP: f32 = 0.5;
const EXCHANGED: f32 = 0.2;
/// What unspent funds are worth, beside pieces that would fill the stock that they buy.
const THRIFT: f32 = 0.75;

pub(super) struct Market {
    /// With the quantities that are not in use.
    stock: Vec<Stock>,
    /// Its indices, cheapest first.
    by_cost: Vec<usize>,
    funds: i128,
    /// The worth of a unit of cost, in areas of the largest sheet.
    rate: f32,
    /// What this step has saved, and the kinds that it has bought (1) or returned (-1).
    saved: i128,
    deals: Vec<(usize, i64)>,
}

impl Market {
    pub(super) fn new(problem: &SheetProblem, start: &Arrangement, funds: u128) -> Self {
        let spare = problem.stock.iter().zip(start.spare_stock(problem));
        let stock: Vec<Stock> = spare.map(|(&kind, quantity)| Stock { quantity, ..kind }).collect();
        let mut by_cost: Vec<usize> = (0..stock.len()).collect();
        by_cost.sort_unstable_by_key(|&kind| (stock[kind].cost, !area(stock[kind].size), kind));
        let sum = |of: fn(&Stock) -> u64| {
            start.sheets.iter().map(|sheet| of(&stock[sheet.stock]) as f32).sum::<f32>()
        };
        let area_per_cost = sum(|kind| area(kind.size)) / sum(|kind| kind.cost).max(1.0);
        let rate = THRIFT * area_per_cost / problem.largest_sheet_area() as f32;
        Self { stock, by_cost, funds: funds as i128, rate, saved: 0, deals: Vec::new() }
    }

    /// The worth of what this step has saved.
    pub(super) fn gain(&self) -> f32 {
        self.rate * self.saved as i64 as f32
    }

    pub(super) fn commit(&mut self) {
        self.funds += std::mem::take(&mut self.saved);
        self.deals.clear();
    }

    pub(super) fn undo(&mut self) {
        for (kind, count) in self.deals.drain(..).rev() {
            self.stock[kind].quantity = self.stock[kind].quantity.wrapping_add_signed(count);
        }
        self.saved = 0;
    }

    fn deal(&mut self, kind: usize, count: i64) {
        let stock = &mut self.stock[kind];
        stock.quantity = stock.quantity.wrapping_add_signed(-count);
        self.saved -= i128::from(stock.cost) * i128::from(count);
        self.deals.push((kind, count));
    }

    fn restock<L: Layout>(&mut self, bins: &mut Bins<L>, bin: usize, kind: Option<usize>) {
        let old = bins.all[bin].load.stock();
        if old != kind {
            old.into_iter().for_each(|old| self.deal(old, -1));
            kind.into_iter().for_each(|new| self.deal(new, 1));
            bins.restock(bin, kind.map(|kind| (kind, self.stock[kind].size)));
        }
    }

    /// A random kind that `suits`, and that the funds and a `refund` pay for.
    fn draw(
        &self,
        refund: u64,
        suits: impl Fn(Size) -> bool,
        random: &mut Random,
    ) -> Option<usize> {
        let funds = self.funds + self.saved + i128::from(refund);
        let affordable = &self.by_cost
            [..self.by_cost.partition_point(|&kind| i128::from(self.stock[kind].cost) <= funds)];
        let offers = || {
            affordable
                .iter()
                .copied()
                .filter(|&kind| self.stock[kind].quantity > 0 && suits(self.stock[kind].size))
        };
        offers().nth(random.below(offers().count()))
    }

    /// The cheapest kind for the pieces in a bin, which is none if there are none.
    fn cheapest_for<L: Layout>(&self, bins: &Bins<L>, bin: usize) -> Option<usize> {
        let (bin, mut extent) = (&bins.all[bin], None);
        let own = bin.load.stock().filter(|_| bin.load.pieces > 0)?;
        let cheaper =
            self.by_cost.iter().take_while(|&&kind| self.stock[kind].cost < self.stock[own].cost);
        let holds = |&kind: &usize| {
            let Stock { size, quantity, .. } = self.stock[kind];
            quantity > 0
                && area(size) >= bin.load.used
                && fits(*extent.get_or_insert_with(|| bin.extent()), size)
        };
        cheaper.copied().find(holds).or(Some(own))
    }

    /// After the ruin: exchanges some of its sheets, or gives them up if they are empty. Returns
    /// about the most that the step can gain.
    pub(super) fn exchange<L: Layout>(&mut self, bins: &mut Bins<L>, random: &mut Random) -> f32 {
        let mut hope = 0.0;
        for position in 0..bins.touched.len() {
            let bin = bins.touched[position];
            let Some(own) = bins.all[bin].load.stock() else { continue };
            let (cost, cheapest) = (self.stock[own].cost, self.cheapest_for(bins, bin));
            hope += self.rate * (cost - cheapest.map_or(0, |kind| self.stock[kind].cost)) as f32;
            bins.work += 10 + self.stock.len() as u64;
            if cheapest.is_none() && random.chance(GIVEN_UP) {
                self.restock(bins, bin, None);
            } else if random.chance(EXCHANGED) {
                let extent = bins.all[bin].extent();
                let kind = self.draw(cost, |room| fits(extent, room), random);
                self.restock(bins, bin, kind.or(Some(own)));
            }
        }
        hope
    }

    /// Buys a sheet for a piece that has no place, and says which bin that is.
    pub(super) fn open<L: Layout>(
        &mut self,
        bins: &mut Bins<L>,
        item: &Item,
        random: &mut Random,
    ) -> Option<usize> {
        let kind = self.draw(0, |room| item.fits(room), random)?;
        let bin = bins.vacancy();
        self.restock(bins, bin, Some(kind));
        Some(bin)
    }

    /// After the pieces are back: moves each changed layout to the cheapest sheet that holds it.
    pub(super) fn shrink<L: Layout>(&mut self, bins: &mut Bins<L>) {
        for position in 0..bins.touched.len() {
            let bin = bins.touched[position];
            self.restock(bins, bin, self.cheapest_for(bins, bin));
        }
    }
}
