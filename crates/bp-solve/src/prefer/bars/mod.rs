//! The preferences in one dimension.

mod beam;
mod candidates;
mod fillings;
mod moves;
mod regroup;

use std::cmp::Reverse;

use bp_core::internal::Pass;
use bp_core::{Control, Instance1d, Packing1d, Pieces, Prefer};
use rand::SeedableRng;

use super::Random;
use super::lot::{Bin, Lot};
use super::meter::{self, Meter};
use super::passes;
use super::score::Measure;
use moves::BarMoves;

/// The most entries, each an item on a distinct bar, that are tidied.
const MAX_ENTRIES: u64 = 200_000;
/// The passes that load, sort and store what is tidied, and those that hand over the whole plan.
const TIDYING: f64 = 120.0;
const HAND_OVER: f64 = 15.0;
/// An iteration of `auto` is worth this much work.
const WORK_PER_ITERATION: u64 = 100_000;
/// The work for a plan, times the square of its entries, and the most for any.
const WORK: u64 = 200_000;
const MAX_WORK: u64 = 500_000_000;
const MAX_WORK_FOR_PATTERNS: u64 = 2_000_000_000;

/// A bar's pieces, the longest first.
struct Bar {
    stock: usize,
    contents: Vec<Pieces>,
}

impl Bin for Bar {
    fn stock(&self) -> usize {
        self.stock
    }

    fn pieces(&self) -> impl Iterator<Item = Pieces> {
        self.contents.iter().copied()
    }
}

/// The instance, as far as the searches need it.
#[derive(Clone, Copy)]
struct Rules<'a> {
    instance: &'a Instance1d,
    longest_bar: f64,
    max_items: u64,
}

impl Rules<'_> {
    fn size(&self, item: usize) -> u64 {
        self.instance.items()[item].size
    }

    fn capacity(&self, stock: usize) -> u64 {
        self.instance.stock()[stock].capacity
    }

    fn bar(&self, stock: usize, mut contents: Vec<Pieces>) -> (Bar, Measure) {
        contents.sort_by_key(|pieces| (Reverse(self.size(pieces.item)), pieces.item));
        let lengths = contents.chunk_by(|a, b| self.size(a.item) == self.size(b.item));
        let (settings, items) = (lengths.count() as u64, contents.len() as u32);
        let mut measure = Measure { settings, items, ..Measure::default() };
        let load: u64 = contents.iter().map(|pieces| self.size(pieces.item) * pieces.count).sum();
        measure.add_remnant(self.capacity(stock) - load, self.longest_bar);
        (Bar { stock, contents }, measure)
    }

    fn lot(&self, stock: usize, count: u64, contents: Vec<Pieces>) -> Lot<Bar> {
        let (bar, measure) = self.bar(stock, contents);
        Lot::new(bar, count, measure)
    }
}

pub(super) fn tidy(
    instance: &Instance1d,
    packing: &mut Packing1d,
    order: &[Prefer],
    control: &Control,
) {
    let entries = (instance.items().len() + packing.patterns().len()) as u64;
    let hand_over = Pass::Sizes.time(HAND_OVER, entries, control.budget());
    let budget = control.budget().shortened(hand_over);
    let lengths = packing.patterns().map(|pattern| pattern.contents().count());
    let reach =
        meter::patterns_in_reach(lengths.clone(), MAX_ENTRIES, (Pass::Sizes, TIDYING), &budget);
    if reach == 0 {
        return;
    }
    let rules = Rules {
        instance,
        longest_bar: instance.largest_capacity() as f64,
        max_items: instance.max_items().unwrap_or(u64::MAX),
    };
    let untouched = packing.patterns().len() - reach;
    let lots = (packing.patterns().rev().take(reach).rev())
        .map(|pattern| rules.lot(pattern.stock, pattern.count, pattern.contents().collect()))
        .collect();

    let entries = lengths.rev().take(reach).sum::<usize>() as u64;
    let most = if order.contains(&Prefer::Patterns) { MAX_WORK_FOR_PATTERNS } else { MAX_WORK };
    let control =
        &control.clone().with_budget(budget.shortened(Pass::Sizes.time(TIDYING, entries, &budget)));
    let meter = Meter::new(control, (WORK * entries * entries).min(most), WORK_PER_ITERATION);
    let random = &mut Random::seed_from_u64(control.seed());
    let mut lots = passes::improve(lots, order, &mut BarMoves::new(rules), random, meter);
    // Bars that start with the same lengths follow each other, so the fence can stay.
    passes::put_in_order(&mut lots, |bar| {
        let lengths = bar.pieces().map(|pieces| (rules.size(pieces.item), pieces.count));
        Reverse(lengths.collect::<Vec<_>>())
    });

    let mut tidied = Packing1d::new();
    for pattern in packing.patterns().take(untouched) {
        tidied.push(pattern.stock, pattern.count, pattern.contents());
    }
    lots.iter().for_each(|lot| tidied.push(lot.bin.stock, lot.count, lot.bin.pieces()));
    packing.unplaced().iter().for_each(|&pieces| tidied.leave_out(pieces));
    *packing = tidied;
}
