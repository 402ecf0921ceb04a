"""Long cascades: the default search against release 0.1.0, against its own swarm, and as the case grows."""

from cases import DAILY, TEN_DAMS, THIRTY_DAMS, Cascade
from process import FIRST_RELEASE, Measurement, measure, measure_once, optimize
from section import OUTCOME_COLUMNS, Outcome, Section, Target, duration, ratio, stop_reason

COLUMNS = ["Time, s", *OUTCOME_COLUMNS, "Stopped", "Memory, MB"]


def cells(m: Measurement) -> list[str]:
    return [duration(m.seconds), *Outcome.of(m.output).cells(), stop_reason(m.output), f"{m.megabytes:.0f}"]


def against_first_release() -> Section:
    section = Section(["Dams × periods", "Program", *COLUMNS], text_columns=2)
    for cascade in TEN_DAMS, DAILY:
        case = cascade.write()
        own, release = measure(optimize(case), optimize(case, program=FIRST_RELEASE))
        section.rows += [[str(cascade), "Tailrace", *cells(own)], [str(cascade), "Tailrace 0.1.0", *cells(release)]]
        section.want_speed(f"{cascade}: speed against 0.1.0", release.seconds / own.seconds, 15)
        section.want_quality(
            f"{cascade}: deviation against 0.1.0", Outcome.of(own.output), Outcome.of(release.output), 0.05)
    return section


def growth() -> Section:
    cascades = [Cascade(1), Cascade(3), TEN_DAMS, THIRTY_DAMS]
    measured = measure(*(optimize(cascade.write()) for cascade in cascades))
    section = Section(["Dams × periods", *COLUMNS], rows=[[str(c), *cells(m)] for c, m in zip(cascades, measured)])
    ten, thirty = measured[-2:]
    slowdown = thirty.seconds / ten.seconds
    section.targets += [
        Target("Time of 30 dams against 10", "≤ 6×", ratio(slowdown), slowdown <= 6),
        Target("Peak memory of 30 dams", "< 200 MB", f"{thirty.megabytes:.0f} MB", thirty.megabytes < 200),
    ]
    return section


def swarm() -> Section:
    section = Section(["Dams × periods", "Method", *COLUMNS], text_columns=2)
    for cascade in Cascade(3), TEN_DAMS, THIRTY_DAMS:
        auto, pso = (measure_once(optimize(cascade.write(), "--method", method)) for method in ("auto", "pso"))
        section.rows += [[str(cascade), "`auto`", *cells(auto)], [str(cascade), "`pso`", *cells(pso)]]
        section.want_quality(
            f"{cascade}: deviation of `pso` against `auto`", Outcome.of(pso.output), Outcome.of(auto.output), 1)
    return section
