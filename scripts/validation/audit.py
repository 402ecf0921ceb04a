"""Holds a result to the water balance, to its case's limits and to the order of objectives."""

import math
from collections.abc import Sequence

from program import DAY, Json, require

M3 = 1.0  # the allowance for rounding in a volume
SHARE = 1e-6  # and in an energy


def value(series: Json, scenario: str, t: int) -> float:
    if series.get("by_scenario"):
        series = series["by_scenario"][scenario]
    return float(series["values"][t] if series.get("values") else series["constant"])


def outflow(period: Json) -> float:
    return float(period["turbine_m3"] + period["bypass_m3"] + period["spill_m3"])


def audit(case: Json, result: Json) -> None:
    for run in result["runs"]:
        scenario = run["scenario"]
        pairs = list(zip(case["reservoirs"], run["reservoirs"], strict=True))
        for given, ran in pairs:
            storage = given["initial_storage"]["volume_m3"]
            for t, p in enumerate(ran["periods"]):
                arriving = value(given["inflow_m3"], scenario, t) + sum(
                    passed_on(above, its["periods"][t]) for above, its in pairs
                    if above.get("downstream") == given["name"])
                claims = balance(p, storage, arriving) | limits(given, ran, scenario, t)
                for claim, holds in claims.items():
                    require(holds, f"{claim} ({case['name']}, {scenario}, {run['scheme']}, {ran['name']}: {p})")
                storage = p["storage_end_m3"]


def passed_on(given: Json, period: Json) -> float:
    users = zip(given["demands"], period["supply_m3"], strict=True)
    return outflow(period) - sum(float(supply) for demand, supply in users if not demand.get("instream"))


def balance(p: Json, storage: float, arriving: float) -> dict[str, bool]:
    left = storage + arriving - p["loss_m3"] - outflow(p)
    return {
        "a period starts with what the last one left": abs(p["storage_start_m3"] - storage) <= M3,
        "inflow is the local inflow and the water from upstream": abs(p["inflow_m3"] - arriving) <= M3,
        "the water balances": abs(p["storage_end_m3"] - left) <= M3,
        "no volume is negative": min(p["turbine_m3"], p["bypass_m3"], p["spill_m3"], p["storage_end_m3"]) >= 0,
        "users get no more than flows out": sum(p["supply_m3"]) <= outflow(p) + M3,
    }


def limits(given: Json, ran: Json, scenario: str, t: int) -> dict[str, bool]:
    p, plant = ran["periods"][t], given["plant"]
    seconds, end = p["days"] * DAY, p["storage_end_m3"]
    coefficient = plant.get("coefficient") or 9.81 * plant["efficiency"]
    users = zip(given.get("demands", []), p["supply_m3"], p["shortage_m3"], strict=True)
    return {
        "storage above the maximum is reported as overfill":
            abs(max(end - p["max_storage_m3"], 0) - p["overfill_m3"]) <= M3,
        "nothing is released from below dead storage": outflow(p) == 0 or end >= ran["dead_storage_m3"] - M3,
        "the turbines keep to their flow": p["turbine_m3"] <= value(plant["max_flow_m3s"], scenario, t) * seconds + M3,
        "the plant keeps to its capacity":
            p["energy_kwh"] <= value(plant["capacity_kw"], scenario, t) * seconds / 3600 * (1 + SHARE),
        "energy is coefficient × water × head":
            math.isclose(p["energy_kwh"], coefficient * p["turbine_m3"] * p["head_m"] / 3600, rel_tol=SHARE),
        "supply and shortage make up each demand":
            all(abs(got + short - value(user["amount_m3"], scenario, t)) <= M3 for user, got, short in users),
    }


def objectives(runs: Sequence[Json], ends: Sequence[Json]) -> list[float]:
    """Gives mean overfill, shortage, end deficit and deviation, from the periods, for users of one priority.

    Each run's goal is the storage that the matching run of ends finishes with.
    """
    overfill = shortage = deficit = deviation = 0.0
    for run, end in zip(runs, ends, strict=True):
        for ran, goal in zip(run["reservoirs"], end["reservoirs"], strict=True):
            deficit += max(goal["periods"][-1]["storage_end_m3"] - ran["periods"][-1]["storage_end_m3"], 0)
            for p in ran["periods"]:
                overfill += p["overfill_m3"]
                shortage += sum(p["shortage_m3"])
                deviation += (p["energy_kwh"] / p["plan_kwh"] - 1) ** 2
    return [*(round(volume / len(runs)) for volume in (overfill, shortage, deficit)), deviation / len(runs)]


def require_no_worse(name: str, f4: Sequence[Json], f3: Sequence[Json]) -> None:
    searched, combined = objectives(f4, f3), objectives(f3, f3)
    require(searched <= combined, f"in {name} F4 {searched} is no worse than F3 {combined}")


def require_total(what: str, got: float, read: float) -> None:
    require(math.isclose(got, read, rel_tol=1e-9), f"{what} is {read} as in the source, not {got}")
