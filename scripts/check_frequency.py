"""Checks `tailrace frequency` against SciPy on synthetic records.

Usage: check_frequency.py TAILRACE
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

PERCENTS = [0.01, 0.1, 1, 5, 20, 50, 75, 90, 95, 99, 99.9, 99.99]
SKEWS = [None, -3, -1, -0.1, -0.011, -0.009, 0, 0.001, 0.009, 0.011, 0.05, 0.5, 2, 4, 8, 19]
TOLERANCE = 1e-8  # in standard deviations


def main(tailrace: str, record: Path) -> None:
    worst, count = 0.0, 0
    for seed, sign in enumerate([1, -1]):
        totals = 5000 + sign * np.random.default_rng(seed).gamma(4, 100, 60)
        record.write_text("year,inflow (m3)\n" + "".join(f"{1950 + i},{float(v)!r}\n" for i, v in enumerate(totals)))
        mean, deviation = totals.mean(), totals.std(ddof=1)
        for skew in SKEWS:
            command = [tailrace, "frequency", str(record), "--format=json", "--percent=" + ",".join(map(str, PERCENTS))]
            if skew is None:
                skew = stats.skew(totals, bias=False)
            else:
                command.append(f"--cs-ratio={skew * mean / deviation}")
            result = json.loads(subprocess.check_output(command))
            for percent, typical in zip(PERCENTS, result["typical_years"], strict=True):
                want = stats.pearson3.isf(percent / 100, skew, loc=mean, scale=deviation)
                error = abs(typical["volume_m3"] - want) / deviation
                if not error < TOLERANCE:
                    sys.exit(f"Cs {skew}, {percent} %: got {typical['volume_m3']}, SciPy gives {want}")
                worst, count = max(worst, error), count + 1
    print(f"{count} quantiles agree with SciPy; the worst differs by {worst:.1e} standard deviations")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder, "record.csv"))
