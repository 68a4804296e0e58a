//! Seeded random problems of every size.

use std::ops::Range;

use lqsplit::{Solution, Status};

use crate::generator::{Random, Sample, Units};
use crate::oracle::{self, Finding};
use crate::support::{assert_near, on_grid, outcome, peak, value_at};

#[test]
fn feasible_problems_are_solved_and_pass_the_check() {
    for seed in 0..72 {
        let solution = outcome(&Sample::feasible(seed).to_json());
        assert_eq!(solution.status, Status::Solved, "seed {seed}: {}", solution.message);
        assert!(solution.check.passed, "seed {seed}");
    }
}

#[test]
fn infeasible_problems_are_proved_so() {
    for seed in 0..36 {
        let solution = outcome(&Sample::infeasible(seed).to_json());
        assert_eq!(solution.status, Status::Infeasible, "seed {seed}: {}", solution.message);
    }
}

#[test]
fn the_first_costate_is_the_gradient_of_the_cost() {
    const STEP: f64 = 1e-5;
    for seed in 100..124 {
        let sample = Sample::feasible(seed);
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
        let mut sample = Sample::feasible(seed);
        sample.units = Units::plain(sample.n + sample.m);
        let plain = outcome(&sample.to_json());
        sample.units = Units::wild(&mut Random(seed), sample.n + sample.m);
        let wild = outcome(&sample.to_json());
        assert_eq!((wild.status, wild.t.len()), (plain.status, plain.t.len()), "seed {seed}");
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
fn a_few_problems_agree_with_clarabel() {
    let counts = compare(300..324);
    assert_eq!((counts.wrong, counts.unfinished, counts.unconfirmed), (vec![], vec![], vec![]));
}

#[test]
fn a_boundary_layer_of_two_intervals_gets_a_finer_grid() {
    assert_eq!(compare(10_374..10_375).solved, 1);
}

#[test]
#[ignore = "takes minutes; docs/methods.md has the command"]
fn two_thousand_problems_agree_with_clarabel() {
    let counts = compare(10_000..12_000);
    assert_eq!(counts.wrong, [0; 0]);
    assert!(counts.unfinished.len() + counts.unconfirmed.len() <= 2);
}

/// The lists hold seeds.
#[derive(Debug, Default)]
struct Counts {
    solved: usize,
    infeasible: usize,
    with_barrier: usize,
    with_warning: Vec<u64>,
    wrong: Vec<u64>,
    unfinished: Vec<u64>,
    /// The status is the one that the problem was built to have, but Clarabel gave no answer to compare with.
    unconfirmed: Vec<u64>,
}

/// One problem in five is built infeasible.
fn compare(seeds: Range<u64>) -> Counts {
    let mut counts = Counts::default();
    for seed in seeds {
        let (sample, built) = match seed % 5 {
            0 => (Sample::infeasible(seed), Status::Infeasible),
            _ => (Sample::feasible(seed), Status::Solved),
        };
        let solution = outcome(&sample.to_json());
        counts.with_warning.extend(solution.warnings.first().map(|_| seed));
        counts.with_barrier += usize::from(solution.status == Status::Solved && solution.steps.barrier > 0);
        match solution.status {
            Status::Solved | Status::Infeasible if solution.status != built => counts.wrong.push(seed),
            Status::Solved | Status::Infeasible => match clarabel_agrees(&sample, &solution) {
                Some(true) if built == Status::Solved => counts.solved += 1,
                Some(true) => counts.infeasible += 1,
                Some(false) => counts.wrong.push(seed),
                None => counts.unconfirmed.push(seed),
            },
            _ => counts.unfinished.push(seed),
        }
        if seed % 100 == 99 {
            println!("up to seed {seed}: {counts:?}");
        }
    }
    counts
}

/// Refines Clarabel's grid until it agrees, or is too fine for the difference to be its own. `None` if it has no
/// answer there.
fn clarabel_agrees(sample: &Sample, solution: &Solution) -> Option<bool> {
    let (mut verdict, mut coarser_cost) = (None, None);
    for intervals in [100, 200, 400, 800, 1600, 3200, 6400, 12_800] {
        let finding = oracle::solve(sample, intervals);
        verdict = match (&finding, coarser_cost) {
            (Finding::Infeasible, _) => Some(solution.status == Status::Infeasible),
            (Finding::Optimum { cost, states }, Some(coarser)) => {
                Some(same_optimum(sample, solution, cost + (cost - coarser) / 3.0, states))
            }
            _ => None,
        };
        if verdict == Some(true) {
            break;
        }
        coarser_cost = if let Finding::Optimum { cost, .. } = finding { Some(cost) } else { None };
    }
    verdict
}

/// The cost within 1e-4 and, at each of Clarabel's nodes, the states within 0.5% of their peaks.
fn same_optimum(sample: &Sample, solution: &Solution, cost: f64, states: &[Vec<f64>]) -> bool {
    let Units { components, time, cost: cost_unit } = &sample.units;
    let spacing = sample.horizon * time / (states.len() - 1) as f64;
    let same_state = |i: usize| {
        let ours = |k: usize| value_at(&solution.t, &solution.x, i, k as f64 * spacing) / components[i];
        peak(states.iter().enumerate().map(|(k, x)| ours(k) - x[i]))
            <= 0.005 * peak(states.iter().map(|x| x[i]))
    };
    solution.cost.is_some_and(|ours| (ours / cost_unit - cost).abs() <= 1e-4 * cost + oracle::TOLERANCE)
        && (0..sample.n).all(same_state)
}
