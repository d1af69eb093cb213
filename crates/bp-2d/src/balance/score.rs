//! The two measures of imbalance.

use bp_core::{BalanceScores, Instance2d, Packing2d};

use crate::piece::{Layout, Spot};

/// Both measures of imbalance, each summed over all sheets.
///
/// The signed distance of a sheet (Beyaz, equations 3.30 and 3.31) adds each piece's weight
/// times the distance between its centre and the sheet's, negated for pieces left of the centre,
/// and drops the sign of the sum. The centre offset is the distance from the sheet's centre to
/// the centre of mass of its pieces, or 0 if they weigh nothing.
///
/// Items and stock that `instance` lacks count for nothing.
pub fn balance_scores(instance: &Instance2d, packing: &Packing2d) -> BalanceScores {
    let mut scores = BalanceScores::default();
    for pattern in packing.patterns() {
        let Some(sheet) = instance.stock().get(pattern.stock) else { continue };
        let mut load = Load::default();
        for piece in &pattern.placements {
            let weight = instance.items().get(piece.item).map_or(0.0, |item| item.weight);
            let x = arm(piece.x as f64, piece.width as f64, sheet.width as f64);
            load.add(weight, [x, arm(piece.y as f64, piece.height as f64, sheet.height as f64)]);
        }
        scores.signed_distance += pattern.count as f64 * load.signed.abs();
        scores.centre_offset += pattern.count as f64 * load.centre_offset();
    }
    scores
}

impl Layout {
    /// The signed distance of [`balance_scores`], on sheets of the instance's first stock.
    pub fn signed_distance(&self, instance: &Instance2d) -> f64 {
        let sheet = instance.stock()[0];
        let mut sums = vec![0.0; self.bin_count()];
        for &Spot { piece, bin, x, y } in &self.spots {
            let weight = instance.items().get(piece.item as usize).map_or(0.0, |item| item.weight);
            let x = arm(x.into(), piece.size.width.into(), sheet.width as f64);
            let y = arm(y.into(), piece.size.height.into(), sheet.height as f64);
            sums[bin as usize] += weight * signed_distance([x, y]);
        }
        sums.into_iter().map(f64::abs).sum()
    }
}

/// Along one axis: from the centre of the sheet to the centre of a piece that starts at `low`.
pub(crate) fn arm(low: f64, extent: f64, side: f64) -> f64 {
    low + (extent - side) / 2.0
}

/// A piece's term in equation 3.30, before its weight.
pub(crate) fn signed_distance(arm: [f64; 2]) -> f64 {
    if arm[0] < 0.0 { -length(arm) } else { length(arm) }
}

fn length([x, y]: [f64; 2]) -> f64 {
    (x * x + y * y).sqrt()
}

/// The sums over the pieces of one sheet.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Load {
    weight: f64,
    moment: [f64; 2],
    pub(super) signed: f64,
}

impl Load {
    pub(super) fn add(&mut self, weight: f64, arm: [f64; 2]) {
        self.weight += weight;
        self.moment = [self.moment[0] + weight * arm[0], self.moment[1] + weight * arm[1]];
        self.signed += weight * signed_distance(arm);
    }

    pub(super) fn centre_offset(&self) -> f64 {
        if self.weight > 0.0 { length(self.moment.map(|moment| moment / self.weight)) } else { 0.0 }
    }
}
