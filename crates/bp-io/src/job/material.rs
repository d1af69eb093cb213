//! What parts and stock are made of.

use crate::number::Ratio;
use crate::{Measure, Unit};

/// What parts are made of. Parts share a job only if all of it agrees.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Material {
    pub(crate) name: String,
    pub(crate) thickness: Option<Measure>,
    /// The width of a bar, where only its length is cut.
    pub(crate) section: Option<Measure>,
}

impl Material {
    /// Whether stock of this material suits parts of `other`. What is not stated suits all.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let agree = |own: Option<Measure>, other: Option<Measure>| {
            own.zip(other).is_none_or(|(own, other)| own.value_in(other.unit) == Some(other.value))
        };
        let is_called = |name: &str| self.name.to_lowercase() == name.to_lowercase();
        (self.name.is_empty() || is_called(&other.name) || is_called(&other.title()))
            && agree(self.thickness, other.thickness)
            && agree(self.section, other.section)
    }

    /// Equal for the same material, whatever the letter case and the units.
    pub(crate) fn key(&self) -> (String, [Option<Ratio>; 2]) {
        let comparable =
            |side: Measure| side.value_in(Some(Unit::MILLIMETRE)).unwrap_or(side.value);
        (self.name.to_lowercase(), [self.thickness, self.section].map(|side| side.map(comparable)))
    }

    /// Such as `Oak 18 mm`.
    pub(crate) fn title(&self) -> String {
        let sides = [self.section, self.thickness].into_iter().flatten();
        let sides = sides.map(|side| side.to_string()).collect::<Vec<_>>().join(" x ");
        format!("{} {sides}", self.name).trim().into()
    }
}
