"""Writes the benchmark's cases. The cascades are synthetic: copies of the dam in dam.json, one below another."""

import json
import random
import re
from dataclasses import dataclass
from pathlib import Path

from process import ROOT, SCRATCH, Json

DALONG = ROOT / "examples/dalong.yaml"
REAL_PLANT = ROOT / "examples/real-plant.yaml"

# Further down, water from above makes up for less local inflow.
INFLOW_BELOW = 0.45
# What a real plant has beyond that dam, as in REAL_PLANT.
REAL_TURBINES = {
    "head": "mean_available", "head_loss": {"fixed": 0.2, "quadratic": 0.0008},
    "capacity_head": {
        "head": [8, 12, 16, 20, 24, 28, 34, 45], "power": [860, 1570, 2420, 3380, 4450, 5600, 7500, 7500]}}
REAL_LOSS = {
    "monthly_rate": 0.003,
    "evaporation": {"unit": "mm", "monthly": [85, 85, 110, 125, 145, 130, 135, 120, 105, 110, 95, 85]}}


def slack_plant() -> Path:
    """Gives the real plant with turbines whose output the head never limits."""
    text, changes = re.subn(
        r"capacity_head:.*\n.*\n.*\n", "capacity_head: {head: [5, 25, 45], power: [1600, 7500, 7500]}\n",
        REAL_PLANT.read_text())
    if changes != 1:
        raise SystemExit(f"{REAL_PLANT} has no capacity_head to replace")
    path = SCRATCH / "slack-plant.yaml"
    path.write_text(text)
    return path


@dataclass(frozen=True)
class Cascade:
    dams: int
    periods: int = 36
    step: str = "ten_day"
    scenarios: int = 1
    real: bool = False

    def __str__(self) -> str:
        return f"{self.dams} × {self.periods}" + (f" × {self.scenarios:,}" if self.scenarios > 1 else "") + (
            ", a real plant" if self.real else "")

    def write(self) -> Path:
        case = json.loads(Path(__file__).with_name("dam.json").read_text())
        case["name"] = f"{self} (synthetic)"
        case["horizon"] |= {"step": self.step, "periods": self.periods}
        if self.scenarios > 1:
            case["scenarios"] = [f"s{i}" for i in range(self.scenarios)]
        case["reservoirs"] = [self.dam(case["reservoirs"][0], index) for index in range(self.dams)]
        path = SCRATCH / f"dams-{self.dams}x{self.periods}x{self.scenarios}{'-real' if self.real else ''}.json"
        path.write_text(json.dumps(case))
        return path

    def dam(self, top: Json, index: int) -> Json:
        usual = [round(volume * (INFLOW_BELOW if index else 1)) for volume in top["inflow"]["monthly"]]
        inflow: Json = {"monthly": usual}
        if self.scenarios > 1:
            inflow = {"by_scenario": {f"s{i}": {"monthly": vary(usual, i)} for i in range(self.scenarios)}}
        downstream = {"downstream": f"r{index + 1}"} if index + 1 < self.dams else {}
        if self.real:
            top = top | {"plant": top["plant"] | REAL_TURBINES, "loss": REAL_LOSS}
        return top | {"name": f"r{index}", "inflow": inflow} | downstream


def vary(inflow: list[int], scenario: int) -> list[int]:
    """Gives a scenario's year, which is as wet at every dam."""
    draw = random.Random(scenario)
    wetness = draw.uniform(0.9, 1.5)
    return [round(volume * wetness * draw.uniform(0.8, 1.2)) for volume in inflow]


TEN_DAMS = Cascade(10)
THIRTY_DAMS = Cascade(30)
DAILY = Cascade(5, 365, "day")
