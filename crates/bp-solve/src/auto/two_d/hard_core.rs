//! Whether one sheet fewer is enough mostly depends on the largest pieces. The fewest of them that a
//! short search cannot pack are far easier to decide than the whole job.

use bp_core::internal::{Bounds, SubInstance, in_threads};
use bp_core::{Budget, Control, Instance2d, Item2d, Packing2d, Pieces, SolveError, StopFlag};
use bp_exact::internal::{Shares, SheetTree};
use bp_meta::internal::SheetSearch;

use super::portfolio::EXACT_ITERATION;
use super::under_cutting_rules_of;

/// The most iterations of one short search, and its most share of the budget.
const SEARCH_ITERATIONS: u64 = 60_000;
const SEARCH_SHARE: f64 = 0.04;
/// With more pieces on a sheet than this, there are too many sets to price.
const MAX_PER_SHEET: u64 = 6;
/// Each line of proof takes so many pieces more. That makes its tree smaller, and each node dearer.
const MARGINS: [usize; 2] = [2, 7];
/// The pieces that are added when a core turns out to fit.
const GROWTH: usize = 3;
/// A line's iterations, as a part of all. The others are the short searches'.
const LINE_PART: u64 = 4;

pub(super) enum Verdict {
    TooFew,
    Packed(Packing2d),
}

struct Job<'a> {
    instance: &'a Instance2d,
    sheets: u64,
    control: &'a Control,
    /// The item of each of the largest pieces, largest first.
    pieces: Vec<usize>,
}

/// Decides, if it can, whether `sheets` of the one kind of stock hold all the pieces.
pub(super) fn decide(
    instance: &Instance2d,
    sheets: u64,
    control: &Control,
) -> Result<Option<Verdict>, SolveError> {
    let most = MAX_PER_SHEET.saturating_mul(sheets).min(SheetTree::MAX_PIECES as u64);
    let mut items: Vec<usize> = (0..instance.items().len()).collect();
    items.sort_unstable_by_key(|&item| (!instance.items()[item].area(), item));
    let singly =
        items.into_iter().flat_map(|item| (0..instance.items()[item].count).map(move |_| item));
    let job = Job { instance, sheets, control, pieces: singly.take(most as usize).collect() };
    let Some((unpacked, start)) = job.bisect()? else { return Ok(None) };
    let (decided, iterations) = (StopFlag::new(), control.budget().iterations());
    let mut budget =
        control.budget().capped(iterations.unwrap_or(u64::MAX) / EXACT_ITERATION / LINE_PART);
    // Without a deadline, the result must not depend on which line ends first.
    if budget.time_left().is_some() {
        budget = budget.with_stop_flag(decided.clone());
    }
    let verdicts = in_threads(control.threads(), MARGINS, |margin| {
        let verdict = job.grow(unpacked + margin, &start, &budget);
        verdict.inspect(|verdict| verdict.iter().for_each(|_| decided.raise()))
    });
    verdicts.into_iter().find_map(Result::transpose).transpose()
}

impl Job<'_> {
    /// The `count` largest pieces, each an item of its own.
    fn largest(&self, count: usize) -> Result<Instance2d, SolveError> {
        let piece = |&item: &usize| {
            let item = self.instance.items()[item];
            Item2d::new(item.width, item.height, 1).with_rotation(item.rotatable)
        };
        under_cutting_rules_of(self.instance, self.pieces[..count].iter().map(piece).collect())
    }

    /// A short search for `sheets`, from `start` or else from the first packings.
    fn search(
        &self,
        instance: &Instance2d,
        sheets: u64,
        start: Option<&Packing2d>,
    ) -> Result<Packing2d, SolveError> {
        let budget = self.control.budget().share(SEARCH_SHARE).capped(SEARCH_ITERATIONS);
        let quiet = self.control.clone().with_budget(budget).with_listener(|_| ());
        let mut search = match start {
            Some(start) => SheetSearch::starting_from(instance, &quiet, start)?,
            None => SheetSearch::new(instance, &quiet)?,
        };
        search.improve(Bounds::from_bins(instance, sheets), quiet.budget());
        Ok(search.packing())
    }

    /// About the fewest pieces that a short search cannot pack, if there are such, and a packing of fewer.
    fn bisect(&self) -> Result<Option<(usize, Packing2d)>, SolveError> {
        let pack = |count: usize| -> Result<_, SolveError> {
            let packing = self.search(&self.largest(count)?, self.sheets, None)?;
            Ok((packing.bin_count() <= self.sheets && packing.unplaced().is_empty())
                .then_some(packing))
        };
        let (mut packed, mut unpacked, mut start) = (0, self.pieces.len(), Packing2d::new());
        if unpacked == 0
            || (self.instance.piece_count() > unpacked as u64 && pack(unpacked)?.is_some())
        {
            return Ok(None);
        }
        while unpacked > packed + 2 {
            // A search that fails takes all its iterations, so most tries should succeed.
            let count = packed + (unpacked - packed) * 2 / 5;
            match pack(count)? {
                Some(packing) => (packed, start) = (count, packing),
                None => unpacked = count,
            }
        }
        Ok(Some((unpacked, start)))
    }

    /// Decides ever larger cores, from `count` pieces on.
    fn grow(
        &self,
        mut count: usize,
        start: &Packing2d,
        budget: &Budget,
    ) -> Result<Option<Verdict>, SolveError> {
        let all = self.largest(self.pieces.len())?;
        let mut tree = SheetTree::new(&all, self.sheets, start, budget)?;
        loop {
            match tree.share_out(count) {
                Some(Shares::Impossible) => return Ok(Some(Verdict::TooFew)),
                Some(Shares::Likely(sets)) => {
                    let packing = self.complete(&sets)?.filter(|it| it.bin_count() <= self.sheets);
                    if packing.is_some() || count >= self.pieces.len() {
                        return Ok(packing.map(Verdict::Packed));
                    }
                }
                None => return Ok(None),
            }
            count += GROWTH;
        }
    }

    /// A packing of the whole job that starts from a sheet for each of these sets of pieces.
    fn complete(&self, sets: &[Vec<usize>]) -> Result<Option<Packing2d>, SolveError> {
        let mut packing = Packing2d::new();
        let mut rest: Vec<u64> = self.instance.items().iter().map(|item| item.count).collect();
        let mut add = |pieces: Vec<Pieces>| -> Result<(), SolveError> {
            let part = SubInstance::new(self.instance, pieces)?;
            part.lift(&self.search(part.instance(), 1, None)?, &mut packing);
            Ok(())
        };
        for set in sets {
            set.iter().for_each(|&piece| rest[self.pieces[piece]] -= 1);
            add(Pieces::tally(set.iter().map(|&piece| self.pieces[piece])))?;
        }
        let rest = rest.into_iter().enumerate().filter(|&(_, count)| count > 0);
        add(rest.map(|(item, count)| Pieces::new(item, count)).collect())?;
        // Limited stock may not allow so many sheets.
        if !packing.unplaced().is_empty() || bp_core::check_2d(self.instance, &packing).is_err() {
            return Ok(None);
        }
        self.search(self.instance, self.sheets, Some(&packing)).map(Some)
    }
}
