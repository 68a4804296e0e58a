"""The native peers. Each function converts the QP, untimed, and returns the set-up and solve to be timed."""

from collections.abc import Callable
from functools import partial

import numpy as np
from problem import Array
from qp import Qp, canonical
from scipy import sparse

# Gives the point found, and whether the solver calls it optimal.
Solve = Callable[[], tuple[Array, bool]]


def piqp_solve(kkt_solver: str, qp: Qp) -> Solve:
    import piqp

    linear = np.zeros_like(qp.lower)

    def solve() -> tuple[Array, bool]:
        solver = piqp.SparseSolver()
        solver.settings.kkt_solver = getattr(piqp.KKTSolver, kkt_solver)
        solver.setup(qp.p, linear, qp.a, qp.b, x_l=qp.lower, x_u=qp.upper)
        status = solver.solve()
        return np.array(solver.result.x), status == piqp.PIQP_SOLVED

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
    options = {
        "print_time": False,
        "ipopt": {"print_level": 0, "sb": "yes", "mehrotra_algorithm": "yes", **constant},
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
    "piqp": partial(piqp_solve, "sparse_ldlt"),
    "piqp-multistage": partial(piqp_solve, "sparse_multistage"),
    "clarabel": clarabel_solve,
    "osqp": osqp_solve,
    "ipopt": ipopt_solve,
}
