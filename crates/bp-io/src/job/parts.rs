//! The rows of a job before they are scaled, stored by column at ten bytes a size.

use std::collections::HashMap;

use bp_core::limits::{MAX_ITEMS, MAX_PIECES};

use crate::error::refuse;
use crate::number::{Notation, Ratio};
use crate::{Measure, ReadError, Unit};

/// One row, as a reader hands it over.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part<'a> {
    pub(crate) width: Measure,
    pub(crate) height: Option<Measure>,
    pub(crate) count: u64,
    pub(crate) label: &'a str,
    pub(crate) rotate: Option<bool>,
    pub(crate) weight: Option<f64>,
    /// Its index among the items of the whole file, where that holds several materials.
    pub(crate) position: Option<usize>,
}

impl Part<'_> {
    pub(crate) fn new(width: Measure, height: Option<Measure>, count: u64) -> Self {
        Self { width, height, count, label: "", rotate: None, weight: None, position: None }
    }
}

/// A column that takes no memory until a row has a value in it.
#[derive(Debug, Clone, Default)]
pub(super) struct Sparse<T>(Vec<T>);

impl<T: Copy + Default + PartialEq> Sparse<T> {
    fn set(&mut self, row: usize, value: T) {
        if value != T::default() {
            self.0.resize(row, T::default());
            self.0.push(value);
        }
    }

    pub(super) fn get(&self, row: usize) -> T {
        self.0.get(row).copied().unwrap_or_default()
    }
}

/// What the input calls each item: its label, and its index among the items of the file.
#[derive(Debug, Clone, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<u32>,
    /// How many items of other materials come before each.
    skipped: Sparse<u32>,
}

impl Names {
    fn push(&mut self, row: usize, label: &str, position: usize) {
        if !label.is_empty() {
            self.ends.resize(row, self.text.len() as u32);
            self.text.push_str(label);
            self.ends.push(self.text.len() as u32);
        }
        self.skipped.set(row, (position - row) as u32);
    }

    pub(crate) fn label(&self, item: usize) -> &str {
        let Some(&end) = self.ends.get(item) else { return "" };
        let start = item.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub(crate) fn are_ascii(&self) -> bool {
        self.text.is_ascii()
    }

    pub(crate) fn position(&self, item: usize) -> usize {
        item + self.skipped.get(item) as usize
    }

    pub(super) fn shrink(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}

/// A denominator and a unit that some sizes share.
#[derive(Debug, Clone, Copy)]
pub(super) struct Form {
    /// One over the denominator, in the unit.
    pub(super) step: Measure,
    /// The largest size of this form.
    pub(super) largest: Measure,
}

/// The rows of one job.
#[derive(Debug, Default)]
pub(crate) struct Parts {
    /// One for each row in 1D, and two in 2D.
    pub(super) numerators: Vec<u64>,
    pub(super) form_of: Sparse<u16>,
    pub(super) forms: Vec<Form>,
    form_index: HashMap<(u128, Option<Unit>), u16>,
    last_form: u16,
    pub(super) extra_pieces: Sparse<u64>,
    pub(super) rotate: Sparse<Option<bool>>,
    pub(super) weights: Sparse<Option<f64>>,
    pub(super) names: Names,
    pub(super) notation: Notation,
    pub(super) two_d: bool,
    rows: usize,
}

impl Parts {
    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    pub(crate) fn push(&mut self, part: Part<'_>) -> Result<(), ReadError> {
        let row = self.rows;
        let position = part.position.unwrap_or(row);
        if position >= MAX_ITEMS {
            refuse!("a file holds at most {MAX_ITEMS} items; give equal pieces a quantity");
        }
        if !(1..=MAX_PIECES).contains(&part.count) {
            refuse!("the quantity is {}; it must be between 1 and {MAX_PIECES}", part.count);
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
        self.extra_pieces.set(row, part.count - 1);
        self.rotate.set(row, part.rotate);
        self.weights.set(row, part.weight);
        self.names.push(row, part.label, position);
        self.rows += 1;
        Ok(())
    }

    fn push_size(&mut self, size: Measure) -> Result<(), ReadError> {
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
        // A measure has at most 19 digits.
        self.numerators.push(size.value.numer() as u64);
        Ok(())
    }

    /// Whether no size exceeds `limit`, units aside.
    pub(crate) fn fit_within(&self, limit: Measure) -> bool {
        self.forms.iter().all(|form| form.largest.value.to_f64() <= limit.value.to_f64())
    }

    /// Gives `unit` to every size that has none.
    pub(crate) fn assume_unit(&mut self, unit: Option<Unit>) {
        for form in &mut self.forms {
            *form = Form { step: form.step.or_in(unit), largest: form.largest.or_in(unit) };
        }
    }

    /// The unit of every form, with repeats.
    pub(super) fn units(&self) -> impl Iterator<Item = Option<Unit>> {
        self.forms.iter().map(|form| form.step.unit)
    }
}
