//! Khanesar's binary particle swarm (El Karmi, section 3.2.6 and algorithm 3.4).

use std::cmp::Reverse;

use bp_core::{Control, Instance1d, Packing1d, Solution, SolveError};
use rand::Rng;

use super::run::{MAX_POPULATION, Piece, Run, require};

/// The parameters of [`bpso`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BpsoParams {
    /// The number of particles. Default: 100.
    pub population: u64,
    /// The most moves of the swarm. Default: 1000.
    pub iterations: u64,
    /// c₁, the pull of a particle's own best position. Default: 2.05.
    pub cognitive: f64,
    /// c₂, the pull of the swarm's best position. Default: 2.05.
    pub social: f64,
    /// w, the share of its velocity that a bit keeps. The thesis gives none; the default, 0.7298, is
    /// the constriction factor of its c₁ and c₂.
    pub inertia: f64,
    /// The bits for each piece, from 1 to 16. Default: 1.
    pub bits: u32,
}

impl Default for BpsoParams {
    fn default() -> Self {
        Self {
            population: 100,
            iterations: 1000,
            cognitive: 2.05,
            social: 2.05,
            inertia: 0.7298,
            bits: 1,
        }
    }
}

/// Khanesar's binary particle swarm, in which a velocity is the chance that a bit flips.
///
/// The thesis does not say how bits become a packing. Here the bits of a piece are the number of its
/// wave, and first fit takes one wave after another, each from its largest piece down. Positions
/// are compared by their bins, then by Falkenauer's fitness.
///
/// One iteration of the budget moves every particle once. It also stops at the lower bound. More
/// than 40,000 pieces are [`SolveError::TooLarge`] by default, and fewer with more particles or bits.
pub fn bpso(
    instance: &Instance1d,
    params: &BpsoParams,
    control: &Control,
) -> Result<Solution<Packing1d>, SolveError> {
    require("population", params.population, 1..=MAX_POPULATION)?;
    require("cognitive", params.cognitive, 0.0..=100.0)?;
    require("social", params.social, 0.0..=100.0)?;
    require("inertia", params.inertia, 0.0..=1.0)?;
    require("bits", params.bits, 1..=16)?;
    let mut run = Run::new(instance, params.population * u64::from(params.bits), control)?;
    run.pieces.sort_by_key(|piece| Reverse(piece.size));
    let length = run.pieces.len() * params.bits as usize;

    let mut swarm = Vec::new();
    while (swarm.len() as u64) < params.population && !run.is_over() {
        let position: Vec<bool> = (0..length).map(|_| run.rng.random()).collect();
        let cost = evaluate(&mut run, &position, params.bits)?;
        swarm.push(Particle {
            best: position.clone(),
            best_cost: cost,
            position,
            cost,
            velocity: vec![0.0; length],
        });
    }
    let mut moves = 0;
    while run.goes_on(moves, params.iterations) {
        let leader = swarm.iter().reduce(|a, b| if b.best_cost < a.best_cost { b } else { a });
        let leader = leader.map_or_else(Vec::new, |particle| particle.best.clone());
        for particle in &mut swarm {
            if run.is_over() {
                break;
            }
            if particle.fly(&leader, params, &mut run.rng) {
                particle.cost = evaluate(&mut run, &particle.position, params.bits)?;
            }
            if particle.cost < particle.best_cost {
                particle.best_cost = particle.cost;
                particle.best.clone_from(&particle.position);
            }
        }
        moves += 1;
    }
    Ok(run.finish())
}

/// The bins, then the negated fitness.
type Cost = (usize, f64);

fn evaluate(run: &mut Run<'_>, position: &[bool], bits: u32) -> Result<Cost, SolveError> {
    let wave = |bits: &[bool]| bits.iter().fold(0u16, |wave, &bit| wave << 1 | u16::from(bit));
    let mut waves: Vec<(u16, Piece)> =
        position.chunks(bits as usize).map(wave).zip(run.pieces.iter().copied()).collect();
    waves.sort_by_key(|&(wave, _)| wave);
    let order = Instance1d::from_sizes(run.capacity, waves.iter().map(|(_, piece)| piece.size))?;
    let packing = bp_heuristics::first_fit(&order)?;
    if packing.patterns().len() < run.fewest_bins() {
        let order: Vec<Piece> = waves.into_iter().map(|(_, piece)| piece).collect();
        run.offer(run.pack(bp_heuristics::first_fit, &order)?.iter());
    }
    let loads = packing.patterns().map(|bin| bin.load(&order));
    Ok((loads.len(), -run.fitness(loads, 2.0)))
}

struct Particle {
    position: Vec<bool>,
    cost: Cost,
    /// v¹ of equation 3.7. Both velocities start at 0 and get opposite terms, so v⁰ is its negative.
    velocity: Vec<f32>,
    best: Vec<bool>,
    best_cost: Cost,
}

impl Particle {
    /// Equations 3.4 to 3.11. Says whether any bit flipped.
    fn fly(&mut self, leader: &[bool], params: &BpsoParams, rng: &mut impl Rng) -> bool {
        let own_pull = params.cognitive as f32 * rng.random::<f32>();
        let swarm_pull = params.social as f32 * rng.random::<f32>();
        let towards = |bit: bool, pull: f32| pull * f32::from(2 * i8::from(bit) - 1);
        let mut moved = false;
        let states = self.position.iter_mut().zip(&mut self.velocity);
        for ((bit, velocity), (&own, &lead)) in states.zip(self.best.iter().zip(leader)) {
            *velocity = params.inertia as f32 * *velocity
                + towards(own, own_pull)
                + towards(lead, swarm_pull);
            let change = towards(!*bit, *velocity);
            // The draw is below sig(change) = 1 / (1 + exp(-change)).
            let flips = rng.random::<f32>() * (1.0 + libm::expf(-change)) < 1.0;
            *bit ^= flips;
            moved |= flips;
        }
        moved
    }
}
