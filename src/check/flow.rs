//! The flow of ẋ = Ax + f over one interval, and the integrals that the adjoint equation needs.
//!
//! x(s) = E(s)x(0) + F(s)f. The solver sums power series for these integrals; here they come from Gauss quadrature
//! on a short piece, and from joining pieces.

use crate::linalg::Matrix;

const LONGEST_PIECE: f64 = 1.0 / 16.0;
const TAYLOR_TERMS: usize = 9;

pub(super) struct Flow<const N: usize> {
    /// E(h) − I and F(h).
    pub change: Matrix<N, N>,
    pub forced: Matrix<N, N>,
    /// ∫F, ∫sE and ∫sF.
    pub forced_area: Matrix<N, N>,
    pub free_moment: Matrix<N, N>,
    pub forced_moment: Matrix<N, N>,
    /// ∫EᵀQE, ∫EᵀQF and ∫FᵀQF.
    pub free_free: Matrix<N, N>,
    pub free_forced: Matrix<N, N>,
    pub forced_forced: Matrix<N, N>,
}

impl<const N: usize> Flow<N> {
    #[inline(never)]
    pub fn new(a: &Matrix<N, N>, q: &Matrix<N, N>, width: f64) -> Self {
        let pieces = (*a * width).spectral_bound() / LONGEST_PIECE;
        let halvings = if pieces > 1.0 { libm::ceil(libm::log2(pieces)).min(1000.0) as i32 } else { 0 };
        let mut flow = Self::by_quadrature(a, q, libm::ldexp(width, -halvings));
        for remaining in (1..=halvings).rev() {
            flow = flow.twice(libm::ldexp(width, -remaining));
        }
        flow
    }

    /// One explicit Euler step, in which nothing changes until the interval ends.
    #[inline(never)]
    pub fn euler(a: &Matrix<N, N>, q: &Matrix<N, N>, width: f64) -> Self {
        Self { free_free: *q * width, ..Self::without_integrals(a, Matrix::identity() * width) }
    }

    fn without_integrals(a: &Matrix<N, N>, forced: Matrix<N, N>) -> Self {
        let zero = Matrix::ZERO;
        Self {
            change: a.times(&forced),
            forced,
            forced_area: zero,
            free_moment: zero,
            forced_moment: zero,
            free_free: zero,
            free_forced: zero,
            forced_forced: zero,
        }
    }

    fn by_quadrature(a: &Matrix<N, N>, q: &Matrix<N, N>, width: f64) -> Self {
        let mut terms = [Matrix::identity(); TAYLOR_TERMS];
        for k in 1..TAYLOR_TERMS {
            terms[k] = a.times(&terms[k - 1]) * (width / (k + 1) as f64);
        }
        // F(s) = s Σ (As)ᵏ / (k + 1)!, and E(s) = I + A F(s).
        let forced_at = |along: f64| {
            terms.iter().rev().fold(Matrix::ZERO, |sum, term| sum * along + *term) * (along * width)
        };
        let mut flow = Self::without_integrals(a, forced_at(1.0));
        let offset = 0.15_f64.sqrt();
        for (along, weight) in [(0.5 - offset, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + offset, 5.0 / 18.0)] {
            let (time, weight) = (along * width, weight * width);
            let forced = forced_at(along);
            let free = Matrix::identity() + a.times(&forced);
            let weighted = q.times(&forced) * weight;
            flow.forced_area += forced * weight;
            flow.free_moment += free * (weight * time);
            flow.forced_moment += forced * (weight * time);
            flow.free_free += free.tr_times(&q.times(&free)) * weight;
            flow.free_forced += free.tr_times(&weighted);
            flow.forced_forced += forced.tr_times(&weighted);
        }
        flow
    }

    /// Two such pieces in a row. On the second, E(h + s) = E(s)E(h) and F(h + s) = E(s)F(h) + F(s).
    fn twice(&self, width: f64) -> Self {
        let (free, forced) = (Matrix::identity() + self.change, self.forced);
        let late_area = forced.times(&forced) + self.forced_area;
        let late_moment = self.free_moment + forced * width;
        let mixed = self.free_free.times(&forced) + self.free_forced;
        Self {
            change: self.change + self.change.times(&free),
            forced: forced + free.times(&forced),
            forced_area: self.forced_area + late_area,
            free_moment: self.free_moment + late_moment.times(&free),
            forced_moment: self.forced_moment * 2.0 + late_moment.times(&forced) + self.forced_area * width,
            free_free: self.free_free + free.tr_times(&self.free_free).times(&free),
            free_forced: self.free_forced + free.tr_times(&mixed),
            forced_forced: self.forced_forced * 2.0
                + forced.tr_times(&mixed)
                + self.free_forced.tr_times(&forced),
        }
    }
}
