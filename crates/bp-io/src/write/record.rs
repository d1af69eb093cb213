//! A plan in JSON or RON.

use std::io::{self, Write};

use bp_core::{Objective, Packing};
use bp_job::Edges;
use bp_job::internal::{Decimal, ScaledBin, ScaledCut, ScaledOffcut, ScaledPiece, ScaledPlan};

use super::emitter::Emitter;
use crate::FORMAT_VERSION;
use crate::options::Word;
use crate::read::tree::Syntax;

/// With more distinct bins than this, several threads write them.
const MANY_BINS: usize = 20_000;

/// Writes `plan` as one line.
pub(super) fn write_plan(
    plan: &ScaledPlan<'_>,
    syntax: Syntax,
    out: &mut impl Write,
) -> io::Result<()> {
    Emitter::line(out, syntax, plan.job, |line| line.plan(plan))
}

impl<W: Write> Emitter<'_, W> {
    fn plan(&mut self, plan: &ScaledPlan<'_>) -> io::Result<()> {
        let (job, solution) = (self.job, plan.solution);
        self.field("format", FORMAT_VERSION)?;
        self.text("name", &job.name)?;
        job.material_title.iter().try_for_each(|material| self.text("material", material))?;
        self.text("algorithm", plan.algorithm)?;
        self.text("status", plan.status().name())?;
        self.field("bin_count", plan.bin_count())?;
        self.field("lower_bound", solution.lower_bound)?;
        self.field("cost", job.cost_scale.decimal(plan.cost()))?;
        if let Some(bound) = solution.cost_bound.filter(|_| plan.level().is_none()) {
            self.field("cost_bound", job.cost_scale.decimal(bound))?;
        }
        if let Some((lightest, heaviest)) = plan.level() {
            self.length("min_load", lightest)?;
            self.length("max_load", heaviest)?;
        }
        plan.level_bound().into_iter().try_for_each(|bound| self.length("level_bound", bound))?;
        self.aims(plan)?;
        if job.is_2d() {
            let (scores, tick) = (solution.balance.unwrap_or_default(), job.scale.to_f64(1));
            self.field("signed_distance", scores.signed_distance * tick)?;
            self.field("centre_offset", scores.centre_offset * tick)?;
        }
        job.scale.unit.iter().try_for_each(|unit| self.text("unit", unit.symbol()))?;
        job.lengths().into_iter().try_for_each(|(name, ticks)| self.length(name, ticks))?;
        if let Some(sawing) = plan.sawing() {
            self.field("cut_count", sawing.cuts)?;
            self.length("cut_length", sawing.length)?;
        }
        if !job.names.tapes().is_empty() {
            self.list("banding", plan.tapes().into_iter(), |tape, (name, ticks)| {
                tape.text("name", name)?;
                tape.length("length", ticks)
            })?;
        }
        self.texts("warnings", job.warnings.iter())?;
        self.field("seconds", format_args!("{:.6}", plan.elapsed.as_secs_f64()))?;
        self.list("unplaced", solution.packing.unplaced().iter(), |entry, pieces| {
            entry.item(pieces.item)?;
            entry.field("count", pieces.count)?;
            entry.text("reason", &plan.unplaced_reason(pieces.item))
        })?;
        match &solution.packing {
            Packing::OneD(packing) if packing.patterns().len() > MANY_BINS => {
                let bins = (packing.patterns().len(), |first| plan.bins_from(first));
                self.long_list("bins", bins, |record, bin| record.bin(bin))
            }
            _ => self.list("bins", plan.bins(), Self::bin),
        }
    }

    fn aims(&mut self, plan: &ScaledPlan<'_>) -> io::Result<()> {
        let aims = [
            (Objective::Length, plan.length()),
            (Objective::Value, plan.value()),
            (Objective::Share, plan.share()),
        ];
        for (objective, reached) in aims {
            let ((name, scale), Some((value, bound))) = (self.job.aim(objective), reached) else {
                continue;
            };
            self.field(name, scale.decimal(value))?;
            self.field(&format!("{name}_bound"), scale.decimal(bound))?;
        }
        let units = self.job.gauges.iter().filter_map(|it| Some((&*it.name, it.scale.unit?)));
        match units.clone().next() {
            Some(_) => self.map("limit_units", units, |unit| format!("\"{unit}\"")),
            None => Ok(()),
        }
    }

    fn uses(&mut self, bin: ScaledBin<'_>) -> io::Result<()> {
        if !self.job.stock_label(bin.stock).is_empty() {
            self.text("label", self.job.stock_label(bin.stock))?;
        }
        let (all, number) = (Vec::from_iter(bin.uses()), |amount: Decimal| amount.to_string());
        let uses = all.iter().map(|&(gauge, used, _)| (&*gauge.name, gauge.scale.decimal(used)));
        self.map("uses", uses, number)?;
        let limits =
            all.iter().filter_map(|&(it, _, limit)| Some((&*it.name, it.scale.decimal(limit?))));
        self.map("limits", limits, number)
    }

    fn bin(&mut self, bin: ScaledBin<'_>) -> io::Result<()> {
        self.whole("count", bin.count)?;
        if self.job.has_capacity {
            self.extent("capacity", bin.extent)?;
        } else {
            self.field("capacity", if self.syntax == Syntax::Json { "null" } else { "None" })?;
        }
        if self.job.costs.len() > 1 {
            self.field("stock", bin.stock)?;
        }
        if !self.job.gauges.is_empty() {
            self.uses(bin)?;
        }
        self.list("items", bin.pieces(), Self::piece)?;
        if let Some(cutting) = bin.cutting {
            self.field("stages", cutting.stages)?;
            self.list("cuts", bin.cuts(), Self::cut)?;
        }
        self.list("offcuts", bin.offcuts().into_iter(), Self::offcut)
    }

    fn cut(&mut self, cut: ScaledCut) -> io::Result<()> {
        self.text("direction", cut.direction.word())?;
        self.length("x", cut.x)?;
        self.length("y", cut.y)?;
        self.extent("size", cut.extent)?;
        self.length("fence", cut.fence)
    }

    fn offcut(&mut self, offcut: ScaledOffcut) -> io::Result<()> {
        if self.job.is_2d() {
            self.length("x", offcut.x)?;
            self.length("y", offcut.y)?;
        } else {
            self.length("start", offcut.x)?;
        }
        self.extent("size", offcut.extent)
    }

    fn piece(&mut self, piece: ScaledPiece) -> io::Result<()> {
        self.item(piece.item)?;
        if self.job.is_2d() {
            self.length("x", piece.x)?;
            self.length("y", piece.y)?;
            self.extent("size", piece.extent)?;
            self.field("rotated", piece.rotated)?;
            let banding = self.job.banding(piece.item, piece.rotated);
            if banding == Edges::default() {
                return Ok(());
            }
            return self.nested("banding", |edges| {
                let mut tapes =
                    banding.named().into_iter().filter_map(|(edge, tape)| Some((edge, tape?)));
                tapes.try_for_each(|(edge, tape)| edges.text(edge, &tape.name))
            });
        }
        self.extent("size", piece.extent)?;
        self.whole("count", piece.count)
    }

    fn item(&mut self, item: usize) -> io::Result<()> {
        self.whole("item", self.job.names.position(item) as u64)?;
        self.text("label", self.job.label(item))
    }
}
