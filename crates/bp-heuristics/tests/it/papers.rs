//! A1, A2, SBT and HEUSTSA against the papers' examples and against their definitions.

use std::cmp::Reverse;

use bp_core::{Budget, Control, Instance1d, Item1d, Packing1d, SolveError, check_1d, generate};
use bp_heuristics::{
    A1Params, A2Params, HeustsaParams, SbtParams, a1, a2, best_fit_decreasing, heustsa, sbt,
};

/// The sizes in each bin of the checked packing, largest first.
fn sizes(instance: &Instance1d, packing: Result<Packing1d, SolveError>) -> Vec<Vec<u64>> {
    let packing = packing.unwrap();
    check_1d(instance, &packing).unwrap();
    let bins = packing.patterns().flat_map(|pattern| {
        let each =
            pattern.contents().map(|of| vec![instance.items()[of.item].size; of.count as usize]);
        let mut bin: Vec<u64> = each.flatten().collect();
        bin.sort_by_key(|&size| Reverse(size));
        vec![bin; pattern.count as usize]
    });
    bins.collect()
}

fn default_sbt(instance: &Instance1d) -> Result<Packing1d, SolveError> {
    sbt(instance, &SbtParams::default(), &Control::default())
}

#[test]
fn sbt_gives_the_five_printed_bins_on_seed_16() {
    let instance = generate::unal(10, 16).unwrap();
    let printed: [&[u64]; 5] = [&[486, 431, 67], &[484, 478], &[471, 298, 110], &[753], &[714]];
    assert_eq!(sizes(&instance, default_sbt(&instance)), printed);
}

#[test]
fn heustsa_gives_the_five_printed_bins_on_seed_16() {
    let instance = generate::unal(10, 16).unwrap();
    let packing = heustsa(&instance, &HeustsaParams::default(), &Control::default());
    let printed: [&[u64]; 5] = [&[486, 298, 110, 67], &[753], &[484, 471], &[478, 431], &[714]];
    assert_eq!(sizes(&instance, packing), printed);
}

#[test]
fn each_bin_of_sbt_is_the_fullest_that_the_remaining_pieces_allow() {
    for (seed, capacity) in (0..300).zip([7, 64, 127, 1000, 1 << 59].into_iter().cycle()) {
        let instance =
            generate::uniform(11, 0..=capacity / (1 + seed % 3), capacity, seed).unwrap();
        let bins = sizes(&instance, default_sbt(&instance));
        for first in 0..bins.len() {
            let mut sums = vec![0];
            for size in bins[first..].concat() {
                sums.extend(
                    sums.clone().iter().map(|sum| sum + size).filter(|&sum| sum <= capacity),
                );
            }
            assert_eq!(sums.into_iter().max(), Some(bins[first].iter().sum()), "seed {seed}");
        }
    }
}

#[test]
fn sbt_repeats_a_pattern_and_opens_no_bin_for_pieces_of_size_0() {
    let items =
        vec![Item1d::new(30, 2_000_000_000), Item1d::new(40, 1_000_000_000), Item1d::new(0, 5)];
    let packing = default_sbt(&Instance1d::new(100, items).unwrap()).unwrap();
    assert_eq!((packing.bin_count(), packing.patterns().len()), (1_000_000_000, 2));
}

#[test]
fn sbt_refuses_more_subset_sums_than_it_may_hold() {
    let instance = generate::uniform(60, 1 << 40..=1 << 41, 1 << 45, 1).unwrap();
    let mut params = SbtParams::default();
    params.max_words = 1000;
    let refusal = sbt(&instance, &params, &Control::default());
    assert!(matches!(refusal, Err(SolveError::TooLarge { limit: 1000, .. })));
}

/// Steps 1 to 4 of section 5.2, comparing each node with every earlier one.
fn heustsa_as_printed(sizes: &[u64]) -> Vec<Vec<u64>> {
    type Solution = Vec<(usize, usize)>;
    let total = |nodes: &Solution, bin: Option<usize>| -> u64 {
        nodes
            .iter()
            .filter(|node| bin.is_none_or(|bin| node.0 == bin))
            .map(|node| sizes[node.1])
            .sum()
    };
    let mut solutions: Vec<Solution> = vec![Vec::new()];
    while solutions[solutions.len() - 1].len() < sizes.len() {
        let (bin, piece) =
            ((solutions.len() - 1) / sizes.len(), (solutions.len() - 1) % sizes.len());
        let feasible = solutions.iter().filter(|nodes| {
            nodes.iter().all(|node| node.1 != piece)
                && total(nodes, Some(bin)) + sizes[piece] <= 1000
        });
        let best = feasible.min_by_key(|nodes| Reverse((nodes.len(), total(nodes, None)))).unwrap();
        solutions.push([&best[..], &[(bin, piece)]].concat());
    }
    let bins = solutions[solutions.len() - 1].chunk_by(|a, b| a.0 == b.0);
    bins.map(|bin| bin.iter().map(|node| sizes[node.1]).collect()).collect()
}

#[test]
fn heustsa_gives_the_bins_of_the_printed_steps() {
    for seed in 1..60 {
        let instance = generate::unal(18, seed).unwrap();
        let mut decreasing: Vec<u64> = instance.items().iter().map(|item| item.size).collect();
        decreasing.sort_by_key(|&size| Reverse(size));
        let packing = heustsa(&instance, &HeustsaParams::default(), &Control::default());
        assert_eq!(sizes(&instance, packing), heustsa_as_printed(&decreasing), "seed {seed}");
    }
}

#[test]
fn a_spent_budget_leaves_the_rest_to_first_fit_decreasing() {
    let instance = generate::unal(60, 74).unwrap();
    let ffd = sizes(&instance, bp_heuristics::first_fit_decreasing(&instance));
    let control = Control::new(Budget::unlimited().with_iterations(0));
    assert_eq!(sizes(&instance, sbt(&instance, &SbtParams::default(), &control)), ffd);
    assert_eq!(sizes(&instance, heustsa(&instance, &HeustsaParams::default(), &control)), ffd);
}

#[test]
fn a1_matches_the_ranges_and_its_modification_tops_up_large_pieces() {
    let instance =
        Instance1d::from_sizes(60, [10, 45, 38, 32, 21, 27, 30, 29, 36, 20, 15]).unwrap();
    let mut params = A1Params::default();
    let plain: [&[u64]; 6] = [&[45], &[38, 21], &[36, 10], &[32, 27], &[30, 29], &[20, 15]];
    assert_eq!(sizes(&instance, a1(&instance, &params)), plain);
    params.modified = true;
    let modified: [&[u64]; 6] = [&[45, 10], &[38, 21], &[36, 20], &[32, 27], &[30, 29], &[15]];
    assert_eq!(sizes(&instance, a1(&instance, &params)), modified);
}

#[test]
fn a2_at_a_fine_scale_is_best_fit_decreasing() {
    let mut params = A2Params::default();
    params.scale = 151;
    for seed in 0..30 {
        let instance = generate::uniform(80, 1..=150, 150, seed).unwrap();
        let loads = |packing| {
            let mut loads: Vec<u64> =
                sizes(&instance, packing).iter().map(|bin| bin.iter().sum()).collect();
            loads.sort_unstable();
            loads
        };
        let control = Control::default().with_seed(seed);
        assert_eq!(loads(a2(&instance, &params, &control)), loads(best_fit_decreasing(&instance)));
    }
}
