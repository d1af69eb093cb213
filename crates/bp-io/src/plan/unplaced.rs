//! Why a piece is in no bin.

use bp_core::Instance;

use crate::Job;

impl Job {
    /// The cause, in words, for which pieces of `item` were left out.
    pub(crate) fn unplaced_reason(&self, item: usize) -> String {
        let (extent @ (width, height), _) = self.item(item);
        let fits = |trim: u64, turned: bool| {
            self.stock().any(|kind| {
                let usable = |side: u64| side - 2 * trim;
                let room = (usable(kind.extent.0), kind.extent.1.map_or(0, usable));
                let within = |width: u64, height: u64| width <= room.0 && height <= room.1;
                let height = height.unwrap_or(0);
                within(width, height) || (turned && within(height, width))
            })
        };
        let (rotatable, fixed_bins) = match &self.instance {
            Instance::OneD(instance) => (false, instance.fixed_bins()),
            Instance::TwoD(instance) => (instance.items()[item].rotatable, None),
        };
        let size = self.size_text(extent);
        let stock = match (self.stock_kind(0), self.stock_kind(1)) {
            (Some(only), None) => {
                format!("the {} of {}", self.bin_noun(), self.size_text(only.extent))
            }
            _ => "every stock size".into(),
        };
        if !self.has_capacity || fits(self.trim, rotatable) {
            match fixed_bins {
                Some(bins) => format!("no room is left in the {bins} bins"),
                None => "the stock ran out".into(),
            }
        } else if fits(0, rotatable) {
            let trim = self.scale.size(self.trim, None);
            format!("too large: {size} does not fit {stock} after a trim of {trim} off each edge")
        } else if self.is_2d() && fits(self.trim, true) {
            format!("too large: {size} exceeds {stock} unless rotated, which is not allowed")
        } else {
            format!("too large: {size} exceeds {stock}")
        }
    }
}
