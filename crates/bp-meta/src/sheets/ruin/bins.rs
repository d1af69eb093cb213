//! The sheets of a search with their holes, and a way to undo the changes of one step.

use crate::sheets::dice::Dice;
use crate::sheets::job::{Job, Kind, Size, area, fits};
use crate::sheets::layout::{Frame, Hole, Layout, MAX_PIECES};
use crate::sheets::plan::{Plan, Sheet};

#[derive(Default)]
pub(super) struct Bin<L> {
    layout: L,
    pub holes: Vec<Hole>,
    pub load: Load,
}

#[derive(Default, Clone, Copy)]
pub(super) struct Load {
    stock: usize,
    pub room: Size,
    pub used: u64,
    pub pieces: u32,
}

/// The greatest sides and area among a bin's holes, to pass over most bins at a glance.
#[derive(Default, Clone, Copy)]
pub(super) struct Reach {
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

    pub(super) fn may_take(self, kind: &Kind) -> bool {
        let turned = kind.turns & fits([kind.size[1], kind.size[0]], self.size);
        (self.area >= kind.area()) & (fits(kind.size, self.size) | turned)
    }
}

pub(super) struct Bins<L: Layout> {
    pub all: Vec<Bin<L>>,
    pub reach: Vec<Reach>,
    /// The bins that this step has changed.
    pub touched: Vec<usize>,
    /// The touched bins as they were, then spare ones whose memory is used again.
    saved: Vec<(Bin<L>, Reach)>,
    least: Size,
    stages: u32,
    max_pieces: u32,
    scratch: L::Scratch,
    pub work: u64,
}

impl<L: Layout> Bins<L> {
    /// `None` if the layout cannot express one of the sheets, which must be listed singly.
    pub(super) fn new(job: &Job, plan: &Plan) -> Option<Self> {
        let bin = |sheet: &Sheet| {
            let (stock, pieces) = (sheet.stock, sheet.pieces.len() as u32);
            let load = Load { stock, room: job.stock[stock].size, used: sheet.used_area(), pieces };
            Some(Bin { layout: L::of(&sheet.pieces)?, holes: Vec::new(), load })
        };
        let mut bins = Self {
            all: plan.sheets.iter().map(bin).collect::<Option<_>>()?,
            reach: vec![Reach::default(); plan.sheets.len()],
            touched: Vec::new(),
            saved: Vec::new(),
            least: job.least_size(),
            stages: job.stages,
            max_pieces: job.max_items.min(MAX_PIECES as u64) as u32,
            scratch: L::Scratch::default(),
            work: 0,
        };
        (0..bins.all.len()).for_each(|bin| bins.find_holes(bin));
        Some(bins)
    }

    pub(super) fn plan(&self) -> Plan {
        let in_use = self.all.iter().filter(|bin| bin.load.pieces > 0);
        let sheet =
            |bin: &Bin<L>| Sheet { stock: bin.load.stock, count: 1, pieces: bin.layout.pieces() };
        Plan { sheets: in_use.map(sheet).collect() }
    }

    pub(super) fn find_holes(&mut self, index: usize) {
        let bin = &mut self.all[index];
        bin.holes.clear();
        if bin.load.pieces < self.max_pieces {
            let frame = Frame { room: bin.load.room, least: self.least, stages: self.stages };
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
        (copy.load, *reach) = (bin.load, self.reach[index]);
        self.touched.push(index);
    }

    pub(super) fn insert(&mut self, index: usize, hole: Hole, kind: u32, size: Size) {
        self.touch(index);
        let bin = &mut self.all[index];
        bin.layout.insert(hole, kind, size);
        bin.load.used += area(size);
        bin.load.pieces += 1;
        self.find_holes(index);
    }

    /// Takes about `count` random pieces out of a bin, and names each to `removed`.
    pub(super) fn remove(
        &mut self,
        index: usize,
        count: u32,
        (kinds, dice): (&[Kind], &mut Dice),
        mut removed: impl FnMut(u32),
    ) {
        self.touch(index);
        let Bin { layout, load, .. } = &mut self.all[index];
        let kept = load.pieces.saturating_sub(count);
        while load.pieces > kept {
            let mut unload = |kind: u32| {
                load.used -= kinds[kind as usize].area();
                load.pieces -= 1;
                removed(kind);
            };
            if kept == 0 {
                layout.clear(&mut unload)
            } else {
                layout.remove_some(dice, &mut unload)
            }
        }
        self.find_holes(index);
    }

    /// The area used on each touched bin, before the step and now.
    pub(super) fn changes(&self) -> impl Iterator<Item = (u64, u64)> {
        let pairs = self.saved.iter().zip(&self.touched);
        pairs.map(|((before, _), &index)| (before.load.used, self.all[index].load.used))
    }

    pub(super) fn commit(&mut self) {
        self.touched.clear();
    }

    pub(super) fn undo(&mut self) {
        for ((before, reach), index) in self.saved.iter_mut().zip(self.touched.drain(..)) {
            std::mem::swap(&mut self.all[index], before);
            self.reach[index] = *reach;
        }
    }
}
