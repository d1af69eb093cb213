//! The neighbourhood: one piece of the target bin is repacked together with k other bins.

use bp_2d::{Layout, Piece};

use super::Search;

/// Pieces to handle between two looks at the clock.
const CLOCK_INTERVAL: usize = 2000;

pub(super) struct Bin {
    pub(super) layout: Layout,
    area: u64,
    pub(super) filling: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// A move saved a bin.
    Emptied,
    /// A move kept the number of bins.
    Moved,
    /// Every move is impossible or tabu.
    Stuck,
    /// The budget ran out.
    Spent,
}

/// A move that puts the piece and k bins into k + 1, the weakest of which joins the target.
struct Detour {
    penalty: f64,
    replaced: Vec<usize>,
    bins: Vec<Bin>,
}

impl Search<'_> {
    /// The procedure SEARCH of the paper.
    pub(super) fn explore(&mut self, target: usize, k: usize) -> Outcome {
        let pieces: Vec<Piece> = self.bins[target].layout.pieces().map(|entry| entry.1).collect();
        let mut detour: Option<Detour> = None;
        let mut unclocked = CLOCK_INTERVAL;
        let mut others = vec![0; k];
        // Counted as one, so that a search without a single neighbour still ends.
        if self.is_spent(&mut unclocked) {
            return Outcome::Spent;
        }
        for (position, &piece) in pieces.iter().enumerate() {
            let mut tuples = Tuples::new(k, self.bins.len() - 1);
            while let Some(tuple) = tuples.next() {
                if self.is_spent(&mut unclocked) {
                    return Outcome::Spent;
                }
                for (other, &index) in others.iter_mut().zip(tuple) {
                    *other = index + usize::from(index >= target);
                }
                if !self.repack_with(piece, &others) {
                    continue;
                }
                unclocked += self.subset.len();
                let count = self.repacked.bin_count();
                if count <= k {
                    let emptied = count < k || pieces.len() == 1;
                    if emptied || self.admits(&others) {
                        self.absorb(target, position, &others);
                        return if emptied { Outcome::Emptied } else { Outcome::Moved };
                    }
                } else if count == k + 1 && k > 1 {
                    let limit = detour.as_ref().map_or(f64::INFINITY, |best| best.penalty);
                    detour = self.detour(target, (position, piece), &others, limit).or(detour);
                }
            }
        }
        let Some(Detour { penalty, replaced, bins }) = detour else { return Outcome::Stuck };
        self.forbid(k, penalty);
        self.take_bins(replaced);
        self.bins.extend(bins);
        Outcome::Moved
    }

    /// Counts one repacking.
    fn is_spent(&mut self, unclocked: &mut usize) -> bool {
        self.repackings += 1;
        *unclocked += 1;
        self.repackings > self.tabu.params.repackings
            || (*unclocked >= CLOCK_INTERVAL && {
                *unclocked = 0;
                self.tabu.budget.is_interrupted()
            })
    }

    /// Runs the inner heuristic on `subset`.
    pub(super) fn repack(&mut self) {
        let inner = self.tabu.params.inner;
        inner.sort(&mut self.subset);
        self.repacked.clear();
        self.placer.place(inner, &self.subset, &mut self.repacked);
    }

    /// Repacks a piece with the other bins, unless the area alone rules out every move.
    fn repack_with(&mut self, piece: Piece, others: &[usize]) -> bool {
        if let [other] = *others
            && self.bins[other].area + piece.area() > self.tabu.sheet_area
        {
            return false;
        }
        self.subset.clear();
        self.subset.push(piece);
        for &other in others {
            self.subset.extend(self.bins[other].layout.pieces().map(|entry| entry.1));
        }
        self.repack();
        true
    }

    /// Whether the repacking into as many bins as `others` is not tabu. If so, it becomes tabu.
    fn admits(&mut self, others: &[usize]) -> bool {
        let (_, penalty) = self.measure();
        let admitted = !self.lists[others.len()].contains(&penalty);
        if admitted {
            self.forbid(others.len(), penalty);
        }
        admitted
    }

    fn forbid(&mut self, k: usize, penalty: f64) {
        self.lists[k].push_front(penalty);
        self.lists[k].truncate(self.tabu.params.tenure);
    }

    /// Replaces the other bins by the repacking, and takes the piece out of the target.
    fn absorb(&mut self, target: usize, position: usize, others: &[usize]) {
        let rest = self.bins[target].layout.sheet(0, |kept| kept != position);
        let mut bins = self.bins_of(&self.repacked, None);
        if rest.pieces().len() > 0 {
            bins.push(self.bin(rest));
        }
        self.take_bins([others, &[target]].concat());
        self.bins.extend(bins);
    }

    /// The move through the present repacking into k + 1 bins, if there is one that is not tabu
    /// and whose penalty is below `limit`.
    fn detour(
        &mut self,
        target: usize,
        (position, piece): (usize, Piece),
        others: &[usize],
        limit: f64,
    ) -> Option<Detour> {
        let (weak, _) = self.measure();
        let old = &self.bins[target];
        self.loads[weak].0 += old.area - piece.area();
        self.loads[weak].1 += old.layout.pieces().len() - 1;
        if self.loads[weak].0 > self.tabu.sheet_area {
            return None;
        }
        let fillings = || self.loads.iter().map(|&load| self.filling(load));
        let penalty = fillings().fold(f64::INFINITY, f64::min);
        let replaced = || others.iter().copied().chain([target]);
        let changes_nothing =
            || fillings().all(|new| replaced().any(|old| self.bins[old].filling == new));
        if penalty >= limit || self.lists[others.len()].contains(&penalty) || changes_nothing() {
            return None;
        }

        self.subset.clear();
        let rest = old.layout.pieces().enumerate().filter(|&(kept, _)| kept != position);
        self.subset.extend(rest.map(|(_, (_, piece))| piece));
        self.subset
            .extend(self.repacked.pieces().filter(|entry| entry.0 == weak).map(|entry| entry.1));
        std::mem::swap(&mut self.repacked, &mut self.previous);
        self.repack();
        (self.repacked.bin_count() == 1).then(|| {
            let mut bins = self.bins_of(&self.previous, Some(weak));
            bins.push(self.bin(self.repacked.clone()));
            Detour { penalty, replaced: replaced().collect(), bins }
        })
    }

    /// Fills `loads`, and returns the weakest of the repacked bins with its filling.
    fn measure(&mut self) -> (usize, f64) {
        self.loads.clear();
        self.loads.resize(self.repacked.bin_count(), (0, 0));
        for (bin, piece) in self.repacked.pieces() {
            self.loads[bin].0 += piece.area();
            self.loads[bin].1 += 1;
        }
        let weak = weakest(self.loads.iter().map(|&load| self.filling(load)));
        (weak, self.filling(self.loads[weak]))
    }

    /// The filling function φ: least for a bin with little area in many pieces.
    fn filling(&self, (area, pieces): (u64, usize)) -> f64 {
        self.tabu.params.alpha * area as f64 / self.tabu.sheet_area as f64
            - pieces as f64 / self.piece_count as f64
    }

    fn bin(&self, layout: Layout) -> Bin {
        let area = layout.pieces().map(|(_, piece)| piece.area()).sum();
        let filling = self.filling((area, layout.pieces().len()));
        Bin { layout, area, filling }
    }

    fn bins_of(&self, layout: &Layout, except: Option<usize>) -> Vec<Bin> {
        let wanted = (0..layout.bin_count()).filter(|&bin| Some(bin) != except);
        wanted.map(|bin| self.bin(layout.sheet(bin, |_| true))).collect()
    }

    pub(super) fn open_bin(&mut self, piece: Piece) {
        let mut layout = Layout::default();
        self.placer.place(self.tabu.params.inner, &[piece], &mut layout);
        self.bins.push(self.bin(layout));
    }

    pub(super) fn take_bins(&mut self, mut indices: Vec<usize>) -> Vec<Bin> {
        indices.sort_unstable();
        indices.into_iter().rev().map(|index| self.bins.swap_remove(index)).collect()
    }
}

/// The position of the first least filling.
pub(super) fn weakest(fillings: impl Iterator<Item = f64>) -> usize {
    fillings.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(position, _)| position)
}

/// The ways to choose k of n indices, in lexicographic order.
struct Tuples {
    chosen: Vec<usize>,
    n: usize,
    started: bool,
}

impl Tuples {
    fn new(k: usize, n: usize) -> Self {
        Self { chosen: (0..k).collect(), n, started: false }
    }

    fn next(&mut self) -> Option<&[usize]> {
        let spare = self.n.checked_sub(self.chosen.len())?;
        if std::mem::replace(&mut self.started, true) {
            let place =
                (0..self.chosen.len()).rfind(|&place| self.chosen[place] < spare + place)?;
            let first = self.chosen[place] + 1;
            self.chosen[place..].iter_mut().zip(first..).for_each(|(index, next)| *index = next);
        }
        Some(&self.chosen)
    }
}
