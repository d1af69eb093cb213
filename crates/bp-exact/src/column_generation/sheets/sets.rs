//! Looks for sets of pieces that may share a sheet and are worth more than a ceiling.

use bp_core::internal::AnyInstance;
use bp_core::{Instance2d, Pieces, Resource};

use super::fitting::Fitting;
use crate::column_generation::meter::{Meter, Spent};

/// The most pieces in a set that is searched. A sheet that may hold more ends the attempt.
const MAX_DEPTH: usize = 40;
/// The search stops at this many sets.
const SETS: usize = 16;
/// Each first piece gets this many visits, and more only while nothing is found.
const FIRST_VISITS: u64 = 30;

/// Pieces that are taken together, up to `count` times.
#[derive(Clone)]
pub(super) struct Good {
    pub items: Vec<u8>,
    pub count: u64,
    /// The indices of the goods that may not join it.
    pub rivals: Vec<usize>,
}

/// A good that may join the chosen pieces.
#[derive(Clone, Copy)]
struct Candidate {
    good: usize,
    value: u64,
    area: u64,
    count: u64,
    /// Whether it is known to have room beside them.
    is_admitted: bool,
}

pub(super) struct Sets<'a> {
    pub instance: &'a Instance2d,
    pub stock: usize,
    pub goods: &'a [Good],
    pub fitting: &'a mut Fitting,
    pub meter: &'a mut Meter,
    pub ceiling: u64,
}

/// The items of the chosen pieces, and the sets that were found.
#[derive(Default)]
struct Progress {
    chosen: Vec<u8>,
    found: Vec<Vec<u8>>,
    /// The visits that each first piece gets, and that the present one has left.
    visits: u64,
    visits_left: u64,
    is_cut_short: bool,
}

impl Sets<'_> {
    /// A few such sets, where each item has one of `values`. If there is none, that is proved.
    pub(super) fn find(&mut self, values: &[u32]) -> Result<Vec<Vec<u8>>, Spent> {
        let fits = |good: &Good| {
            good.items.iter().all(|&item| self.instance.fits(item.into(), self.stock))
        };
        let candidate = |(index, good): (usize, &Good)| {
            let items = good.items.iter().map(|&item| usize::from(item));
            let value = items.clone().map(|item| u64::from(values[item])).sum();
            let area =
                items.map(|item| self.instance.items()[item].area()).fold(0, u64::saturating_add);
            Candidate { good: index, value, area, count: good.count, is_admitted: false }
        };
        let fitting = self.goods.iter().enumerate().filter(|(_, good)| fits(good));
        let mut candidates: Vec<Candidate> =
            fitting.map(candidate).filter(|it| it.value > 0).collect();
        let density = |a: &Candidate, b: &Candidate| u128::from(a.value) * u128::from(b.area);
        candidates
            .sort_unstable_by(|a, b| density(b, a).cmp(&density(a, b)).then(a.good.cmp(&b.good)));
        let mut progress = Progress { visits: FIRST_VISITS, ..Progress::default() };
        loop {
            self.extend(
                candidates.clone(),
                0,
                self.instance.stock()[self.stock].area(),
                &mut progress,
            )?;
            if !progress.found.is_empty() || !std::mem::take(&mut progress.is_cut_short) {
                return Ok(progress.found);
            }
            progress.visits = progress.visits.saturating_mul(6);
        }
    }

    /// The `candidates` come densest first.
    fn extend(
        &mut self,
        mut candidates: Vec<Candidate>,
        worth: u64,
        room: u64,
        progress: &mut Progress,
    ) -> Result<(), Spent> {
        let (depth, known) = (progress.chosen.len(), progress.found.len());
        if depth > MAX_DEPTH {
            return Err(Spent);
        }
        // One set for each first piece keeps the sets different.
        let enough = if depth == 0 { SETS } else { known + 1 };
        while progress.found.len() < enough
            && let Some(position) = self.next(&mut candidates, worth, room, &mut progress.chosen)?
        {
            progress.visits_left = if depth == 0 { progress.visits } else { progress.visits_left };
            let Some(left) = progress.visits_left.checked_sub(1) else {
                progress.is_cut_short = true;
                break;
            };
            progress.visits_left = left;
            let Candidate { good, value, area, .. } = candidates[position];
            let Good { items, rivals, .. } = &self.goods[good];
            candidates[position].count -= 1;
            let others = candidates.iter().filter(|other| {
                other.count > 0 && other.area <= room - area && !rivals.contains(&other.good)
            });
            let others = others.map(|&other| Candidate { is_admitted: false, ..other }).collect();
            progress.chosen.extend(items);
            self.extend(others, worth + value, room - area, progress)?;
            progress.chosen.truncate(depth);
            // What is no smaller and worth no more could only stand in for it.
            candidates.remove(position);
            if rivals.is_empty() {
                candidates.retain(|other| other.value > value || !self.is_within(good, other.good));
            }
            self.meter.charge(100 + 5 * candidates.len())?;
        }
        if worth > self.ceiling
            && progress.found.len() == known
            && self.fitting.confirms(&progress.chosen)
        {
            progress.found.push(progress.chosen.clone());
        }
        self.meter.charge(std::mem::take(&mut self.fitting.steps))
    }

    /// The largest of the candidates that would fill `room` best if pieces could be cut, unless even
    /// that stays within the ceiling. Only those are tested for room, and dropped if they have none.
    fn next(
        &mut self,
        candidates: &mut Vec<Candidate>,
        worth: u64,
        room: u64,
        chosen: &mut Vec<u8>,
    ) -> Result<Option<usize>, Spent> {
        loop {
            let (mut most, mut left, mut taken) = (worth, room, 0);
            for candidate in candidates.iter() {
                let area = candidate.area.saturating_mul(candidate.count);
                taken += 1;
                if area >= left {
                    most += (u128::from(candidate.value) * u128::from(left)
                        / u128::from(candidate.area)) as u64;
                    break;
                }
                (most, left) = (most + candidate.value * candidate.count, left - area);
            }
            if most <= self.ceiling {
                return Ok(None);
            }
            let untested = (0..taken).filter(|&position| !candidates[position].is_admitted);
            let Some(position) = untested.max_by_key(|&position| candidates[position].area) else {
                return Ok((0..taken).max_by_key(|&position| candidates[position].area));
            };
            if candidates[position].area <= room
                && self.admits(candidates[position].good, chosen)?
            {
                let good = candidates[position].good;
                candidates[position].is_admitted = true;
                candidates
                    .iter_mut()
                    .for_each(|other| other.is_admitted |= self.is_within(other.good, good));
            } else {
                let good = candidates.remove(position).good;
                candidates.retain(|other| !self.is_within(good, other.good));
            }
        }
    }

    /// Whether one good fits wherever the other does.
    fn is_within(&self, good: usize, other: usize) -> bool {
        match (&self.goods[good].items[..], &self.goods[other].items[..]) {
            (&[item], &[other]) => {
                self.instance.resources().is_empty() && self.fitting.is_within(item, other)
            }
            _ => false,
        }
    }

    fn admits(&mut self, good: usize, chosen: &mut Vec<u8>) -> Result<bool, Spent> {
        let depth = chosen.len();
        chosen.extend(&self.goods[good].items);
        let pieces = || chosen.iter().map(|&item| Pieces::new(item.into(), 1));
        let allows = |resource: &Resource| {
            resource.limits[self.stock].is_none_or(|most| resource.load(pieces()) <= most.into())
        };
        let admits = self.instance.max_items().is_none_or(|most| chosen.len() as u64 <= most)
            && self.instance.resources().iter().all(allows)
            && self.fitting.admits(chosen);
        chosen.truncate(depth);
        // One test can take a millisecond, so each is charged as it ends.
        self.meter.charge(20 + std::mem::take(&mut self.fitting.steps))?;
        Ok(admits)
    }
}
