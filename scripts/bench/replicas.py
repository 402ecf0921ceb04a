"""From one single-threaded replica to two: real processes on loopback, with default settings."""

import json
import os
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from cases import REAL_PLANT, Cascade
from process import ONE_THREAD, ROOT, TAILRACE, Command, optimize
from section import Section, duration, ratio

START_SECONDS = 30
# The two set-ups take turns, as a shared machine's speed drifts.
TURNS = 3


def serve(stack: ExitStack, program: str, *flags: str, environment: dict[str, str] = {}) -> str:
    """Starts a server on a free port until the stack is closed, and gives its address."""
    log = stack.enter_context(tempfile.NamedTemporaryFile("w"))
    words = [str(TAILRACE.with_name(program)), "--listen", "127.0.0.1:0", "--log-format", "json", *flags]
    server = stack.enter_context(subprocess.Popen(words, env=os.environ | environment, stdout=log, stderr=log))
    stack.callback(server.terminate)
    deadline = time.monotonic() + START_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        for line in Path(log.name).read_text().splitlines(keepends=True):
            if '"listening"' in line and line.endswith("\n"):
                return str(json.loads(line)["grpc"])
        time.sleep(0.02)
    raise SystemExit(f"{program} did not start:\n{Path(log.name).read_text()}")


def serve_optimizer(stack: ExitStack, replicas: list[str]) -> str:
    jobs = stack.enter_context(tempfile.TemporaryDirectory())
    address = serve(stack, "tailrace-optimizer", "--simulators", ",".join(replicas), "--data-dir", jobs)
    optimize(REAL_PLANT, "--server", address).run()  # so that no timed run waits for a connection
    return address


def compare() -> Section:
    record = Cascade(1, scenarios=60)
    small, ensemble = Cascade(1, scenarios=200), Cascade(1, scenarios=1000, real=True)
    small_chart, small_plan = "Rule chart, `examples/rule-chart.yaml`", f"Robust plan, {small}"
    runs: dict[str, list[object]] = {
        f"Rule chart, {record}": ["rule-chart", record.write()],
        small_chart: ["rule-chart", ROOT / "examples/rule-chart.yaml"],
        f"Robust plan, {ensemble}": ["optimize", ensemble.write(), "--robust"],
        small_plan: ["optimize", small.write(), "--robust"],
    }
    section = Section(["Run", "1 replica, s", "2 replicas, s", "From 1 to 2", "Range"])
    with ExitStack() as stack:
        replicas = [serve(stack, "tailrace-simulation", environment=ONE_THREAD) for _ in range(2)]
        optimizers = [serve_optimizer(stack, replicas[:count]) for count in (1, 2)]
        for name, words in runs.items():
            commands = [Command([TAILRACE, *words, "--server", address]) for address in optimizers]
            turns = [[command.run() for command in commands] for _ in range(TURNS)]
            if len({printed for turn in turns for _, printed in turn}) > 1:
                raise SystemExit(f"{name}: the result depends on the number of replicas")
            one, two = ([seconds for seconds, _ in set_up] for set_up in zip(*turns))
            gains = sorted(a / b for a, b in zip(one, two))
            section.rows.append([
                name, duration(median(one)), duration(median(two)), ratio(median(gains)),
                f"{ratio(gains[0])} to {ratio(gains[-1])}"])
            if name not in (small_chart, small_plan):  # much of whose work is the optimizer's own
                section.want_speed(name, median(gains), 1.8)
    return section
