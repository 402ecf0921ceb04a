"""One plant under a large swarm: against release 0.1.0, and against pagmo with the same model."""

import math
from pathlib import Path

from cases import DALONG, REAL_PLANT, slack_plant
from problem import Problem
from process import FIRST_RELEASE, ONE_THREAD, SCRATCH, Command, Json, measure, optimize
from section import OUTCOME_COLUMNS, Outcome, Section, duration, ratio

PARTICLES, ITERATIONS = 1000, 4000
AVX2_ALONE = {"GODEBUG": "cpu.avx512f=off"}
SCALAR = {"GODEBUG": "cpu.avx512f=off,cpu.avx2=off"}
# Two searches that reach one optimum may differ by this percentage, as targets are rounded.
ROUNDING = 1e-4


def pagmo(problem: Path, particles: int, iterations: int, seed: int, threads: str) -> Command:
    return Command([SCRATCH / "pagmo_peer", problem, particles, iterations, seed, threads])


def require_agreement(problem: Problem, answer: Json) -> None:
    """Replays pagmo's plan with tailrace, and stops unless it comes out as pagmo said."""
    said, replayed = Outcome.of(answer), problem.replay(answer, "f4")
    same_water = not said.lacks_more_than(replayed) and not replayed.lacks_more_than(said)
    if not same_water or not math.isclose(said.deviation, replayed.deviation, rel_tol=1e-7):
        raise SystemExit(f"pagmo disagrees on {problem.path.name}: tailrace has {replayed} for {answer}")


def check() -> None:
    """Holds pagmo's model to tailrace's, on plans from the random to the nearly best."""
    problems = [Problem(REAL_PLANT, "p90"), Problem(slack_plant(), "p90"), Problem(DALONG, "p50")]
    searches = [(1, 0, seed, "one") for seed in range(6)] + [(50, 100, 1, "one"), (50, 100, 1, "all")]
    for problem in problems:
        path = problem.write()
        for search in searches:
            require_agreement(problem, pagmo(path, *search).output())
    print(f"pagmo's model agrees with tailrace simulate on {len(problems) * len(searches)} plans")


def compare(case: Path, has_targets: bool) -> Section:
    problem = Problem(case, "p90")
    path = problem.write()
    swarm = ["--scenario", "p90", "--method", "pso", "--particles", PARTICLES, "--iterations", ITERATIONS]
    commands = {
        "Tailrace": optimize(case, *swarm),
        "Tailrace, AVX2 alone": optimize(case, *swarm, environment=AVX2_ALONE),
        "Tailrace, scalar": optimize(case, *swarm, environment=SCALAR),
        "Tailrace, one thread": optimize(case, *swarm, environment=ONE_THREAD),
        "Tailrace 0.1.0": optimize(case, *swarm, program=FIRST_RELEASE),
        "pagmo `pso`, one thread": pagmo(path, PARTICLES, ITERATIONS, 1, "one"),
        "pagmo `pso_gen` with `thread_bfe`": pagmo(path, PARTICLES, ITERATIONS, 1, "all"),
        "Tailrace, default search": optimize(case, "--scenario", "p90"),
    }
    measured = measure(*commands.values())
    own, avx2, scalar, one_thread, release, peer, parallel_peer, _ = measured
    for m in peer, parallel_peer:
        require_agreement(problem, m.output)
    if len({Outcome.of(m.output) for m in (own, avx2, scalar, one_thread)}) != 1:
        raise SystemExit(f"the result for {case.name} depends on the instruction set or the threads")

    section = Section(["Program", "Time, s", "Against 0.1.0", "Against pagmo `pso`", *OUTCOME_COLUMNS, "Memory, MB"])
    for name, m in zip(commands, measured):
        speeds = [ratio(other.seconds / m.seconds) for other in (release, peer)]
        section.rows.append([name, duration(m.seconds), *speeds, *Outcome.of(m.output).cells(), f"{m.megabytes:.0f}"])
    if has_targets:
        section.want_speed("Speed against 0.1.0", release.seconds / own.seconds, 4)
        section.want_speed("The same with AVX2 alone", release.seconds / avx2.seconds, 2.5)
        section.want_quality("Deviation against 0.1.0", Outcome.of(own.output), Outcome.of(release.output), ROUNDING)
        section.want_speed("Speed against pagmo on one thread", peer.seconds / own.seconds, 20, aim=True)
        section.want_speed("Speed against pagmo on all cores", parallel_peer.seconds / own.seconds, 20, aim=True)
    return section


def real() -> Section:
    return compare(REAL_PLANT, has_targets=True)


def slack() -> Section:
    return compare(slack_plant(), has_targets=True)


def paper() -> Section:
    return compare(DALONG, has_targets=False)
