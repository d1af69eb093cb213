//! From the integers of an instance back to the user's unit and notation.

use std::fmt;

use super::{Measure, Notation, Ratio, Size, Unit};

/// What one integer step, a tick, stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
#[doc(hidden)]
pub struct Scale {
    pub tick: Ratio,
    pub unit: Option<Unit>,
    pub notation: Notation,
}

impl Scale {
    /// A scale for numbers that have no unit, such as costs.
    pub fn plain(tick: Ratio) -> Self {
        Self { tick, unit: None, notation: Notation::Point }
    }

    pub fn value(&self, ticks: impl Into<u128>) -> Option<Ratio> {
        Ratio::whole(ticks.into()).times(self.tick)
    }

    /// How many ticks `measure` is, if its unit can be converted.
    pub fn ticks(&self, measure: Measure) -> Option<Ratio> {
        measure.value_in(self.unit)?.over(self.tick)
    }

    /// The ticks of a length that lies on the grid, or 0 without one.
    pub(crate) fn whole_ticks(&self, length: Option<Measure>) -> u64 {
        length.and_then(|length| self.ticks(length)?.to_u64()).unwrap_or(0)
    }

    /// Exact, but for a total of more than 38 digits.
    pub(crate) fn measure(&self, ticks: impl Into<u128>) -> Measure {
        let ticks = ticks.into();
        let rounded = || Ratio::whole((ticks as f64 * self.tick.to_f64()) as u128);
        let value = self.value(ticks).unwrap_or_else(rounded);
        Measure { value, unit: self.unit, notation: Notation::Point }
    }

    pub(crate) fn size_of(&self, (width, height): (u64, Option<u64>)) -> Size {
        Size { width: self.measure(width), height: height.map(|height| self.measure(height)) }
    }

    pub fn to_f64(self, ticks: u64) -> f64 {
        ticks as f64 * self.tick.to_f64()
    }

    /// For programs: a decimal with a point.
    #[inline]
    pub fn decimal(&self, ticks: impl Into<u128>) -> Decimal {
        Decimal { ticks: ticks.into(), tick: self.tick }
    }

    /// For people: in the notation of the input, such as `412,5` or `23 1/2`.
    pub fn text(&self, ticks: impl Into<u128>) -> String {
        let ticks = ticks.into();
        match (self.notation, self.value(ticks)) {
            (Notation::Fraction, Some(value)) => mixed_number(value, 0),
            (Notation::FeetAndInches, Some(value)) => match value.numer() / value.denom() / 12 {
                0 => format!("{}\"", mixed_number(value, 0)),
                feet => format!("{feet}' {}\"", mixed_number(value, feet * 12)),
            },
            (Notation::Comma, _) => self.decimal(ticks).to_string().replace('.', ","),
            _ => self.decimal(ticks).to_string(),
        }
    }

    pub(crate) fn decimal_mark(&self) -> char {
        if self.notation == Notation::Comma { ',' } else { '.' }
    }

    /// What follows [`text`](Self::text) to name the unit: ` mm`, or nothing.
    pub fn suffix(&self) -> String {
        let unit = self.unit.filter(|_| self.notation != Notation::FeetAndInches);
        unit.map_or(String::new(), |unit| format!(" {unit}"))
    }

    /// A length, or a width by a height, with the unit: `716 x 396 mm`.
    pub fn size(&self, width: u64, height: Option<u64>) -> String {
        let height = height.map_or(String::new(), |height| format!(" x {}", self.text(height)));
        format!("{}{height}{}", self.text(width), self.suffix())
    }
}

/// `value - less` as `23 1/2`, or as a decimal where no ruler has such a fraction.
fn mixed_number(value: Ratio, less: u128) -> String {
    let denom = value.denom();
    let numer = value.numer() - less * denom;
    let on_a_ruler = denom.is_power_of_two() || !value.terminates();
    match (numer / denom, numer % denom) {
        (whole, 0) => whole.to_string(),
        _ if !on_a_ruler => Ratio::new(numer, denom).unwrap_or(value).to_string(),
        (0, rest) => format!("{rest}/{denom}"),
        (whole, rest) => format!("{whole} {rest}/{denom}"),
    }
}

/// A number of ticks that prints as a decimal.
#[derive(Debug, Clone, Copy)]
pub struct Decimal {
    ticks: u128,
    tick: Ratio,
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Ratio::whole(self.ticks).times(self.tick) {
            Some(value) => value.fmt(f),
            // Only a total of more than 38 digits comes here.
            None => write!(f, "{:e}", self.ticks as f64 * self.tick.to_f64()),
        }
    }
}
