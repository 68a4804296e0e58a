//! Where R is singular the solver breaks ties with a faint damping. This takes its traces out of the curves.

use std::rc::Rc;

use super::curves::{Curves, Measures};
use super::range::Range;
use super::trace::Trace;
use crate::{Problem, Status};

/// A costate or a switching function whose effect is under this share of the cost is the damping's.
const FAINT: f64 = 1e-6;
/// The same for a bound's multiplier. The mesh places a jump to this share of the horizon, and a bound that is only
/// just reached takes up the difference.
const FAINT_MULTIPLIER: f64 = 1e-4;
/// A variable this much smaller than the largest may be held at zero, and by a multiplier of any size.
const HELD: f64 = 1e-4;

/// With the costates, switching functions and densities that are only the damping's at zero, and without such masses.
pub(crate) fn without_damping(problem: &Problem, curves: Rc<Curves>) -> Rc<Curves> {
    let (n, m) = (problem.states(), problem.controls());
    let fits = curves.states.len() == n && curves.controls.len() == m;
    if problem.is_r_definite || curves.status != Status::Solved || !fits {
        return curves;
    }
    let cost = size_of_cost(problem, &curves);
    let sizes = sizes_of_variables(problem, &curves);
    let size_of_constraint = |which: usize| {
        let terms = (0..n + m).map(|on| (problem.constraint_lever(which, on), sizes[on]));
        terms.filter(|&(lever, _)| lever > 0.0).map(|(lever, size)| lever * size).sum()
    };
    let of_constraints: Vec<f64> = (0..problem.constraints.len()).map(size_of_constraint).collect();
    let is_under = |share: f64, value: f64, size: Option<&f64>| {
        size.is_some_and(|&size| size > 0.0 && value * size < share * cost)
    };
    let flatten = |traces: &mut [Trace], sizes: &[f64], measure: fn(&Trace) -> f64, share: f64| {
        for (index, trace) in traces.iter_mut().enumerate() {
            if is_under(share, measure(trace), sizes.get(index)) {
                *trace = Trace::graph(Rc::clone(&trace.x), vec![0.0; trace.len()]);
            }
        }
    };
    let clean = |measures: &mut Measures, sizes: &[f64]| {
        flatten(&mut measures.lower, sizes, area, FAINT_MULTIPLIER);
        flatten(&mut measures.upper, sizes, area, FAINT_MULTIPLIER);
        measures.masses.retain(|mass| !is_under(FAINT_MULTIPLIER, mass.mass, sizes.get(mass.index)));
    };
    let mut curves = Curves::clone(&curves);
    flatten(&mut curves.costates, &sizes[..n], peak, FAINT);
    flatten(&mut curves.switching, &sizes[n..], area, FAINT);
    clean(&mut curves.state_measures, &sizes[..n]);
    clean(&mut curves.constraint_measures, &of_constraints);
    Rc::new(curves)
}

fn peak(trace: &Trace) -> f64 {
    trace.extent(Range::ALL).magnitude()
}

/// The integral of the absolute value.
fn area(trace: &Trace) -> f64 {
    let strip = |row: usize| {
        let ([x0, y0], [x1, y1]) = (trace.point(row - 1), trace.point(row));
        0.5 * (x1 - x0) * (y0.abs() + y1.abs())
    };
    (1..trace.len()).map(strip).sum()
}

/// Prices of both signs may cancel in the cost itself, and the time cost of a fixed horizon steers nothing.
fn size_of_cost(problem: &Problem, curves: &Curves) -> f64 {
    let step = (problem.tf - problem.t0) / problem.sample_times().count() as f64;
    let integral = |rate: &dyn Fn(f64) -> f64| step * problem.sample_times().map(rate).sum::<f64>();
    let variables = || curves.states.iter().chain(&curves.controls).enumerate();
    let trade = integral(&|t| variables().map(|(on, z)| (problem.price(on, t) * z.at(t)).abs()).sum());
    let fixed = if problem.free_time.is_some() { 0.0 } else { integral(&|t| problem.time_cost.at(0, 0, t)) };
    trade.max((curves.cost.unwrap_or(0.0) - fixed).abs())
}

/// Of the states and then the controls. Infinite for one that may be held at zero.
fn sizes_of_variables(problem: &Problem, curves: &Curves) -> Vec<f64> {
    let peaks: Vec<f64> = curves.states.iter().chain(&curves.controls).map(peak).collect();
    let references =
        problem.sample_times().flat_map(|t| (0..problem.states()).map(move |i| problem.x_ref.at(i, 0, t)));
    let largest = references.chain(peaks.iter().copied()).fold(Range::EMPTY, Range::with).magnitude();
    peaks.into_iter().map(|peak| if peak > HELD * largest { peak } else { f64::INFINITY }).collect()
}
