"""How the time and memory of a swarm grow with each of a case's sizes."""

from dataclasses import replace

from cases import Cascade
from process import Command, measure, optimize
from section import Section, duration

PARTICLES, ITERATIONS = 1000, 400


def swarm(cascade: Cascade, particles: int) -> Command:
    robust = ["--robust"] if cascade.scenarios > 1 else []
    return optimize(cascade.write(), "--method", "pso", "--particles", particles, "--iterations", ITERATIONS, *robust)


def compare() -> Section:
    usual = Cascade(1, 12, "month")
    runs = [
        ("Usual", usual, PARTICLES),
        ("10 × periods", replace(usual, periods=120), PARTICLES),
        ("10 × dams", replace(usual, dams=10), PARTICLES),
        ("10 × scenarios", replace(usual, scenarios=10), PARTICLES),
        ("10 × particles", usual, 10 * PARTICLES),
    ]
    section = Section(["Run", "Dams × periods × scenarios", "Time, s", "Time per cell, ns", "Memory, MB"], 2)
    measured = measure(*(swarm(cascade, particles) for _, cascade, particles in runs))
    for (name, c, _), m in zip(runs, measured):
        cells = int(m.output["evaluations"]) * c.dams * c.periods * c.scenarios
        section.rows.append([name, str(c), duration(m.seconds), f"{m.seconds * 1e9 / cells:.1f}", f"{m.megabytes:.0f}"])
    return section
