//! The patterns that a file has room for, with their cuts and offcuts.

use bp_core::internal::Cutting;
use bp_job::internal::{ScaledBin, ScaledJob, ScaledOffcut, ScaledPlan, counted};

use crate::gauges;
use crate::lettering::{legal, size};
use crate::quota::Quota;
use crate::roll::{self, Stretch};

/// A bar never takes more shapes than this, because its narrowest pieces are drawn as one.
const MAX_BAR_SHAPES: usize = 300;

/// Nobody reads a list of the cuts for more pieces than this.
const MAX_CUT_PIECES: usize = 2000;

/// One way to fill a bin, ready to be drawn.
pub(crate) struct Pattern<'a> {
    pub(crate) job: &'a ScaledJob,
    pub(crate) bin: ScaledBin<'a>,
    /// The number of its first bin in the plan, from 1.
    first: u64,
    /// Only where the job asks for guillotine cuts.
    pub(crate) cutting: Option<&'a Cutting>,
    pub(crate) offcuts: Vec<ScaledOffcut>,
    /// The parts in which a roll is drawn.
    pub(crate) stretches: Vec<Stretch>,
}

/// The first patterns of `plan`, as many as `quota` admits, and a notice about the others.
/// A drawing is `width` pixels wide.
pub(crate) fn drawable<'a>(
    plan: &ScaledPlan<'a>,
    quota: &mut Quota,
    width: f64,
) -> (Vec<Pattern<'a>>, Option<String>) {
    let (job, mut patterns, mut drawn) = (plan.job, Vec::new(), 0);
    let most_shapes = if job.is_2d() { usize::MAX } else { MAX_BAR_SHAPES };
    for bin in plan.bins() {
        let shapes = bin.blocks().take(most_shapes).count() + gauges::shapes(job, &bin);
        if !quota.admit_pattern(if job.is_roll() { 0 } else { shapes }) {
            break;
        }
        let mut pattern = Pattern::new(job, bin, drawn + 1);
        if job.is_roll() {
            pattern.stretches = roll::stretches(&pattern, width, quota);
        }
        patterns.push(pattern);
        drawn += bin.count;
    }
    let notice = (drawn < plan.bin_count()).then(|| {
        let others = counted(plan.bin_count() - drawn, job.bin_noun());
        format!("Too large to show in full: {others} not drawn. The CSV and JSON outputs hold the whole plan.")
    });
    (patterns, notice)
}

impl<'a> Pattern<'a> {
    fn new(job: &'a ScaledJob, bin: ScaledBin<'a>, first: u64) -> Self {
        let cutting = bin.cutting.filter(|_| bin.pieces().count() <= MAX_CUT_PIECES);
        Self { job, bin, first, cutting, offcuts: bin.offcuts(), stretches: Vec::new() }
    }

    /// Whether it is to be cut with guillotine cuts, but has too many pieces to list them.
    pub(crate) fn lacks_cuts(&self) -> bool {
        self.cutting.is_none() && self.job.is_guillotine()
    }

    /// `3` or `3–7`.
    pub(crate) fn numbers(&self) -> String {
        match self.bin.count {
            1 => self.first.to_string(),
            count => format!("{}–{}", self.first, self.first + count - 1),
        }
    }

    /// `Sheet 3` or `Bins 3–7`.
    pub(crate) fn title(&self) -> String {
        let noun = self.job.bin_title();
        format!("{noun}{} {}", if self.bin.count > 1 { "s" } else { "" }, self.numbers())
    }

    /// Its stock and how full it is.
    pub(crate) fn facts(&self) -> String {
        legal(&self.bin.facts(|extent| size(self.job, extent)).join(" · "))
    }

    /// Says where the drawing of a roll ends, if that is short of the roll's end.
    pub(crate) fn undrawn_rest(&self) -> Option<String> {
        let drawn = self.stretches.last().map_or(0, Stretch::end);
        (self.job.is_roll() && Some(drawn) < self.bin.extent.1).then(|| {
            let drawn = size(self.job, (drawn, None));
            format!("Too long to show in full: the drawing ends at {drawn}. The DXF, CSV and JSON outputs hold the whole roll.")
        })
    }
}
