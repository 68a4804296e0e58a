"""The transcription apart from any peer's tolerance: its limit, and the grid that comes near that."""

from collections.abc import Iterator

import numpy as np
import piqp
from problem import Problem
from qp import Qp, on_uniform_grid, transcribe
from solvers import least_time_solve

RUNGS_PER_DOUBLING = 8
COARSEST, FINEST = 2**4, 2**17
# A ladder skips a whole doubling while the error is this many times too large.
FAR = 20


def optimal_cost(qp: Qp) -> float:
    if qp.scaled.tf is None:
        return least_time_solve(qp)()() or np.nan
    form, solver = qp.with_dynamics_times(qp.widths.mean() ** 0.5), piqp.SparseSolver()
    solver.settings.eps_abs, solver.settings.eps_rel = 1e-9, 1e-11
    solver.settings.eps_duality_gap_abs, solver.settings.eps_duality_gap_rel = 1e-11, 1e-11
    solver.settings.max_iter = 60
    solver.setup(form.p, form.c, form.a, form.b, x_l=form.lower, x_u=form.upper)
    solver.solve()
    return qp.cost(np.array(solver.result.x))


def coarsest_grid(problem: Problem, answer: float, tolerance: float) -> tuple[int, float]:
    """The first grid of a ladder whose cost is within the tolerance, or else the finest, and its error."""
    rung = 0
    while True:
        intervals = round(COARSEST * 2 ** (rung / RUNGS_PER_DOUBLING))
        error = abs(optimal_cost(on_uniform_grid(problem, intervals)) / answer - 1)
        if error <= tolerance or intervals >= FINEST:
            return intervals, error
        rung += RUNGS_PER_DOUBLING if error > FAR * tolerance else 1


def limits(problem: Problem, grading: float) -> Iterator[float]:
    """Costs extrapolated from pairs of fine meshes, graded towards the start by a power."""
    coarser = None
    for intervals in (16_000, 32_000, 64_000):
        nodes = (problem.tf or 1) * np.linspace(0, 1, intervals + 1) ** grading
        cost = optimal_cost(transcribe(problem, np.diff(nodes)))
        if coarser is not None:
            yield cost + (cost - coarser) / 3
        coarser = cost
