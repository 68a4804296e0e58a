//! An outside opinion on a general problem: Clarabel, on a mesh of its own that is refined until the cost has
//! converged. It sees nothing of lqsplit's result, and shares no code with it.

use super::collocation::{self, Collocated, Scales};
use super::problem::{General, value};
use crate::random::radau::{self, NODES};
use crate::random::signal::Signal;

const MOST_INTERVALS: usize = 3000;
const MOST_MESHES: usize = 12;
const MOST_PIECES: f64 = 8.0;
/// As a share of the horizon. Next to a point mass the estimate of the error never falls.
const NARROWEST: f64 = 2e-5;
/// Places in an interval that are far from its nodes, and the share of it that each stands for.
const PROBES: [(f64, f64); 3] = [(0.0, 0.15), (0.4, 0.5), (0.82, 0.35)];

#[derive(Clone, Copy)]
pub struct Optimum {
    pub cost: f64,
    /// What the cost changed by when every interval was halved, and Clarabel's own doubt.
    pub doubt: f64,
}

/// Starts from about so many equal intervals. `None` unless the doubt comes within `accuracy` of the cost's scale.
pub fn solve(problem: &General, intervals: usize, accuracy: f64) -> Option<Optimum> {
    let (problem, horizon) = (&problem.without_fuel(), problem.base.horizon);
    let mut mesh: Vec<f64> =
        problem.constraints.iter().filter_map(|c| problem.time(c.when)).chain([0.0, horizon]).collect();
    mesh.sort_by(f64::total_cmp);
    mesh.dedup();
    mesh = split(&mesh, |_, width| (intervals as f64 * width / horizon).ceil());

    let guess =
        |cost: f64| collocation::solve(problem, &mesh, &Scales { peaks: vec![1.0; problem.width()], cost });
    let mut coarse = [10.0, 1e3, 1e5].into_iter().find_map(guess)?;
    let mut change = f64::INFINITY;
    for _ in 1..MOST_MESHES {
        let allowed = accuracy * coarse.scales.cost;
        let mut finer = split(&mesh, |k, width| {
            let pieces = (error(problem, &coarse, k, mesh[k], width) / allowed).sqrt();
            pieces.min(width / (NARROWEST * horizon)).clamp(1.0, MOST_PIECES).round()
        });
        // Once that has nothing more to give, halving every interval shows what it has missed.
        let is_last_test = finer.len() == mesh.len() || change <= 3.0 * allowed;
        if is_last_test {
            finer = split(&mesh, |_, _| 2.0);
        }
        if finer.len() > MOST_INTERVALS {
            break;
        }
        let fine = collocation::solve(problem, &finer, &coarse.scales)?;
        change = (fine.cost - coarse.cost).abs();
        let doubt = change + fine.doubt;
        if is_last_test && doubt <= allowed {
            return Some(Optimum { cost: fine.cost, doubt });
        }
        (mesh, coarse) = (finer, fine);
    }
    None
}

/// Cuts each interval, known by its number and its width, into equal pieces.
fn split(mesh: &[f64], pieces: impl Fn(usize, f64) -> f64) -> Vec<f64> {
    let mut finer = vec![mesh[0]];
    for (k, ends) in mesh.windows(2).enumerate() {
        let width = ends[1] - ends[0];
        let count = pieces(k, width);
        finer.extend((1..count as usize).map(|piece| ends[0] + width * piece as f64 / count));
        finer.push(ends[1]);
    }
    finer
}

/// Roughly what one interval adds to the error of the cost. The conditions of optimality hold at its nodes, so this
/// prices how they fail in between.
fn error(problem: &General, optimum: &Collocated, k: usize, start: f64, width: f64) -> f64 {
    let (n, Collocated { points, ceilings, scales, .. }) = (problem.base.n, optimum);
    let at = |place: f64| -> Vec<f64> {
        let state =
            |i: usize| interpolate(&[0.0, NODES[0], NODES[1], NODES[2]], |of| points[3 * k + of][i], place);
        let control = |j: usize| interpolate(&NODES, |node| points[3 * k + 1 + node][j], place);
        (0..n).map(state).chain((n..problem.width()).map(control)).collect()
    };
    let mut error = 0.0;
    for (place, share) in PROBES {
        let (t, point) = (start + place * width, at(place));
        for (ceiling, masses) in ceilings {
            let mass = interpolate(&NODES, |node| masses[3 * k + node] / radau::weight(2, node), place);
            let (slack, size) =
                (ceiling.ceiling(t) - value(&ceiling.form, t, &point), ceiling.size(t, &scales.peaks));
            // A state may cross its limit unseen, and a control may miss a switch.
            let missed = match ceiling.form[n..].iter().all(Signal::is_zero) {
                true => (-slack / size).max(0.0) * 0.01 * scales.cost,
                false => (-mass).max(0.0) * size,
            };
            error += share * ((mass * slack).abs() + missed);
        }
    }
    // A control with a weight is continuous, so its jump shows a layer that is too thin for the interval.
    let first = at(0.0);
    let jump = |j: usize| problem.base.weight[j][j].at(start) * (first[j] - points[3 * k][j]).powi(2);
    error + if k > 0 { 0.1 * width * (n..problem.width()).map(jump).sum::<f64>() } else { 0.0 }
}

fn interpolate(places: &[f64], value: impl Fn(usize) -> f64, place: f64) -> f64 {
    let factor = |own: f64| {
        places
            .iter()
            .filter(|&&other| other != own)
            .map(|other| (place - other) / (own - other))
            .product::<f64>()
    };
    places.iter().enumerate().map(|(i, &own)| value(i) * factor(own)).sum()
}
