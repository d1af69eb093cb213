//! The sheets of a search with their holes, and a way to undo the changes of one step.

use std::sync::Arc;

use crate::random::Random;
use crate::sheets::arrangement::{Arrangement, Sheet};
use crate::sheets::layout::{Frame, Hole, Layout, MAX_PIECES};
use crate::sheets::limits::Limits;
use crate::sheets::problem::{Item, SheetProblem, Size, Stock, area, fits};

/// A place wastes the rest of its hole, and this share of the room left on its sheet.
const SHEET_ROOM: f32 = 0.2;
/// The factor on the waste where a piece spans its hole, and the most that chance adds to it.
const SPANNING: f32 = 0.5;
const WASTE_NOISE: f32 = 0.45;

/// Where a piece could go, and which way it lies.
#[derive(Clone, Copy)]
pub(in crate::sheets) struct Place {
    index: usize,
    hole: Hole,
    size: Size,
    waste: f32,
}

#[derive(Default)]
pub(in crate::sheets) struct Bin<L> {
    layout: L,
    pub holes: Vec<Hole>,
    pub load: Load,
    /// What its limits still allow.
    spare: Vec<u64>,
}

#[derive(Default, Clone, Copy)]
pub(in crate::sheets) struct Load {
    stock: usize,
    pub room: Size,
    /// The bulk of its pieces, and the most that it could be.
    pub used: u64,
    bulk: u64,
    pub pieces: u32,
}

impl<L: Layout> Bin<L> {
    pub(in crate::sheets) fn extent(&self) -> Size {
        self.layout.extent()
    }
}

impl Load {
    pub(in crate::sheets) fn free(&self) -> u64 {
        self.bulk.saturating_sub(self.used)
    }

    /// Its kind of sheet. A bin without one has no room, and waits for reuse.
    pub(in crate::sheets) fn stock(&self) -> Option<usize> {
        (self.room != [0; 2]).then_some(self.stock)
    }
}

/// The greatest sides and area among a bin's holes, to pass over most bins at a glance.
#[derive(Default, Clone, Copy, PartialEq)]
pub(in crate::sheets) struct Reach {
    size: Size,
    area: u64,
}

impl Reach {
    fn of(holes: &[Hole]) -> Self {
        holes.iter().fold(Self::default(), |reach, hole| Self {
            size: [reach.size[0].max(hole.size[0]), reach.size[1].max(hole.size[1])],
            area: reach.area.max(area(hole.size)),
        })
    }

    pub(in crate::sheets) fn may_take(self, item: &Item) -> bool {
        let turned = item.turns & fits([item.size[1], item.size[0]], self.size);
        (self.area >= item.area()) & (fits(item.size, self.size) | turned)
    }
}

pub(in crate::sheets) struct Bins<L: Layout> {
    pub all: Vec<Bin<L>>,
    pub reach: Vec<Reach>,
    /// The bins that this step has changed.
    pub touched: Vec<usize>,
    /// The touched bins as they were, then spare ones whose memory is used again.
    saved: Vec<(Bin<L>, Reach)>,
    least: Size,
    stages: u32,
    first_axis: Option<usize>,
    max_pieces: u32,
    limits: Arc<Limits>,
    scratch: L::Scratch,
    pub work: u64,
}

impl<L: Layout> Bins<L> {
    /// `None` if the layout cannot express one of the sheets, which must be listed singly.
    pub(in crate::sheets) fn new(
        problem: &SheetProblem,
        arrangement: &Arrangement,
    ) -> Option<Self> {
        let bin = |sheet: &Sheet| {
            let (stock, pieces) = (sheet.stock, sheet.pieces.len() as u32);
            let Stock { size: room, bulk, .. } = problem.stock[stock];
            // The room may be narrower than its kind of sheet.
            let bulk = if problem.limits.is_empty() { area(room) } else { bulk };
            let load = Load { stock, room, used: sheet.bulk(problem), bulk, pieces };
            let spare = problem.spare_beside(stock, sheet.pieces.iter().map(|piece| piece.item))?;
            Some(Bin {
                layout: L::of(&sheet.pieces, problem.first_axis)?,
                holes: Vec::new(),
                load,
                spare,
            })
        };
        let mut bins = Self {
            all: arrangement.sheets.iter().map(bin).collect::<Option<_>>()?,
            reach: vec![Reach::default(); arrangement.sheets.len()],
            touched: Vec::new(),
            saved: Vec::new(),
            least: problem.least_size(),
            stages: problem.stages,
            first_axis: problem.first_axis,
            max_pieces: problem.max_items.min(MAX_PIECES as u64) as u32,
            limits: Arc::clone(&problem.limits),
            scratch: L::Scratch::default(),
            work: 0,
        };
        (0..bins.all.len()).for_each(|bin| bins.find_holes(bin));
        Some(bins)
    }

    pub(in crate::sheets) fn arrangement(&self) -> Arrangement {
        let in_use = self.all.iter().filter(|bin| bin.load.pieces > 0);
        let sheet =
            |bin: &Bin<L>| Sheet { stock: bin.load.stock, count: 1, pieces: bin.layout.pieces() };
        Arrangement { sheets: in_use.map(sheet).collect() }
    }

    /// Whether the loads and holes that were kept up step by step are those of the layouts.
    pub(in crate::sheets) fn is_consistent(&self) -> bool {
        let mut scratch = L::Scratch::default();
        self.all.iter().zip(&self.reach).all(|(Bin { layout, holes, load, spare }, reach)| {
            let (sheet, mut fresh) =
                (Sheet { stock: 0, count: 1, pieces: layout.pieces() }, Vec::new());
            if load.pieces < self.max_pieces && load.stock().is_some() {
                layout.find_holes(&self.frame(load.room), &mut scratch, &mut fresh);
            }
            (sheet.used_area() == load.used || !spare.is_empty())
                && sheet.pieces.len() as u32 == load.pieces
                && fits(sheet.extent(), load.room)
                && (holes, *reach) == (&fresh, Reach::of(&fresh))
        })
    }

    fn frame(&self, room: Size) -> Frame {
        Frame { room, least: self.least, stages: self.stages, first_axis: self.first_axis }
    }

    pub(in crate::sheets) fn find_holes(&mut self, index: usize) {
        let frame = self.frame(self.all[index].load.room);
        let bin = &mut self.all[index];
        bin.holes.clear();
        if bin.load.pieces < self.max_pieces && bin.load.stock().is_some() {
            self.work += bin.layout.find_holes(&frame, &mut self.scratch, &mut bin.holes);
        }
        self.reach[index] = Reach::of(&bin.holes);
    }

    fn touch(&mut self, index: usize) {
        if self.touched.contains(&index) {
            return;
        }
        if self.saved.len() == self.touched.len() {
            self.saved.push(Default::default());
        }
        let ((copy, reach), bin) = (&mut self.saved[self.touched.len()], &self.all[index]);
        copy.layout.copy_from(&bin.layout);
        copy.holes.clone_from(&bin.holes);
        if !bin.spare.is_empty() {
            copy.spare.clone_from(&bin.spare);
        }
        (copy.load, *reach) = (bin.load, self.reach[index]);
        self.touched.push(index);
    }

    /// The snuggest place for a piece, among the holes of one bin and `best`, give or take chance.
    #[inline(always)]
    pub(in crate::sheets) fn snuggest(
        &mut self,
        index: usize,
        item: &Item,
        mut best: Option<Place>,
        random: &mut Random,
    ) -> Option<Place> {
        let bin = &self.all[index];
        if !self.limits.admit(&bin.spare, item.id) {
            self.work += 1;
            return best;
        }
        self.work += 2 + bin.holes.len() as u64;
        let free = bin.load.free().saturating_sub(item.bulk) as i64 as f32;
        for size in item.sizes() {
            let [width, height] = size.map(|side| side as f32);
            for &hole in bin.holes.iter().filter(|hole| fits(size, hole.size)) {
                let [beside, above] = [0, 1].map(|axis| (hole.size[axis] - size[axis]) as f32);
                // The narrower strip beside the piece is the least likely to be used: it counts twice.
                let (side, top) = (beside * height, above * width);
                let waste = beside * above + side + top + side.min(top) + SHEET_ROOM * free;
                let waste = waste * if beside * above == 0.0 { SPANNING } else { 1.0 };
                let waste = waste * (1.0 + WASTE_NOISE * random.unit());
                if best.is_none_or(|best| waste < best.waste) {
                    best = Some(Place { index, hole, size, waste });
                }
            }
        }
        best
    }

    pub(in crate::sheets) fn insert(
        &mut self,
        Place { index, hole, size, .. }: Place,
        item: u32,
        shape: &Item,
    ) {
        self.touch(index);
        let bin = &mut self.all[index];
        bin.layout.insert(hole, item, size);
        bin.load.used += shape.bulk;
        self.limits.take(&mut bin.spare, shape.id, 1);
        bin.load.pieces += 1;
        self.find_holes(index);
    }

    /// Takes about `count` random pieces out of a bin, and names each to `removed`.
    pub(in crate::sheets) fn remove(
        &mut self,
        index: usize,
        count: u32,
        (items, random): (&[Item], &mut Random),
        mut removed: impl FnMut(u32),
    ) {
        self.touch(index);
        let Bin { layout, load, spare, .. } = &mut self.all[index];
        let kept = load.pieces.saturating_sub(count);
        while load.pieces > kept {
            let mut unload = |item: u32| {
                load.used -= items[item as usize].bulk;
                self.limits.take(spare, items[item as usize].id, -1);
                load.pieces -= 1;
                removed(item);
            };
            if kept == 0 {
                layout.clear(&mut unload)
            } else {
                layout.remove_some(random, &mut unload)
            }
        }
        self.find_holes(index);
    }

    /// Gives a bin another kind of sheet, with its size, or none. There must be no limits.
    pub(in crate::sheets) fn restock(&mut self, index: usize, kind: Option<(usize, Size)>) {
        self.touch(index);
        let (load, (stock, room)) = (&mut self.all[index].load, kind.unwrap_or_default());
        *load = Load { stock, room, bulk: area(room), ..*load };
        self.find_holes(index);
    }

    /// A bin without a sheet.
    pub(in crate::sheets) fn vacancy(&mut self) -> usize {
        self.all.iter().rposition(|bin| bin.load.stock().is_none()).unwrap_or_else(|| {
            self.all.push(Bin::default());
            self.reach.push(Reach::default());
            self.all.len() - 1
        })
    }

    /// The load of each touched bin, before the step and now.
    pub(in crate::sheets) fn changes(&self) -> impl Iterator<Item = [&Load; 2]> {
        let pairs = self.saved.iter().zip(&self.touched);
        pairs.map(|((before, _), &index)| [&before.load, &self.all[index].load])
    }

    pub(in crate::sheets) fn commit(&mut self) {
        self.touched.clear();
    }

    pub(in crate::sheets) fn undo(&mut self) {
        for ((before, reach), index) in self.saved.iter_mut().zip(self.touched.drain(..)) {
            std::mem::swap(&mut self.all[index], before);
            self.reach[index] = *reach;
        }
    }
}
