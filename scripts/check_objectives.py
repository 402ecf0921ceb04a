"""Checks that `tailrace optimize --objective energy` and `firm` reach the optimum, against SciPy's HiGHS.

The cases are synthetic cascades with constant heads, or the case files named. Those must be fit for check_supply.py,
and have no plan, fixed release, turbine intake or `same_water`. Each plant is run-of-river or has a flat water rate.
"""

import statistics
import sys
from dataclasses import dataclass, field

from highs.cases import Json, chosen_cases, options_parser, run, value, water_in
from highs.plants import FIRM_WEIGHT, PoweredBasin
from highs.volumes import TOLERANCE, first_gap, reached

ALLOWED_GAP = 0.0005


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
class Gaps:
    """For one objective, by how much each schedule falls short of the optimum, and what free spill would add to it."""

    short: list[float] = field(default_factory=list)
    free_spill: list[float] = field(default_factory=list)

    def __str__(self) -> str:
        return (f"short of the optimum by {statistics.median(self.short):.5%} in the median, "
                f"{min(self.short):.5%} to {max(self.short):.5%} in all; free spill would add over "
                f"{ALLOWED_GAP:.2%} in {sum(gain > ALLOWED_GAP for gain in self.free_spill)}, "
                f"and at most {max(self.free_spill):.2%}")


def main() -> None:
    options = options_parser(__doc__, seeds="0-99").parse_args()
    gaps = {"energy": Gaps(), "firm": Gaps()}
    count = past_limit = bypassing = failed = 0
    for case, path in chosen_cases(options, "market"):
        basin, water, faults = PoweredBasin(case), water_in(case), []
        least = basin.least()
        with_free_spill = {objective: basin.most(objective) for objective in gaps}
        bypassing += basin.forbid_needless_bypass() > TOLERANCE * water
        past_limit += sum(least.values()) > TOLERANCE * water
        for objective, found in gaps.items():
            schedule = run(options.tailrace, "optimize", path, "--objective", objective, "--format", "json")["runs"][0]
            best, got = basin.most(objective), achieved(case, schedule, objective)
            scale = max(best, TOLERANCE * water)  # a basin may have no water to generate with
            found.short.append((best - got) / scale)
            found.free_spill.append((with_free_spill[objective] - best) / scale)
            if fault := first_gap(reached(case, schedule), least, water).text:
                faults.append(f"under {objective}, {fault}")
            elif not abs(found.short[-1]) <= ALLOWED_GAP:
                faults.append(f"{objective} gives {got:.7g}, {-found.short[-1]:+.3%} from HiGHS's {best:.7g} "
                              f"({with_free_spill[objective]:.7g} with free spill)")
        if faults:
            print(f"{path.stem}: {'; '.join(faults)}", flush=True)
        count, failed = count + 1, failed + bool(faults)
    print(f"{count} cascades, {past_limit} short of water or past a limit, {bypassing} that must bypass")
    for objective, found in gaps.items():
        print(f"{objective}: {found}")
    if failed:
        sys.exit(f"{failed} of {count} cascades failed")


if __name__ == "__main__":
    main()
