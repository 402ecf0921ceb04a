"""Hands one year of Dalong to the peers, and holds their answers to tailrace's model.

The peers model only what Dalong needs: monthly periods, a linear storage curve, a fixed tailwater, the mean_available
head, a loss rate, no limit on spill, and energy that rises with turbine water up to the plant's capacity. They follow
the rule bypass_at_limit, and solve for discharge in closed form.
"""

import math
from pathlib import Path

from process import ROOT, SCRATCH, TAILRACE, Command, Json

CASE = ROOT / "examples/dalong.yaml"

# The order of objectives as penalties per m³. The least is far above what a m³ can gain in deviation.
END_WEIGHT = 1e-5
RANK_FACTOR = 100


class Problem:
    def __init__(self, scenario: str) -> None:
        self.scenario = scenario
        self.case: Json = Command([TAILRACE, "convert", CASE]).output()["case"]
        self.reservoir: Json = self.case["reservoirs"][0]
        self.f3 = self.simulate("--scheme", "f3")["reservoirs"][0]["periods"]

    def simulate(self, *flags: str) -> Json:
        command = Command([TAILRACE, "simulate", CASE, "--scenario", self.scenario, "--format", "json", *flags])
        run: Json = command.output()["runs"][0]
        return run

    def values(self, series: Json) -> list[float]:
        series = series["by_scenario"].get(self.scenario, series)
        return list(series["values"]) or [series["constant"]] * len(self.f3)

    def write(self) -> Path:
        """Writes a line for each quantity: its name, then its values in m³, m and kWh."""
        r, plant = self.reservoir, self.reservoir["plant"]
        demands = [self.values(demand["amount_m3"]) for demand in r["demands"]]
        rows = {
            "storage": r["level_storage"]["x"],
            "level": r["level_storage"]["y"],
            "tailwater": [r["tailwater_m"]],
            "coefficient": [plant["coefficient"]],
            "loss_rate": [r["loss"]["monthly_rate"]],
            "dead_storage": [r["dead_storage"]["volume_m3"]],
            "min_storage": [plant["min_storage"]["volume_m3"]],
            "initial_storage": [r["initial_storage"]["volume_m3"]],
            "end_storage": [self.f3[-1]["storage_end_m3"]],
            "max_storage": self.values(r["max_storage_m3"]),
            "inflow": self.values(r["inflow_m3"]),
            "plan": self.values(r["plan_kwh"]),
            "capacity": [kw * 24 * p["days"] for kw, p in zip(self.values(plant["capacity_kw"]), self.f3)],
            "demands": [amount for period in zip(*demands) for amount in period],
            "shortage_weights": [END_WEIGHT * RANK_FACTOR**rank for rank in range(len(demands), 0, -1)],
            "end_weight": [END_WEIGHT],
        }
        path = SCRATCH / f"dalong-{self.scenario}.txt"
        path.write_text("".join(" ".join([name, *map(repr, values)]) + "\n" for name, values in rows.items()))
        return path

    def require_agreement(self, peer: str, answer: Json) -> None:
        """Replays a peer's plan with tailrace, and stops unless it comes out as the peer said."""
        unit = self.case["units"]["energy"]
        if unit != "1e4 kWh":
            raise SystemExit(f"--targets are given in 1e4 kWh, but the case is now in {unit}")
        run = self.simulate("--scheme", "f4", "--targets", ",".join(repr(kwh / 1e4) for kwh in answer["targets_kwh"]))
        end = run["reservoirs"][0]["periods"][-1]["storage_end_m3"]
        for name, replayed, allowance in [
            ("deviation", run["deviation"], 0), ("shortage_m3", run["shortage_m3"], 1),
            ("end_deficit_m3", max(self.f3[-1]["storage_end_m3"] - end, 0), 1),
        ]:
            if not math.isclose(answer[name], replayed, rel_tol=1e-7, abs_tol=allowance):
                raise SystemExit(f"{peer} disagrees in {self.scenario}: tailrace's {name} is {replayed} for {answer}")
