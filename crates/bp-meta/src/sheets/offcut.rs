//! Gathers the room that a plan has left into one large offcut on its last sheet.

use bp_core::Budget;

use super::dice::Dice;
use super::goal::kinds_on;
use super::job::{Job, Size};
use super::part::{Means, Part};
use super::plan::{Plan, Sheet};
use super::ruin::Aim;
use super::window::Yard;

/// The work for each piece of a window, and the most pieces that count.
const WORK_PER_PIECE: u64 = 20_000;
const COUNTED_PIECES: u64 = 100;
/// How many widths are tried along each axis.
const TRIALS: u64 = 6;
/// The most pieces on a last sheet that is laid out anew.
const MAX_MOVED: usize = 50_000;

/// The same pieces at no greater cost, with the emptiest sheet last.
pub(super) fn gather(job: &Job, plan: &Plan, dice: &mut Dice, budget: &Budget) -> Plan {
    let mut yard = Yard::new(job, plan);
    let Some(mut window) = yard.take(job, 1, true, dice) else { return plan.clone() };
    let part = &mut window.part;
    let work = WORK_PER_PIECE * part.job.piece_count().min(COUNTED_PIECES);
    let before = part.plan.clone();
    let mut means = Means { work, interlock: false, dice, budget };
    part.drain(Aim::MostArea, &mut means);
    part.plan.sort();
    narrow(part, &mut means);
    let offcut = |plan: &Plan| plan.sheets.last().map(|sheet| offcut(job, sheet));
    if part.plan.score(&part.job) == before.score(&part.job)
        && offcut(&part.plan) <= offcut(&before)
    {
        part.plan = before;
    }
    yard.give_back(window);
    yard.tidy();
    yard.plan()
}

/// The area of the larger of the two strips beyond the pieces.
fn offcut(job: &Job, sheet: &Sheet) -> u64 {
    let (room, extent) = (job.stock[sheet.stock].size, sheet.extent());
    strip(room, 0, extent[0]).max(strip(room, 1, extent[1]))
}

fn strip(room: Size, axis: usize, from: u32) -> u64 {
    u64::from(room[axis] - from) * u64::from(room[axis ^ 1])
}

/// Lays the last sheet out anew in as narrow a strip as bisection finds.
fn narrow(part: &mut Part, means: &mut Means) {
    let Part { job, plan, .. } = part;
    let Some(last) = plan.sheets.last_mut().filter(|last| last.pieces.len() <= MAX_MOVED) else {
        return;
    };
    let pool: Vec<u32> = kinds_on(std::slice::from_ref(last)).collect();
    let room = job.stock[last.stock].size;
    let work = means.work.min(WORK_PER_PIECE * pool.len() as u64) / (2 * TRIALS);
    for axis in 0..2 {
        let across = u64::from(room[axis ^ 1]);
        let mut low = last.used_area().div_ceil(across) as u32;
        for trial in 0..2 * TRIALS {
            // Only a strip that is narrower than this leaves a larger offcut.
            let high = room[axis] - (offcut(job, last) / across) as u32;
            if low >= high || means.budget.is_interrupted() {
                break;
            }
            let mut narrower = room;
            narrower[axis] = low + (high - low) / 2;
            let work = if trial < TRIALS { work } else { work / 4 };
            match means.on_one_sheet(job, &pool, narrower, work) {
                Some(pieces) => last.pieces = pieces,
                None => low = narrower[axis] + 1,
            }
        }
    }
}
