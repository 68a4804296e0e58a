"""The benchmark's cases as arrays: constant data, diagonal weights and both ends fixed."""

import ast
import json
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DATA = Path(__file__).parents[2] / "tests" / "data"
READ = {"tf", "A", "B", "Q", "R", "x0", "xf", "u_min", "u_max", "x_min", "x_max", "params"}
IGNORED = {"version", "title", "description", "state_names", "control_names", "solver"}
OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class Problem:
    tf: float
    a: Array
    b: Array
    x0: Array
    xf: Array
    # The rest have an entry for each state and then for each control.
    weights: Array
    lower: Array
    upper: Array
    peaks: Array


def load(case: str) -> Problem:
    data = json.loads((DATA / "cases" / f"{case}.json").read_text())
    peaks = json.loads((DATA / "answers.json").read_text())[case]["peak"]
    if unread := data.keys() - READ - IGNORED:
        raise ValueError(f"{case}: the peers' QP has no place for {sorted(unread)}")
    names = {"pi": math.pi} | {name: slider["value"] for name, slider in data.get("params", {}).items()}

    def number(entry: float | str) -> float:
        return evaluate(ast.parse(str(entry), mode="eval").body, names)

    def vector(key: str, size: int, absent: float) -> Array:
        return np.array(
            [absent if entry is None else number(entry) for entry in data.get(key, [None] * size)]
        )

    a, b = (np.array([[number(entry) for entry in row] for row in data[key]]) for key in "AB")
    n, m = b.shape
    x0, xf = vector("x0", n, math.nan), vector("xf", n, math.nan)
    if np.isnan(xf).any():
        raise ValueError(f"{case}: the peers' QP needs a fixed end")
    return Problem(
        tf=number(data["tf"]),
        a=a,
        b=b,
        x0=x0,
        xf=xf,
        weights=np.concatenate([vector("Q", n, 0), vector("R", m, 0)]),
        lower=np.concatenate([vector("x_min", n, -math.inf), vector("u_min", m, -math.inf)]),
        upper=np.concatenate([vector("x_max", n, math.inf), vector("u_max", m, math.inf)]),
        peaks=np.array(peaks["x"] + peaks["u"]),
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
