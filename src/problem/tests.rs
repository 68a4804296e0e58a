//! What only the crate can see: the numbers that the solvers get, and what the page is told.

use super::expression::Expression;
use super::json::Json;
use super::keys::Field;
use super::{Coefficient, Problem, When, describe, link, presets, shape};

fn with(members: &str) -> Problem {
    Problem::from_json(&format!(
        r#"{{"tf": 1, "A": "eye(2)", "B": [0, 1], "R": 1, "x0": [0, 1], {members}}}"#
    ))
    .unwrap()
}

fn values(coefficient: &Coefficient, t: f64) -> Vec<f64> {
    coefficient.cells().map(|(row, column, _)| coefficient.at(row, column, t)).collect()
}

#[test]
fn entries_without_time_become_constants() {
    let problem =
        with(r#""params": {"k": 3}, "Q": ["k^2", "k*t"], "x_max": [null, "2k"], "xf": ["k", null]"#);
    assert_eq!(values(&problem.q, 0.5), [9.0, 0.0, 0.0, 1.5]);
    assert_eq!((problem.q.constant(0, 0), problem.q.constant(1, 1)), (Some(9.0), None));
    assert!(problem.q.varies() && !problem.x_max.varies() && problem.c.is_zero());
    assert_eq!(values(&problem.x_max, 0.0), [f64::INFINITY, 6.0]);
    assert_eq!(values(&problem.u_min, 0.0), [f64::NEG_INFINITY]);
    assert_eq!(problem.xf, [Some(3.0), None]);
}

#[test]
fn switch_times_are_exact_ordered_and_inside_the_horizon() {
    let times =
        |entry: &str| with(&format!(r#""c": ["{entry}", "step(t) + step(t-1) + step(t-7)"]"#)).switch_times;
    assert_eq!(times("step(0.7-t) + step(t-0.3) + step(2t-0.6)"), [0.3, 0.7]);
    let pulse = times("step(1e-10 - (t-0.37)^2)");
    assert!(pulse.len() == 2 && (pulse[0] - 0.36999).abs() < 1e-15 && (pulse[1] - 0.37001).abs() < 1e-15);
    let wave = times("step(sin(100*pi*t))");
    assert_eq!(wave.len(), 99);
    assert!(wave.iter().zip(1..).all(|(t, k)| (t - f64::from(k) / 100.0).abs() < 1e-15));
}

/// A problem with no R and a free final time.
fn free(members: &str) -> Problem {
    Problem::from_json(&format!(
        r#"{{"tf": null, "A": "eye(2)", "B": "eye(2)", "x0": [0, null], {members}}}"#
    ))
    .unwrap()
}

#[test]
fn waypoints_are_switch_times_and_one_at_a_fixed_end_is_the_end() {
    let problem = with(
        r#""c": ["step(t-0.3)", 0], "constraints": [{"x": [1, 0], "at": "0.1+0.2"}, {"x": [0, 1], "at": 0.3},
        {"x": [1, 0], "at": 0}, {"x": [1, 0], "at": 1}, {"x": ["step(t-0.6)", 1]}, {"x": [1, "step(t-0.7)"], "at": 0.1}]"#,
    );
    assert_eq!(problem.switch_times, [0.1, 0.1 + 0.2, 0.6]);
    let times: Vec<When> = problem.constraints.iter().map(|constraint| constraint.at).collect();
    assert_eq!(
        times[..5],
        [When::Time(0.1 + 0.2), When::Time(0.1 + 0.2), When::Time(0.0), When::End, When::Always]
    );
}

#[test]
fn r_is_definite_only_if_it_is_at_every_time() {
    for (r, is_definite) in [
        ("[1, 1e-12]", true),
        (r#"[[2, "sin(2t)"], ["sin(2t)", 1]]"#, true),
        ("[1, 0]", false),
        ("[[1, 1], [1, 1]]", false),
        (r#"[1, "(t^2-0.5)^2"]"#, false),
        (r#"[[1, "sin(2t)"], ["sin(2t)", 1]]"#, false),
    ] {
        assert_eq!(free(&format!(r#""R": {r}"#)).is_r_definite, is_definite, "{r}");
    }
    let fading = free(r#""R": [1, "max(0, 2-t)"]"#);
    let longer = fading.with_final_time(3.0).unwrap();
    assert!(
        fading.is_r_definite && !longer.is_r_definite && longer.with_final_time(1.5).unwrap().is_r_definite
    );
}

#[test]
fn a_period_fixes_a_component_at_both_ends() {
    let problem = free(r#""periodic": true, "xf": [null, 2]"#);
    assert_eq!(
        (problem.x0, problem.is_start_free, problem.xf),
        (vec![0.0, 2.0], vec![false; 2], vec![Some(0.0), Some(2.0)])
    );
    let problem = free(r#""periodic": true"#);
    assert_eq!((problem.is_start_free, problem.xf), (vec![false, true], vec![Some(0.0), None]));
}

#[test]
fn another_final_time_has_its_own_switches_and_may_be_invalid() {
    let problem = free(r#""x_cost": ["step(t-5)", 0], "constraints": [{"x": [1, 0], "at": 2}]"#);
    let switches = |problem: &Problem, tf| problem.with_final_time(tf).map(|problem| problem.switch_times);
    assert_eq!([1.0, 2.0, 3.0].map(|tf| switches(&problem, tf)), [None, Some(vec![]), Some(vec![2.0])]);
    let longer = problem.with_final_time(9.0).unwrap();
    assert_eq!((&longer.switch_times[..], longer.free_time), (&[2.0, 5.0][..], Some([2.0, f64::INFINITY])));
    assert_eq!(switches(&longer, 5.0), Some(vec![2.0]));
    for members in [
        r#""c": ["1/(t-3)", 0]"#,
        r#""Q": ["3-t", 0]"#,
        r#""fuel_cost": ["abs(t-3)-0.1", 0]"#,
        r#""Qf": ["3-t", 0]"#,
        r#""end_cost": "sqrt(3-t)""#,
        r#""u_min": ["t", null], "u_max": 3"#,
        r#""xf": [1, 0], "x_max": ["4-t", null]"#,
        r#""constraints": [{"x": [1, 0], "at": "tf", "min": "t", "max": 3}]"#,
    ] {
        let problem = free(members);
        assert_eq!(
            [0.0, 0.5, 2.0, 4.0].map(|tf| problem.with_final_time(tf).is_some()),
            [false, true, true, false],
            "{members}"
        );
    }
}

#[test]
fn limits_are_widened_and_zeroed_only_where_they_are_present() {
    let problem =
        with(r#""c": [1, "t"], "xf": [2, null], "u_max": "1+t", "constraints": [{"u": 1, "min": "t"}]"#);
    let limits = |problem: &Problem| {
        let constraint = &problem.constraints[0];
        [&problem.u_min, &problem.u_max, &constraint.min, &constraint.max].map(|limit| limit.at(0, 0, 1.0))
    };
    let none = f64::INFINITY;
    assert_eq!(limits(&problem.with_wider_bounds(&[9.0, 9.0, 0.5, 0.25, 9.0])), [-none, 2.5, 0.75, none]);
    let directions = problem.homogeneous();
    assert_eq!(limits(&directions), [-none, 0.0, 0.0, none]);
    assert!(directions.c.is_zero() && directions.x0 == [0.0; 2] && directions.xf == [Some(0.0), None]);
}

#[test]
fn a_rate_is_taken_from_the_left() {
    let problem = with(r#""c": ["sin(3t) + abs(t-1)", 2]"#);
    assert!((problem.c.rate(0, 0, 1.0, 1.0) - (3.0 * 3.0_f64.cos() - 1.0)).abs() < 1e-7);
    assert_eq!((problem.c.rate(1, 0, 1.0, 1.0), problem.x_max.rate(0, 0, 1.0, 1.0)), (0.0, 0.0));
}

#[test]
fn a_range_holds_every_value_in_it() {
    for text in [
        "sin(3t)*cos(t-1)",
        "(t-1)^2-(t-2)^3",
        "tan(t)/cosh(t-1)",
        "abs(t-1)^t",
        "1/(1-t)",
        "(t-1)^-2",
        "min(t, 2-t)*step(t-1)",
        "log(t)+sqrt(t)",
    ] {
        let expression = Expression::parse(text, &[]).unwrap().folded(&[]);
        for (start, width) in (0..30).flat_map(|k| [0.01, 0.5, 3.0].map(|width| (f64::from(k) / 10.0, width)))
        {
            let range = expression.range(start, start + width, None);
            for value in
                (0..=16).map(|k| expression.at(start + width * f64::from(k) / 16.0)).filter(|x| x.is_finite())
            {
                assert!(range.low <= value && value <= range.high, "{text} from {start} for {width}");
            }
        }
    }
}

#[test]
fn presets_pose_the_reference_problems_exactly() {
    let numbers = |p: &Problem| {
        let coefficients =
            [&p.a, &p.b, &p.c, &p.q, &p.r, &p.s, &p.qf, &p.x_ref, &p.u_min, &p.u_max, &p.x_min, &p.x_max];
        let sampled = [0.0, 0.123, 0.9].map(|t| coefficients.map(|coefficient| values(coefficient, t)));
        (sampled, p.horizon(), p.x0.clone(), p.xf.clone(), p.settings.clone())
    };
    let mut compared = 0;
    for preset in presets() {
        let case = preset.id().replace("bryson-denham", "bryson-denham-arc");
        if let Ok(text) = std::fs::read_to_string(format!("tests/data/cases/{case}.json")) {
            let (mut preset, case) =
                (Problem::preset(preset.id()).unwrap(), Problem::from_json(&text).unwrap());
            if preset.title() == "Inverted pendulum" {
                preset = preset.with_parameter("T", 30.0).unwrap();
            }
            assert_eq!(numbers(&preset), numbers(&case), "{}", case.title());
            compared += 1;
        }
    }
    assert_eq!(compared, 14);
}

#[test]
fn every_preset_is_in_the_gallery_and_is_recognised() {
    let Json::List(listings) = describe::listings().unwrap() else { panic!("a list") };
    for (preset, listing) in presets().iter().zip(listings) {
        assert!(["title", "description", "group"].iter().all(|key| listing.get(key).is_some()));
        let verdict = describe::verdict(preset.text());
        let description = verdict.get("description").unwrap();
        assert_eq!(description.get("preset"), listing.get("id"));
        assert_eq!(description.get("scene"), listing.get("scene"));
    }
}

#[test]
fn the_page_is_told_every_mistake() {
    let verdict =
        describe::verdict(r#"{"tf": 1, "A": [["k", "1+"], [0, 0]], "B": [0, 1], "R": 1, "x0": [0, "t"]}"#);
    let Some(Json::List(errors)) = verdict.get("errors") else { panic!("a list") };
    let place = |error: &Json| {
        ["field", "row", "column", "name"]
            .iter()
            .filter_map(|key| error.get(key))
            .map(Json::as_typed)
            .collect()
    };
    let places: Vec<Vec<String>> = errors.iter().map(place).collect();
    assert_eq!(places, [&["A", "0", "0", "k"][..], &["A", "0", "1"], &["x0", "1"]]);
}

#[test]
fn a_paste_may_change_the_size_of_its_grid() {
    for (text, field, shape, expected) in [
        ("eye(3)", Field::A, (2, 2), "[[1,0,0],[0,1,0],[0,0,1]]"),
        ("[1 2 3]", Field::X0, (2, 1), "[[1],[2],[3]]"),
        ("[0 1]", Field::B, (2, 1), "[[0],[1]]"),
        ("[1,0;0,1]", Field::B, (2, 1), "[[1,0],[0,1]]"),
        ("0,5", Field::X0, (2, 1), r#"[["0,5"]]"#),
        ("0,5\n1,5\n", Field::B, (2, 1), r#"[["0,5"],["1,5"]]"#),
        ("-4\t-1", Field::A, (2, 2), "[[-4,-1]]"),
        ("-4 +1", Field::A, (2, 2), "[[-4,1]]"),
        ("-4\u{a0}−1", Field::A, (2, 2), "[[-4,-1]]"),
        ("1\n-4\n", Field::A, (2, 2), "[[1],[-4]]"),
        ("1\n-4", Field::X0, (2, 1), "[[1],[-4]]"),
        ("1\t2", Field::B, (2, 2), "[[1,2]]"),
        ("k*t + 1", Field::A, (2, 2), r#"[["k*t + 1"]]"#),
        ("1\t\t3", Field::XMax, (2, 1), "[[1],[null],[3]]"),
    ] {
        let rows: Json =
            shape::read_pasted(text, field, shape).unwrap().into_iter().map(Json::List).collect();
        assert_eq!(rows.compact(), expected, "{text}");
    }
    assert!(
        shape::read_pasted("[1 2; 3 4]", Field::X0, (2, 1)).unwrap_err().contains("one row or one column")
    );
    assert!(shape::read_pasted("0,5 1,5", Field::A, (4, 4)).unwrap_err().contains("decimal commas"));
}

#[test]
fn a_view_comes_back_from_its_link() {
    let pairs = |pairs: &[(&str, &str)]| -> link::View {
        pairs.iter().map(|&(key, value)| (key.into(), value.into())).collect()
    };
    let awkward = [("embed", ""), ("zoom", "0.5,1"), ("a b", "x&y=%26 é)."), ("preset", "no"), ("empty", "")];
    let documents = [None, Some(Problem::preset("brake").unwrap()), Some(with(r#""t0": 0"#))];
    for document in documents.iter().map(|problem| problem.as_ref().map(|problem| &problem.source.document)) {
        for view in [pairs(&[]), pairs(&awkward), pairs(&[&[("lesson", "costate")], &awkward[..]].concat())] {
            let opened = link::decode(&link::encode(document, &view)).unwrap();
            assert_eq!((opened.draft.is_some(), opened.view), (document.is_some(), view));
        }
    }
    assert_eq!(link::encode(None, &pairs(&[("lesson", "costate"), ("step", "2")])), "#lesson=costate&step=2");
    assert_eq!(link::decode("#lessons.").unwrap().view, pairs(&[("lessons", "")]));
}
