//! From a solution to figures, on problems whose answers are known in closed form.

use std::rc::Rc;

use super::{Recording, bryson_denham, cart, solved};
use crate::plot::curves::Curves;
use crate::plot::figure::{Figure, Ornament};
use crate::plot::panel::{Framing, Hold, Kind, Overlay, Quantity, Subject};
use crate::plot::range::Range;
use crate::plot::style::Ink;
use crate::plot::text::width_in_ems;
use crate::{PointMass, Problem, Series, Solution, Stage, presets};

/// Its control is 12t − 6 on the way from 1 to 0.
const REST_TO_REST: &str = r#""x0": [1, 0], "xf": [0, 0]"#;
const MASS: f64 = 2.0 / (9.0 * 0.1 * 0.1);

fn figure(subject: &Subject, quantity: Quantity) -> Figure {
    subject.panel(Kind::Time(quantity), &mut Framing::default()).figure
}

fn legend(figure: &Figure) -> Vec<&str> {
    figure.legend.iter().map(|entry| entry.label.as_str()).collect()
}

#[test]
fn point_masses_are_labelled_arrows() {
    let figure = figure(&solved(bryson_denham()), Quantity::Multipliers);
    let (recording, _) = Recording::of(&figure);
    assert_eq!(figure.arrows.len(), 2);
    for (arrow, time) in figure.arrows.iter().zip([0.3, 0.7]) {
        assert!((arrow.to[0] - time).abs() < 2e-3 && (arrow.to[1] - MASS).abs() < 0.1, "{arrow:?}");
        assert!(arrow.label.contains("22.2") && recording.says(&arrow.label));
    }
}

#[test]
fn a_brief_label_keeps_the_digits_that_the_mass_is_known_to() {
    let mut subject = solved(bryson_denham());
    let curves = Rc::get_mut(&mut subject.curves).unwrap();
    let mass = |mass_error| PointMass { mass: 0.142, mass_error, ..curves.state_measures.masses[0].clone() };
    curves.state_measures.masses = [0.0001, 0.003, 0.05].map(mass).to_vec();
    let arrows = figure(&subject, Quantity::Multipliers).arrows;
    let briefs: Vec<_> = arrows.into_iter().filter_map(|arrow| arrow.brief).collect();
    assert_eq!(briefs, ["mass 0.142", "mass ≈ 0.14", "mass ≈ 0.1"]);
}

#[test]
fn the_costate_jumps_vertically_by_each_mass() {
    let subject = solved(bryson_denham());
    let costate = &subject.curves.costates[0];
    let steps = (1..costate.len()).map(|row| (costate.point(row - 1), costate.point(row)));
    let jumps: Vec<_> = steps.filter(|(before, after)| (after[1] - before[1]).abs() > 0.5).collect();
    assert_eq!(jumps.len(), 2);
    for (before, after) in jumps {
        assert!(before[0] == after[0] && (before[1] - after[1] - MASS).abs() < 0.1, "{before:?} {after:?}");
    }
}

#[test]
fn a_bound_is_drawn_named_and_marked_where_it_holds() {
    let figure = figure(&solved(bryson_denham()), Quantity::States);
    let bound = figure.curves.iter().find(|curve| matches!(curve.ornament, Ornament::Hatch(_))).unwrap();
    assert_eq!((bound.label.as_str(), bound.trace.at(0.5)), ("x₁ ≤ 0.1", 0.1));
    let halo = &figure.curves.iter().find(|curve| curve.pen.width > 4.0).unwrap().trace;
    let halo = [0, 1].map(|row| halo.point(row)[0]);
    assert!((halo[0] - 0.3).abs() < 0.01 && (halo[1] - 0.7).abs() < 0.01, "{halo:?}");
    assert!(figure.description.contains("It is on its upper bound from t = "), "{}", figure.description);
}

#[test]
fn the_labels_of_crowded_masses_do_not_overprint() {
    let mut subject = solved(bryson_denham());
    let curves = Rc::get_mut(&mut subject.curves).unwrap();
    let mass = |(time, mass)| PointMass { time, mass, ..curves.state_measures.masses[0].clone() };
    curves.state_measures.masses = [(0.2, 1.1), (0.21, 1.2), (0.96, 1.3), (1.0, 1.4)].map(mass).to_vec();
    let (recording, _) = Recording::of(&figure(&subject, Quantity::Multipliers));
    let labels: Vec<_> = recording.texts.iter().filter(|(text, ..)| text.starts_with("mass")).collect();
    assert_eq!(labels.len(), 4);
    for (later, (text, [x, y], font)) in labels.iter().enumerate() {
        let width = width_in_ems(text) * font.size - 0.1;
        assert!(
            labels[..later]
                .iter()
                .all(|(_, at, _)| (at[0] - x).abs() > width || (at[1] - y).abs() >= font.size)
        );
    }
}

#[test]
fn bounds_that_coincide_share_a_line_but_not_a_handle() {
    let subject = solved(cart(r#""x0": [0.5, 0], "xf": [0, 0], "x_max": [1, 1]"#));
    let panel = subject.panel(Kind::Time(Quantity::States), &mut Framing::default());
    assert!(Recording::of(&panel.figure).0.says("x₁, x₂ ≤ 1"));
    let times: Vec<f64> =
        panel.handles.iter().filter(|handle| handle.level).map(|handle| handle.time).collect();
    assert!(times.len() == 2 && times[0] - times[1] > 0.05);
}

#[test]
fn a_target_out_of_reach_shows_the_miss() {
    let text =
        r#"{"tf": 1, "A": [[0, 0], [0, 0]], "B": [[0], [1]], "R": [1], "x0": [1, 0], "xf": [0.25, 1]}"#;
    let figure = figure(&solved(Problem::from_json(text).unwrap()), Quantity::States);
    assert!(Recording::of(&figure).0.says("misses by 0.75"));
}

#[test]
fn a_huge_bound_does_not_flatten_the_curve() {
    let subject = solved(cart(&format!(r#"{REST_TO_REST}, "u_max": [1e9]"#)));
    let figure = figure(&subject, Quantity::Controls);
    assert!(figure.y.range().magnitude() < 10.0 && Recording::of(&figure).0.says("u₁ ≤ 10⁹ ↑"));
}

#[test]
fn an_infeasible_problem_shows_the_closest_trajectory_and_the_conflict() {
    // Rest to rest over a unit distance needs a force of 4.
    let subject = solved(cart(&format!(r#"{REST_TO_REST}, "u_min": [-3], "u_max": [3]"#)));
    let controls = figure(&subject, Quantity::Controls);
    assert_eq!(controls.title, "Closest controls");
    assert!(controls.areas.len() == 2 && controls.areas.iter().all(|area| area.ink == Ink::Danger));
    assert!(
        ["lower", "upper"].iter().all(|side| controls.description.contains(&format!("breaks its {side}")))
    );
    let costates = figure(&subject, Quantity::Costates);
    assert!(costates.is_bare() && costates.note.is_some_and(|note| note.contains("infeasible")));
}

#[test]
fn the_law_runs_through_a_free_control_and_past_a_saturated_one() {
    let mut subject = solved(cart(&format!(r#"{REST_TO_REST}, "u_min": [-5], "u_max": [5]"#)));
    subject.view.law = true;
    let figure = figure(&subject, Quantity::Controls);
    assert!(legend(&figure).contains(&"−R⁻¹Bᵀλ"));
    // u = clip(k(t − ½), ±5) moves the cart by 5/4 − 125/(3k²), which is 1.
    let slope = (500.0_f64 / 3.0).sqrt();
    for t in [0.0, 0.3, 0.5, 1.0] {
        assert!((figure.curves[0].trace.at(t) - slope * (t - 0.5)).abs() < 0.02, "at {t}");
    }
}

#[test]
fn a_hidden_curve_keeps_its_switch_and_gives_up_its_room() {
    let mut subject = solved(bryson_denham());
    subject.view.hidden = vec!["x2".to_owned()];
    let figure = figure(&subject, Quantity::States);
    assert!(Recording::of(&figure).0.lines_in(Ink::Series(1)).is_empty());
    assert!(figure.y.range().span() < 0.2 && legend(&figure).contains(&"x₂"));
}

#[test]
fn a_zoom_fits_both_axes_to_the_window() {
    let mut subject = solved(cart(REST_TO_REST));
    subject.view.zoom = Some(Range::new(0.75, 2.0));
    let figure = figure(&subject, Quantity::Controls);
    assert_eq!(figure.x.range(), Range::new(0.75, 1.0));
    let y = figure.y.range();
    assert!((2.5..3.0).contains(&y.low) && (6.0..6.5).contains(&y.high), "{y:?}");
}

#[test]
fn an_overlay_is_drawn_behind_and_named() {
    let mut subject = solved(bryson_denham());
    let free = solved(cart(r#""x0": [0, 1], "xf": [0, -1]"#));
    subject.overlays.push(Overlay { label: "without bounds".to_owned(), pinned: false, curves: free.curves });
    let figure = figure(&subject, Quantity::States);
    assert!(legend(&figure).contains(&"without bounds"));
    assert!((figure.curves[0].trace.at(0.5) - 0.25).abs() < 1e-4 && figure.curves[0].pen.opacity < 1.0);
}

#[test]
fn an_overlay_has_the_frame_of_a_solve_that_gave_no_curves() {
    let mut subject = Subject::new(cart(r#""x0": [0, 9], "xf": [0, -9]"#), Rc::default());
    subject.view.hidden = vec!["x2".to_owned()];
    let curves = solved(subject.problem.clone()).curves;
    subject.overlays.push(Overlay { label: "true optimum".to_owned(), pinned: true, curves });
    // x₁ = 9t(1 − t).
    let figure = figure(&subject, Quantity::States);
    assert!(figure.y.range().contains(2.25) && figure.note.is_none() && figure.caveat.is_some());
}

#[test]
fn a_control_that_is_rounding_error_is_drawn_as_zero() {
    let (x, u) = (Series::from_flat(2, vec![1.0, 0.0, 1.0, 0.0]), Series::from_flat(1, vec![1e-16, -2e-16]));
    let solution = Solution { t: vec![0.0, 1.0], x, u, ..Solution::default() };
    let figure =
        figure(&Subject::new(cart(REST_TO_REST), Rc::new(Curves::new(solution))), Quantity::Controls);
    assert!(figure.y.range().span() > 1.0 && figure.description.ends_with("u₁ stays at 0."));
}

#[test]
fn axes_hold_still_through_a_small_change_and_a_drag() {
    let mut framing = Framing::default();
    let range_from = |start: f64, framing: &mut Framing| {
        let subject = solved(cart(&format!(r#""x0": [{start}, 0], "xf": [0, 0]"#)));
        subject.panel(Kind::Time(Quantity::Controls), framing).figure.y.range()
    };
    let first = range_from(1.0, &mut framing);
    assert_eq!(range_from(0.9, &mut framing), first);
    framing.hold = Hold::Everything;
    assert_eq!(range_from(5.0, &mut framing), first);
    framing.hold = Hold::Nothing;
    assert!(range_from(5.0, &mut framing).contains(30.0));
}

#[test]
fn the_portrait_draws_the_axes_asked_for() {
    let mut subject = solved(cart(REST_TO_REST));
    assert_eq!(subject.phase_axes(), ["x1", "x2"]);
    subject.view.phase = vec!["u1".to_owned(), "x9".to_owned()];
    let panel = subject.panel(Kind::Phase, &mut Framing::default());
    let [u, velocity] = [0, 1].map(|axis| panel.readings[axis].at(0.5));
    assert_eq!([&panel.figure.x.label, &panel.figure.y.label], ["u₁", "x₂"]);
    assert!(u.abs() < 1e-3 && (velocity + 1.5).abs() < 1e-3);
}

#[test]
fn the_residual_is_parted_by_grid_and_by_kind_of_step() {
    let mut solution =
        Solution { residuals: vec![1.0, 0.1, 0.01, 1.0, 0.1, 1e-3, 1e-6], ..Solution::default() };
    let stage = |(intervals, barrier, iterations)| Stage { intervals, barrier, iterations };
    solution.steps.stages = [(50, false, 3), (400, false, 2), (400, true, 2)].map(stage).to_vec();
    let subject = Subject::new(bryson_denham(), Rc::new(Curves::new(solution)));
    let figure = subject.panel(Kind::Residual, &mut Framing::default()).figure;
    let (recording, _) = Recording::of(&figure);
    assert_eq!(legend(&figure), ["Douglas–Rachford", "barrier steps"]);
    assert_eq!(recording.lines_in(Ink::Series(0)).len(), 2);
    assert!(recording.says("N = 50") && recording.says("N = 400"));
}

#[test]
fn every_panel_of_every_preset_has_a_text_alternative_with_or_without_curves() {
    for preset in presets() {
        let subject = solved(Problem::preset(preset.id()).unwrap());
        let empty = Subject::new(subject.problem.clone(), Rc::default());
        for (name, kind) in Kind::ALL {
            let [full, empty] =
                [&subject, &empty].map(|each| each.panel(kind, &mut Framing::default()).figure);
            assert!(
                full.description.len() > 30 && empty.note.is_some(),
                "{name} of {}",
                subject.problem.title()
            );
            assert!(full.note.is_some() || Recording::of(&full).0.lines.len() > 1);
        }
    }
}

#[test]
fn a_state_that_runs_away_does_not_make_its_start_read_as_zero() {
    let x = Series::from_flat(2, vec![0.2, 1.0, 0.3, 1e-12, 1e19, 1e18]);
    let solution =
        Solution { t: vec![0.0, 0.5, 1.0], x, u: Series::from_flat(1, vec![1.0; 3]), ..Solution::default() };
    let subject = Subject::new(cart(REST_TO_REST), Rc::new(Curves::new(solution)));
    let states = subject.panel(Kind::Time(Quantity::States), &mut Framing::default());
    assert_eq!([0, 1].map(|i| states.readings[i].at(0.5)), [0.3, 0.0]);
    assert!(states.figure.description.contains("x₁ goes from 0.2 to 10¹⁹, between 0.2 and"));
    assert!(figure(&subject, Quantity::Controls).description.ends_with("u₁ stays at 1."));
}
