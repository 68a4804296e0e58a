"""HPIPM, the Riccati interior-point solver, from the library in CasADi's wheel."""

import ctypes
import math
import time
from collections.abc import Callable
from ctypes import byref, c_double, c_int, c_size_t, c_void_p
from pathlib import Path

import casadi
import numpy as np
from problem import Array
from qp import Qp

LIBRARY = ctypes.CDLL(str(Path(casadi.__file__).parent / "libhpipm.so"))
# Of its modes, SPEED, BALANCE and ROBUST.
MODES = (1, 2, 3)
FIRST_GAPS = (0.1, 10.0)
MOST_ITERATIONS = 200


class Structure:
    """One of HPIPM's structures, with the memory that it works in."""

    def __init__(self, name: str, *arguments: object) -> None:
        self.name = f"d_ocp_qp{name}"
        own_size, memory_size = self.function("strsize"), self.function("memsize")
        own_size.restype = memory_size.restype = c_size_t
        # ctypes passes this attribute in the object's place.
        self._as_parameter_ = ctypes.create_string_buffer(own_size())
        self.memory = ctypes.create_string_buffer(memory_size(*arguments))
        # It keeps pointers to these.
        self.arguments = arguments
        self.function("create")(*arguments, self, self.memory)

    def function(self, name: str) -> "ctypes._NamedFuncPointer":
        return LIBRARY[f"{self.name}_{name}"]


def pointer(values: np.ndarray) -> c_void_p:
    return values.ctypes.data_as(c_void_p)


def stages(qp: Qp) -> list[dict[str, np.ndarray]]:
    """The same QP, with the midpoint rule solved for the next state. The start is eliminated."""
    problem, h = qp.scaled, qp.widths[0]
    n, m = problem.b.shape
    inverse = np.linalg.inv(np.eye(n) - h / 2 * problem.a)
    a, b = inverse @ (np.eye(n) + h / 2 * problem.a), h * inverse @ problem.b
    weights = h * problem.weights / qp.cost_scale
    slopes = h * problem.prices / qp.cost_scale - weights * problem.reference

    def box(kind: str, lower: Array, upper: Array) -> dict[str, np.ndarray]:
        bounded = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
        parts: dict[str, np.ndarray] = {f"idxb{kind}": bounded.astype(np.intc)}
        for side, limits in (("l", lower[bounded]), ("u", upper[bounded])):
            parts[f"{side}b{kind}"] = np.where(np.isfinite(limits), limits, 0)
            parts[f"{side}b{kind}_mask"] = np.isfinite(limits).astype(float)
        return parts

    controls = {"B": b, "R": np.diag(weights[n:]), "r": slopes[n:]}
    controls |= box("u", problem.lower[n:], problem.upper[n:])
    states = {"Q": np.diag(weights[:n]), "q": slopes[:n]}
    limits = (problem.lower[:n], problem.upper[:n])
    first = controls | {"b": a @ problem.x0}
    middle = controls | states | {"A": a} | box("x", *limits)
    last = {key: value / 2 for key, value in states.items()}
    last |= box("x", *(limits if problem.xf is None else (problem.xf, problem.xf)))
    first, middle, last = (
        {key: np.asfortranarray(value) for key, value in stage.items()} for stage in (first, middle, last)
    )
    return [first, *[middle] * (len(qp.widths) - 1), last]


def prepare(qp: Qp) -> Callable[[], Callable[[], float | None]]:
    """It gets the mode and the first gap that serve it best on this very QP."""
    data = stages(qp)
    sizes = Structure("_dim", len(data) - 1)
    for k, stage in enumerate(data):
        for size, key in ((b"nx", "q"), (b"nu", "r"), (b"nbx", "idxbx"), (b"nbu", "idxbu")):
            LIBRARY.d_ocp_qp_dim_set(size, k, len(stage.get(key, ())), sizes)
    program, solution = Structure("", sizes), Structure("_sol", sizes)
    for k, stage in enumerate(data):
        for key, value in stage.items():
            LIBRARY.d_ocp_qp_set(key.encode(), k, pointer(value), program)

    def prepared(mode: int, first_gap: float) -> Callable[[], bool]:
        settings = Structure("_ipm_arg", sizes)
        LIBRARY.d_ocp_qp_ipm_arg_set_default(mode, settings)
        LIBRARY.d_ocp_qp_ipm_arg_set(b"iter_max", byref(c_int(MOST_ITERATIONS)), settings)
        LIBRARY.d_ocp_qp_ipm_arg_set(b"mu0", byref(c_double(first_gap)), settings)
        space, status = Structure("_ipm_ws", sizes, settings), c_int()

        def run() -> bool:
            LIBRARY.d_ocp_qp_ipm_solve(program, solution, settings, space)
            LIBRARY.d_ocp_qp_ipm_get_status(space, byref(status))
            return status.value == 0

        return run

    def seconds(run: Callable[[], bool]) -> float:
        start = time.process_time()
        solved = run()
        return time.process_time() - start if solved else math.inf

    def point() -> Array:
        n, m = qp.scaled.b.shape
        nodes = np.zeros((len(data), n + m))
        for k, node in enumerate(nodes):
            LIBRARY.d_ocp_qp_sol_get_x(k, solution, pointer(node[:n]))
            LIBRARY.d_ocp_qp_sol_get_u(k, solution, pointer(node[n:]))
        return nodes.ravel()[n:][: len(qp.c)]

    best = min((prepared(mode, gap) for mode in MODES for gap in FIRST_GAPS), key=seconds)

    def solve() -> Callable[[], float | None]:
        solved = best()
        return lambda: qp.cost(point()) if solved else None

    return solve
