"""Draws synthetic cases, reads their parts, and runs tailrace on them."""

import argparse
import calendar
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

Json = dict[str, Any]
DAY = 86_400
AXES = {"level_storage": ("storage", "level"), "tailwater_curve": ("flow", "level"), "water_rate": ("level", "rate")}


@dataclass(frozen=True)
class Period:
    first: int  # days since the horizon's start
    days: int
    months: float  # of which a day is its share of its own month

    def overlap(self, start: float, end: float) -> float:
        """Gives the days that the period shares with a span."""
        return max(min(end, self.first + self.days) - max(start, self.first), 0)


def periods_of(horizon: Json) -> list[Period]:
    start = day = date.fromisoformat(horizon["start"])
    periods = []
    for _ in range(horizon["periods"]):
        in_month = calendar.monthrange(day.year, day.month)[1]
        ten_days = 10 if day.day < 21 else in_month - 20
        days = {"STEP_MONTH": in_month, "STEP_TEN_DAY": ten_days, "STEP_WEEK": 7, "STEP_DAY": 1}[horizon["step"]]
        covered = [day + timedelta(i) for i in range(days)]
        months = sum(1 / calendar.monthrange(d.year, d.month)[1] for d in covered)
        periods.append(Period((day - start).days, days, months))
        day += timedelta(days)
    return periods


def value(series: Json | None, t: int, absent: float = 0) -> float:
    if series is None:
        return absent
    return float(series["constant"] if "constant" in series else series["values"][t])


def water_in(case: Json) -> float:
    """Gives the scale of a case: what users and fixed releases ask for, or the inflow if that is more."""
    def total(all_series: list[Json | None]) -> float:
        return sum(abs(value(series, t)) for series in all_series for t in range(case["horizon"]["periods"]))

    wanted = [user["amount_m3"] for r in case["reservoirs"] for user in r.get("demands", [])]
    wanted += [r.get("release_m3") for r in case["reservoirs"]]
    return max(total(wanted), total([r["inflow_m3"] for r in case["reservoirs"]]))


def case_file(node: Any) -> Any:
    """Rewrites a Case message as a case file, whose default units are those of the message."""
    if isinstance(node, list):
        return [case_file(item) for item in node]
    if isinstance(node, str):
        return re.sub(r"^(STEP|HEAD|SHORTAGE_ORDER|SOURCE)_(.*)", lambda match: match[2].lower(), node)
    if not isinstance(node, dict):
        return node
    is_storage = list(node) == ["volume_m3"] and not isinstance(node["volume_m3"], dict)
    if is_storage or list(node) in (["constant"], ["values"]):
        return next(iter(node.values()))
    out = {}
    for key, item in node.items():
        if key in AXES:
            item = dict(zip(AXES[key], (item["x"], item["y"])))
        elif key == "min_level_m":
            key, item = "min_storage", item | {"unit": "m"}
        elif key == "in_transit_m3s":
            item = f"{item!r} m3/s"
        elif key == "source":
            key = "from"
        out[re.sub(r"_(m|m3|m3s|kw|kwh|curve)$", "", key)] = case_file(item)
    return out


def run(tailrace: str, *arguments: str | Path) -> Json:
    done = subprocess.run([tailrace, *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"tailrace {' '.join(map(str, arguments))} failed:\n{done.stderr}")
    answer: Json = json.loads(done.stdout)
    return answer


def options_parser(description: str | None, seeds: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("tailrace", help="the program to check")
    parser.add_argument("files", nargs="*", type=Path, help="case files to check in place of the synthetic ones")
    parser.add_argument("--seeds", default=seeds, metavar="FIRST-LAST", help="default: %(default)s")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the synthetic case files in this folder")
    return parser


def chosen_cases(options: argparse.Namespace, kind: str) -> Iterator[tuple[Json, Path]]:
    """Gives the files named, or else synthetic cases of a kind, each as a Case message and as a file."""
    if options.files:
        yield from ((run(options.tailrace, "convert", path)["case"], path) for path in options.files)
        return
    first, _, last = options.seeds.partition("-")
    command = ["go", "run", "./internal/testutil/basins", "-kind", kind, "-first", first, "-last", last or first]
    lines = subprocess.check_output(command, cwd=Path(__file__).parents[2]).splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for seed, line in enumerate(lines, int(first)):
            case, path = json.loads(line), folder / f"{kind}-{seed}.json"
            path.write_text(json.dumps({"version": 1} | case_file(case)))
            yield case, path
