//! What the cost could gain if a control were free to leave a limit, or to reach one, inside an interval. Two meshes can
//! both miss that, so their difference does not show it.
//!
//! The two multipliers on an interval are moments of ∂H/∂u. With its neighbours' they give that as a parabola, and so
//! the gap in the maximum principle between the nodes.

use crate::linalg::dot;
use crate::solver::qp::program::{Point, Program};
use crate::solver::stages::row::{Kind, Row};

/// A rule on [0, 1] that looks closely at the ends, where a missed layer would be.
const PLACES: [f64; 9] = [0.01, 0.05, 0.15, 0.32, 0.5, 0.68, 0.85, 0.95, 0.99];
const SHARES: [f64; 9] = [0.025, 0.07, 0.135, 0.18, 0.18, 0.18, 0.135, 0.07, 0.025];

/// One for each pair of intervals.
pub(super) fn gains(program: &Program, point: &Point, sizes: &[f64]) -> Vec<f64> {
    let (values, multipliers) = (point.trajectory.as_flat(), point.multipliers.as_flat());
    let mut gains = vec![0.0; program.mesh.len() / 2];
    let mut rows = program.rows.iter().filter(|row| matches!(row.kind, Kind::Control | Kind::Mixed));
    while let Some((early, late)) = rows.next().zip(rows.next()) {
        let [first, last] = [early, late].map(|row| multipliers[row.index()]);
        if first * last >= 0.0 && early.corner(first).is_none() && late.corner(last).is_none() {
            continue;
        }
        let bend = bend(program, multipliers, [early, late]);
        if early.price == 0.0 && (0.6..1.6).contains(&(first / last)) && bend.abs() < first.abs() {
            continue;
        }
        let curvature = if early.kind == Kind::Control {
            3.0 * program.sweeps.input_curvature(early.index())
        } else {
            0.0
        };
        let gain = |along: f64| {
            let line =
                |early: f64, late: f64| if early == late { early } else { early + along * (late - early) };
            let of_moments = |first: f64, last: f64| line(4.0 * first - 2.0 * last, 4.0 * last - 2.0 * first);
            let force = of_moments(first, last) + bend * (along * along - along + 1.0 / 6.0);
            let (price, value) =
                (of_moments(early.price, late.price), line(values[early.index()], values[late.index()]));
            // Nothing moves by more than its size.
            let curvature =
                curvature.max((force.abs() - price).abs() / sizes[early.component()]).max(f64::MIN_POSITIVE);
            let [low, high] = [price, -price].map(|slope| value + (force - slope) / curvature);
            let best = (low.max(0.0) + high.min(0.0))
                .max(line(early.lower, late.lower))
                .min(line(early.upper, late.upper));
            let moved = best - value;
            ((force - 0.5 * curvature * moved) * moved - price * (best.abs() - value.abs())).max(0.0)
        };
        gains[early.index() / program.layout.width / 2] += dot(&SHARES, &PLACES.map(gain));
    }
    gains
}

/// The parabola's leading coefficient. Of what the two neighbours say it takes the smaller, since one may lie across a jump.
fn bend(program: &Program, multipliers: &[f64], [early, late]: [&Row; 2]) -> f64 {
    let (width, intervals) = (program.layout.width, &program.mesh.intervals);
    let k = early.index() / width;
    let slope = |other: usize| {
        let [first, last] = [early, late].map(|row| multipliers[other * width + row.index() % width]);
        6.0 * (last - first) / intervals[other].width.powi(2)
    };
    let neighbours =
        [k.checked_sub(1), Some(k + 1).filter(|&next| next < intervals.len())].into_iter().flatten();
    let bends = neighbours
        .map(|other| (slope(other) - slope(k)) / (intervals[other].middle() - intervals[k].middle()));
    let agreed = bends.reduce(|a, b| if a * b > 0.0 { a.abs().min(b.abs()).copysign(a) } else { 0.0 });
    0.5 * agreed.unwrap_or(0.0) * intervals[k].width.powi(3)
}
