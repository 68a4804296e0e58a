//! The oracle and the replay against known answers, and the generators against the oracle.

use serde_json::{Value, json};

use super::problem::{Constraint, General, When};
use super::replay::replay;
use super::rule::{ORACLE, TIME, feasibility};
use super::{fixed_time, least_time, oracle};
use crate::random::sample::Units;
use crate::random::signal::{Random, Signal};
use crate::support::{assert_near, cart, solved, suite};

/// A problem of the suite, if its entries are numbers or one of two expressions. Its weights are diagonal.
fn read(file: &Value) -> Option<General> {
    let signal = |entry: &Value| match entry.as_str() {
        Some("sin(t)") => Some(Signal { mean: 0.0, waves: vec![[1.0, 1.0, 0.0]] }),
        Some("1/9") => Some(Signal::constant(1.0 / 9.0)),
        Some(_) => None,
        None => Some(Signal::constant(entry.as_f64().unwrap_or(0.0))),
    };
    let limit = |entry: &Value| if entry.is_null() { Some(None) } else { signal(entry).map(Some) };
    let (n, m) = (file["A"].as_array()?.len(), file["B"][0].as_array()?.len());
    let pick = |states: &Value, controls: &Value, i: usize| {
        if i < n { states[i].clone() } else { controls[i - n].clone() }
    };
    let form = |states: &Value, controls: &Value| {
        (0..n + m).map(|i| signal(&pick(states, controls, i))).collect::<Option<Vec<_>>>()
    };

    let mut problem = General::at_rest(n, m, file["tf"].as_f64().unwrap_or(f64::NAN));
    let base = &mut problem.base;
    for i in 0..n {
        base.system[i] = form(&file["A"][i], &file["B"][i])?;
        (base.drift[i], base.reference[i]) = (signal(&file["c"][i])?, signal(&file["x_ref"][i])?);
        (base.x0[i], base.xf[i]) = (signal(&file["x0"][i])?.mean, file["xf"][i].as_f64());
        problem.free_start[i] = file["x0"][i].is_null();
        problem.final_linear[i] = signal(&file["xf_cost"][i])?.mean;
    }
    for (i, weight) in form(&file["Q"], &file["R"])?.into_iter().enumerate() {
        base.weight[i][i] = weight;
        base.bounds[i] = [
            limit(&pick(&file["x_min"], &file["u_min"], i))?,
            limit(&pick(&file["x_max"], &file["u_max"], i))?,
        ];
    }
    problem.linear = form(&file["x_cost"], &file["u_cost"])?;
    problem.fuel = form(&Value::Null, &file["fuel_cost"])?.split_off(n);
    (problem.time_cost, problem.end_cost) = (signal(&file["time_cost"])?, signal(&file["end_cost"])?);
    problem.periodic = file["periodic"] == true;
    for entry in file["constraints"].as_array().into_iter().flatten() {
        let when =
            if entry["at"] == "tf" { When::End } else { entry["at"].as_f64().map_or(When::Always, When::At) };
        let limits = [limit(&entry["min"])?, limit(&entry["max"])?];
        problem.constraints.push(Constraint { form: form(&entry["x"], &entry["u"])?, limits, when });
    }
    Some(problem)
}

/// The classics that have an optimum, each at its optimal final time, with its name and what is wanted.
fn classics() -> impl Iterator<Item = (String, General, Value)> {
    suite("classics").into_iter().filter(|case| case["want"]["cost"].is_number()).filter_map(|case| {
        let mut problem = read(&case["problem"])?;
        problem.base.horizon = case["want"]["tf"].as_f64().unwrap_or(problem.base.horizon);
        Some((case["name"].as_str()?.to_owned(), problem, case["want"].clone()))
    })
}

/// Its optimal time is also the first that is feasible.
fn ends_at_least_time(name: &str, want: &Value) -> bool {
    want["cost"] == want["tf"] || name == "landing-least-fuel"
}

#[test]
fn the_oracle_finds_the_costs_of_the_classics() {
    let mut compared = 0;
    for (name, problem, want) in classics().filter(|(name, _, want)| !ends_at_least_time(name, want)) {
        let (found, exact) =
            (oracle::solve(&problem, 24, ORACLE).expect(&name).cost, want["cost"].as_f64().unwrap());
        let tolerance = want["tolerance"].as_f64().unwrap_or(ORACLE);
        assert!((found / exact - 1.0).abs() <= tolerance, "{name}: {found}, not {exact}");
        compared += 1;
    }
    assert_eq!(compared, 21);
}

#[test]
fn the_oracle_brackets_the_least_times_of_the_classics() {
    let mut compared = 0;
    for (name, mut problem, _) in classics().filter(|(name, _, want)| ends_at_least_time(name, want)) {
        let least = problem.base.horizon;
        for factor in [1.0 - TIME, 1.0 + TIME] {
            problem.base.horizon = factor * least;
            assert_eq!(feasibility(&problem).next(), Some(factor > 1.0), "{name} at {factor}");
        }
        compared += 1;
    }
    assert_eq!(compared, 7);
}

#[test]
fn problems_are_feasible_or_infeasible_as_they_were_built() {
    for seed in 0..8 {
        let is_feasible = !fixed_time::is_built_infeasible(seed);
        assert_eq!(feasibility(&fixed_time::draw(seed)).next(), Some(is_feasible), "{seed}");
        assert_eq!(feasibility(&least_time::draw(seed)).next(), Some(true), "{seed} of least time");
    }
}

#[test]
fn the_replay_prices_a_known_control_and_sees_what_it_misses() {
    // The optimum is u = 6 − 12t and x = 3t² − 2t³, at the cost 6.
    let mut problem = read(&cart(json!({"x0": [0, 0], "xf": [1, 0]}))).unwrap();
    problem.base.units = Units::wild(&mut Random(0), 3);
    let solution = solved(&problem.to_json());
    (problem.fuel[0].mean, problem.linear[0].mean, problem.final_linear[0]) = (1.0, -1.0, 2.0);
    let found = replay(&problem, &solution);
    assert_near(found.cost.total, 6.0 + 3.0 - 0.5 + 2.0, 1e-6);
    assert_near(found.cost.magnitude, 6.0 + 3.0 + 0.5 + 2.0, 1e-6);
    assert_near(found.excess.max(found.state_error), 0.0, 1e-6);

    for (component, when, excess) in [(0, When::At(0.3), 0.216), (0, When::End, 1.0), (2, When::Always, 1.0)]
    {
        let limits = [None, Some(Signal::default())];
        problem.constraints = vec![Constraint { form: problem.component(component), limits, when }];
        assert_near(replay(&problem, &solution).excess, excess, 1e-6);
    }
    (problem.constraints, problem.periodic) = (Vec::new(), true);
    assert_near(replay(&problem, &solution).excess, 1.0, 1e-6);
}
