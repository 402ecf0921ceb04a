"""Checks that `tailrace optimize` leaves the least shortage, against SciPy's HiGHS.

The programme is written from docs/model.md and the case alone. The cases are synthetic dry basins, or the case files
named. Those must have a step, storages as volumes, one scenario, and no evaporation, spill capacity or re-plan.
"""

import argparse
import calendar
import itertools
import json
import math
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from scipy import optimize, sparse

Json = dict[str, Any]
Terms = dict[int, float]  # a linear expression: the coefficient of each variable
Row = tuple[float, Terms, float]  # one between its bounds

TOLERANCE = 1e-6  # of the total demand
UNITS_IN_DEMAND = 1e4  # volumes are scaled so that HiGHS's absolute tolerances lie far below ours
# How far, in those units, an objective may rise again while later ones are solved. A m³ given up early can be worth
# thousands later, so the next is tried only if HiGHS finds no solution within the last.
SLACKS = [0, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5]
RELEASE_CUT = 0  # the objectives are this one, and then each priority by its number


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

    def minimize(self, variables: list[int]) -> float:
        """Finds the least sum of some variables, and holds later solutions to it."""
        for slack, presolve in itertools.product(SLACKS, [True, False]):
            held = [(-math.inf, terms, least + slack) for terms, least in self.minima]
            if (least := self.solve(variables, self.rows + held, presolve)) is not None:
                self.minima.append((dict.fromkeys(variables, 1), least))
                return least
        raise ArithmeticError("HiGHS finds no solution")

    def solve(self, variables: list[int], rows: list[Row], presolve: bool) -> float | None:
        matrix = sparse.lil_matrix((len(rows), len(self.upper)))
        for i, (_, terms, _) in enumerate(rows):
            matrix[i, list(terms)] = list(terms.values())
        constraints = optimize.LinearConstraint(matrix.tocsc(), [row[0] for row in rows], [row[2] for row in rows])
        cost, whole, lower, upper = *np.zeros((3, len(self.upper))), np.array(self.upper)
        cost[variables], whole[self.binaries] = 1, 1

        def highs(integrality: Any) -> Any:
            bounds, options = optimize.Bounds(lower, upper), {"mip_rel_gap": 0, "presolve": presolve}
            return optimize.milp(cost, constraints=constraints, integrality=integrality, bounds=bounds, options=options)

        answer = highs(whole)
        if answer.success and self.binaries:  # HiGHS takes 0.999999 for 1, which leaks water: round, and solve again
            lower[self.binaries] = upper[self.binaries] = answer.x[self.binaries].round()
            answer = highs(None)
        return float(answer.fun) if answer.success else None


def period_months(horizon: Json) -> list[float]:
    """Gives each period's length in months, of which a day is its share of its own month."""
    day, lengths = date.fromisoformat(horizon["start"]), []
    for _ in range(horizon["periods"]):
        in_month = calendar.monthrange(day.year, day.month)[1]
        ten_days = 10 if day.day < 21 else in_month - 20
        days = {"STEP_MONTH": in_month, "STEP_TEN_DAY": ten_days, "STEP_WEEK": 7, "STEP_DAY": 1}[horizon["step"]]
        covered = [day + timedelta(i) for i in range(days)]
        lengths.append(sum(1 / calendar.monthrange(d.year, d.month)[1] for d in covered))
        day += timedelta(days)
    return lengths


def value(series: Json | None, t: int) -> float:
    if series is None:
        return 0
    return float(series["constant"] if "constant" in series else series["values"][t])


def priorities(case: Json, reservoir: Json) -> list[int]:
    """Gives the objective that each user's shortage counts in."""
    total = case.get("shortage") == "SHORTAGE_ORDER_TOTAL"
    return [1 if total else user.get("priority") or i + 1 for i, user in enumerate(reservoir.get("demands", []))]


def total_demand(case: Json) -> float:
    """Sums what users and fixed releases ask for."""
    wanted = [user["amount_m3"] for r in case["reservoirs"] for user in r.get("demands", [])]
    wanted += [r.get("release_m3") for r in case["reservoirs"]]
    return sum(value(series, t) for series in wanted for t in range(case["horizon"]["periods"]))


@dataclass
class Flow:
    """Water on its way to a reservoir in one period: a known part, and variables that add up to at most `most`."""

    known: float = 0
    terms: Terms = field(default_factory=dict)
    most: float = 0


class Basin:
    """The water balance of a case, as a programme."""

    def __init__(self, case: Json):
        self.case, self.unit = case, total_demand(case) / UNITS_IN_DEMAND
        self.months = period_months(case["horizon"])
        self.programme = Programme()
        self.objectives: dict[int, list[int]] = defaultdict(list)
        self.arriving: dict[tuple[str, int], Flow] = defaultdict(Flow)
        self.add_above("")

    def add_above(self, name: str) -> None:
        for reservoir in self.case["reservoirs"]:
            if reservoir.get("downstream", "") == name:
                self.add_above(reservoir["name"])
                self.add_reservoir(reservoir)

    def volume(self, series: Json | None, t: int) -> float:
        return value(series, t) / self.unit

    def add_reservoir(self, reservoir: Json) -> None:
        p, loss, below = self.programme, reservoir.get("loss", {}), reservoir.get("downstream", "")
        run_of_river = "pool_level_m" in reservoir
        dead = 0 if run_of_river else reservoir["dead_storage"]["volume_m3"] / self.unit
        lowest = highest = 0 if run_of_river else reservoir["initial_storage"]["volume_m3"] / self.unit
        storage = p.variable()
        p.equal({storage: 1}, lowest)
        for t, volume in enumerate(reservoir.get("in_transit_m3", [])):
            self.arriving[below, t].known += volume / self.unit
        for t, months in enumerate(self.months):
            kept, inflow = 1 - loss.get("monthly_rate", 0) * months, self.arriving[reservoir["name"], t]
            gain = inflow.known + self.volume(reservoir["inflow_m3"], t) - self.volume(loss.get("volume_m3"), t)
            least, most = kept * lowest + gain, max(kept * highest + gain + inflow.most, 0)
            maximum = 0 if run_of_river else self.volume(reservoir["max_storage_m3"], t)
            lowest, highest, most_out = min(max(least, 0), dead), min(most, maximum), max(most - dead, 0)
            start, storage, outflow = storage, p.variable(highest), p.variable(most_out)

            balance = {storage: 1, outflow: 1, start: -kept} | {v: -c for v, c in inflow.terms.items()}
            if least < 0:  # a loss takes no more than there is: the rest is forgiven, but only to an empty pool
                forgiven, empty = p.variable(), p.binary()
                p.at_most({forgiven: 1, empty: least}, 0)
                p.at_most({storage: 1, outflow: 1, empty: most}, most)
                balance[forgiven] = -1
            p.equal(balance, gain)

            if lowest < dead:  # nothing is released from below dead storage
                releasing = p.binary()
                p.at_most({outflow: 1, releasing: -most_out}, 0)
                p.at_least({storage: 1, releasing: lowest - dead}, lowest)
            else:
                p.at_least({storage: 1}, dead)

            if release := self.volume(reservoir.get("release_m3"), t):
                cut = p.variable(release if least - dead < release else 0)
                p.at_least({outflow: 1, cut: 1}, release)
                self.objectives[RELEASE_CUT].append(cut)
                if least - dead < release and highest > dead:  # it is cut only if no water stays above dead storage
                    drained = p.binary()
                    p.at_most({cut: 1, drained: -release}, 0)
                    p.at_most({storage: 1, drained: highest - dead}, highest)

            sent = self.arriving[below, t + reservoir.get("travel_periods", 0)]
            sent.terms |= {outflow: 1} | {taken: -1 for taken in self.add_users(reservoir, t, outflow)}
            sent.most += most_out

    def add_users(self, reservoir: Json, t: int, outflow: int) -> list[int]:
        """Shares an outflow among the users, and returns the supplies that leave the river."""
        p, taken = self.programme, []
        same_water = p.variable()
        shares = {same_water: 1.0, outflow: -1.0}
        for user, priority in zip(reservoir.get("demands", []), priorities(self.case, reservoir)):
            supply, shortage = p.variable(), p.variable()
            p.equal({supply: 1, shortage: 1}, self.volume(user["amount_m3"], t))
            self.objectives[priority].append(shortage)
            if user.get("same_water"):
                p.at_most({supply: 1, same_water: -1}, 0)
            else:
                shares[supply] = 1
            if not user.get("instream"):
                taken.append(supply)
        p.at_most(shares, 0)
        return taken

    def least(self) -> dict[int, float]:
        """Solves one objective after another, and gives each in m³."""
        return {key: self.programme.minimize(terms) * self.unit for key, terms in sorted(self.objectives.items())}


def case_file(node: Any) -> Any:
    """Rewrites a Case message as a case file, whose default units are those of the message."""
    if isinstance(node, list):
        return [case_file(item) for item in node]
    if isinstance(node, str):
        return re.sub(r"^(STEP|HEAD|SHORTAGE_ORDER)_(.*)", lambda match: match[2].lower(), node)
    if not isinstance(node, dict):
        return node
    if list(node) in (["constant"], ["values"]) or (list(node) == ["volume_m3"] and np.isscalar(node["volume_m3"])):
        return next(iter(node.values()))
    out = {}
    for key, item in node.items():
        if key == "level_storage":
            item = {"storage": item["x"], "level": item["y"]}
        elif key == "tailwater_curve":
            item = {"flow": item["x"], "level": item["y"]}
        out[re.sub(r"_(m|m3|m3s|kw|kwh|curve)$", "", key)] = case_file(item)
    return out


def synthetic_basins(seeds: str, folder: Path) -> Iterator[tuple[str, Json, Path]]:
    first, _, last = seeds.partition("-")
    command = ["go", "run", "./internal/testutil/basins", "-first", first, "-last", last or first]
    lines = subprocess.check_output(command, cwd=Path(__file__).parent.parent).splitlines()
    for seed, line in enumerate(lines, int(first)):
        case, path = json.loads(line), folder / f"basin-{seed}.json"
        path.write_text(json.dumps({"version": 1} | case_file(case)))
        yield f"seed {seed}", case, path


def run(tailrace: str, *arguments: str | Path) -> Json:
    done = subprocess.run([tailrace, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"tailrace {' '.join(map(str, arguments))} failed:\n{done.stderr}")
    answer: Json = json.loads(done.stdout)
    return answer


def reached(case: Json, schedule: Json) -> dict[int, float]:
    """Sums a schedule's objectives from its periods."""
    sums: dict[int, float] = defaultdict(float)
    for reservoir, result in zip(case["reservoirs"], schedule["reservoirs"], strict=True):
        for period in result["periods"]:
            sums[RELEASE_CUT] += period.get("release_cut_m3", 0)
            for priority, shortage in zip(priorities(case, reservoir), period.get("shortage_m3", []), strict=True):
                sums[priority] += shortage
    return sums


def check(tailrace: str, cases: Iterator[tuple[str, Json, Path]]) -> None:
    count = short = mixed = failed = 0
    worst = 0.0
    for name, case, path in cases:
        schedule = run(tailrace, "optimize", path, "--format", "json")["runs"][0]
        demand, faults = total_demand(case), []
        if demand > 0:
            basin = Basin(case)
            least, got = basin.least(), reached(case, schedule)
            short += sum(least.values()) > TOLERANCE * demand
            mixed += bool(basin.programme.binaries)
            for objective in sorted(got):
                best = least.get(objective, 0)
                gap = (got[objective] - best) / demand
                worst = max(worst, abs(gap))
                if not abs(gap) <= TOLERANCE:
                    what = "the cut of fixed releases" if objective == RELEASE_CUT else f"priority {objective}"
                    side = "above" if gap > 0 else "BELOW"
                    faults.append(f"{what} is {got[objective]:.1f} m³, {side} HiGHS's {best:.1f} by {abs(gap):.1e}")
                    break  # later objectives depend on this one
        if (proof := schedule.get("supply_proof")) != "SUPPLY_PROOF_PROVED":
            faults.append(f"the proof is {proof}")
        if faults:
            print(f"{name}: {'; '.join(faults)}", flush=True)
        count, failed = count + 1, failed + bool(faults)
    print(f"{count} basins, {short} short of water, {mixed} with binaries; the worst gap is {worst:.1e} of the demand")
    if failed or count == 0:
        sys.exit(f"{failed} of {count} basins failed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tailrace", help="the program to check")
    parser.add_argument("files", nargs="*", type=Path, help="case files to check in place of the synthetic basins")
    parser.add_argument("--seeds", default="0-499", metavar="FIRST-LAST", help="default: %(default)s")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the basins' case files in this folder")
    args = parser.parse_args()
    if args.files:
        check(args.tailrace, ((str(path), run(args.tailrace, "convert", path)["case"], path) for path in args.files))
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        check(args.tailrace, synthetic_basins(args.seeds, folder))


if __name__ == "__main__":
    main()
