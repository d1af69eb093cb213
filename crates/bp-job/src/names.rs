//! What a job knows of its items beside their sizes.

use std::collections::HashMap;

use crate::sparse::Sparse;
use crate::text::excerpt;
use crate::{Banding, Tape};

/// What the input calls each item: its label, its banding, and its index among the items of
/// the file.
#[derive(Debug, Clone, Default)]
#[doc(hidden)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    /// How many items of other materials come before each.
    skipped: Sparse<u32>,
    /// One more than the index of each item's banding.
    banding_of: Sparse<u32>,
    bandings: Vec<Banding>,
    banding_index: HashMap<Banding, u32>,
    tapes: Vec<String>,
    tape_index: HashMap<String, usize>,
}

impl Names {
    pub(crate) fn push(&mut self, row: usize, label: &str, position: usize) {
        if !label.is_empty() {
            self.ends.resize(row, self.text.len() as u32);
            self.text.push_str(label);
            self.ends.push(self.text.len() as u32);
        }
        self.skipped.set(row, (position - row) as u32);
    }

    pub(crate) fn push_banding(&mut self, row: usize, banding: &Banding) {
        if !self.banding_index.contains_key(banding) {
            self.bandings.push(banding.clone());
            self.banding_index.insert(banding.clone(), self.bandings.len() as u32);
            for Tape { name, .. } in banding.each_ref().named().into_iter().flat_map(|edge| edge.1)
            {
                if !self.tape_index.contains_key(name) {
                    self.tape_index.insert(name.clone(), self.tapes.len());
                    self.tapes.push(name.clone());
                }
            }
        }
        self.banding_of.set(row, self.banding_index[banding]);
    }

    /// The distinct bandings.
    pub(crate) fn bandings(&self) -> &[Banding] {
        &self.bandings
    }

    pub(crate) fn banding_index(&self, item: usize) -> Option<usize> {
        (self.banding_of.get(item) as usize).checked_sub(1)
    }

    /// The distinct names of the tapes, in the order of the list.
    pub fn tapes(&self) -> &[String] {
        &self.tapes
    }

    /// Where one of the items' tapes stands among the [`tapes`](Self::tapes).
    pub fn tape_index(&self, tape: &Tape) -> usize {
        self.tape_index.get(&tape.name).copied().unwrap_or(0)
    }

    /// An item's label, safe to print, or else its index in the input.
    pub(crate) fn title(&self, item: usize) -> String {
        match self.label(item) {
            "" => format!("item {}", self.position(item)),
            label => crate::printable(label).into(),
        }
    }

    /// Such as `` `api` and `db` ``, or ``the pieces of `db` `` if the two are one.
    pub(crate) fn pair(&self, first: usize, second: usize) -> String {
        let [one, other] = [first, second].map(|item| excerpt(&self.title(item)));
        if first == second {
            format!("the pieces of `{one}`")
        } else {
            format!("`{one}` and `{other}`")
        }
    }

    /// Turns the banding of every item by a quarter.
    pub(crate) fn turn(&mut self) {
        self.bandings =
            std::mem::take(&mut self.bandings).into_iter().map(Banding::turned).collect();
    }

    #[inline]
    pub fn label(&self, item: usize) -> &str {
        let Some(&end) = self.ends.get(item) else { return "" };
        let start = item.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..end as usize]
    }

    pub fn are_ascii(&self) -> bool {
        self.text.is_ascii()
    }

    #[inline]
    pub fn position(&self, item: usize) -> usize {
        item + self.skipped.get(item) as usize
    }

    pub(crate) fn shrink(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}
