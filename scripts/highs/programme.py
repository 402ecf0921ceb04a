"""Mixed-integer programmes with one objective after another."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import optimize, sparse

Terms = dict[int, float]  # a linear expression: the coefficient of each variable
Row = tuple[float, Terms, float]  # one between its bounds

# How far an objective may rise again while later ones are solved. A m³ given up early can be worth thousands later,
# so the next is tried only if HiGHS finds no solution within the last.
SLACKS = [0, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5]
MOST_NODES = 2000  # of branch and bound, for one objective


class TooHard(Exception):
    """HiGHS has not proved an optimum within MOST_NODES."""


def times(factor: float, terms: Terms) -> Terms:
    return {variable: factor * coefficient for variable, coefficient in terms.items()}


@dataclass
class Programme:
    """A mixed-integer linear programme in variables that are zero or more."""

    upper: list[float] = field(default_factory=list)
    binaries: list[int] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    minima: list[tuple[Terms, float]] = field(default_factory=list)

    def variable(self, upper: float = math.inf) -> int:
        self.upper.append(upper)
        return len(self.upper) - 1

    def binary(self) -> int:
        self.binaries.append(self.variable(1))
        return self.binaries[-1]

    def at_most(self, terms: Terms, bound: float) -> None:
        self.rows.append((-math.inf, terms, bound))

    def at_least(self, terms: Terms, bound: float) -> None:
        self.rows.append((bound, terms, math.inf))

    def equal(self, terms: Terms, value: float) -> None:
        self.rows.append((value, terms, value))

    def excess(self, terms: Terms, bound: float) -> int:
        """Gives a variable that is at least what an expression exceeds a bound by."""
        excess = self.variable()
        self.at_most(terms | {excess: -1}, bound)
        return excess

    def minimize(self, costs: Terms) -> float:
        """Finds the least value of an expression, and holds later solutions to it."""
        for slack, presolve in itertools.product(SLACKS, [True, False]):
            held = [(-math.inf, terms, least + slack) for terms, least in self.minima]
            if (least := self.solve(costs, self.rows + held, presolve)) is not None:
                self.minima.append((costs, least))
                return least
        raise ArithmeticError("HiGHS finds no solution")

    def solve(self, costs: Terms, rows: list[Row], presolve: bool) -> float | None:
        matrix = sparse.lil_matrix((len(rows), len(self.upper)))
        for i, (_, terms, _) in enumerate(rows):
            matrix[i, list(terms)] = list(terms.values())
        constraints = optimize.LinearConstraint(matrix.tocsc(), [row[0] for row in rows], [row[2] for row in rows])
        cost, whole, lower, upper = *np.zeros((3, len(self.upper))), np.array(self.upper)
        cost[list(costs)], whole[self.binaries] = list(costs.values()), 1

        def highs(integrality: Any) -> Any:
            bounds = optimize.Bounds(lower, upper)
            options = {"mip_rel_gap": 0, "presolve": presolve, "node_limit": MOST_NODES}
            return optimize.milp(cost, constraints=constraints, integrality=integrality, bounds=bounds, options=options)

        answer = highs(whole)
        if not answer.success and "limit" in answer.message.lower():
            raise TooHard
        if answer.success and self.binaries:  # HiGHS takes 0.999999 for 1, which leaks water: round, and solve again
            lower[self.binaries] = upper[self.binaries] = answer.x[self.binaries].round()
            answer = highs(None)
        return float(answer.fun) if answer.success else None
