"""Measures how time and memory grow with a case's size, on synthetic cases made from Dalong's 90 % year."""

import json
import random
from dataclasses import dataclass, replace
from pathlib import Path

from peers import ITERATIONS, PARTICLES, swarm_flags
from problem import Problem
from process import SCRATCH, TAILRACE, Command, Json, Measurement, measure, measure_once, print_table


@dataclass(frozen=True)
class Size:
    periods: int = 12
    reservoirs: int = 1
    scenarios: int = 1
    step: str = "month"


def reservoir(dalong: Problem, size: Size, index: int) -> Json:
    """Gives one of a line of Dalongs. The year repeats, and each scenario has its own seeded inflow."""
    def monthly(series: Json) -> Json:
        return {"monthly": dalong.values(series)}

    r, plant, draw = dalong.reservoir, dalong.reservoir["plant"], random.Random(index)
    # Further down, water from above makes up for less local inflow.
    inflow = [volume * (0.6 if index else 1) for volume in dalong.values(r["inflow_m3"])]

    def year() -> Json:
        wetness = draw.uniform(0.9, 1.5)
        return {"monthly": [round(volume * wetness * draw.uniform(0.8, 1.2)) for volume in inflow]}

    years: Json = {"by_scenario": {f"s{i}": year() for i in range(size.scenarios)}}
    return {
        "name": f"r{index}",
        "level_storage": {"storage": r["level_storage"]["x"], "level": r["level_storage"]["y"]},
        "tailwater": r["tailwater_m"],
        "dead_storage": r["dead_storage"]["volume_m3"],
        "initial_storage": r["initial_storage"]["volume_m3"],
        "max_storage": monthly(r["max_storage_m3"]),
        "loss": r["loss"],
        "plant": {
            "capacity": plant["capacity_kw"]["constant"], "coefficient": plant["coefficient"],
            "min_storage": plant["min_storage"]["volume_m3"], "head": plant["head"].removeprefix("HEAD_").lower()},
        "plan": monthly(r["plan_kwh"]),
        "inflow": years if size.scenarios > 1 else {"monthly": inflow},
        "demands": [
            {"name": d["name"], "instream": d["instream"], "amount": monthly(d["amount_m3"])} for d in r["demands"]],
    } | ({"downstream": f"r{index + 1}"} if index + 1 < size.reservoirs else {})


def write(dalong: Problem, size: Size) -> Path:
    path = SCRATCH / f"synthetic-{size.periods}x{size.reservoirs}x{size.scenarios}.json"
    path.write_text(json.dumps({
        "version": 1, "name": "Synthetic",
        "horizon": {"start": dalong.case["horizon"]["start"], "step": size.step, "periods": size.periods},
        "scenarios": [f"s{i}" for i in range(size.scenarios)],
        "reservoirs": [reservoir(dalong, size, index) for index in range(size.reservoirs)],
    }))
    return path


def optimize(dalong: Problem, size: Size, particles: int | None) -> Command:
    """Gives a run of the swarm, or with no particles stated, of the default search."""
    swarm = swarm_flags(particles) if particles else []
    robust = ["--robust"] if size.scenarios > 1 else []
    return Command([TAILRACE, "optimize", write(dalong, size), *swarm, *robust, "--format", "json"])


def row(name: str, size: Size, m: Measurement) -> list[str]:
    evaluations = int(m.output["evaluations"])
    nanoseconds = m.seconds * 1e9 / evaluations
    return [
        name, f"{size.periods} × {size.reservoirs} × {size.scenarios:,}", f"{m.seconds:.3f}", f"{evaluations:,}",
        f"{nanoseconds:,.0f}", f"{nanoseconds / (size.periods * size.reservoirs * size.scenarios):.1f}",
        f"{m.megabytes:.0f}"]


def scale(repeats: int) -> None:
    dalong, usual = Problem("p90"), Size()
    runs = [
        ("Usual", usual, PARTICLES),
        ("10 × periods", replace(usual, periods=10 * usual.periods), PARTICLES),
        ("10 × reservoirs", replace(usual, reservoirs=10), PARTICLES),
        ("10 × scenarios, robust", replace(usual, scenarios=10), PARTICLES),
        ("10 × particles", usual, 10 * PARTICLES),
    ]
    measured = measure([optimize(dalong, size, particles) for _, size, particles in runs], repeats)
    rows = [row(name, size, m) for (name, size, _), m in zip(runs, measured)]
    ensemble = Size(periods=36, scenarios=1000, step="ten_day")
    rows.append(row("Robust, default search, one run", ensemble, measure_once(optimize(dalong, ensemble, None))))
    print(f"Synthetic cases on all cores, `--method pso` with {PARTICLES:,} particles × {ITERATIONS} iterations "
          f"unless stated; median of {repeats} runs.\n")
    print_table(["Run", "Periods × reservoirs × scenarios", "Time, s", "Evaluations", "Per evaluation, ns",
                 "Per reservoir, period and scenario, ns", "Peak memory, MB"], rows)
