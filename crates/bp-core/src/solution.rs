//! A packing together with what was proved about it.

use crate::Packing;

/// The two measures of imbalance, each summed over all sheets, in the instance's unit of length.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct BalanceScores {
    /// The signed sum of distances of Beyaz (2015), equation 3.31.
    pub signed_distance: f64,
    /// The distance from the centre of mass to the centre of the sheet.
    pub centre_offset: f64,
}

/// A packing together with what was proved about it.
///
/// Where pieces are left out, the bounds speak of the pieces that are placed.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution<P = Packing> {
    /// The best packing found.
    pub packing: P,
    /// No packing has fewer bins.
    pub lower_bound: u64,
    /// With a list of stock: no packing costs less.
    pub cost_bound: Option<u128>,
    /// When loads were levelled: no packing into as many bins has a lighter fullest bin
    /// (minimax) or a heavier emptiest bin (maximin).
    pub level_bound: Option<u64>,
    /// Whether the packing is proved to have the least cost and, where asked, the best level.
    pub optimal: bool,
    /// For a 2D packing that came through `bp-solve`: how well its sheets are balanced.
    pub balance: Option<BalanceScores>,
}

impl<P> Solution<P> {
    /// A packing with a bound on its number of bins.
    pub fn new(packing: P, lower_bound: u64, optimal: bool) -> Self {
        Self { packing, lower_bound, cost_bound: None, level_bound: None, optimal, balance: None }
    }

    /// The same claims about a transformed packing.
    pub fn map<Q>(self, transform: impl FnOnce(P) -> Q) -> Solution<Q> {
        let Self { packing, lower_bound, cost_bound, level_bound, optimal, balance } = self;
        Solution {
            packing: transform(packing),
            lower_bound,
            cost_bound,
            level_bound,
            optimal,
            balance,
        }
    }
}
