"""Direct transcription by the implicit midpoint rule, into the QP that suits a sparse solver best."""

from dataclasses import dataclass, replace

import numpy as np
from problem import Array, Problem
from scipy import sparse


@dataclass(frozen=True)
class Qp:
    """Minimise ½ zᵀPz + cᵀz such that Az = b and lower ≤ z ≤ upper."""

    p: sparse.csc_matrix
    c: Array
    a: sparse.csc_matrix
    b: Array
    lower: Array
    upper: Array
    cost_scale: float
    fixed_cost: float
    # The problem in the QP's units.
    scaled: Problem
    widths: Array

    def with_dynamics_times(self, factor: float) -> "Qp":
        return replace(self, a=canonical(self.a * factor), b=self.b * factor)

    def cost(self, z: Array) -> float:
        """The control problem's cost at a point of the QP."""
        return float(self.cost_scale * (z @ (self.p @ z / 2 + self.c) + self.fixed_cost))

    def cone_form(self) -> tuple[sparse.csc_matrix, Array]:
        """G and h such that h − Gz is zero in the rows of A, and non-negative in the rest."""
        identity = sparse.identity(len(self.lower), format="csr")
        below, above = np.isfinite(self.lower), np.isfinite(self.upper)
        g = canonical(sparse.vstack([self.a, -identity[below], identity[above]]))
        return g, np.concatenate([self.b, -self.lower[below], self.upper[above]])


def in_own_units(problem: Problem) -> Problem:
    """The peers are told each variable's peak in the true solution, so that all unknowns are near 1."""
    n, sizes = len(problem.x0), problem.peaks
    return replace(
        problem,
        a=problem.a * sizes[:n] / sizes[:n, None],
        b=problem.b * sizes[n:] / sizes[:n, None],
        x0=problem.x0 / sizes[:n],
        xf=None if problem.xf is None else problem.xf / sizes[:n],
        weights=problem.weights * sizes**2,
        reference=problem.reference / sizes,
        prices=problem.prices * sizes,
        lower=problem.lower / sizes,
        upper=problem.upper / sizes,
        peaks=np.ones_like(sizes),
    )


def transcribe(problem: Problem, widths: Array) -> Qp:
    """The unknowns are u₀, x₁, u₁, …, in order of time. Fixed ends are eliminated."""
    scaled, (n, m), intervals = in_own_units(problem), problem.b.shape, len(widths)

    # Each interval has the rows  (xₖ₊₁ − xₖ)/h = A(xₖ + xₖ₊₁)/2 + Buₖ. Written as difference quotients,
    # they keep their multipliers near 1 too, which saves the peers iterations on fine grids.
    now, later = sparse.eye(intervals, intervals + 1), sparse.eye(intervals, intervals + 1, k=1)
    dynamics = sparse.csc_matrix(
        sparse.kron(sparse.diags(1 / widths) @ (later - now), np.eye(n, n + m))
        - sparse.kron(now, np.hstack([scaled.a / 2, scaled.b]))
        - sparse.kron(later, np.hstack([scaled.a / 2, np.zeros((n, m))]))
    )
    # NaN marks an unknown. The last node has no control.
    given = np.full((intervals + 1, n + m), np.nan)
    given[0, :n], given[-1, :n], given[-1, n:] = scaled.x0, np.nan if scaled.xf is None else scaled.xf, 0
    is_free, fixed = np.isnan(given.ravel()), np.nan_to_num(given.ravel())

    # The trapezoid rule keeps P diagonal. Dividing by h and the largest weight keeps the entries near 1.
    after, before = np.append(widths, 0), np.insert(widths, 0, 0)
    shares = np.hstack([np.outer((before + after) / 2, np.ones(n)), np.outer(after, np.ones(m))])
    cost_scale = widths.mean() * (max(scaled.weights.max(), scaled.prices.max()) or 1)

    def at_every_time(stage: Array) -> Array:
        return np.tile(stage, intervals + 1)

    weights, prices = ((shares * rates / cost_scale).ravel() for rates in (scaled.weights, scaled.prices))
    reference = at_every_time(scaled.reference)
    return Qp(
        p=canonical(sparse.diags(weights[is_free])),
        c=(prices - weights * reference)[is_free],
        a=canonical(dynamics[:, is_free]),
        b=-(dynamics @ fixed),
        lower=at_every_time(scaled.lower)[is_free],
        upper=at_every_time(scaled.upper)[is_free],
        cost_scale=float(cost_scale),
        fixed_cost=float(weights @ (fixed - reference) ** 2 / 2),
        scaled=scaled,
        widths=widths,
    )


def on_uniform_grid(problem: Problem, intervals: int) -> Qp:
    """Least time is transcribed on a horizon of 1."""
    return transcribe(problem, np.full(intervals, (problem.tf or 1) / intervals))


def canonical(matrix: sparse.spmatrix) -> sparse.csc_matrix:
    """No stored zeros, and sorted indices: PIQP gives a wrong answer on unsorted ones."""
    matrix = sparse.csc_matrix(matrix)
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return matrix
