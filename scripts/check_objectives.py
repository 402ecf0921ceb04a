"""Checks that `tailrace optimize --objective energy` and `firm` reach the optimum, against SciPy's HiGHS.

The cases are synthetic cascades with constant heads, or the case files named. Those must be fit for check_supply.py,
and have no plan, fixed release, turbine intake or `same_water`. Each plant is run-of-river or has a flat water rate.
"""

import statistics
import sys
from dataclasses import dataclass, field

from highs.cases import Json, chosen_cases, options_parser, run, value, water_in
from highs.plants import FIRM_WEIGHT, PoweredBasin
from highs.programme import TooHard
from highs.volumes import Volume, first_gap, reached

ALLOWED_GAP = 0.0005
# Of the water in a case. Under a limit on the fall, a m³ of one volume can buy thousands of the next.
VOLUME_TOLERANCE = 1e-5


def achieved(case: Json, schedule: Json, objective: str) -> float:
    """Works out a schedule's value from its periods, as PoweredBasin.most has it."""
    dams = [result["periods"] for result in schedule["reservoirs"]]
    if objective == "energy":
        return float(sum(value(reservoir.get("price"), t, absent=1) * period["energy_kwh"]
                         for reservoir, periods in zip(case["reservoirs"], dams) for t, period in enumerate(periods)))
    energies = [sum(period["energy_kwh"] for period in at_once) for at_once in zip(*dams)]
    days = [period["days"] for period in dams[0]]
    return float(sum(energies) + FIRM_WEIGHT * min(e / d for e, d in zip(energies, days)) * sum(days))


@dataclass
class Optima:
    """What HiGHS finds for a case: the least volumes and bypass, and by objective the most that is left to gain."""

    volumes: dict[Volume, float]
    bypass: float
    by_the_rules: dict[str, float]
    with_free_spill: dict[str, float]

    @staticmethod
    def of(basin: PoweredBasin, objectives: list[str]) -> "Optima":
        volumes = basin.least()
        free = {objective: basin.most(objective) for objective in objectives}
        bypass = basin.forbid_needless_bypass()
        return Optima(volumes, bypass, {objective: basin.most(objective) for objective in objectives}, free)


@dataclass
class Check:
    """Judges the schedules for one objective, and keeps their gaps."""

    objective: str
    short: list[float] = field(default_factory=list)  # of the optimum by the rules
    free_spill: list[float] = field(default_factory=list)  # what it would add to that

    def fault(self, basin: PoweredBasin, optima: Optima, schedule: Json) -> str:
        best, bound = optima.by_the_rules[self.objective], optima.with_free_spill[self.objective]
        water = water_in(basin.case)
        got, scale = achieved(basin.case, schedule, self.objective), max(best, VOLUME_TOLERANCE * water)
        self.short.append((best - got) / scale)
        self.free_spill.append((bound - best) / scale)
        if gap := first_gap(reached(basin.case, schedule), optima.volumes, water, VOLUME_TOLERANCE).text:
            return f"under {self.objective}, {gap}"
        # A schedule may bypass for a limit that another would keep without. Only then can it gain more.
        bypass = basin.bypass_of(schedule)
        most = bound if bypass > optima.bypass + VOLUME_TOLERANCE * water else best
        if best - ALLOWED_GAP * scale <= got <= most + ALLOWED_GAP * scale:
            return ""
        return (f"{self.objective} gives {got:.7g} with {bypass:.0f} m³ of bypass, {-self.short[-1]:+.3%} from HiGHS's "
                f"{best:.7g} with {optima.bypass:.0f} m³; free spill gives {bound:.7g}")

    def __str__(self) -> str:
        below, above = (sum(sign * gap > ALLOWED_GAP for gap in self.short) for sign in (1, -1))
        median = statistics.median(abs(gap) for gap in self.short)
        return (f"{self.objective}: {len(self.short) - below - above} within {ALLOWED_GAP:.2%} of the optimum, with a "
                f"median gap of {median:.0e}; {below} below, {above} above; the gaps "
                f"span {-max(self.short):+.4%} to {-min(self.short):+.4%}. Free spill would add over {ALLOWED_GAP:.2%} "
                f"in {sum(gain > ALLOWED_GAP for gain in self.free_spill)}, and at most {max(self.free_spill):.1%}")


def main() -> None:
    options = options_parser(__doc__, seeds="0-99").parse_args()
    checks = [Check("energy"), Check("firm")]
    count = past_limit = bypassing = failed = 0
    for case, path in chosen_cases(options, "market"):
        basin, crumb = PoweredBasin(case), VOLUME_TOLERANCE * water_in(case)
        try:
            optima = Optima.of(basin, [check.objective for check in checks])
        except TooHard:
            print(f"{path.stem}: left out, as HiGHS does not finish", flush=True)
            continue
        results = [run(options.tailrace, "optimize", path, "--objective", check.objective, "--format", "json")
                   for check in checks]
        faults = [check.fault(basin, optima, result["runs"][0]) for check, result in zip(checks, results)]
        if any(faults):
            print(f"{path.stem}: {'; '.join(filter(None, faults))}", flush=True)
        count, failed = count + 1, failed + any(faults)
        past_limit, bypassing = past_limit + (sum(optima.volumes.values()) > crumb), bypassing + (optima.bypass > crumb)
    if count == 0:
        sys.exit("no cascade was checked")
    print(f"{count} cascades, {past_limit} short of water or past a limit, {bypassing} that must bypass")
    print(*checks, sep="\n")
    if failed:
        sys.exit(f"{failed} of {count} cascades failed")


if __name__ == "__main__":
    main()
