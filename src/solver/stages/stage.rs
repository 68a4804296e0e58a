//! The problem on a mesh: one stage of dynamics, cost and general rows for each interval.

use super::integrator::{Integrated, Integrator};
use super::layout::{Layout, Output, Source};
use super::mesh::{Mesh, Shape};
use crate::Problem;
use crate::linalg::{Dense, Matrix, Vector, dot};
use crate::problem::timeline::Cell;

/// x⁺ = Ax + Bv + drift, at the cost ½eᵀQe + vᵀSe + ½vᵀRv plus the linear terms, with e = x − centre and inputs v.
pub(crate) struct Stage<const N: usize, const M: usize> {
    pub a: Matrix<N, N>,
    pub b: Matrix<N, M>,
    pub a_transposed: Matrix<N, N>,
    pub b_transposed: Matrix<M, N>,
    pub q: Matrix<N, N>,
    pub s: Matrix<M, N>,
    s_transposed: Matrix<N, M>,
    pub r: Matrix<M, M>,
    /// Each output's factors on x and on v.
    pub rows: Vec<(Vector<N>, Vector<M>)>,
}

/// The terms of a stage that are linear or constant.
pub(crate) struct Affine<const N: usize, const M: usize> {
    pub drift: Vector<N>,
    /// The reference. Measuring from it keeps the digits of a close tracking cost.
    pub centre: Vector<N>,
    pub state_slope: Vector<N>,
    pub input_slope: Vector<M>,
    pub constant: f64,
    pub outputs: Vec<f64>,
}

/// What several intervals share is stored once.
pub(crate) struct Stages<const N: usize, const M: usize> {
    pub stages: Vec<Stage<N, M>>,
    affine: Vec<Affine<N, M>>,
    /// Each interval's places in those two.
    places: Vec<[u32; 2]>,
    pub final_weight: Matrix<N, N>,
    pub final_reference: Vector<N>,
    pub final_price: Vector<N>,
}

impl<const N: usize, const M: usize> Stages<N, M> {
    /// `damping` is added to the diagonal of R, if it is not empty.
    pub fn new(
        integrator: &mut Integrator,
        mesh: &Mesh,
        layout: &Layout,
        inner: &[f64],
        damping: &[f64],
    ) -> Self {
        let (problem, n) = (integrator.problem, layout.states);
        let (mut stages, mut affine, mut places) = (Vec::new(), Vec::new(), Vec::with_capacity(mesh.len()));
        let mut by_width: Vec<(f64, [u32; 2])> = Vec::new();
        let mut integrated = Integrated::default();
        let rows_vary =
            problem.constraints.iter().any(|constraint| constraint.x.varies() || constraint.u.varies());
        for (k, &interval) in mesh.intervals.iter().enumerate() {
            let is_shared = !rows_vary && integrator.shares_flows(interval);
            let known = by_width.binary_search_by(|(width, _)| width.total_cmp(&interval.width));
            let mut place = [stages.len() as u32, affine.len() as u32];
            let twin = known.ok().filter(|_| is_shared).map(|at| by_width[at].1);
            if let Some(twin) = twin.filter(|_| integrator.is_time_invariant()) {
                places.push(twin);
                continue;
            }
            integrator.integrate(interval, inner.get(k).copied(), &mut integrated);
            let blocks = Blocks {
                problem,
                layout,
                interval,
                inner: inner.get(k).copied().unwrap_or(0.5),
                integrated: &integrated,
            };
            affine.push(blocks.affine());
            match twin {
                Some(twin) => place[0] = twin[0],
                None => stages.push(blocks.stage(damping)),
            }
            if let (Err(at), true) = (known, is_shared) {
                by_width.insert(at, (interval.width, place));
            }
            places.push(place);
        }
        let final_weight =
            Matrix::from_fn(|i, j| if i.max(j) < n { problem.qf.at(i, j, problem.tf) } else { 0.0 });
        let final_reference =
            Vector::from_fn(|i| if i < n { problem.x_ref.at(i, 0, problem.tf) } else { 0.0 });
        let final_price = Vector::from_fn(|i| if i < n { problem.xf_cost.at(i, 0, problem.tf) } else { 0.0 });
        Self { stages, affine, places, final_weight, final_reference, final_price }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    #[inline(always)]
    pub fn at(&self, k: usize) -> (&Stage<N, M>, &Affine<N, M>) {
        let [stage, affine] = self.places[k];
        (&self.stages[stage as usize], &self.affine[affine as usize])
    }
}

impl<const N: usize, const M: usize> Stage<N, M> {
    /// Ax + Bv.
    #[inline(always)]
    pub fn carry(&self, x: &Vector<N>, v: &Vector<M>) -> Vector<N> {
        self.a_transposed.tr_apply(x) + self.b_transposed.tr_apply(v)
    }

    /// The gradient of the cost's quadratic terms.
    #[inline(always)]
    pub fn gradient(&self, error: &Vector<N>, v: &Vector<M>) -> (Vector<N>, Vector<M>) {
        (self.q.tr_apply(error) + self.s.tr_apply(v), self.r.tr_apply(v) + self.s_transposed.tr_apply(error))
    }
}

/// An interval's flows, read as the blocks of a stage.
struct Blocks<'a> {
    problem: &'a Problem,
    layout: &'a Layout,
    interval: Cell,
    inner: f64,
    integrated: &'a Integrated,
}

impl Blocks<'_> {
    /// The factor on input j of a linear form in z = (e, u, u̇, …). The slope is the end's value less the start's,
    /// over the width.
    fn on_input(&self, form: &dyn Fn(usize) -> f64, j: usize) -> f64 {
        let Layout { states: n, controls: m, .. } = *self.layout;
        match self.layout.shape {
            _ if j >= self.layout.inputs() => 0.0,
            Shape::Held => form(n + j),
            Shape::Linear if j < m => form(n + j) - form(n + m + j) / self.interval.width,
            Shape::Linear => form(n + j) / self.interval.width,
        }
    }

    /// State i at the end of a flow, as factors on x and on v.
    fn state_row<const N: usize, const M: usize>(&self, change: &Dense, i: usize) -> (Vector<N>, Vector<M>) {
        let mut on_state = Vector::padded(&change[i][..self.layout.states]);
        on_state[i] += 1.0;
        (on_state, Vector::from_fn(|j| self.on_input(&|column| change[i][column], j)))
    }

    /// The constant that goes with [`Self::state_row`].
    fn state_constant(&self, flow: usize, i: usize) -> f64 {
        let Integrated { flows, forcing, reference, reference_moves, .. } = self.integrated;
        let row = &flows[flow].change[i];
        reference_moves[flow][i] - dot(row, reference) + dot(&row[row.len() - forcing.len()..], forcing)
    }

    /// Calls `add(point, on, factor)` for each term of an output: a state or a control, at the interval's start, inner
    /// point or end.
    fn for_terms(&self, output: &Output, add: &mut dyn FnMut(usize, usize, f64)) {
        let (source, (t0, tf)) = (self.layout.source(output.component), self.problem.horizon());
        let weights = output.place.weights(self.inner).into_iter().enumerate();
        for (point, weight) in weights.filter(|(_, weight)| *weight != 0.0) {
            if let Source::State(i) = source {
                add(point, i, weight);
                continue;
            }
            let t = self.interval.time([0.0, self.inner, 1.0][point], tf - t0);
            for on in 0..self.layout.states + self.layout.controls {
                match source.factor(self.problem, on, t) {
                    0.0 => {}
                    factor => add(point, on, weight * factor),
                }
            }
        }
    }

    fn output_row<const N: usize, const M: usize>(&self, output: &Output) -> (Vector<N>, Vector<M>) {
        let (mut on_state, mut on_inputs, layout) = (Vector::ZERO, Vector::<M>::ZERO, self.layout);
        self.for_terms(output, &mut |point, on, factor| match (on.checked_sub(layout.states), point) {
            (Some(j), _) => {
                let (along, [first, last]) = ([0.0, self.inner, 1.0][point], layout.control_columns(j));
                on_inputs[first - N] += factor * (1.0 - along);
                on_inputs[last - N] += factor * along;
            }
            (None, 0) => on_state[on] += factor,
            (None, _) => {
                let (by_state, by_inputs) = self.state_row(&self.integrated.flows[2 - point].change, on);
                on_state += by_state * factor;
                on_inputs += by_inputs * factor;
            }
        });
        (on_state, on_inputs)
    }

    fn output_constant(&self, output: &Output) -> f64 {
        let mut sum = 0.0;
        self.for_terms(output, &mut |point, on, factor| {
            if point > 0 && on < self.layout.states {
                sum += factor * self.state_constant(2 - point, on);
            }
        });
        sum
    }

    #[inline(never)]
    fn stage<const N: usize, const M: usize>(&self, damping: &[f64]) -> Stage<N, M> {
        let (n, flows) = (self.layout.states, &self.integrated.flows);
        let cost = &flows[0].cost;
        let (mut a, mut b, mut q, mut s) = (Matrix::ZERO, Matrix::ZERO, Matrix::ZERO, Matrix::<N, M>::ZERO);
        for i in 0..n {
            (a[i], b[i]) = self.state_row(&flows[0].change, i);
            q[i] = Vector::padded(&cost[i][..n]);
            s[i] = Vector::from_fn(|j| self.on_input(&|column| cost[i][column], j));
        }
        let mut r: Matrix<M, M> =
            Matrix::from_fn(|i, j| self.on_input(&|row| self.on_input(&|column| cost[row][column], j), i));
        for (j, weight) in (0..self.layout.inputs()).zip(damping.iter().cycle()) {
            r[j][j] += weight * self.interval.width / self.layout.shape.values() as f64;
        }
        let rows = self.layout.outputs.iter().map(|output| self.output_row(output)).collect();
        let (a_transposed, b_transposed) = (a.transpose(), b.transpose());
        Stage {
            a,
            b,
            a_transposed,
            b_transposed,
            q: q.mirrored(),
            s: s.transpose(),
            s_transposed: s,
            r: r.mirrored(),
            rows,
        }
    }

    #[inline(never)]
    fn affine<const N: usize, const M: usize>(&self) -> Affine<N, M> {
        let Integrated { flows, forcing, reference, reference_cost, .. } = self.integrated;
        let (n, first) = (self.layout.states, self.layout.states + self.layout.inputs());
        let slope = |row: usize| dot(&flows[0].cost[row][first..], forcing);
        Affine {
            drift: Vector::from_fn(|i| if i < n { self.state_constant(0, i) } else { 0.0 }),
            centre: Vector::padded(reference),
            state_slope: Vector::from_fn(|i| if i < n { slope(i) } else { 0.0 }),
            input_slope: Vector::from_fn(|j| self.on_input(&slope, j)),
            constant: 0.5
                * forcing.iter().enumerate().map(|(place, f)| f * slope(first + place)).sum::<f64>()
                + reference_cost,
            outputs: self.layout.outputs.iter().map(|output| self.output_constant(output)).collect(),
        }
    }
}
