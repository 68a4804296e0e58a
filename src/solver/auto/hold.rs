//! Exact integrals of ẋ = Ax + f over one interval on which A and f are held.
//!
//! With E(s) = exp(As) and F(s) = ∫₀ˢ E, the state is x(s) = E(s)x(0) + F(s)f. Being exact, this neither rings on
//! stiff problems nor drifts in phase on oscillating ones.

use crate::linalg::Matrix;

/// The series is summed on a step this short, measured by A's eigenvalues, and then doubled.
const LONGEST_SERIES_STEP: f64 = 0.125;

pub(super) struct Hold<const N: usize> {
    /// E(h) − I, which keeps its digits through many doublings where E(h) would not.
    pub change: Matrix<N, N>,
    /// F(h), its integral and its second integral.
    pub integrals: [Matrix<N, N>; 3],
    /// ∫ EᵀQE, ∫ EᵀQF and ∫ FᵀQF.
    pub state_state: Matrix<N, N>,
    pub state_force: Matrix<N, N>,
    pub force_force: Matrix<N, N>,
}

impl<const N: usize> Hold<N> {
    pub fn new(a: &Matrix<N, N>, q: &Matrix<N, N>, width: f64) -> Self {
        let mut reach = (*a * width).spectral_bound();
        let mut step = width;
        while reach > LONGEST_SERIES_STEP && reach.is_finite() {
            reach *= 0.5;
            step *= 0.5;
        }
        let mut hold = Self::by_series(a, q, step, reach.min(LONGEST_SERIES_STEP));
        while step < width && step > 0.0 {
            hold.double(step);
            step *= 2.0;
        }
        hold
    }

    fn by_series(a: &Matrix<N, N>, q: &Matrix<N, N>, step: f64, reach: f64) -> Self {
        let zero = Matrix::ZERO;
        let mut sum = Self {
            change: zero,
            integrals: [zero; 3],
            state_state: zero,
            state_force: zero,
            force_force: zero,
        };
        let mut power = Matrix::identity();
        let (mut state_state, mut state_force, mut force_force) = (*q * step, zero, zero);
        let mut remainder = 1.0;
        let mut order = 0.0;
        // ∫ FᵀQF starts at the third term, and a chain of integrators fills its corner later still.
        while order < 5.0 || remainder > 1e-15 {
            let mut factor = 1.0;
            for (extra, integral) in sum.integrals.iter_mut().enumerate() {
                factor *= step / (order + 1.0 + extra as f64);
                *integral += power * factor;
            }
            sum.state_state += state_state;
            sum.state_force += state_force;
            sum.force_force += force_force;
            order += 1.0;
            power = power.times(a) * (step / order);
            sum.change += power;
            let factor = step / (order + 1.0);
            force_force = state_force.plus_transpose() * factor;
            state_force = (a.tr_times(&state_force) + state_state) * factor;
            state_state = state_state.times(a).plus_transpose() * factor;
            remainder *= 2.0 * reach / order;
        }
        sum
    }

    /// Appends a second interval of the same length.
    fn double(&mut self, step: f64) {
        let flow = self.flow();
        let [first, second, third] = self.integrals;
        let carried = self.state_state.times(&first) + self.state_force;
        self.force_force =
            self.force_force * 2.0 + first.tr_times(&carried) + self.state_force.tr_times(&first);
        self.state_force += flow.tr_times(&carried);
        self.state_state += flow.tr_times(&self.state_state.times(&flow));
        self.integrals[0] += flow.times(&first);
        self.integrals[1] += flow.times(&second) + first * step;
        self.integrals[2] += flow.times(&third) + second * step + first * (0.5 * step * step);
        self.change = self.change * 2.0 + self.change.times(&self.change);
    }

    /// E(h).
    pub fn flow(&self) -> Matrix<N, N> {
        self.change + Matrix::identity()
    }
}
