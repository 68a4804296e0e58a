//! How far the grid puts a solution from the continuous one, judged from coarser grids.

use super::grid::Grid;
use super::level::Level;
use crate::{Problem, Series};

/// A coarse state may differ from the fine one by this share of its size, and a control by `CONTROL_SHIFT`.
/// The fine curve's own error is then several times smaller.
const STATE_SHIFT: f64 = 0.008;
const CONTROL_SHIFT: f64 = 0.05;
/// At a corner or in a thin boundary layer, a few rows of a state may differ by this much.
const LOCAL_STATE_SHIFT: f64 = 0.025;
/// On a grid this fine those few rows are about a pixel wide, and may differ by any amount.
const ROWS_TOO_THIN_TO_SEE: usize = 4000;

#[derive(Clone, Copy)]
pub(super) struct CostError {
    pub estimate: f64,
    /// The observed order of convergence.
    pub order: f64,
    /// Each refinement adds more to the cost than the last.
    pub diverges: bool,
}

/// From the optimal costs on successive grids, as (intervals, cost).
pub(super) fn cost_error(costs: &[(usize, f64)]) -> Option<CostError> {
    let [.., (coarse, coarse_cost), (fine, fine_cost)] = *costs else { return None };
    let (ratio, change) = (fine as f64 / coarse as f64, fine_cost - coarse_cost);
    let [.., (coarsest, coarsest_cost), _, _] = *costs else {
        return Some(CostError { estimate: change.abs() / (ratio - 1.0), order: 1.0, diverges: false });
    };
    let (earlier_ratio, earlier_change) = (coarse as f64 / coarsest as f64, coarse_cost - coarsest_cost);
    // With an error of C hᵖ, each change alone gives the error that is left.
    let from_last = |order: f64| change.abs() / (libm::pow(ratio, order) - 1.0);
    let from_earlier =
        |order: f64| earlier_change.abs() / (libm::pow(earlier_ratio, order) - 1.0) / libm::pow(ratio, order);
    let order =
        [2.0, 1.75, 1.5, 1.25, 1.0, 0.75].into_iter().find(|&p| from_last(p) <= 1.25 * from_earlier(p));
    let order = order.unwrap_or(0.5);
    Some(CostError {
        // The second term guards against two grids that agree by chance.
        estimate: from_last(order).max(0.25 * from_earlier(2.0)),
        order,
        diverges: earlier_change > 0.0 && change > earlier_change && change > 0.01 * fine_cost,
    })
}

/// Whether the curves have stopped moving, apart from the few rows at a corner or in a thin boundary layer.
pub(super) fn curves_settled(
    level: &Level,
    fine: &Series,
    from_coarse: &Series,
    sizes: &[f64],
    ratio: f64,
) -> bool {
    let rows = level.grid.intervals();
    level.layout.columns().all(|column| {
        let is_state = column < level.layout.states;
        let (shift, spare) = if is_state { (STATE_SHIFT, 0.002) } else { (CONTROL_SHIFT, 0.02) };
        let (mut moved, mut furthest) = (0, 0.0_f64);
        for (fine, coarse) in fine.column(column).zip(from_coarse.column(column)) {
            let distance = (fine - coarse).abs();
            moved += usize::from(distance > shift * sizes[column]);
            furthest = furthest.max(distance);
        }
        moved as f64 <= 3.0 * ratio + spare * rows as f64
            && (!is_state || rows >= ROWS_TOO_THIN_TO_SEE || furthest <= LOCAL_STATE_SHIFT * sizes[column])
    })
}

/// Whether the grid sees every feature of the data. A pulse between the nodes of all grids would leave them in
/// perfect agreement.
pub(super) fn resolves_data(problem: &Problem, grid: &Grid) -> bool {
    let p = problem;
    let data = [&p.a, &p.b, &p.c, &p.x_ref, &p.q, &p.r, &p.s, &p.u_min, &p.u_max, &p.x_min, &p.x_max];
    data.into_iter().filter(|coefficient| coefficient.varies()).all(|coefficient| {
        let (rows, columns) = coefficient.shape();
        let entries = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
        entries
            .filter(|&(i, j)| coefficient.varies_at(i, j))
            .all(|(i, j)| resolves(grid, &|t| coefficient.at(i, j, t)))
    })
}

fn resolves(grid: &Grid, entry: &dyn Fn(f64) -> f64) -> bool {
    /// The golden ratio's fraction, so that the probes are in step with no grid and no period.
    const STAGGER: f64 = 0.618_033_988_749_894_9;
    const PROBES: usize = 3000;
    let probes = PROBES.div_ceil(grid.intervals());
    let (mut least, mut most, mut missed) = (f64::INFINITY, f64::NEG_INFINITY, 0.0_f64);
    let mut before = entry(grid.times[0]);
    for k in 0..grid.intervals() {
        let after = entry(grid.times[k + 1]);
        let at_jump = k == 0 || k + 1 == grid.intervals() || grid.is_switch(k) || grid.is_switch(k + 1);
        for probe in 0..probes {
            let along = (probe as f64 + ((k + 1) as f64 * STAGGER).fract()) / probes as f64;
            let value = entry(grid.times[k] + along * grid.width(k));
            (least, most) = (least.min(value), most.max(value));
            let off_line = (value - before - along * (after - before)).abs();
            // Next to a jump, a node's value may belong to the other side.
            let off_ends = (value - before).abs().min((value - after).abs());
            missed = missed.max(if at_jump { off_line.min(off_ends) } else { off_line });
        }
        before = after;
    }
    missed <= 0.02 * (most - least) + 1e-9 * most.abs()
}
