"""The native peers. Each function converts the QP, untimed, and returns the set-up and solve to be timed."""

import math
from collections.abc import Callable

import numpy as np
from problem import Array
from qp import Qp, canonical
from scipy import sparse

# Gives the point found, and whether the solver calls it optimal.
Solve = Callable[[], tuple[Array, bool]]

# PIQP's own default.
PIQP_ITERATIONS = 250
# The share of the time under which one trial counts as faster than another.
CLEAR_GAIN = 0.9


def piqp_solve(qp: Qp) -> Solve:
    """The peer to beat, so it gets the scaling and the factorisation that serve it best on this very QP."""
    import piqp

    linear = np.zeros_like(qp.lower)

    def run(form: Qp, kkt_solver: str, most_iterations: int) -> piqp.SparseSolver:
        solver = piqp.SparseSolver()
        solver.settings.kkt_solver = getattr(piqp.KKTSolver, kkt_solver)
        solver.settings.max_iter = most_iterations
        solver.settings.compute_timings = True
        solver.setup(form.p, linear, form.a, form.b, x_l=form.lower, x_u=form.upper)
        solver.solve()
        return solver

    def solved(solver: piqp.SparseSolver) -> bool:
        return bool(solver.result.info.status == piqp.PIQP_SOLVED)

    # Iterations choose the scaling, because one timing is noisy. A trial stops once it cannot win.
    form, iterations, seconds = qp, PIQP_ITERATIONS, math.inf
    for power in (0, 0.5, 1):
        scaled = qp.with_dynamics_times(qp.step**power)
        trial = run(scaled, "sparse_ldlt", iterations)
        if solved(trial) and trial.result.info.iter < iterations:
            form, iterations, seconds = scaled, trial.result.info.iter, trial.result.info.run_time
    trial = run(form, "sparse_ldlt_eq_cond", 2 * iterations)
    condenses = solved(trial) and trial.result.info.run_time < CLEAR_GAIN * seconds

    def solve() -> tuple[Array, bool]:
        solver = run(form, "sparse_ldlt_eq_cond" if condenses else "sparse_ldlt", PIQP_ITERATIONS)
        return np.array(solver.result.x), solved(solver)

    return solve


def clarabel_solve(qp: Qp) -> Solve:
    import clarabel

    linear = np.zeros_like(qp.lower)
    g, h = qp.cone_form()
    cones = [clarabel.ZeroConeT(len(qp.b)), clarabel.NonnegativeConeT(len(h) - len(qp.b))]
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    def solve() -> tuple[Array, bool]:
        result = clarabel.DefaultSolver(qp.p, linear, g, h, cones, settings).solve()
        return np.array(result.x), result.status == clarabel.SolverStatus.Solved

    return solve


def osqp_solve(qp: Qp) -> Solve:
    import osqp

    linear = np.zeros_like(qp.lower)
    bounded = np.isfinite(qp.lower) | np.isfinite(qp.upper)
    rows = canonical(sparse.vstack([qp.a, sparse.identity(len(bounded), format="csr")[bounded]]))
    lower, upper = (np.concatenate([qp.b, side[bounded]]) for side in (qp.lower, qp.upper))

    def solve() -> tuple[Array, bool]:
        solver = osqp.OSQP()
        # Its default tolerance, 1e-3, leaves the cost far from the optimum.
        solver.setup(
            qp.p, linear, rows, lower, upper, eps_abs=1e-6, eps_rel=1e-6, max_iter=10**7, verbose=False
        )
        result = solver.solve(raise_error=False)
        return result.x, result.info.status == "solved"

    return solve


def ipopt_solve(qp: Qp) -> Solve:
    import casadi

    z = casadi.MX.sym("z", len(qp.lower))
    program = {"x": z, "f": casadi.dot(qp.p.diagonal() * z, z) / 2, "g": casadi.DM(qp.a) @ z}
    # These tell Ipopt that it has a convex QP.
    constant = dict.fromkeys(["hessian_constant", "jac_c_constant", "jac_d_constant"], "yes")
    # The QP is scaled already. Left to scale it again, MUMPS stalls on the chain of masses.
    unscaled = {"mumps_permuting_scaling": 0, "mumps_scaling": 0}
    options = {
        "print_time": False,
        "ipopt": {"print_level": 0, "sb": "yes", "mehrotra_algorithm": "yes", **constant, **unscaled},
    }
    # This derives the Jacobian and Hessian, which is building the problem rather than solving it.
    solver = casadi.nlpsol("solver", "ipopt", program, options)
    limits = {"lbx": qp.lower, "ubx": qp.upper, "lbg": qp.b, "ubg": qp.b}
    arguments = {name: casadi.DM(values) for name, values in limits.items()}

    def solve() -> tuple[Array, bool]:
        result = solver(**arguments)
        return result["x"].full().ravel(), solver.stats()["success"]

    return solve


SOLVERS: dict[str, Callable[[Qp], Solve]] = {
    "piqp": piqp_solve,
    "clarabel": clarabel_solve,
    "osqp": osqp_solve,
    "ipopt": ipopt_solve,
}
