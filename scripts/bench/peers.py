"""Compares tailrace with general optimisers on Dalong's 90 % year."""

import sys
from pathlib import Path

from problem import CASE, Problem
from process import SCRATCH, TAILRACE, Command, Measurement, measure, print_table

PARTICLES, ITERATIONS = 1000, 400
ONE_THREAD = {"GOMAXPROCS": "1"}


def swarm_flags(particles: int) -> list[str]:
    return ["--method", "pso", "--particles", str(particles), "--iterations", str(ITERATIONS)]


def pagmo(problem: Path, particles: int, iterations: int, seed: int, threads: str) -> Command:
    return Command([SCRATCH / "pagmo_peer", problem, particles, iterations, seed, threads])


def pyswarms(problem: Path, particles: int, iterations: int, seed: int) -> Command:
    script = Path(__file__).resolve().with_name("pyswarms_peer.py")
    return Command([sys.executable, script, problem, particles, iterations, seed], {"OPENBLAS_NUM_THREADS": "1"})


def check() -> None:
    """Holds the peers to tailrace's model in every year, on plans from the random to the nearly best."""
    plans = 0
    for scenario in "p50", "p75", "p90":
        problem = Problem(scenario)
        path = problem.write()
        commands = [("pagmo", pagmo(path, 1, 0, seed, "one")) for seed in range(8)]
        commands += [("pagmo", pagmo(path, 50, 100, 1, threads)) for threads in ("one", "all")]
        commands += [("pyswarms", pyswarms(path, *size, 1)) for size in ((1, 1), (50, 100))]
        for peer, command in commands:
            problem.require_agreement(peer, command.output())
        plans += len(commands)
    print(f"the peers agree with tailrace simulate on {plans} plans")


def row(name: str, m: Measurement, pagmo_seconds: float) -> list[str]:
    run = m.output["runs"][0] if "runs" in m.output else m.output
    return [
        name, f"{m.seconds * 1000:,.1f}", f"{min(m.times) * 1000:,.0f}–{max(m.times) * 1000:,.0f}",
        f"{pagmo_seconds / m.seconds:.2f}×", f"{int(m.output['evaluations']):,}", f"{run['deviation']:.6f}",
        f"{run['shortage_m3']:,.0f}", f"{run['end_deficit_m3']:,.0f}", f"{m.megabytes:.0f}"]


def compare(repeats: int) -> None:
    problem = Problem("p90")
    path = problem.write()
    peers = {
        "pagmo `pso`, one thread": pagmo(path, PARTICLES, ITERATIONS, 1, "one"),
        "pagmo `pso_gen` with `thread_bfe`, all cores": pagmo(path, PARTICLES, ITERATIONS, 1, "all"),
        "pyswarms, one thread": pyswarms(path, PARTICLES, ITERATIONS, 1),
    }
    commands = dict(peers)
    swarm = swarm_flags(PARTICLES)
    searches: list[tuple[str, Path, list[str]]] = [
        ("`--method pso`", TAILRACE, swarm), ("`--method pso`, scalar build", SCRATCH / "tailrace-purego", swarm),
        ("`--method paper`", TAILRACE, ["--method", "paper"]), ("default", TAILRACE, []),
    ]
    for name, program, flags in searches:
        words = [program, "optimize", CASE, "--scenario", problem.scenario, *flags, "--format", "json"]
        commands[f"tailrace {name}, one thread"] = Command(words, ONE_THREAD)
        commands[f"tailrace {name}, all cores"] = Command(words)
    measured = dict(zip(commands, measure(list(commands.values()), repeats)))
    for name in peers:
        problem.require_agreement(name, measured[name].output)
    pagmo_seconds = next(iter(measured.values())).seconds
    print(f"Dalong's 90 % year, {PARTICLES:,} particles × {ITERATIONS} iterations but for the default; "
          f"median of {repeats} runs.\n")
    print_table(
        ["Program", "Time, ms", "Range, ms", "Speed against pagmo", "Evaluations", "Deviation", "Shortage, m³",
         "End deficit, m³", "Peak memory, MB"],
        [row(name, m, pagmo_seconds) for name, m in measured.items()])
