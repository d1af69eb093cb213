//! The methods for the most value as one anytime search on a shared best plan.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bp_core::internal::Pass;
use bp_core::{Control, Objective, SolveError, StopFlag};
use rand::Rng;

use super::job::{Job, Plan};
use super::packer::{Packer, Tools};
use super::refill::Slant;
use crate::auto::one_d::Worker;

/// A turn takes this part of the steps so far, within these limits.
const TURN_PART: u64 = 10;
const TURN_STEPS: [u64; 2] = [150_000, 2_000_000_000];
/// The steps without any gain that end a search: for a shortage, with no deadline, and with one.
const PATIENCE: [u64; 3] = [1_000_000_000, 4_000_000_000, 200_000_000_000];
/// The passes that copy, deal out and check a plan.
const HAND_OVER: f64 = 15.0;
/// The share of the time that is left to pieces of no value.
const WORTHLESS: f64 = 0.08;

/// What a search is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::auto) enum Aim {
    Value,
    Shortage,
}

/// The best plan and the best bound.
pub(super) struct Board<'a> {
    standing: Mutex<(Arc<Plan>, u128)>,
    control: &'a Control,
    closed: StopFlag,
}

impl<'a> Board<'a> {
    fn standing(&self) -> MutexGuard<'_, (Arc<Plan>, u128)> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn plan(&self) -> Arc<Plan> {
        self.standing().0.clone()
    }

    pub(super) fn value(&self) -> u128 {
        self.standing().0.value
    }

    fn bound(&self) -> u128 {
        self.standing().1
    }

    pub(super) fn offer(&self, plan: &Plan) {
        let mut standing = self.standing();
        if plan.value > standing.0.value {
            standing.0 = Arc::new(plan.clone());
            self.announce(&standing);
        }
    }

    /// Takes note that no plan is worth more than both `bound` and the best one.
    pub(super) fn lower(&self, bound: u128) {
        let mut standing = self.standing();
        if bound.max(standing.0.value) < standing.1 {
            standing.1 = bound.max(standing.0.value);
            self.announce(&standing);
        }
    }

    fn announce(&self, (plan, bound): &(Arc<Plan>, u128)) {
        self.control.report_on(Objective::Value, plan.bin_count(), plan.value, *bound);
        if plan.value >= *bound {
            self.closed.raise();
        }
    }
}

/// A method that keeps its state from turn to turn.
pub(super) trait Prover {
    /// Works for about `steps` or for one step of its own, and says whether it can go on.
    fn advance(&mut self, board: &Board, steps: u64, tools: &mut Tools)
    -> Result<bool, SolveError>;
}

impl<F: FnMut(&Board, u64, &mut Tools) -> Result<bool, SolveError>> Prover for F {
    fn advance(
        &mut self,
        board: &Board,
        steps: u64,
        tools: &mut Tools,
    ) -> Result<bool, SolveError> {
        self(board, steps, tools)
    }
}

/// A method with its share of one thread's steps.
pub(super) struct Method<'a> {
    share: f64,
    spent: u64,
    prover: Box<dyn Prover + 'a>,
}

impl<'a> Method<'a> {
    pub(super) fn of(share: f64, prover: impl Prover + 'a) -> Self {
        Self { share, spent: 0, prover: Box::new(prover) }
    }

    pub(super) fn new(
        share: f64,
        turn: impl FnMut(&Board, u64, &mut Tools) -> Result<bool, SolveError> + 'a,
    ) -> Self {
        Self::of(share, turn)
    }

    /// Repeats `step` on a copy of the best plan, which may drift among equally good ones.
    pub(super) fn drifting(
        share: f64,
        step: impl Fn(&mut Plan, &mut Tools) -> Result<(), SolveError> + 'a,
    ) -> Self {
        let mut own: Option<Plan> = None;
        Self::new(share, move |board, steps, tools| {
            let best = board.plan();
            let plan = own.insert(
                own.clone()
                    .filter(|own| own.value >= best.value)
                    .unwrap_or_else(|| Plan::clone(&best)),
            );
            let until =
                tools.effort.steps() + steps.min(5_000_000.max(200 * plan.left.len() as u64));
            while tools.effort.steps() < until && !tools.effort.is_spent() {
                step(plan, tools)?;
            }
            board.offer(plan);
            Ok(true)
        })
    }
}

impl<I: Packer> Job<'_, I> {
    /// Runs the `methods` of each thread. They are told what share of the first thread goes into
    /// proofs, which is 0 on the others.
    pub(super) fn run<'m>(
        &self,
        (start, aim): (Option<Plan>, Aim),
        control: &Control,
        methods: impl Fn(f64) -> Vec<Method<'m>> + Sync,
    ) -> Result<(Plan, u128), SolveError> {
        let mut tools = Tools::new::<I>(&Control::default());
        let choice = self
            .merged(1.0)
            .solve(if self.offers.len() > 10_000 { 4 } else { 60 }, &mut tools.effort);
        let start = match start {
            Some(start) => start,
            None => self.pack(&choice.counts, &tools.delegate::<I>(0))?.0,
        };
        let entries = start
            .lots
            .iter()
            .map(|lot| lot.0.contents.len() + lot.0.placements.len())
            .sum::<usize>();
        let mut budget = control.budget().shortened(Pass::Rectangles.time(
            HAND_OVER,
            entries as u64,
            control.budget(),
        ));
        if self.offers.iter().any(|offer| offer.value == 0) {
            budget = budget.shortened(budget.time_left().unwrap_or_default().mul_f64(WORTHLESS));
        }
        let board = Board {
            standing: Mutex::new((Arc::new(start), u128::MAX)),
            control,
            closed: StopFlag::new(),
        };
        board.lower(choice.bound);
        let is_timed = budget.time_left().is_some() && budget.iterations().is_none();
        let patience = PATIENCE[if aim == Aim::Shortage { 0 } else { 1 + usize::from(is_timed) }];
        // Few pieces have few plans.
        let pieces = self.offers.iter().map(|offer| offer.count.min(20)).sum::<u64>().max(10);
        let patience = patience.min(pieces.saturating_pow(4).saturating_mul(20_000));
        let threads = if is_timed { control.threads() } else { 1 };
        Worker::run_all(
            &control.clone().with_budget(budget).with_threads(threads),
            &board.closed,
            |worker| {
                let proofs = if worker.alone {
                    0.35
                } else if worker.index == 0 {
                    0.7
                } else {
                    0.0
                };
                work::<I>(&board, methods(proofs), patience, worker.control())
            },
        )?;
        Ok((Plan::clone(&board.plan()), board.bound()))
    }

    /// Chooses pieces by one knapsack of most of the stock's volume, and tries to place them all.
    pub(super) fn choosing(&self, share: f64) -> Method<'_> {
        let mut turns = 0u32;
        Method::new(share, move |board, steps, tools| {
            let filled = self.filled_share(&board.plan());
            // Every other choice is from the whole volume, which also proves a bound.
            let wanted = if turns % 4 < 2 {
                1.0
            } else {
                filled + (1.0 - filled) * tools.random.random::<f64>()
            };
            let choice = self
                .merged(wanted)
                .solve((steps / 10_000).clamp(50, 20_000) as usize, &mut tools.effort);
            board.lower(if wanted < 1.0 { u128::MAX } else { choice.bound });
            if choice.value > board.value() && !tools.effort.is_spent() {
                let mut plan = match turns % 2 {
                    0 if self.bins != [1] => {
                        self.split(&choice.counts, self.steps_per_bin(board, steps), tools)
                    }
                    _ => self.pack(&choice.counts, &tools.delegate::<I>(steps))?.0,
                };
                board.offer(&plan);
                self.top_up(&mut plan, tools);
                board.offer(&plan);
            }
            turns += 1;
            Ok(true)
        })
    }

    fn steps_per_bin(&self, board: &Board, steps: u64) -> u64 {
        (steps / board.plan().lots.len().max(1) as u64).max(I::STEPS_PER_FILL / 2)
    }

    /// The methods that serve several bins of either dimension.
    pub(super) fn for_several_bins(&self, proofs: f64) -> Vec<Method<'_>> {
        let anew = Method::new(0.15, |board, steps, tools| {
            let (mut plan, slant) = (self.empty_plan(), Slant::draw(&mut tools.random));
            self.extend(&mut plan, Some(slant), self.steps_per_bin(board, steps), tools);
            board.offer(&plan);
            Ok(true)
        });
        let in_turn = Method::drifting(0.4, |plan, tools| {
            self.refill(plan, tools, |old, offers, tools| Ok(self.in_turn(old, offers, tools)))
        });
        let mut methods = vec![anew, self.choosing(0.2), in_turn];
        if proofs > 0.0 && self.offers.len() + self.bins.len() <= super::patterns::MAX_ROWS {
            methods.push(Method::of(
                2.0 * proofs / (1.0 - proofs),
                super::patterns::Patterns::new(self),
            ));
        }
        methods
    }
}

/// Gives each turn to the method that is furthest behind its share.
fn work<I: Packer>(
    board: &Board,
    mut methods: Vec<Method>,
    patience: u64,
    control: &Control,
) -> Result<(), SolveError> {
    let mut tools = Tools::new::<I>(control);
    let (mut standing, mut since) = ((0, 0), 0);
    methods.retain(|method| method.share > 0.0);
    while !tools.effort.is_spent()
        && !control.budget().is_interrupted()
        && tools.effort.steps() - since < patience
    {
        let lag =
            |&position: &usize| (methods[position].spent as f64 / methods[position].share) as u64;
        let Some(position) = (0..methods.len()).min_by_key(lag) else { break };
        let (before, method) = (tools.effort.steps(), &mut methods[position]);
        let time_left =
            control.budget().time_left().filter(|_| control.budget().iterations().is_none());
        let left = time_left
            .map_or(tools.effort.left(), |left| left.as_nanos().min(u64::MAX.into()) as u64);
        let steps = (before / TURN_PART).min(left / 3).clamp(TURN_STEPS[0], TURN_STEPS[1]);
        let goes_on = method.prover.advance(board, steps, &mut tools)?;
        tools.effort.spend(2000);
        method.spent = method.spent.saturating_add(tools.effort.steps() - before);
        if !goes_on {
            methods.remove(position);
        }
        if standing != (board.value(), board.bound()) {
            (standing, since) = ((board.value(), board.bound()), tools.effort.steps());
        }
    }
    Ok(())
}
