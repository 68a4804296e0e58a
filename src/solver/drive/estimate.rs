//! How far a solution is from the continuous one, and where. It measures, and decides nothing.
//!
//! The solution is on a mesh that halves a coarser one. Lists have an entry for each coarse interval.

use crate::linalg::{add_multiple, larger};
use crate::problem::timeline::{Cell, Timeline};
use crate::solver::qp::program::{Point, Program};
use crate::solver::stages::layout::Place;
use crate::solver::stages::row::{Kind, Row};
use crate::solver::tuning::{JUMP_WIDTH, RINGING, SIZE_FLOOR};
use crate::{Problem, Series, Solution};

/// The width below which a change in a curve counts as a jump.
#[derive(Clone, Copy)]
pub(super) struct Resolution {
    t0: f64,
    tf: f64,
    /// The shortest time constant that the optimum can have while no bound is active.
    pub fastest: f64,
    /// The finest that it may be asked to be, as a share of the horizon, unless a time constant asks for less.
    finest: f64,
}

impl Resolution {
    pub fn new(problem: &Problem) -> Self {
        let Problem { a, b, q, r, t0, tf, .. } = problem;
        let n = problem.states();
        let rate = |t: f64| {
            let steering = |i: usize, j: usize| {
                (0..problem.controls())
                    .filter(|&c| r.at(c, c, t) > 0.0)
                    .map(|c| b.at(i, c, t) * b.at(j, c, t) / r.at(c, c, t))
                    .sum()
            };
            let hamiltonian = |i: usize, j: usize| match (i < n, j < n) {
                (true, true) => a.at(i, j, t),
                (true, false) => steering(i, j - n),
                (false, true) => q.at(i - n, j, t),
                (false, false) => a.at(j - n, i - n, t),
            };
            crate::linalg::Dense::from_fn(2 * n, 2 * n, &hamiltonian).fastest_rate()
        };
        let varies = [a, b, q, r].iter().any(|matrix| matrix.varies());
        // Where R is singular, a thinner layer would be the damping's.
        let finest = if problem.is_r_definite { 1e-7 } else { JUMP_WIDTH };
        Self {
            t0: *t0,
            tf: *tf,
            finest,
            fastest: 1.0 / if varies { rate(*t0).max(rate(*tf)) } else { rate(*t0) },
        }
    }

    /// Layers gather at the ends of the horizon, and people zoom in on them, so it is finer there.
    pub fn at(&self, time: f64) -> f64 {
        let horizon = self.tf - self.t0;
        let finest = (0.01 * self.fastest).min(self.finest * horizon);
        (20.0 * JUMP_WIDTH * (time - self.t0).min(self.tf - time)).clamp(finest, JUMP_WIDTH * horizon)
    }

    fn is_jump(&self, interval: Cell) -> bool {
        interval.width <= self.at(interval.middle())
    }
}

/// How far straight lines between the rows are from the curves, as a share of each curve's size.
///
/// `magnitude` is that of the cost. Without it, the costate is left out.
pub(super) fn bends(
    problem: &Problem,
    timeline: &Timeline,
    program: &Program,
    solution: &Solution,
    sizes: &[f64],
    magnitude: Option<f64>,
    resolution: &Resolution,
) -> Vec<f64> {
    let (Solution { t, x, u, costate, discrete, .. }, intervals) = (solution, &program.mesh.intervals);
    let is_break: Vec<bool> = t.iter().map(|&time| timeline.is_break(time)).collect();
    let mut curvatures = vec![0.0; t.len()];
    let mut add = |series: &Series, column: usize, size: f64, is_smooth_at: &dyn Fn(usize) -> bool| {
        let mut slopes = intervals
            .iter()
            .zip(series.column(column).zip(series.column(column).skip(1)))
            .map(|(interval, (a, b))| (b - a) / interval.width);
        let mut before = slopes.next().unwrap_or(0.0);
        for (k, after) in (1..).zip(slopes) {
            let curvature = 2.0 * (after - before).abs() / (size * (t[k + 1] - t[k - 1]));
            if curvature > curvatures[k] && !is_break[k] && is_smooth_at(k) {
                curvatures[k] = curvature;
            }
            before = after;
        }
    };
    // The corner at a junction is no curvature. Its interval is narrowed by itself.
    let mut is_corner = vec![false; t.len()];
    let coasts = solution.switching.coasts.iter().flat_map(|coast| [coast.start, coast.end]);
    for corner in solution.junctions.iter().map(|junction| junction.time).chain(coasts) {
        let after = t.partition_point(|&time| time <= corner).clamp(1, t.len() - 1);
        is_corner[after.saturating_sub(2)..(after + 2).min(t.len())].fill(true);
    }
    // Where R is singular the controls ring beside a junction, and the more so the finer the mesh.
    let may_ring =
        |k: usize| !problem.is_r_definite && t[k + 1] - t[k - 1] < 2.0 * RINGING * resolution.at(t[k]);
    (0..u.width()).for_each(|j| {
        add(u, j, sizes[x.width() + j], &|k| !is_break[k + 1] && !is_corner[k] && !may_ring(k))
    });
    let on_states: Vec<usize> =
        (0..problem.constraints.len()).filter(|&which| problem.constraints[which].u.is_zero()).collect();
    for i in 0..x.width() {
        add(x, i, sizes[i], &|_| true);
        if let Some(cost) = magnitude {
            // Beside an atom of the multiplier, the costate's detail is the mesh's own.
            let has_atom = |k: usize| {
                discrete.node_multipliers[k][i] != 0.0
                    || (k < discrete.inner_times.len() && discrete.inner_multipliers[k][i] != 0.0)
                    || (k > 0
                        && on_states.iter().any(|which| {
                            discrete.constraint_multipliers[k - 1][3 * which..][..3] != [0.0; 3]
                        }))
            };
            let has_density =
                |k: usize| solution.multipliers.lower[k][i] + solution.multipliers.upper[k][i] > 0.0;
            add(costate, i, costate.peak(i).max(SIZE_FLOOR * cost / sizes[i]), &|k| {
                !(k - 1..=k + 1).any(|k| has_atom(k) || has_density(k))
            });
        }
    }
    let bend = |k: usize| {
        if resolution.is_jump(intervals[k]) {
            0.0
        } else {
            curvatures[k].max(curvatures[k + 1]) * intervals[k].width.powi(2) / 8.0
        }
    };
    (0..intervals.len() / 2).map(|k| bend(2 * k).max(bend(2 * k + 1))).collect()
}

/// What halving the mesh changed.
pub(super) struct Change {
    /// Each interval's share of the change in the cost. The shares are not negative, so none can hide another.
    pub costs: Vec<f64>,
    /// The most that a state, or a control at t0, has moved, as a share of its size.
    pub shift: f64,
}

impl Change {
    /// `coarse` is the coarse optimum, carried to the fine mesh, and `added` is what the fine one costs more.
    pub fn new(
        program: &Program,
        fine: &Point,
        coarse: &Series,
        added: f64,
        sizes: &[f64],
        resolution: &Resolution,
    ) -> Self {
        let (layout, count) = (&program.layout, program.mesh.len() / 2);
        let mut difference = coarse.clone();
        add_multiple(difference.as_flat_mut(), -1.0, fine.trajectory.as_flat());

        // J(coarse) − J(fine) = ½ΔᵀHΔ − yᵀΔ, because the fine point is stationary.
        let mut work = vec![0.0; count];
        for row in
            program.bounds_and_targets().0.iter().filter(|row| fine.multipliers.as_flat()[row.index()] != 0.0)
        {
            let [old, new] = [coarse, &fine.trajectory].map(|values| values.as_flat()[row.index()]);
            work[owner(program, row)] +=
                fine.multipliers.as_flat()[row.index()] * (old - new) - row.price * (old.abs() - new.abs());
        }
        let quadratic = program.sweeps.quadratic_costs(difference.as_flat());
        let mut costs: Vec<f64> = quadratic
            .chunks_exact(2)
            .zip(work)
            .map(|(halves, work)| (halves[0] + halves[1]).abs() + work.abs())
            .collect();
        // The rest is the fit of the data, which has no one place.
        let rest = added.abs() - costs.iter().sum::<f64>();
        costs.iter_mut().for_each(|cost| *cost += rest.max(0.0) / count as f64);

        let resolved = program
            .mesh
            .intervals
            .iter()
            .zip(difference.rows())
            .filter(|(interval, _)| !resolution.is_jump(**interval));
        let of_states = resolved.flat_map(|(_, row)| row.iter().zip(&sizes[..layout.states]));
        let of_controls =
            difference[0][layout.first_input..][..layout.controls].iter().zip(&sizes[layout.states..]);
        let shift = of_states.chain(of_controls).map(|(moved, size)| moved.abs() / size).fold(0.0, larger);
        Self { costs, shift }
    }
}

/// How far the states go over their bounds between the points that hold them.
pub(super) struct Bulges {
    /// As a share of the state's size.
    pub heights: Vec<f64>,
    /// What the cost would gain if they did not.
    pub costs: Vec<f64>,
}

impl Bulges {
    /// From the parabola through each interval's three rows.
    pub fn between_rows(program: &Program, point: &Point, sizes: &[f64]) -> Self {
        let count = program.mesh.len() / 2;
        let mut bulges = Self { heights: vec![0.0; count], costs: vec![0.0; count] };
        let (values, multipliers) = (point.trajectory.as_flat(), point.multipliers.as_flat());
        for i in program
            .layout
            .outputs
            .iter()
            .filter(|output| output.place == Place::Inner)
            .map(|output| output.component)
        {
            let rows: Vec<&Row> =
                program.rows.iter().filter(|row| row.component() == i && row.kind == Kind::State).collect();
            for triple in
                rows.windows(3).filter(|triple| program.layout.place(triple[1].index()) == Some(Place::Inner))
            {
                let k = triple[1].index() / program.layout.width;
                let (before, after) = (program.inner_points[k], 1.0 - program.inner_points[k]);
                for sign in [-1.0, 1.0].into_iter().filter(|&sign| triple[1].limit(sign).is_finite()) {
                    let [early, middle, late] = [0, 1, 2]
                        .map(|place| sign * (values[triple[place].index()] - triple[place].limit(sign)));
                    let (rise, fall) = ((middle - early) / before, (late - middle) / after);
                    let (bend, slope) = (rise - fall, rise * after + fall * before);
                    let top = slope / (2.0 * bend);
                    if bend > 0.0 && -before < top && top < after {
                        let height = middle + 0.5 * slope * top;
                        bulges.heights[k / 2] = larger(bulges.heights[k / 2], height / sizes[i]);
                        bulges.costs[k / 2] += 2.0
                            * height.max(0.0)
                            * triple.iter().map(|row| multipliers[row.index()].abs()).sum::<f64>();
                    }
                }
            }
        }
        bulges
    }

    /// Adds what the coarse optimum shows at the fine mesh's rows. Halving a mesh quarters a bulge.
    pub fn compare_with(&mut self, program: &Program, coarse: &Series, sizes: &[f64]) {
        for row in program.rows.iter().filter(|row| row.kind == Kind::State) {
            let (value, height) = (coarse.as_flat()[row.index()], &mut self.heights[owner(program, row)]);
            *height = larger(*height, 0.25 * (value - row.clip(value)).abs() / sizes[row.component()]);
        }
    }
}

/// The coarse interval in which a row lies, or which it ends.
fn owner(program: &Program, row: &Row) -> usize {
    let (node, column) = (row.index() / program.layout.width, row.index() % program.layout.width);
    node.saturating_sub(usize::from(column < program.layout.states)) / 2
}
