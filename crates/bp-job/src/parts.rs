//! The rows of a job before they are scaled, stored by column at ten bytes a size.

use std::collections::HashMap;

use bp_core::limits::{MAX_ITEMS, MAX_PIECES};

use crate::error::refuse;
use crate::names::Names;
use crate::number::{MAX_DIGITS, Notation, Ratio};
use crate::sparse::Sparse;
use crate::terms::TermColumns;
use crate::{Banding, Measure, Part, ReadError, Unit};

/// A denominator and a unit that some sizes share.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Form {
    /// One over the denominator, in the unit.
    pub(crate) step: Measure,
    /// The largest size of this form.
    pub(crate) largest: Measure,
}

/// The rows of one job.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Parts {
    /// One for each row in 1D, and two in 2D.
    pub(crate) numerators: Vec<u64>,
    pub(crate) form_of: Sparse<u16>,
    pub(crate) forms: Vec<Form>,
    form_index: HashMap<(u128, Option<Unit>), u16>,
    last_form: u16,
    pub(crate) extra_pieces: Sparse<u64>,
    pub(crate) rotate: Sparse<Option<bool>>,
    pub(crate) weights: Sparse<Option<f64>>,
    pub(crate) names: Names,
    pub terms: TermColumns,
    pub(crate) notation: Notation,
    pub(crate) two_d: bool,
    rows: usize,
}

impl Parts {
    pub fn len(&self) -> usize {
        self.rows
    }

    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    pub fn is_2d(&self) -> bool {
        self.two_d
    }

    pub fn push(&mut self, part: Part<'_>) -> Result<(), ReadError> {
        self.push_at(part, self.rows)
    }

    /// One piece of a whole size without a unit, as long lists have millions of.
    #[inline]
    pub fn push_whole(&mut self, size: u64) -> Result<(), ReadError> {
        let is_like_all = |form: &Form| {
            form.step.unit.is_none()
                && form.step.value == Ratio::ONE
                && u128::from(size) <= form.largest.value.numer()
        };
        if self.two_d || self.rows >= MAX_ITEMS || !self.forms.first().is_some_and(is_like_all) {
            return self.push(Part::new(size.into(), None, 1));
        }
        // All other columns are sparse, and this row has their defaults.
        self.numerators.push(size);
        self.rows += 1;
        Ok(())
    }

    /// `position` is its index among the items of a whole file that holds several materials.
    pub fn push_at(&mut self, part: Part<'_>, position: usize) -> Result<(), ReadError> {
        let row = self.rows;
        if position >= MAX_ITEMS {
            refuse!("a file holds at most {MAX_ITEMS} items; give equal pieces a quantity");
        }
        if !(1..=MAX_PIECES).contains(&part.quantity) {
            refuse!("the quantity is {}; it must be between 1 and {MAX_PIECES}", part.quantity);
        }
        if row > 0 && self.two_d != part.height.is_some() {
            refuse!("items with one size and with two cannot share a job");
        }
        self.two_d = part.height.is_some();
        for side in [Some(part.width), part.height].into_iter().flatten() {
            if self.two_d && side.value == Ratio::ZERO {
                refuse!("a rectangle cannot have a side of 0; correct or remove it");
            }
            self.push_size(side)?;
        }
        self.extra_pieces.set(row, part.quantity - 1);
        self.rotate.set(row, part.rotate);
        self.weights.set(row, part.weight);
        self.names.push(row, part.label, position);
        if let Some(banding) = part.banding.filter(|&banding| *banding != Banding::default()) {
            if !self.two_d {
                refuse!("only a rectangle has edges to band");
            }
            self.names.push_banding(row, banding);
        }
        self.rows += 1;
        self.terms.push(row, &part, &self.names)
    }

    /// Turns every rectangle by a quarter.
    pub(crate) fn turn(&mut self) {
        self.numerators.chunks_exact_mut(2).for_each(|sides| sides.swap(0, 1));
        self.form_of.swap_pairs();
        self.names.turn();
    }

    /// Whether any size is above 0.
    pub fn have_sizes(&self) -> bool {
        self.forms.iter().any(|form| form.largest.value != Ratio::ZERO)
    }

    fn push_size(&mut self, size: Measure) -> Result<(), ReadError> {
        let Ok(numerator) = u64::try_from(size.value.numer()) else {
            refuse!("a size has at most {MAX_DIGITS} digits");
        };
        let key = (size.value.denom(), size.unit);
        let last = self.forms.get(usize::from(self.last_form));
        if last.is_none_or(|form| (form.step.value.denom(), form.step.unit) != key) {
            let Ok(next) = u16::try_from(self.forms.len()) else {
                refuse!("the sizes have too many different denominators; write them as decimals");
            };
            self.last_form = *self.form_index.entry(key).or_insert(next);
            if self.last_form == next {
                let value = Ratio::new(1, key.0).unwrap_or(Ratio::ONE);
                self.forms.push(Form { step: Measure { value, ..size }, largest: size });
            }
        }
        let form = &mut self.forms[usize::from(self.last_form)];
        if size.value.numer() > form.largest.value.numer() {
            form.largest = size;
        }
        self.notation = self.notation.max(size.notation);
        self.form_of.set(self.numerators.len(), self.last_form);
        self.numerators.push(numerator);
        Ok(())
    }

    /// Whether no size exceeds `limit`, units aside.
    pub fn fit_within(&self, limit: Measure) -> bool {
        self.forms.iter().all(|form| form.largest.value.to_f64() <= limit.value.to_f64())
    }

    /// Gives `unit` to every size that has none.
    pub fn assume_unit(&mut self, unit: Option<Unit>) {
        for form in &mut self.forms {
            *form = Form { step: form.step.or_in(unit), largest: form.largest.or_in(unit) };
        }
    }

    /// The unit of every form, with repeats.
    pub fn units(&self) -> impl Iterator<Item = Option<Unit>> {
        self.forms.iter().map(|form| form.step.unit)
    }
}
