"""How far a robust plan depends on the seed."""

import statistics

from cases import Cascade
from process import ROOT, measure_once, optimize
from section import Outcome, Section, Target, duration, stop_reason

SEEDS = range(1, 6)


def span(values: list[float]) -> str:
    least, most = f"{min(values):,.0f}", f"{max(values):,.0f}"
    return least if least == most else f"{least} to {most}"


def percent_apart(values: list[float], rounding: float) -> float:
    least, most = min(values), max(values)
    return 0 if most - least <= rounding else 100 * (most - least) / max(least, rounding)


def seeds() -> Section:
    section = Section([
        "Case, or dams × periods × scenarios", "Time, s", "Shortage, m³", "End deficit, m³", "Least deviation",
        "Greatest deviation", "Stopped"])
    cascade = Cascade(3, scenarios=10)
    for name, case in {"`examples/robust.yaml`": ROOT / "examples/robust.yaml", str(cascade): cascade.write()}.items():
        measured = [measure_once(optimize(case, "--robust", "--seed", seed)) for seed in SEEDS]
        outcomes = [Outcome.of(m.output) for m in measured]
        shortages = [o.shortage_m3 for o in outcomes]
        deficits = [o.end_deficit_m3 for o in outcomes]
        deviations = [o.deviation for o in outcomes]
        section.rows.append([
            name, duration(statistics.median(m.seconds for m in measured)), span(shortages), span(deficits),
            f"{min(deviations):.6f}", f"{max(deviations):.6f}",
            ", ".join(sorted({stop_reason(m.output) for m in measured}))])
        spread = max(percent_apart(shortages, 1), percent_apart(deficits, 1), percent_apart(deviations, 0))
        section.targets.append(Target(f"{name}: spread of five seeds", "≤ 0.2 %", f"{spread:.4f} %", spread <= 0.2))
    return section
