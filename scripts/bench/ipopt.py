"""The default search against Ipopt, whose schedules are replayed in tailrace's model."""

import math

from cases import DAILY, TEN_DAMS, THIRTY_DAMS, Cascade
from problem import Problem
from process import ONE_THREAD, SCRATCH, Command, Json, measure, optimize
from section import OUTCOME_COLUMNS, Outcome, Section, duration, ratio

# In deviation per 10⁷ m³. It is high enough that Ipopt spills nothing in these cases.
SPILL_PRICE = 10


def ipopt(problem: Problem, spill_price: float) -> Command:
    # The matrices are too small for more threads to pay.
    return Command([SCRATCH / "ipopt_peer", problem.write(), spill_price], {"OPENBLAS_NUM_THREADS": "1"})


def replay(problem: Problem, answer: Json) -> Outcome:
    return problem.replay(answer, "f3")


def require_agreement(problem: Problem, answer: Json) -> None:
    """Stops unless the replay is what Ipopt said, but for its rounded curves and its tolerance."""
    replayed = replay(problem, answer)
    keeps_water = replayed.shortage_m3 < 1 and replayed.end_deficit_m3 < 20
    if not keeps_water or not math.isclose(answer["deviation"], replayed.deviation, rel_tol=1e-5):
        raise SystemExit(f"Ipopt has {answer['deviation']} for {problem.path.name}, but tailrace {replayed}")


def check() -> None:
    problem = Problem(TEN_DAMS.write(), "s")
    require_agreement(problem, ipopt(problem, SPILL_PRICE).output())
    print("Ipopt's model agrees with tailrace simulate on its plan for ten dams")


def add_rows(section: Section, cascade: Cascade) -> None:
    problem = Problem(cascade.write(), "s")
    commands = {"Tailrace": optimize(problem.path), "Ipopt": ipopt(problem, SPILL_PRICE)}
    if cascade == TEN_DAMS:
        commands["Ipopt, free to bypass"] = ipopt(problem, 0)
        commands["Tailrace, one thread"] = optimize(problem.path, environment=ONE_THREAD)
    measured = measure(*commands.values())
    own, peer = measured[:2]
    require_agreement(problem, peer.output)
    for name, m in zip(commands, measured):
        answer = m.output
        is_peer = "runs" not in answer
        outcome = replay(problem, answer) if is_peer else Outcome.of(answer)
        section.rows.append([
            str(cascade), name, duration(m.seconds), ratio(peer.seconds / m.seconds), *outcome.cells(),
            f"{answer['deviation']:.6f}" if is_peer else "", f"{m.megabytes:.0f}"])
    if cascade == TEN_DAMS:
        section.want_speed(f"{cascade}: speed against Ipopt", peer.seconds / own.seconds, 1, aim=True)
        section.want_quality(
            f"{cascade}: deviation against Ipopt", Outcome.of(own.output), replay(problem, peer.output), 0, aim=True)


def compare() -> Section:
    header = ["Dams × periods", "Program", "Time, s", "Against Ipopt", *OUTCOME_COLUMNS, "Ipopt's own", "Memory, MB"]
    section = Section(header, text_columns=2)
    for cascade in TEN_DAMS, THIRTY_DAMS, DAILY:
        add_rows(section, cascade)
    return section
