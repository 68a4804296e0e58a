"""The peers' side of the benchmark. CASE is a key of bench/answers.json.

main.py SOLVER CASE INTERVALS   prints a line once the QP is built, then solves it afresh for each line read
main.py scs CASE INTERVALS      prints the QP, for the browser to solve
main.py grid CASE TOLERANCE     prints the coarsest uniform grid whose cost is that near the answer
main.py answer CASE GRADING     prints two estimates of the answer
"""

import json
import sys
import time

from accuracy import coarsest_grid, limits
from problem import answer, load
from qp import Qp, on_uniform_grid
from solvers import SOLVERS


def serve(qp: Qp, solver: str) -> None:
    solve = SOLVERS[solver](qp)
    print("ready", flush=True)
    for _ in sys.stdin:
        start = time.perf_counter()
        outcome = solve()
        seconds = time.perf_counter() - start
        print(json.dumps({"seconds": seconds, "cost": outcome()}), flush=True)


def print_for_scs(qp: Qp) -> None:
    g, h = qp.cone_form()
    data = {"m": len(h), "n": len(qp.lower), "b": h.tolist(), "c": qp.c.tolist()}
    for name, matrix in (("A", g), ("P", qp.p)):
        parts = {"x": matrix.data, "i": matrix.indices, "p": matrix.indptr}
        data |= {f"{name}_{part}": values.tolist() for part, values in parts.items()}
    cone = {"z": len(qp.b), "l": len(h) - len(qp.b)}
    print(json.dumps({"data": data, "cone": cone, "costScale": qp.cost_scale, "fixedCost": qp.fixed_cost}))


def main() -> None:
    task, case, number = sys.argv[1:]
    problem = load(case)
    if task == "grid":
        intervals, error = coarsest_grid(problem, answer(case)["cost"], float(number))
        print(json.dumps({"intervals": intervals, "error": error}))
    elif task == "answer":
        print(*limits(problem, float(number)))
    elif task == "scs":
        print_for_scs(on_uniform_grid(problem, int(number)))
    else:
        serve(on_uniform_grid(problem, int(number)), task)


if __name__ == "__main__":
    main()
