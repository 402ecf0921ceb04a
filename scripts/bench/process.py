"""Times whole processes, and measures their peak memory."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = dict[str, Any]
ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "build/bench"
TAILRACE = ROOT / "bin/tailrace"
FIRST_RELEASE = SCRATCH / "tailrace-0.1.0"
ONE_THREAD = {"GOMAXPROCS": "1"}

# A command is repeated until it has run this often or this long, so a slow one runs once.
MOST_RUNS, MOST_SECONDS = 15, 2.5


@dataclass
class Command:
    words: Sequence[object]
    environment: dict[str, str] = field(default_factory=dict)

    def run(self, *wrapper: str) -> tuple[float, str]:
        """Gives the seconds from start to exit, and what was printed."""
        words = [*wrapper, *map(str, self.words)]
        with open(SCRATCH / "output.txt", "w+") as output:
            began = time.perf_counter()
            done = subprocess.run(
                words, cwd=SCRATCH, env=os.environ | self.environment, stdout=output, stderr=subprocess.PIPE, text=True)
            seconds = time.perf_counter() - began
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(words)} failed:\n{done.stderr}")
            output.seek(0)
            return seconds, output.read()

    def output(self) -> Json:
        printed: Json = json.loads(self.run()[1])
        return printed


def optimize(case: Path, *flags: object, program: Path = TAILRACE, environment: dict[str, str] = {}) -> Command:
    return Command([program, "optimize", case, *flags, "--format", "json"], environment)


@dataclass
class Measurement:
    times: list[float]
    megabytes: float
    printed: str

    @property
    def seconds(self) -> float:
        """Gives the median. The first run, which warms caches, counts only if there is no other."""
        return statistics.median(self.times[1:] or self.times)

    @property
    def output(self) -> Json:
        printed: Json = json.loads(self.printed)
        return printed


def measure_once(command: Command) -> Measurement:
    # GNU time stands between, because a child's peak memory starts from its parent's, and Python's is large.
    peak = SCRATCH / "peak.txt"
    seconds, printed = command.run("/usr/bin/time", "--format=%M", f"--output={peak}")
    return Measurement([seconds], int(peak.read_text()) * 1024 / 1e6, printed)


def measure(*commands: Command) -> list[Measurement]:
    """Runs the commands in turn, so that a change in the machine's load meets them all."""
    measurements = [measure_once(command) for command in commands]
    for _ in range(MOST_RUNS):
        for command, m in zip(commands, measurements):
            if sum(m.times) < MOST_SECONDS:
                m.times.append(command.run()[0])
    return measurements
