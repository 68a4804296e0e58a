//! Seeded random problems of every size.

mod compare;
mod general;
mod generator;
mod oracle;
mod program;
mod radau;
mod replay;
mod sample;
mod signal;

use std::ops::Range;

use lqsplit::Status;

use crate::support::{assert_near, on_grid, outcome, peak};
use compare::compare;
use generator::{KINDS, Kind};
use sample::{Sample, Units};
use signal::Random;

/// `FIRST_SEED` and `SEEDS` in the environment replace these.
fn chosen_seeds(first: u64, count: u64) -> Range<u64> {
    let number = |name: &str, usual: u64| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let first = number("FIRST_SEED", first);
    first..first + number("SEEDS", count)
}

#[test]
fn every_kind_ends_as_it_was_built_to() {
    for (kind, seed) in KINDS.into_iter().flat_map(|kind| (0..24).map(move |seed| (kind, seed))) {
        let solution = outcome(&Sample::new(kind, seed).to_json());
        let built = if kind == Kind::Infeasible { Status::Infeasible } else { Status::Solved };
        assert_eq!(solution.status, built, "{kind:?} {seed}: {}", solution.message);
    }
}

#[test]
fn the_first_costate_is_the_gradient_of_the_cost() {
    const STEP: f64 = 1e-5;
    for seed in 100..124 {
        let sample = Sample::new(Kind::Plain, seed);
        let random = &mut Random(seed);
        let direction: Vec<f64> = (0..sample.n).map(|_| random.between(-1.0, 1.0)).collect();
        let [behind, here, ahead] = [-STEP, 0.0, STEP].map(|step| {
            let mut moved = sample.clone();
            moved.x0.iter_mut().zip(&direction).for_each(|(x, direction)| *x += step * direction);
            outcome(&on_grid(moved.to_json(), 1000))
        });
        let terms = || (0..sample.n).map(|i| here.costate[0][i] * direction[i] * sample.units.components[i]);
        let slope = (ahead.cost.unwrap() - behind.cost.unwrap()) / (2.0 * STEP);
        let gradient: f64 = terms().sum();
        assert!((gradient - slope).abs() <= 1e-3 * peak(terms()), "seed {seed}: {gradient} against {slope}");
    }
}

#[test]
fn a_change_of_units_changes_nothing_else() {
    for seed in 200..224 {
        let mut sample = Sample::new(Kind::Plain, seed);
        sample.units = Units::plain(sample.n + sample.m);
        let in_units =
            |sample: &Sample| [None, Some(1000)].map(|grid| outcome(&on_grid(sample.to_json(), grid)));
        let [plain_automatic, plain] = in_units(&sample);
        sample.units = Units::wild(&mut Random(seed), sample.n + sample.m);
        let [wild_automatic, wild] = in_units(&sample);
        // Rounding can tip the choice of an automatic mesh, so only a fixed grid has the same rows.
        assert_near(
            wild_automatic.cost.unwrap() / sample.units.cost / plain_automatic.cost.unwrap(),
            1.0,
            1e-6,
        );
        assert_near(wild.cost.unwrap() / sample.units.cost, plain.cost.unwrap(), 1e-6 * plain.cost.unwrap());
        for i in 0..sample.n {
            let errors = wild
                .x
                .column(i)
                .zip(plain.x.column(i))
                .map(|(wild, plain)| wild / sample.units.components[i] - plain);
            assert_near(peak(errors), 0.0, 1e-5 * peak(plain.x.column(i)));
        }
    }
}

#[test]
fn a_coarse_grid_starts_at_x0_however_fast_the_first_layer() {
    for seed in [19, 20, 26] {
        let sample = Sample::new(Kind::Stiff, seed).to_json();
        let solution = outcome(&on_grid(sample.clone(), 50));
        assert_eq!(solution.status, Status::Solved, "{seed}: {}", solution.message);
        assert_eq!(serde_json::json!(solution.x[0]), sample["x0"]);
    }
}

#[test]
fn an_earlier_mesh_answers_when_a_finer_one_defeats_the_barrier() {
    let solution = outcome(&Sample::new(Kind::Cheap, 73).to_json());
    assert_eq!(solution.status, Status::Solved, "{}", solution.message);
}

#[test]
fn a_control_that_swings_between_its_bounds_within_an_interval_has_the_right_cost() {
    let counts = compare(900_855..900_856);
    assert!(counts.confirmed == 1 && counts.understated.is_empty());
}

#[test]
fn a_control_that_costs_little_beside_a_runaway_is_right_too() {
    for seed in [900_476, 900_497, 901_246] {
        assert_eq!(compare(seed..seed + 1).confirmed, 1, "{seed}");
    }
}

#[test]
fn a_few_problems_of_each_kind_agree_with_clarabel() {
    let counts = compare(300..328);
    assert_eq!((counts.wrong, counts.unfinished, counts.warned), (vec![], vec![], vec![]));
    assert!(counts.confirmed >= 22 && counts.understated.is_empty());
}

#[test]
#[ignore = "takes an hour; docs/methods.md has the command"]
fn two_thousand_problems_agree_with_clarabel() {
    let seeds = chosen_seeds(5_000_000, 2000);
    let count = seeds.end - seeds.start;
    let counts = compare(seeds);
    println!("{counts:?}");
    assert_eq!(counts.wrong, [0; 0]);
    assert!(1000 * counts.unfinished.len() as u64 <= count);
    assert!(100 * counts.understated.len() <= counts.confirmed);
}
