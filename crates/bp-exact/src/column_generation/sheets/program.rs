//! The LP that covers the demand for rectangles with patterns. It sees their contents alone.

use bp_core::{Instance2d, Pieces};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::column_generation::lp::{Entry, Simplex, dot};
use crate::column_generation::meter::{Meter, Spent};

/// Right-hand sides are scaled down to this, to stay within the LP's tolerances.
const MAX_RHS: f64 = 1e6;
/// What it costs to leave out pieces of a whole sheet's area, where the dearest sheet costs 1.
const SHORTFALL: f64 = 200.0;

/// A stock size and the pieces on it.
#[derive(Clone)]
pub(super) struct Column {
    pub stock: usize,
    pub contents: Vec<Pieces>,
}

/// The rows are the items, then the stock sizes whose quantity is limited.
/// Each column carries a `T` for the caller.
pub(super) struct Program<T> {
    lp: Simplex,
    costs: Vec<f64>,
    limited: Vec<usize>,
    /// They follow the LP's unit columns and a surplus column for each item.
    columns: Vec<(Column, T)>,
    pub demand: Vec<u64>,
    pub spare: Vec<u64>,
    /// How many pieces or sheets one unit of the LP is.
    scale: f64,
}

impl<T> Program<T> {
    pub(super) fn new(instance: &Instance2d) -> Self {
        let (items, stock) = (instance.items(), instance.stock());
        let dearest = stock.iter().map(|sheet| sheet.cost).max().unwrap_or(0);
        let cost = |cost: u64| if dearest == 0 { 1.0 } else { cost as f64 / dearest as f64 };
        let largest = stock.iter().map(|sheet| sheet.area()).max().unwrap_or(1) as f64;
        let limited: Vec<usize> =
            (0..stock.len()).filter(|&kind| stock[kind].quantity.is_some()).collect();
        let shortfall =
            items.iter().map(|item| (SHORTFALL * item.area() as f64 / largest).max(1.5));
        let unit_costs: Vec<f64> = shortfall.chain(limited.iter().map(|_| 0.0)).collect();
        let mut lp = Simplex::new(&unit_costs, Pcg64Mcg::seed_from_u64(0));
        (0..items.len()).for_each(|item| lp.add_column(0.0, &[(item as u32, -1.0)]));
        let mut program = Self {
            lp,
            costs: stock.iter().map(|sheet| cost(sheet.cost)).collect(),
            limited,
            columns: Vec::new(),
            demand: items.iter().map(|item| item.count).collect(),
            spare: stock.iter().map(|sheet| sheet.quantity.unwrap_or(u64::MAX)).collect(),
            scale: 1.0,
        };
        program.refocus();
        program
    }

    /// What a sheet of each stock size costs, where the dearest costs 1.
    pub(super) fn costs(&self) -> &[f64] {
        &self.costs
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &(Column, T)> {
        self.columns.iter()
    }

    fn first_column(&self) -> usize {
        self.lp.rows() + self.demand.len()
    }

    fn entries(&self, column: &Column) -> Vec<Entry> {
        let items = column.contents.iter().map(|pieces| (pieces.item as u32, pieces.count as f64));
        let row = self.limited.binary_search(&column.stock).map(|row| self.demand.len() + row);
        items.chain(row.map(|row| (row as u32, 1.0))).collect()
    }

    pub(super) fn add(&mut self, column: Column, cargo: T) {
        self.lp.add_column(self.costs[column.stock], &self.entries(&column));
        self.columns.push((column, cargo));
    }

    /// Whether the column would lower the LP's value.
    pub(super) fn gains_by(&self, column: &Column) -> bool {
        self.costs[column.stock] - dot(&self.entries(column), self.lp.duals()) < -1e-7
    }

    /// How many such sheets the demand and the stock allow.
    pub(super) fn room_for(&self, column: &Column) -> u64 {
        let copies = column.contents.iter().map(|pieces| self.demand[pieces.item] / pieces.count);
        copies.fold(self.spare[column.stock], u64::min)
    }

    /// Takes `count` such sheets off the demand and the stock. [`refocus`](Self::refocus) must follow.
    pub(super) fn settle(&mut self, column: &Column, count: u64) {
        column.contents.iter().for_each(|pieces| self.demand[pieces.item] -= pieces.count * count);
        self.spare[column.stock] -= count;
    }

    /// Makes the LP that of the demand and the stock that are left.
    pub(super) fn refocus(&mut self) {
        let pieces: u64 = self.demand.iter().sum();
        self.scale = (pieces as f64 / MAX_RHS).max(1.0);
        let sheets = self.limited.iter().map(|&kind| self.spare[kind].min(pieces));
        let rhs = self.demand.iter().copied().chain(sheets).map(|rhs| rhs as f64 / self.scale);
        self.lp.set_rhs(rhs.collect());
        for (index, (column, _)) in self.columns.iter().enumerate() {
            self.lp.set_enabled(self.first_column() + index, self.room_for(column) > 0);
        }
    }

    /// Lets the LP use just the columns whose cargo `is_allowed`.
    pub(super) fn allow(&mut self, is_allowed: impl Fn(&T) -> bool) {
        for (index, (_, cargo)) in self.columns.iter().enumerate() {
            self.lp.set_enabled(self.first_column() + index, is_allowed(cargo));
        }
    }

    /// Solves the LP over the columns that it has, and returns its value.
    pub(super) fn solve(&mut self, meter: &mut Meter) -> Result<f64, Spent> {
        self.lp.solve(meter)?;
        self.drop_idle_columns();
        Ok(self.lp.objective_at(self.lp.duals()) * self.scale)
    }

    /// Keeps the columns that are nearest to entering the basis.
    fn drop_idle_columns(&mut self) {
        let (first, kept) = (self.first_column(), 4 * self.lp.rows() + 100);
        if self.columns.len() > 2 * kept {
            let mut ranked: Vec<usize> = (first..first + self.columns.len()).collect();
            ranked.sort_by_cached_key(|&column| {
                let distance = (self.lp.reduced_cost(column) * 1e9) as i64;
                (!self.lp.is_basic(column), !self.lp.is_enabled(column), distance)
            });
            let mut keep = vec![true; first + ranked.len()];
            ranked[kept..].iter().for_each(|&column| keep[column] = false);
            self.lp.retain_columns(&keep);
            let mut flags = keep[first..].iter();
            self.columns.retain(|_| flags.next() == Some(&true));
        }
    }

    /// What a piece of each item is worth to the LP.
    pub(super) fn values(&self) -> Vec<f64> {
        self.lp.duals()[..self.demand.len()].iter().map(|dual| dual.max(0.0)).collect()
    }

    /// What a sheet of each stock size must be worth to be of use; infinity if none is left.
    pub(super) fn thresholds(&self) -> Vec<f64> {
        let mut thresholds = self.costs.clone();
        for (&kind, dual) in self.limited.iter().zip(&self.lp.duals()[self.demand.len()..]) {
            thresholds[kind] =
                if self.spare[kind] == 0 { f64::INFINITY } else { thresholds[kind] - dual };
        }
        thresholds
    }

    /// The columns that the LP uses and how often, the most used first.
    pub(super) fn usage(&self) -> Vec<(&(Column, T), f64)> {
        let used = self
            .lp
            .solution()
            .filter(|&(column, value)| value > 1e-9 && self.lp.is_enabled(column));
        let own = |(column, value): (usize, f64)| {
            Some((&self.columns[column.checked_sub(self.first_column())?], value * self.scale))
        };
        let mut usage: Vec<_> = used.filter_map(own).collect();
        usage.sort_by(|a, b| b.1.total_cmp(&a.1));
        usage
    }
}
