"""Seeks the most energy from Dez over 5, 20 and 40 years, and compares it with dynamic programming."""

import csv
from datetime import date, timedelta

from audit import audit
from program import DAY, Json, Program, require, table

MONTH = 30  # days
LEVEL = [249.83364, 0.0587205, -1.37e-5, 1.562e-9]  # m, by powers of the storage in hm³
DEAD, FULL, START, MOST_RELEASE = 830, 3340, 1430, 1000  # hm³
TAILWATER, EFFICIENCY, CAPACITY_MW = 172, 0.9, 650 * 0.417
# By months: the objective of dynamic programming on a grid of 2.5 hm³, and that of the published heuristic.
KNOWN = {60: (7.586, 8.1), 240: (21.151, 23), 480: (46.533, 54)}
ALLOWED_GAP = 0.005

Month = dict[str, float]


def area_km2(storage: float) -> float:
    return 11.291 + 0.0157 * storage


def level(storage: float) -> float:
    return sum(coefficient * storage**power for power, coefficient in enumerate(LEVEL))


def case(record: list[Month]) -> Json:
    ends = [DEAD, FULL]
    return {
        "horizon": {"boundaries": [str(date(2001, 1, 1) + timedelta(MONTH * t)) for t in range(len(record) + 1)]},
        "units": {"volume": "hm3", "energy": "GWh", "power": "MW"},
        "reservoirs": [{
            "name": "Dez",
            "level_storage": {"storage": {"unit": "hm3", "values": ends}, "level": {"unit": "m", "polynomial": LEVEL}},
            "tailwater": TAILWATER,
            "dead_storage": DEAD, "max_storage": FULL, "initial_storage": START, "end_storage": DEAD,
            "loss": {
                "evaporation": {"unit": "mm", "values": [month["net_evaporation_mm"] for month in record]},
                "area": {"storage": ends, "area": {"unit": "km2", "values": [area_km2(end) for end in ends]}},
            },
            "inflow": [month["inflow_hm3"] for month in record],
            "plant": {"capacity": CAPACITY_MW, "efficiency": EFFICIENCY, "max_flow": MOST_RELEASE * 1e6 / MONTH / DAY},
        }],
    }


def benchmark_objective(record: list[Month], storages: list[float]) -> float:
    """Gives Σ (1 − output / capacity) by the benchmark's own formulas, from nothing but the end storages."""
    objective = 0.0
    for month, start, end in zip(record, [START, *storages[:-1]], storages, strict=True):
        outflow = start + month["inflow_hm3"] - month["net_evaporation_mm"] * area_km2(start) / 1000 - end
        require(outflow > -1e-6 and DEAD - 1e-6 < end < FULL + 1e-6, f"Dez can go from {start} to {end} hm³")
        flow, head = min(outflow, MOST_RELEASE) * 1e6 / MONTH / DAY, (level(start) + level(end)) / 2 - TAILWATER
        objective += 1 - min(9.81 * EFFICIENCY * flow * head / 1000 / CAPACITY_MW, 1)
    return objective


def validate(program: Program) -> list[str]:
    with open(program.data / "dez/dez-480.csv", newline="") as file:
        record = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(file)]
    lines = []
    for months, (programmed, heuristic) in KNOWN.items():
        path = program.write(f"dez-{months}", case(record[:months]))
        result = program.result("optimize", path, "--objective", "energy")
        audit(program.understood(path), result)
        (run,) = result["runs"]
        own = months - run["energy_kwh"] / (CAPACITY_MW * 1000 * 24 * MONTH)
        storages = [period["storage_end_m3"] / 1e6 for period in run["reservoirs"][0]["periods"]]
        recomputed = benchmark_objective(record[:months], storages)
        for got in own, recomputed:
            require(got <= programmed * (1 + ALLOWED_GAP), f"{path.stem}'s {got:.3f} is within 0.5 % of {programmed}")
        lines.append([str(months), f"about {heuristic}", f"{programmed:.3f}", *(
            f"{got:.3f} ({(got / programmed - 1) * 100:+.2f} %)".replace("-", "−") for got in (own, recomputed))])
    return [table(["Months", "Published heuristic", "Dynamic programming", "Tailrace", "Recomputed"], lines)]
