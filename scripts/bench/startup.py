"""Runs so short that the start of the program is much of them."""

from cases import DALONG, REAL_PLANT
from process import FIRST_RELEASE, TAILRACE, Command, measure
from section import Section, ratio


def compare() -> Section:
    runs: dict[str, list[object]] = {
        "`--version`": ["--version"],
        "`simulate --scheme f3`, the real plant": ["simulate", REAL_PLANT, "--scheme", "f3"],
        "`optimize`, the real plant": ["optimize", REAL_PLANT],
        "`compare`, Dalong's three years": ["compare", DALONG],
    }
    section = Section(["Command", "Time, ms", "0.1.0, ms", "Against 0.1.0"])
    for name, words in runs.items():
        own, release = (m.seconds for m in measure(Command([TAILRACE, *words]), Command([FIRST_RELEASE, *words])))
        section.rows.append([name, f"{own * 1000:.0f}", f"{release * 1000:.0f}", ratio(release / own)])
    return section
