//! Plotting ends, without a panic and with shapes that are finite and few, whatever numbers it is given.

use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Recording, cart};
use crate::plot::axis::Spacing;
use crate::plot::chart::{AxisRequest, fit_axes};
use crate::plot::curves::Curves;
use crate::plot::drag::{Drag, Grip};
use crate::plot::draw::Sheet;
use crate::plot::figure::{Area, Arrow, Band, Caption, Curve, Figure, Mark, Ornament, Rule, Shape};
use crate::plot::panel::{Framing, Kind, Overlay, Subject, View};
use crate::plot::range::Range;
use crate::plot::style::{Ink, Pen, Theme};
use crate::plot::svg::to_svg;
use crate::plot::trace::{Column, Trace};
use crate::plot::trial::Trial;
use crate::{
    ActiveInterval, Conflict, ControlArc, Infeasibility, Jump, PointMass, Problem, Series, Side, Solution,
    Stage, Status, Variable,
};

const MOST_POINTS: usize = 1_000_000;
const GRIPS: [&str; 9] = ["x0", "xf", "u_min", "u_max", "x_min", "x_max", "min", "max", "equality"];
const EDGES: [f64; 10] = [
    0.0,
    -0.0,
    1.0,
    1.0 + f64::EPSILON,
    5e-324,
    f64::MAX,
    f64::MIN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

fn number() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![3 => -1.0..2.0, 1 => select(&EDGES[..]), 1 => any::<u64>().prop_map(f64::from_bits)]
}

/// Of any numbers, or of numbers that share an extreme offset and scale.
fn numbers() -> impl Strategy<Value = Vec<f64>> {
    let alike = (vec(0.0..1.0, 0..300), number(), number());
    let spread =
        |(list, offset, scale): (Vec<f64>, f64, f64)| list.iter().map(|x| offset + scale * x).collect();
    prop_oneof![vec(number(), 0..60), alike.prop_map(spread)]
}

fn range() -> impl Strategy<Value = Range> {
    (number(), number()).prop_map(|(low, high)| Range::new(low, high))
}

fn axis() -> impl Strategy<Value = AxisRequest> {
    let spacing = select(&[Spacing::Linear, Spacing::Whole, Spacing::Logarithmic, Spacing::Signed(-3)][..]);
    (spacing, range()).prop_map(|(spacing, values)| AxisRequest { label: "axis".to_owned(), spacing, values })
}

prop_compose! {
    fn curve()(x in numbers(), y in numbers(), series in 0..12_usize, width in number(), opacity in number(),
               ornament in select(&[Ornament::Dots, Ornament::Direction, Ornament::Hatch(1.0)][..])) -> Curve {
        let pen = Pen { width, opacity, ..Pen::series(series) };
        Curve::new(Trace::path(Column::new(x), Column::new(y)), 1.0, pen).labelled("line".to_owned()).with(ornament)
    }
}

prop_compose! {
    fn chart()(curves in vec(curve(), 0..3), axes in [axis(), axis()], equal_aspect: bool,
               [x, y] in [range(), range()]) -> Figure {
        let (from, to, ink, label) = ([x.low, y.low], [x.high, y.high], Ink::Danger, || "label".to_owned());
        let mut figure = Figure { curves, equal_aspect, ..Figure::untitled() };
        figure.bands.push(Band { x, y, ink, label: label() });
        figure.rules.push(Rule { x: x.low, ink, label: label() });
        figure.areas.push(Area { outline: vec![from, to, [x.low, y.high]], ink, opacity: 0.3, label: label() });
        figure.marks.push(Mark { at: from, ink, shape: if equal_aspect { Shape::Ring } else { Shape::Cross }, label: label() });
        figure.arrows.push(Arrow { from, to, ink, label: label(), brief: Some(label()) });
        figure.captions.push(Caption { x, y: y.low, ink, text: label() });
        figure.reserved.push(to);
        fit_axes(&mut figure, &axes);
        figure
    }
}

prop_compose! {
    /// Its parts need not fit each other or any problem.
    fn solution()(mut t in numbers(), sorted: bool, residuals in numbers(), series in vec((0..4_usize, numbers()), 9),
                  status in select(&[Status::Solved, Status::Infeasible, Status::Unbounded][..]),
                  events in vec((0..3_usize, any::<[bool; 2]>(), range(), number(), [0..70_usize, 0..70]), 0..5))
                  -> Solution {
        if sorted {
            t.sort_by(f64::total_cmp);
        }
        let mut series = series.into_iter().map(|(width, values)| Series::from_flat(width, values));
        let mut next = || series.next().unwrap();
        let mut solution = Solution { status, t, hamiltonian: residuals.clone(), residuals, x: next(), u: next(), costate: next(), ..Solution::default() };
        (solution.multipliers.lower, solution.multipliers.upper) = (next(), next());
        (solution.constraint_multipliers.lower, solution.constraint_multipliers.upper) = (next(), next());
        (solution.constraint_values, solution.switching.functions) = (next(), next());
        let mut conflicts = Vec::new();
        for (index, [is_state, is_lower], Range { low: start, high: end }, size, rows) in events {
            let variable = if is_state { Variable::State } else { [Variable::Control, Variable::Constraint][rows[0] % 2] };
            let side = if is_lower { Side::Lower } else { Side::Upper };
            solution.active_intervals.push(ActiveInterval { variable, index, side, start, end });
            solution.switching.jumps.push(Jump { index, time: start, before: end, after: size });
            solution.switching.singular_arcs.push(ControlArc { index, start, end });
            solution.switching.coasts.push(ControlArc { index, start: end, end: size });
            let multipliers = if is_state { &mut solution.multipliers } else { &mut solution.constraint_multipliers };
            multipliers.point_masses.push(PointMass { index, side, time: start, mass: size, mass_error: end, rows });
            solution.steps.stages.push(Stage { intervals: index, barrier: is_lower, iterations: rows[0] });
            conflicts.push(Conflict { variable, index, side, start, end, excess: size });
        }
        Solution { infeasibility: Some(Infeasibility { conflicts, ..Infeasibility::default() }), ..solution }
    }
}

fn problem() -> impl Strategy<Value = Problem> {
    let keys = [
        r#""x0": [0, 0]"#,
        r#""x0": [0, 1], "xf": [0, 1], "x_min": [0, -1], "x_max": [0, "2 + sin(900*t)"], "u_max": [1e-90]"#,
        r#""x0": [1e14, 0], "x_ref": ["step(t - 0.5)", 0], "u_min": ["-a*t"], "x_max": [1e15, "a"],
           "params": {"a": {"value": 1, "min": 0, "max": 1e9}}"#,
    ];
    let general = [
        r#"{"tf": null, "time_cost": 1, "A": [[0, 1], [-1e6, -3]], "B": [[0], [1]], "x0": [1, 0], "xf": [0, 0],
            "u_min": [-1], "u_max": [1e9], "fuel_cost": ["t"]}"#,
        r#"{"tf": {"max": 2}, "A": [[900, 1], [0, -1e9]], "B": [[0], [1]], "x0": [1, 0], "u_min": [-1], "u_max": [1],
            "constraints": [{"x": [1, 1e-9], "u": [0], "min": "t", "max": "t"}, {"at": 0.5, "x": [-1e-12, 0], "min": 1},
                            {"at": "tf", "x": [0, 1], "min": -1, "max": "t"}]}"#,
    ];
    select([&keys.map(cart)[..], &general.map(|text| Problem::from_json(text).unwrap())].concat())
}

fn assert_drawable(figure: &Figure, size: [f64; 2], scale: f64) {
    let mut recording = Recording::default();
    let layout = crate::plot::paint(figure, &mut recording, size, Theme::new(false, scale))[0];
    assert!(recording.points().count() < MOST_POINTS);
    for range in [layout.across, layout.down, layout.x, layout.y] {
        assert!(range.span() > 0.0 && range.span().is_finite(), "{layout:?}");
    }
    let svg =
        to_svg(&Sheet::new("", String::new(), vec![Figure { description: String::new(), ..figure.clone() }]));
    let document = roxmltree::Document::parse(&svg).unwrap();
    for attribute in document.descendants().flat_map(|node| node.attributes()) {
        assert!(!attribute.value().contains("NaN") && !attribute.value().contains("inf"), "{attribute:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_chart_at_any_size(figure in chart(), size in [number(), number()], scale in number()) {
        assert_drawable(&figure, size.map(|side| 500.0 * side), scale);
    }

    #[test]
    fn any_panel_of_any_solution(problem in problem(), solutions in [solution(), solution()], zoom in range(),
                                 pinned: bool) {
        let curves = solutions.map(|solution| Rc::new(Curves::new(solution)));
        for (_, kind) in Kind::ALL {
            let mut framing = Framing::default();
            for [front, behind] in [[0, 1], [1, 0]] {
                let mut subject = Subject::new(problem.clone(), Rc::clone(&curves[front]));
                subject.view = View { zoom: Some(zoom), law: true, ..View::default() };
                subject.cursor = Some(zoom.high);
                subject.trials.push(Trial { time: zoom.low, status: subject.curves.status, cost: Some(zoom.high) });
                subject.overlays.push(Overlay { label: "other".to_owned(), pinned, curves: Rc::clone(&curves[behind]) });
                assert_drawable(&subject.panel(kind, &mut framing).figure, super::SIZE, 1.0);
            }
        }
    }

    #[test]
    fn any_drag(problem in problem(), grip in select(&GRIPS[..]).prop_map(|key| Grip::named(key).unwrap()), index in 0..3_usize,
                [time, target, precision] in [number(), number(), number()]) {
        if let Some((_, value)) = (Drag { problem, grip, index, time }).towards(target, precision) {
            prop_assert!(value.is_finite());
        }
    }
}
