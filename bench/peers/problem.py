"""The benchmark's cases as arrays: constant data, diagonal weights, and a wholly fixed or free end."""

import ast
import json
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DATA = Path(__file__).parents[2] / "tests" / "data"
ANSWERS = Path(__file__).parents[1] / "answers.json"
READ = {"tf", "A", "B", "Q", "R", "x0", "xf", "x_ref", "u_min", "u_max", "x_min", "x_max", "params"}
READ |= {"fuel_cost", "time_cost"}
IGNORED = {"version", "title", "description", "state_names", "control_names", "solver"}
OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class Problem:
    # None for least time.
    tf: float | None
    a: Array
    b: Array
    x0: Array
    xf: Array | None
    # The rest have an entry for each state and then for each control.
    weights: Array
    reference: Array
    prices: Array
    lower: Array
    upper: Array
    peaks: Array


def answer(case: str) -> dict[str, Any]:
    return dict(json.loads(ANSWERS.read_text())[case])


def document(case: str) -> dict[str, Any]:
    if (suite := answer(case).get("suite")) is None:
        return dict(json.loads((DATA / "cases" / f"{case}.json").read_text()))
    lines = map(json.loads, (DATA / f"{suite}.jsonl").read_text().splitlines())
    return dict(next(line["problem"] for line in lines if line["name"] == case))


def load(case: str) -> Problem:
    data = document(case)
    if unread := data.keys() - READ - IGNORED:
        raise ValueError(f"{case}: the peers' QP has no place for {sorted(unread)}")
    names = {"pi": math.pi} | {name: slider["value"] for name, slider in data.get("params", {}).items()}

    def number(entry: float | str) -> float:
        return evaluate(ast.parse(str(entry), mode="eval").body, names)

    def matrix(key: str) -> Array:
        return np.array([[number(entry) for entry in row] for row in data[key]])

    def vector(key: str, size: int, absent: float) -> Array:
        entries = data.get(key, [None] * size)
        if isinstance(entries[0], list):
            if np.any(matrix(key) - np.diag(np.diag(matrix(key)))):
                raise ValueError(f"{case}: the peers' QP needs a diagonal {key}")
            return np.diag(matrix(key))
        return np.array([absent if entry is None else number(entry) for entry in entries])

    n, m = matrix("B").shape
    problem = Problem(
        tf=None if data["tf"] is None else number(data["tf"]),
        a=matrix("A"),
        b=matrix("B"),
        x0=vector("x0", n, math.nan),
        xf=vector("xf", n, math.nan) if "xf" in data else None,
        weights=np.concatenate([vector("Q", n, 0), vector("R", m, 0)]),
        reference=np.concatenate([vector("x_ref", n, 0), np.zeros(m)]),
        prices=np.concatenate([np.zeros(n), vector("fuel_cost", m, 0)]),
        lower=np.concatenate([vector("x_min", n, -math.inf), vector("u_min", m, -math.inf)]),
        upper=np.concatenate([vector("x_max", n, math.inf), vector("u_max", m, math.inf)]),
        peaks=np.array(answer(case)["peaks"]),
    )
    return with_controls_split(problem) if "fuel_cost" in data else problem


def with_controls_split(problem: Problem) -> Problem:
    """Each control becomes its positive part less its negative part, so that fuel is a linear cost."""
    n, m = problem.b.shape

    def twice(values: Array) -> Array:
        return np.concatenate([values, values[n:]])

    return replace(
        problem,
        b=np.hstack([problem.b, -problem.b]),
        weights=twice(problem.weights),
        reference=twice(problem.reference),
        prices=twice(problem.prices),
        lower=np.concatenate([problem.lower[:n], np.zeros(2 * m)]),
        upper=np.concatenate([problem.upper, -problem.lower[n:]]),
        peaks=twice(problem.peaks),
    )


def evaluate(node: ast.expr, names: dict[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return float(value)
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -evaluate(operand, names)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in OPERATORS:
            return OPERATORS[type(op)](evaluate(left, names), evaluate(right, names))
    raise ValueError(f"the peers' QP cannot hold {ast.unparse(node)}")
