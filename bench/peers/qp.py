"""Direct transcription by the implicit midpoint rule, into the QP that suits a sparse solver best."""

from dataclasses import dataclass, replace

import numpy as np
from problem import Array, Problem
from scipy import sparse


@dataclass(frozen=True)
class Qp:
    """Minimise ½ zᵀPz such that Az = b and lower ≤ z ≤ upper."""

    p: sparse.csc_matrix
    a: sparse.csc_matrix
    b: Array
    lower: Array
    upper: Array
    cost_scale: float
    cost_of_ends: float
    step: float

    def with_dynamics_times(self, factor: float) -> "Qp":
        return replace(self, a=canonical(self.a * factor), b=self.b * factor)

    def cost(self, z: Array) -> float:
        """The control problem's cost at a point of the QP."""
        return float(self.cost_scale * (z @ (self.p @ z) / 2 + self.cost_of_ends))

    def cone_form(self) -> tuple[sparse.csc_matrix, Array]:
        """G and h such that h − Gz is zero in the rows of A, and non-negative in the rest."""
        identity = sparse.identity(len(self.lower), format="csr")
        below, above = np.isfinite(self.lower), np.isfinite(self.upper)
        g = canonical(sparse.vstack([self.a, -identity[below], identity[above]]))
        return g, np.concatenate([self.b, -self.lower[below], self.upper[above]])


def transcribe(problem: Problem, intervals: int) -> Qp:
    """The unknowns are u₀, x₁, u₁, …, in order of time. The fixed ends are eliminated."""
    n, m = problem.b.shape
    h = problem.tf / intervals
    # The peers are told each variable's peak in the true solution, so that all unknowns are near 1.
    sizes = problem.peaks
    x0, xf = problem.x0 / sizes[:n], problem.xf / sizes[:n]

    # Each interval has the rows  now·(xₖ, uₖ) + later·(xₖ₊₁, uₖ₊₁) = 0. Written as difference quotients,
    # they keep their multipliers near 1 too, which saves the peers iterations on fine grids.
    a, b = problem.a * sizes[:n] / sizes[:n, None], problem.b * sizes[n:] / sizes[:n, None]
    now = np.hstack([-np.eye(n) / h - a / 2, -b])
    later = np.hstack([np.eye(n) / h - a / 2, np.zeros((n, m))])
    dynamics = sparse.kron(sparse.eye(intervals), now) + sparse.kron(sparse.eye(intervals, k=1), later)
    right = np.zeros(intervals * n)
    right[:n] -= now[:, :n] @ x0
    right[-n:] -= later[:, :n] @ xf

    # The trapezoid rule keeps P diagonal. Leaving out its factor h keeps the entries near 1.
    weights = problem.weights * sizes**2
    largest = weights.max()
    weights = weights / largest

    def at_every_time(stage: Array) -> Array:
        return np.tile(stage, intervals)[n:]

    return Qp(
        p=canonical(sparse.diags(at_every_time(weights))),
        a=canonical(dynamics.tocsc()[:, n:]),
        b=right,
        lower=at_every_time(problem.lower / sizes),
        upper=at_every_time(problem.upper / sizes),
        cost_scale=h * largest,
        cost_of_ends=float(weights[:n] @ (x0**2 + xf**2) / 4),
        step=h,
    )


def canonical(matrix: sparse.spmatrix) -> sparse.csc_matrix:
    """No stored zeros, and sorted indices: PIQP gives a wrong answer on unsorted ones."""
    matrix = sparse.csc_matrix(matrix)
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return matrix
