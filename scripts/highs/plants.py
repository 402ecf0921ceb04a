"""A basin whose plants have constant heads, so that energy is linear in turbine water."""

import copy

from highs import volumes
from highs.basin import Basin, Stage
from highs.cases import Json, value
from highs.programme import Programme, Terms, times

FIRM_WEIGHT = 100


def kwh_per_m3(reservoir: Json) -> float:
    plant = reservoir["plant"]
    if "water_rate" in plant:
        (rate,) = set(plant["water_rate"]["y"])  # it must be flat
        return float(1 / rate)
    return float(plant["coefficient"] * (reservoir["pool_level_m"] - reservoir["tailwater_m"]) / 3600)


class PoweredBasin(Basin):
    """Its energies are in units of `unit` kWh. The case must have no plan and no fixed release."""

    def __init__(self, case: Json):
        super().__init__(case)
        self.plant_stages = [stage for stage in self.stages if "plant" in stage.reservoir]
        self.energies = [self.add_turbines(stage) for stage in self.plant_stages]
        for stage in self.stages:
            if stage.t == len(self.periods) - 1 and "initial_storage" in stage.reservoir:
                start = min(stage.reservoir["initial_storage"]["volume_m3"], stage.maximum * self.unit)
                goal = stage.reservoir.get("end_storage", {}).get("volume_m3", start)
                self.charge(volumes.END_DEFICIT, {stage.storage: -1}, -goal / self.unit)

    def hours(self, t: int) -> float:
        return 24 * self.periods[t].days

    def turbine_limit(self, stage: Stage) -> float:
        plant = stage.reservoir["plant"]
        at_capacity = self.volume(plant["capacity_kw"], stage.t) * self.hours(stage.t) / kwh_per_m3(stage.reservoir)
        return min(at_capacity, self.flow_limit(plant.get("max_flow_m3s"), stage.t))

    def add_turbines(self, stage: Stage) -> int:
        """Gives the stage's energy."""
        p, rate = self.programme, kwh_per_m3(stage.reservoir)
        energy = p.variable(rate * self.turbine_limit(stage))
        p.at_most({energy: 1, stage.outflow: -rate}, 0)
        if least := self.volume(stage.reservoir["plant"].get("min_output_kw"), stage.t) * self.hours(stage.t):
            self.charge(volumes.MIN_OUTPUT, {energy: -1}, -least)
        return energy

    def free_outflow(self, stage: Stage) -> float:
        """Gives the most that the turbines pass, or that the users below the dam want."""
        users = [user for user in stage.reservoir.get("demands", []) if user.get("source") != "SOURCE_POOL"]
        return max(self.turbine_limit(stage), sum(self.volume(user["amount_m3"], stage.t) for user in users))

    def bypass_of(self, schedule: Json) -> float:
        """Gives what a schedule lets out beyond the free outflow of pools that are not full, in m³."""
        periods, bypass = {dam["name"]: dam["periods"] for dam in schedule["reservoirs"]}, 0.0
        for stage in self.plant_stages:
            period = periods[stage.reservoir["name"]][stage.t]
            if period["storage_end_m3"] < period["max_storage_m3"] - 1:
                bypass += max(period["turbine_m3"] + period["bypass_m3"] - self.free_outflow(stage) * self.unit, 0)
        return bypass

    def forbid_needless_bypass(self) -> float:
        """Lets a plant spill only from a full pool, and bypass beyond its own users only the least that the volumes
        need. It gives that least, in m³. The volumes must have been solved."""
        p, bypasses = self.programme, {}
        for stage in self.plant_stages:
            free = self.free_outflow(stage)
            if "pool_level_m" in stage.reservoir or stage.most_out <= free:
                continue
            passed = {stage.outflow: 1.0}
            if stage.most - stage.maximum > free:
                full = p.binary()
                p.at_least({stage.storage: 1, full: stage.lowest - stage.maximum}, stage.lowest)
                passed[full] = free - (stage.most - stage.maximum)
            bypasses[p.excess(passed, free)] = 1.0
        return p.minimize(bypasses) * self.unit

    def most(self, objective: str) -> float:
        """Gives the most worth or, for `firm`, the most energy + 100 × least output × hours. It holds nothing."""
        p = copy.deepcopy(self.programme)
        gains = self.firm_gains(p) if objective == "firm" else {
            energy: value(stage.reservoir.get("price"), stage.t, absent=1)
            for stage, energy in zip(self.plant_stages, self.energies)}
        return -p.minimize(times(-1, gains)) * self.unit

    def firm_gains(self, p: Programme) -> Terms:
        firm_energy, all_hours = p.variable(), sum(map(self.hours, range(len(self.periods))))
        for t in range(len(self.periods)):
            energies = [energy for stage, energy in zip(self.plant_stages, self.energies) if stage.t == t]
            if any(p.upper[energy] for energy in energies):
                p.at_least(dict.fromkeys(energies, 1.0) | {firm_energy: -self.hours(t) / all_hours}, 0)
        return dict.fromkeys(self.energies, 1.0) | {firm_energy: FIRM_WEIGHT}
