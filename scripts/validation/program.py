"""Runs the tailrace program on cases that it writes to a scratch folder."""

import json
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
DAY = 86_400


def require(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"validation failed: expected that {claim}")


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    """Lays out a Markdown table with all but its first column set right."""
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, rule, *rows])


@dataclass(frozen=True)
class Program:
    tailrace: Path
    data: Path
    scratch: Path

    def write(self, name: str, case: Json) -> Path:
        path = self.scratch / f"{name}.json"
        path.write_text(json.dumps({"version": 1, "name": name} | case, indent=1))
        return path

    def call(self, *arguments: str | Path) -> Json:
        command = [str(word) for word in (self.tailrace, *arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        require(done.returncode == 0, f"{' '.join(command)} succeeds, but it said:\n{done.stderr}")
        answer: Json = json.loads(done.stdout)
        return answer

    def result(self, *arguments: str | Path) -> Json:
        return self.call(*arguments, "--format", "json")

    def understood(self, path: Path) -> Json:
        """Gives a case as the program reads it: in SI, with its tables resolved."""
        case: Json = self.call("convert", path)["case"]
        return case
