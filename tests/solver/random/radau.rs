//! Collocation at the three Radau points: order five, and stable however stiff the plant.

use super::sample::Sample;

pub const NODES: [f64; 3] = [0.155_051_025_721_682_2, 0.644_948_974_278_317_8, 1.0];

/// The integral, from 0 to one node, of the parabola that is 1 at another node and 0 at the rest.
pub fn weight(to: usize, of: usize) -> f64 {
    let (end, [own, a, b]) = (NODES[to], [0, 1, 2].map(|step| NODES[(of + step) % 3]));
    end * (end * end / 3.0 - (a + b) * end / 2.0 + a * b) / ((own - a) * (own - b))
}

/// The slope, at one of the interval's start and its nodes, of the cubic that is 1 at another and 0 at the rest.
pub fn slope(at: usize, of: usize) -> f64 {
    let times = [0.0, NODES[0], NODES[1], NODES[2]];
    let others =
        |own: usize| (0..4).filter(move |&other| other != own).map(move |other| times[own] - times[other]);
    match at == of {
        true => others(at).map(f64::recip).sum::<f64>(),
        false => others(at).product::<f64>() / others(of).product::<f64>() / (times[at] - times[of]),
    }
}

/// The states and the controls at the three nodes of one step.
pub fn step(
    sample: &Sample,
    start: f64,
    width: f64,
    x: &[f64],
    control: &dyn Fn(f64) -> Vec<f64>,
) -> [Vec<f64>; 3] {
    let n = sample.n;
    let controls = NODES.map(|node| control(start + node * width));
    // Each row ends with its right side.
    let mut rows = vec![vec![0.0; 3 * n + 1]; 3 * n];
    for (of, i) in (0..3).flat_map(|of| (0..n).map(move |i| (of, i))) {
        let t = start + NODES[of] * width;
        let entries: Vec<f64> = sample.system[i].iter().map(|entry| entry.at(t)).collect();
        let push =
            sample.drift[i].at(t) + entries[n..].iter().zip(&controls[of]).map(|(b, u)| b * u).sum::<f64>();
        for to in 0..3 {
            let (row, factor) = (&mut rows[to * n + i], width * weight(to, of));
            (0..n).for_each(|j| row[of * n + j] -= factor * entries[j]);
            row[3 * n] += factor * push;
        }
        rows[of * n + i][of * n + i] += 1.0;
        rows[of * n + i][3 * n] += x[i];
    }
    let states = solve(rows);
    [0, 1, 2].map(|node| [&states[node * n..][..n], &controls[node]].concat())
}

/// Gaussian elimination with row exchanges. Each row ends with its right side.
pub fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    let size = rows.len();
    for k in 0..size {
        let pivot = (k..size).max_by(|&a, &b| rows[a][k].abs().total_cmp(&rows[b][k].abs())).unwrap();
        rows.swap(k, pivot);
        let (above, below) = rows.split_at_mut(k + 1);
        for row in below {
            let ratio = row[k] / above[k][k];
            row[k..].iter_mut().zip(&above[k][k..]).for_each(|(entry, other)| *entry -= ratio * other);
        }
    }
    let mut x = vec![0.0; size];
    for k in (0..size).rev() {
        x[k] = (rows[k][size] - (k + 1..size).map(|j| rows[k][j] * x[j]).sum::<f64>()) / rows[k][k];
    }
    x
}
