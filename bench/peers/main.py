"""Usage: main.py SOLVER CASE INTERVALS

Prints a line once the QP is built, then solves it afresh for each line read and prints the outcome.
With `scs` for SOLVER it prints the QP instead, for the browser to solve.
"""

import json
import sys
import time

from problem import load
from qp import Qp, transcribe
from solvers import SOLVERS


def serve(qp: Qp, solver: str) -> None:
    solve = SOLVERS[solver](qp)
    print("ready", flush=True)
    for _ in sys.stdin:
        start = time.perf_counter()
        z, solved = solve()
        seconds = time.perf_counter() - start
        print(json.dumps({"seconds": seconds, "cost": qp.cost(z) if solved else None}), flush=True)


def print_for_scs(qp: Qp) -> None:
    g, h = qp.cone_form()
    data = {"m": len(h), "n": len(qp.lower), "b": h.tolist(), "c": [0] * len(qp.lower)}
    for name, matrix in (("A", g), ("P", qp.p)):
        parts = {"x": matrix.data, "i": matrix.indices, "p": matrix.indptr}
        data |= {f"{name}_{part}": values.tolist() for part, values in parts.items()}
    cone = {"z": len(qp.b), "l": len(h) - len(qp.b)}
    print(json.dumps({"data": data, "cone": cone, "costScale": qp.cost_scale, "costOfEnds": qp.cost_of_ends}))


def main() -> None:
    solver, case, intervals = sys.argv[1:]
    qp = transcribe(load(case), int(intervals))
    if solver == "scs":
        print_for_scs(qp)
    else:
        serve(qp, solver)


if __name__ == "__main__":
    main()
