"""Times whole processes, and measures their peak memory."""

import json
import os
import statistics
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = dict[str, Any]
ROOT = Path(__file__).resolve().parents[2]
SCRATCH = ROOT / "build/bench"
TAILRACE = ROOT / "bin/tailrace"


@dataclass
class Command:
    words: Sequence[object]
    environment: dict[str, str] = field(default_factory=dict)

    def run(self, *wrapper: str) -> tuple[float, Json]:
        """Gives the seconds from start to exit, and what was printed."""
        words = [*wrapper, *map(str, self.words)]
        with open(SCRATCH / "output.json", "w+") as output:
            began = time.perf_counter()
            done = subprocess.run(
                words, cwd=SCRATCH, env=os.environ | self.environment, stdout=output, stderr=subprocess.PIPE, text=True)
            seconds = time.perf_counter() - began
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(words)} failed:\n{done.stderr}")
            output.seek(0)
            return seconds, json.load(output)

    def output(self) -> Json:
        return self.run()[1]


@dataclass
class Measurement:
    times: list[float]
    megabytes: float
    output: Json

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)


def measure_once(command: Command) -> Measurement:
    # GNU time stands between, because a child's peak memory starts from its parent's, and Python's is large.
    peak = SCRATCH / "peak.txt"
    seconds, output = command.run("/usr/bin/time", "--format=%M", f"--output={peak}")
    return Measurement([seconds], int(peak.read_text()) * 1024 / 1e6, output)


def measure(commands: Sequence[Command], repeats: int) -> list[Measurement]:
    """Runs each command once for its memory, which also warms caches, and then all in turn for their times."""
    measurements = [measure_once(command) for command in commands]
    rounds = [[command.run()[0] for command in commands] for _ in range(repeats)]
    for measurement, times in zip(measurements, zip(*rounds), strict=True):
        measurement.times = list(times)
    return measurements


def print_table(header: list[str], rows: Iterable[list[str]]) -> None:
    for row in [header, ["---"] + ["---:"] * (len(header) - 1), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
