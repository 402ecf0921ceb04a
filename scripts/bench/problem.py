"""Hands a case to the peers, and replays their answers in tailrace's model.

The peers model only what the benchmark's cases need. Each says what that is.
"""

import calendar
import datetime
from pathlib import Path

from process import SCRATCH, TAILRACE, Command, Json
from section import Outcome

Rows = dict[str, list[float]]


def months(period: Json) -> float:
    """Gives the length of a period that lies within one month."""
    start = datetime.date.fromisoformat(period["start"])
    return int(period["days"]) / calendar.monthrange(start.year, start.month)[1]


def curve(name: str, points: Json) -> Rows:
    return {f"{name}_x": points["x"], f"{name}_y": points["y"]}


class Problem:
    """One scenario of a case whose reservoirs form a line, listed from the top."""

    def __init__(self, path: Path, scenario: str) -> None:
        self.path, self.scenario = path, scenario
        self.case: Json = Command([TAILRACE, "convert", path]).output()["case"]
        self.f3: list[list[Json]] = [r["periods"] for r in self.simulate("--scheme", "f3")["reservoirs"]]

    def simulate(self, *flags: str) -> Json:
        command = Command([TAILRACE, "simulate", self.path, "--scenario", self.scenario, "--format", "json", *flags])
        run: Json = command.output()["runs"][0]
        return run

    def values(self, series: Json) -> list[float]:
        series = series.get("by_scenario", {}).get(self.scenario, series)
        return list(series.get("values", [])) or [series["constant"]] * len(self.f3[0])

    def rows(self, r: Json, f3: list[Json]) -> Rows:
        """Gives a reservoir's quantities in m³, m, s and kWh. What it lacks is given as something of no effect."""
        plant, loss, head_loss = r["plant"], r["loss"], r["plant"].get("head_loss", {})
        seconds = [86400.0 * p["days"] for p in f3]
        demands = list(zip(*(self.values(d["amount_m3"]) for d in r["demands"])))
        rows = {
            "seconds": seconds,
            "initial_storage": [r["initial_storage"]["volume_m3"]],
            "dead_storage": [r["dead_storage"]["volume_m3"]],
            "min_storage": [plant["min_storage"]["volume_m3"]],
            "end_storage": [f3[-1]["storage_end_m3"]],
            "max_storage": self.values(r["max_storage_m3"]),
            "inflow": self.values(r["inflow_m3"]),
            "loss_share": [loss["monthly_rate"] * months(p) for p in f3],
            "evaporation": self.values(loss.get("evaporation_m", {"constant": 0})),
            "coefficient": [plant["coefficient"]],
            "fixed_head_loss": [head_loss.get("fixed_m", 0)],
            "quadratic_head_loss": [head_loss.get("quadratic", 0)],
            "capacity": [kw * s / 3600 for kw, s in zip(self.values(plant["capacity_kw"]), seconds)],
            "max_turbine": [q * s for q, s in zip(self.values(plant.get("max_flow_m3s", {"constant": 1e9})), seconds)],
            "plan": self.values(r["plan_kwh"]),
            "demands": [amount for period in demands for amount in period],
            "demand": [sum(period) for period in demands],
            "consumed": [sum(a for a, d in zip(period, r["demands"]) if not d["instream"]) for period in demands],
            "f3_storage": [p["storage_end_m3"] for p in f3],
            "f3_turbine": [p["turbine_m3"] for p in f3],
        }
        tailwater = r.get("tailwater_curve") or {"x": [0], "y": [r["tailwater_m"]]}
        rows |= curve("level", r["level_storage"]) | curve("tailwater", tailwater)
        if "area_storage" in loss:
            rows |= curve("area", loss["area_storage"])
        if "capacity_head" in plant:
            rows |= curve("power", plant["capacity_head"])
        return rows

    def write(self) -> Path:
        """Writes a line for each quantity, with its name and its values, and an empty one between reservoirs."""
        path = SCRATCH / f"{self.path.stem}-{self.scenario}.txt"
        path.write_text("\n".join(
            "".join(" ".join([name, *map(repr, values)]) + "\n" for name, values in self.rows(r, f3).items())
            for r, f3 in zip(self.case["reservoirs"], self.f3)))
        return path

    def replay(self, answer: Json, scheme: str) -> Outcome:
        """Runs a peer's targets under a scheme's release rule."""
        unit = self.case["units"]["energy"]
        if unit != "1e4 kWh":
            raise SystemExit(f"--targets are given in 1e4 kWh, but {self.path.name} is in {unit}")
        run = self.simulate("--scheme", scheme, "--targets", ",".join(repr(kwh / 1e4) for kwh in answer["targets_kwh"]))
        deficit = sum(max(f3[-1]["storage_end_m3"] - r["periods"][-1]["storage_end_m3"], 0)
                      for r, f3 in zip(run["reservoirs"], self.f3))
        return Outcome(run["shortage_m3"], deficit, run["deviation"])
