//! The plan for a person at a terminal.

use std::io::{self, Write};

use bp_core::Objective;
use bp_job::internal::{Purchase, ScaledBin, ScaledJob, ScaledPiece, ScaledPlan, counted};

use crate::{Status, printable};

/// A longer label pushes its own line out, but not the others.
const MAX_PADDING: usize = 48;

fn write_plan(plan: &ScaledPlan<'_>, out: &mut impl Write) -> io::Result<()> {
    let job = plan.job;
    writeln!(out, "{}: {}", printable(&job.name), plan.headline())?;
    job.warnings
        .iter()
        .try_for_each(|warning| writeln!(out, "  warning: {}", printable(warning)))?;
    write_facts(plan, out)?;
    if plan.unplaced_lines().len() > 0 {
        writeln!(out, "\n{}", if job.values().is_some() { "Left out" } else { "Not placed" })?;
    }
    plan.unplaced_lines().try_for_each(|line| writeln!(out, "  {line}"))?;
    let mut first = 1;
    for bin in plan.bins() {
        write_bin(job, &bin, first, out)?;
        first += bin.count;
    }
    Ok(())
}

/// The sums over the plans of one report.
#[derive(Debug, Default)]
pub(super) struct Total {
    plans: u64,
    bins: u64,
    proved: u64,
    rolls: u64,
}

impl Total {
    pub(super) fn write_plan(
        &mut self,
        plan: &ScaledPlan<'_>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        out.write_all(if self.plans > 0 { b"\n" } else { b"" })?;
        self.plans += 1;
        let total = if plan.job.is_roll() { &mut self.rolls } else { &mut self.bins };
        *total = total.saturating_add(plan.bin_count());
        self.proved += u64::from(plan.status() == Status::Optimal);
        write_plan(plan, out)
    }

    /// The line that closes a report of several plans.
    pub(super) fn write(self, out: &mut impl Write) -> io::Result<()> {
        let Self { plans, bins, proved, rolls } = self;
        if plans < 2 {
            return Ok(());
        }
        let stock = match (bins, rolls) {
            (_, 0) => counted(bins, "bin"),
            (0, _) => counted(rolls, "roll"),
            _ => format!("{} and {}", counted(bins, "bin"), counted(rolls, "roll")),
        };
        writeln!(out, "\nTotal: {stock} in {plans} jobs, {proved} proved optimal")
    }
}

fn write_facts(plan: &ScaledPlan<'_>, out: &mut impl Write) -> io::Result<()> {
    let job = plan.job;
    let length = |ticks| job.scale.size(ticks, None);
    if let Some((lightest, heaviest)) = plan.level() {
        writeln!(out, "  loads   {} to {}", job.scale.text(lightest), length(heaviest))?;
    }
    if let Some(material) = job.material_title.as_ref().filter(|title| !job.name.contains(*title)) {
        writeln!(out, "  made of {}", printable(material))?;
    }
    plan.share_text().iter().try_for_each(|share| writeln!(out, "  level   {share}"))?;
    for Purchase { stock, kind, count, length: taken, .. } in plan.purchases() {
        let text = job.stock_text(stock);
        if let Some(taken) = taken {
            let price =
                job.roll_price(stock).map_or(String::new(), |price| format!(", at {price}"));
            writeln!(out, "  roll    {} of a width of {text}{price}", length(taken))?;
        } else if job.has_stock() {
            let of = kind.quantity.map_or(String::new(), |all| format!(" ({all} in stock)"));
            writeln!(out, "  stock   {count} of {text}{of}")?;
        }
    }
    if job.priced || job.instance.objective() == Objective::Cost {
        writeln!(out, "  cost    {}", job.cost_text(plan.cost()))?;
    }
    if job.kerf > 0 {
        writeln!(out, "  kerf    {}", length(job.kerf))?;
    }
    if job.is_trimmed() {
        writeln!(out, "  trim    {}", job.even_trim().map_or_else(|| job.trim_text(), length))?;
    }
    if job.allowance() > 0 {
        writeln!(out, "  sizes   with an allowance of {}", length(job.allowance()))?;
    }
    if job.workshop.subtract_banding {
        writeln!(out, "  sizes   without their banding")?;
    }
    plan.sawing_text().iter().try_for_each(|sawing| writeln!(out, "  cuts    {sawing}"))?;
    for (tape, ticks) in plan.tapes() {
        writeln!(out, "  banding {} of {}", plan.long_length(ticks), printable(tape))?;
    }
    if let Some(scores) = plan.solution.balance.filter(|_| job.balance.is_some()) {
        let [offset, signed] =
            [scores.centre_offset, scores.signed_distance].map(|score| score * job.scale.to_f64(1));
        writeln!(out, "  balance centre offset {offset:.2}, signed distance {signed:.2}")?;
    }
    writeln!(out, "  solved  by {} in {:.3} s", plan.algorithm, plan.elapsed.as_secs_f64())
}

fn write_bin(
    job: &ScaledJob,
    bin: &ScaledBin<'_>,
    first: u64,
    out: &mut impl Write,
) -> io::Result<()> {
    let noun = job.bin_title();
    match bin.count {
        1 => write!(out, "\n{noun} {first}: ")?,
        count => write!(out, "\n{noun}s {first}-{} ({count} alike): ", first + count - 1)?,
    }
    writeln!(out, "{}", bin.facts(|extent| job.size_text(extent)).join(", "))?;
    // Two passes, so that columns line up without a copy of a bin of millions of pieces.
    let widths = bin.blocks().take(1000).fold([0; 4], |widths, (piece, grid)| {
        let cells = cells(job, &piece, grid);
        std::array::from_fn(|column| {
            widths[column].max(cells[column].chars().count().min(MAX_PADDING))
        })
    });
    // A sheet is read from its lower left corner, whatever order the solver placed its pieces in.
    let mut rectangles: Vec<_> = bin.blocks().take_while(|_| job.is_2d()).collect();
    rectangles.sort_unstable_by_key(|(piece, _)| (piece.y, piece.x));
    let row = (!job.is_2d()).then(|| bin.blocks());
    for (piece, grid) in rectangles.into_iter().chain(row.into_iter().flatten()) {
        let [left, right, label, place] = cells(job, &piece, grid);
        let [left_width, right_width, label_width, _] = widths;
        let (gap, terms) = (if job.has_sizes { "  " } else { "" }, job.terms_text(piece.item));
        let comma = if place.is_empty() || terms.is_empty() { "" } else { ", " };
        let line = format!(
            "  {left:>left_width$} x {right:right_width$}{gap}{label:label_width$}  {place}{comma}{terms}"
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// A piece's count and size, or its two sides, and then its name and place.
fn cells(job: &ScaledJob, piece: &ScaledPiece, [across, up]: [u64; 2]) -> [String; 4] {
    const MAX_STARTS: u64 = 12;
    let text = |ticks: u64| job.scale.text(ticks);
    let name = job.item_title(piece.item);
    if let (width, Some(height)) = piece.extent {
        let turned = if piece.rotated { ", rotated" } else { "" };
        let mut place = format!("at x {}, y {}{turned}", text(piece.x), text(piece.y));
        if across * up > 1 {
            place += &format!(", the first of {across} across by {up} up");
        }
        let edges = job.banding(piece.item, piece.rotated).named().into_iter();
        let banded: Vec<&str> = edges.filter_map(|(edge, tape)| tape.and(Some(edge))).collect();
        if !banded.is_empty() {
            place += &format!(", banded {}", banded.join(" "));
        }
        return [text(width), text(height), name, place];
    }
    // Where a piece starts matters to a saw, and not to a batch of files.
    let start = |index: u64| text(piece.x + index * (piece.extent.0 + job.kerf));
    let place = match piece.count {
        _ if job.kerf == 0 && !job.is_trimmed() => String::new(),
        ..=MAX_STARTS => {
            format!("at {}", (0..piece.count).map(start).collect::<Vec<_>>().join("; "))
        }
        count => format!("at {}; {}; ...; {}", start(0), start(1), start(count - 1)),
    };
    let size = if job.has_sizes { text(piece.extent.0) } else { String::new() };
    [piece.count.to_string(), size, name, place]
}
