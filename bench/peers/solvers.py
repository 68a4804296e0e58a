"""The native peers. Each function converts the QP, untimed, and returns the set-up and solve to be timed."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from qp import Qp, canonical, transcribe
from scipy import sparse

# Gives, untimed, the cost that was found, or None if the solver does not call its point optimal.
Outcome = Callable[[], float | None]
Solve = Callable[[], Outcome]

# PIQP's own default.
PIQP_ITERATIONS = 250
# The share of the time under which one trial counts as faster than another.
CLEAR_GAIN = 0.9
FIRST_TIME = 5.0


def piqp_solve(qp: Qp) -> Solve:
    """It gets the scaling and the factorisation that serve it best on this very QP."""
    import piqp

    def run(form: Qp, kkt_solver: str, most_iterations: int) -> piqp.SparseSolver:
        solver = piqp.SparseSolver()
        solver.settings.kkt_solver = getattr(piqp.KKTSolver, kkt_solver)
        solver.settings.max_iter = most_iterations
        solver.settings.compute_timings = True
        solver.setup(form.p, form.c, form.a, form.b, x_l=form.lower, x_u=form.upper)
        solver.solve()
        return solver

    def solved(solver: piqp.SparseSolver) -> bool:
        return bool(solver.result.info.status == piqp.PIQP_SOLVED)

    # Iterations choose the scaling, because one timing is noisy. A trial stops once it cannot win.
    form, iterations, seconds = qp, PIQP_ITERATIONS, math.inf
    for power in (0, 0.5, 1):
        scaled = qp.with_dynamics_times(qp.widths[0] ** power)
        trial = run(scaled, "sparse_ldlt", iterations)
        if solved(trial) and trial.result.info.iter < iterations:
            form, iterations, seconds = scaled, trial.result.info.iter, trial.result.info.run_time
    trial = run(form, "sparse_ldlt_eq_cond", 2 * iterations)
    condenses = solved(trial) and trial.result.info.run_time < CLEAR_GAIN * seconds

    def solve() -> Outcome:
        solver = run(form, "sparse_ldlt_eq_cond" if condenses else "sparse_ldlt", PIQP_ITERATIONS)
        return lambda: qp.cost(np.array(solver.result.x)) if solved(solver) else None

    return solve


def clarabel_solve(qp: Qp) -> Solve:
    import clarabel

    g, h = qp.cone_form()
    cones = [clarabel.ZeroConeT(len(qp.b)), clarabel.NonnegativeConeT(len(h) - len(qp.b))]
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    def solve() -> Outcome:
        result = clarabel.DefaultSolver(qp.p, qp.c, g, h, cones, settings).solve()
        return lambda: qp.cost(np.array(result.x)) if result.status == clarabel.SolverStatus.Solved else None

    return solve


def osqp_solve(qp: Qp) -> Solve:
    import osqp

    bounded = np.isfinite(qp.lower) | np.isfinite(qp.upper)
    rows = canonical(sparse.vstack([qp.a, sparse.identity(len(bounded), format="csr")[bounded]]))
    lower, upper = (np.concatenate([qp.b, side[bounded]]) for side in (qp.lower, qp.upper))

    def solve() -> Outcome:
        solver = osqp.OSQP()
        # Its default tolerance, 1e-3, leaves the cost far from the optimum.
        solver.setup(
            qp.p, qp.c, rows, lower, upper, eps_abs=1e-6, eps_rel=1e-6, max_iter=10**7, verbose=False
        )
        result = solver.solve(raise_error=False)
        return lambda: qp.cost(result.x) if result.info.status == "solved" else None

    return solve


def ipopt_solve(qp: Qp) -> Solve:
    import casadi

    z = casadi.MX.sym("z", len(qp.lower))
    program = {"x": z, "f": casadi.dot(qp.p.diagonal() * z / 2 + qp.c, z), "g": casadi.DM(qp.a) @ z}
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

    def solve() -> Outcome:
        result = solver(**arguments)
        return lambda: qp.cost(result["x"].full().ravel()) if solver.stats()["success"] else None

    return solve


def least_time_solve(qp: Qp) -> Solve:
    """Ipopt, with the final time as one more unknown. `qp` holds the dynamics on a horizon of 1."""
    import casadi

    still = transcribe(replace(qp.scaled, a=0 * qp.scaled.a, b=0 * qp.scaled.b), qp.widths)
    z, tf = casadi.MX.sym("z", len(qp.lower)), casadi.MX.sym("tf")
    rates = casadi.DM(canonical(qp.a - still.a)) @ z - (qp.b - still.b)
    program = {"x": casadi.vertcat(z, tf), "f": tf, "g": casadi.DM(still.a) @ z - still.b + tf * rates}
    options = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes", "mu_strategy": "adaptive"}}
    solver = casadi.nlpsol("solver", "ipopt", program, options)
    # It starts from a straight line between the ends, with no control, at a round guess of the time.
    line = np.linspace(qp.scaled.x0, np.asarray(qp.scaled.xf), len(qp.widths) + 1)
    n, m = qp.scaled.b.shape
    guess = np.pad(line, ((0, 0), (0, m))).ravel()[n:][: len(qp.c)]
    limits = {"x0": [*guess, FIRST_TIME], "lbx": [*qp.lower, 0], "ubx": [*qp.upper, math.inf]}
    arguments = {name: casadi.DM(values) for name, values in limits.items()}

    def solve() -> Outcome:
        result = solver(lbg=0, ubg=0, **arguments)
        return lambda: float(result["f"]) if solver.stats()["success"] else None

    return solve


def hpipm_solve(qp: Qp) -> Solve:
    import hpipm

    return hpipm.prepare(qp)


SOLVERS: dict[str, Callable[[Qp], Solve]] = {
    "hpipm": hpipm_solve,
    "piqp": piqp_solve,
    "clarabel": clarabel_solve,
    "osqp": osqp_solve,
    "ipopt": lambda qp: least_time_solve(qp) if qp.scaled.tf is None else ipopt_solve(qp),
}
