"""Checks that `tailrace optimize` leaves the least breaches and shortage, against SciPy's HiGHS.

The cases are synthetic dry basins, or the case files named. Those must have a step, storages as volumes, one scenario,
a straight level curve beside any limit on the level, and no evaporation, spill capacity or re-plan.
"""

import sys

from highs.basin import Basin
from highs.cases import chosen_cases, options_parser, run, water_in
from highs.programme import TooHard
from highs.volumes import TOLERANCE, first_gap, reached


def main() -> None:
    parser = options_parser(__doc__, seeds="0-499")
    parser.add_argument("--kind", choices=["dry", "operated"], default="dry",
                        help="operated basins have limits, users on the pool and travel in days; default: dry")
    options = parser.parse_args()
    count = short = mixed = failed = 0
    worst = 0.0
    for case, path in chosen_cases(options, options.kind):
        schedule = run(options.tailrace, "optimize", path, "--format", "json")["runs"][0]
        basin, water = Basin(case), water_in(case)
        try:
            least = basin.least()
        except TooHard:
            print(f"{path.stem}: left out, as HiGHS does not finish", flush=True)
            continue
        gap = first_gap(reached(case, schedule), least, water)
        faults = [gap.text] if gap.text else []
        if (proof := schedule.get("supply_proof")) != "SUPPLY_PROOF_PROVED":
            faults.append(f"the proof is {proof}")
        if faults:
            print(f"{path.stem}: {'; '.join(faults)}", flush=True)
        short += sum(least.values()) > TOLERANCE * water
        mixed += bool(basin.programme.binaries)
        count, failed, worst = count + 1, failed + bool(faults), max(worst, abs(gap.share))
    print(f"{count} basins, {short} short of water or past a limit, {mixed} with binaries; "
          f"the worst gap is {worst:.1e} of the water")
    if failed or count == 0:
        sys.exit(f"{failed} of {count} basins failed")


if __name__ == "__main__":
    main()
