//! The master LP over patterns, and column generation on it.
//!
//! The rows are the distinct sizes, then the kinds of bin where they are limited, then the cuts.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::certificate::{Certificate, round_duals};
use super::cuts::{self, SubsetRowCut};
use super::lp::{Entry, Simplex, dot};
use super::meter::{Meter, Spent};
use super::pricing::Pricer;
use super::problem::{CuttingStock, Node, Pattern, UNLIMITED, Waste};

/// What the LP minimises.
#[derive(Clone)]
pub(super) struct Costs {
    /// The cost of one bin of each kind.
    pub(super) bins: Vec<f64>,
    /// The cost of leaving out one piece of each size.
    pub(super) shortfall: Vec<f64>,
    /// The kinds whose number has a row.
    pub(super) limited: Vec<usize>,
}

pub(super) struct Round {
    /// Whether the LP gained a column.
    pub(super) added: bool,
    pub(super) certificate: Certificate,
}

pub(super) struct Master {
    costs: Costs,
    lp: Simplex,
    /// The LP's columns are its unit columns, a surplus column for each size, and these.
    patterns: Vec<Pattern>,
    cuts: Vec<SubsetRowCut>,
    pricer: Pricer,
    /// Duals that no pattern violates. Pricing between them and the LP's damps its swings.
    centre: Vec<f64>,
    waste: Waste,
    rng: Pcg64Mcg,
}

impl Master {
    pub(super) fn new(problem: &CuttingStock, costs: Costs, seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let lp = empty_lp(&costs, 0, &mut rng);
        let mut centre = proportional_duals(problem, &costs);
        centre.resize(lp.rows(), 0.0);
        Self {
            costs,
            lp,
            patterns: Vec::new(),
            cuts: Vec::new(),
            pricer: Pricer::new(),
            centre,
            waste: Waste::ANY,
            rng,
        }
    }

    fn first_cut_row(&self) -> usize {
        self.costs.shortfall.len() + self.costs.limited.len()
    }

    fn first_pattern(&self) -> usize {
        self.lp.rows() + self.costs.shortfall.len()
    }

    fn entries(&self, pattern: &Pattern) -> Vec<Entry> {
        let items = pattern.pieces.iter().map(|pieces| (pieces.item, pieces.count));
        let kind = self
            .costs
            .limited
            .binary_search(&pattern.kind)
            .map(|row| (self.costs.shortfall.len() + row, 1));
        let cuts = self
            .cuts
            .iter()
            .enumerate()
            .map(|(row, cut)| (self.first_cut_row() + row, cut.coefficient(pattern)));
        let all = items.chain(kind).chain(cuts).filter(|entry| entry.1 > 0);
        all.map(|(row, coefficient)| (row as u32, coefficient as f64)).collect()
    }

    pub(super) fn add(&mut self, pattern: Pattern) {
        self.lp.add_column(self.costs.bins[pattern.kind], &self.entries(&pattern));
        self.patterns.push(pattern);
    }

    /// Makes the LP that of `node`, over the patterns whose free space `waste` allows.
    pub(super) fn focus(&mut self, problem: &CuttingStock, node: &Node, waste: Waste) {
        self.waste = waste;
        let pieces: u64 = node.demand.iter().sum();
        let bins = self
            .costs
            .limited
            .iter()
            .map(|&kind| if node.bins[kind] == UNLIMITED { pieces } else { node.bins[kind] });
        let cuts = self.cuts.iter().map(|cut| cut.limit(&node.demand));
        self.lp.set_rhs(
            node.demand.iter().copied().chain(bins).chain(cuts).map(|rhs| rhs as f64).collect(),
        );
        // Under a waste limit, a surplus piece would stand in for free space.
        let surplus = waste.least == 0 && waste.most >= problem.largest_capacity();
        for (item, &count) in node.demand.iter().enumerate() {
            self.lp.set_enabled(
                self.lp.rows() + item,
                surplus && problem.min_load.is_none() && count > 0,
            );
        }
        let first = self.first_pattern();
        for (index, pattern) in self.patterns.iter().enumerate() {
            let allowed = node.bins[pattern.kind] > 0
                && pattern.pieces.iter().all(|pieces| pieces.count <= node.demand[pieces.item])
                && waste.allows(problem.kinds[pattern.kind].capacity - problem.load(pattern))
                && !node.forbidden.contains(pattern);
            self.lp.set_enabled(first + index, allowed);
        }
    }

    /// Solves the LP over the patterns that it has, and returns its value.
    pub(super) fn optimise(&mut self, meter: &mut Meter) -> Result<f64, Spent> {
        self.lp.solve(meter)?;
        self.lp.drop_idle_columns(&mut self.patterns);
        Ok(self.lp.objective_at(self.lp.duals()))
    }

    pub(super) fn centre(&self) -> &[f64] {
        &self.centre
    }

    /// The dual objective at the centre, which is at most the value of the full LP.
    pub(super) fn centre_value(&self) -> f64 {
        self.lp.objective_at(&self.centre)
    }

    pub(super) fn cost_of(&self, bins: &[u64]) -> f64 {
        self.costs.bins.iter().zip(bins).map(|(cost, &count)| cost * count as f64).sum()
    }

    /// Prices at the point between the centre and the LP's duals whose objective is `level`.
    /// With `prove`, either a column is added or the certificate shows that the LP reaches it.
    pub(super) fn price_at(
        &mut self,
        level: f64,
        problem: &CuttingStock,
        node: &Node,
        prove: bool,
        meter: &mut Meter,
    ) -> Result<Round, Spent> {
        let point = self.lp.duals_at_level(&self.centre, level);

        let (item_duals, rest) = point.split_at(problem.sizes.len());
        let (kind_duals, cut_duals) = rest.split_at(self.costs.limited.len());
        let mut thresholds = self.costs.bins.clone();
        self.costs
            .limited
            .iter()
            .zip(kind_duals)
            .for_each(|(&kind, dual)| thresholds[kind] -= dual);
        let prices =
            round_duals(problem, node, item_duals, self.cuts.iter().zip(cut_duals), &thresholds);
        let priced = self.pricer.price(problem, node, self.waste, &prices, prove, meter)?;
        debug_assert!(
            self.enabled_patterns()
                .all(|pattern| { prices.worth(pattern) <= priced.ceilings[pattern.kind] })
        );

        let unrestricted =
            node.fixed.is_empty() && node.forbidden.is_empty() && self.waste.most == u64::MAX;
        if priced.patterns.is_empty() && prove && unrestricted {
            self.centre = point;
        }
        let before = self.patterns.len();
        for pattern in priced.patterns {
            if self.costs.bins[pattern.kind] - dot(&self.entries(&pattern), self.lp.duals()) < -2e-9
            {
                self.add(pattern);
            }
        }
        Ok(Round {
            added: self.patterns.len() > before,
            certificate: Certificate::new(&prices, &priced.ceilings, node),
        })
    }

    fn enabled_patterns(&self) -> impl Iterator<Item = &Pattern> {
        let columns = self.patterns.iter().zip(self.first_pattern()..);
        columns.filter(|&(_, column)| self.lp.is_enabled(column)).map(|(pattern, _)| pattern)
    }

    /// The patterns that the LP uses, and how often.
    pub(super) fn solution(&self) -> Vec<(&Pattern, f64)> {
        let first = self.first_pattern();
        let used = self.lp.solution().filter(|&(column, value)| {
            column >= first && value > 1e-4 && self.lp.is_enabled(column)
        });
        used.map(|(column, value)| (&self.patterns[column - first], value)).collect()
    }

    /// Drops the cuts that no longer bind and adds violated ones. Returns how many are new;
    /// if there are any, the caller must [`focus`](Self::focus) again.
    pub(super) fn renew_cuts(&mut self, node: &Node, most_new: usize, most: usize) -> usize {
        let first_cut = self.first_cut_row();
        let binding =
            self.cuts.iter().enumerate().filter(|(row, _)| !self.lp.is_basic(first_cut + row));
        let mut cuts: Vec<SubsetRowCut> = binding.map(|(_, cut)| cut.clone()).collect();
        let kept = cuts.len();
        cuts.extend(cuts::separate(
            &self.solution(),
            &node.demand,
            most_new.min(most.saturating_sub(kept)),
        ));
        let added = cuts.len() - kept;
        if added > 0 {
            self.rebuild(cuts, kept);
        }
        added
    }

    /// Replaces the cuts, of which the first `kept` bind now, and carries the basis over.
    fn rebuild(&mut self, cuts: Vec<SubsetRowCut>, kept: usize) {
        let (first_cut, old_rows) = (self.first_cut_row(), self.lp.rows());
        let old = std::mem::replace(&mut self.lp, empty_lp(&self.costs, cuts.len(), &mut self.rng));
        self.cuts = cuts;
        std::mem::take(&mut self.patterns).into_iter().for_each(|pattern| self.add(pattern));
        let rows = self.lp.rows();
        let carried = old.solution().filter_map(|(column, _)| match column {
            unit if unit < first_cut => Some(unit),
            slack if slack < old_rows => None,
            other => Some(other - old_rows + rows),
        });
        self.lp.suggest_basis(carried.chain(first_cut + kept..rows));
        self.centre.truncate(first_cut);
        self.centre.resize(rows, 0.0);
    }
}

fn empty_lp(costs: &Costs, cuts: usize, rng: &mut Pcg64Mcg) -> Simplex {
    let mut unit_costs = costs.shortfall.clone();
    unit_costs.resize(costs.shortfall.len() + costs.limited.len() + cuts, 0.0);
    let mut lp = Simplex::new(&unit_costs, Pcg64Mcg::seed_from_u64(rng.random()));
    (0..costs.shortfall.len()).for_each(|item| lp.add_column(0.0, &[(item as u32, -1.0)]));
    lp
}

/// Duals that no pattern violates: each piece pays for its space, or else for its slot.
fn proportional_duals(problem: &CuttingStock, costs: &Costs) -> Vec<f64> {
    let space =
        |kind: usize| problem.min_load.unwrap_or(problem.kinds[kind].capacity).max(1) as f64;
    let per_size = (0..problem.kinds.len())
        .map(|kind| costs.bins[kind] / space(kind))
        .fold(f64::INFINITY, f64::min);
    let per_slot = costs.bins.iter().fold(f64::INFINITY, |least, &cost| least.min(cost))
        / problem.max_items as f64;
    let pieces: u64 = problem.demand.iter().sum();
    if problem.min_load.is_none()
        && per_slot * pieces as f64 > per_size * problem.volume(&problem.demand) as f64
    {
        return vec![per_slot; problem.sizes.len()];
    }
    problem.sizes.iter().map(|&size| per_size * size as f64).collect()
}
