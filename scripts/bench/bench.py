"""Prints the tables of docs/performance.md, and fails if a target is missed. `make bench` builds what this runs."""

import argparse
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path

import cascades
import ipopt
import plant
import replicas
import robust
import sizes
import startup
from process import ROOT
from section import Section, Target

PAGE = ROOT / "docs/performance.md"
SECTIONS: dict[str, tuple[str, Callable[[], Section]]] = {
    "plant": ("A real plant", plant.real),
    "slack": ("The same, with output that the head never limits", plant.slack),
    "paper": ("The paper's case", plant.paper),
    "cascades": ("Long cascades", cascades.against_first_release),
    "growth": ("From 1 dam to 30", cascades.growth),
    "ipopt": ("Against Ipopt", ipopt.compare),
    "swarm": ("The swarm on cascades", cascades.swarm),
    "seeds": ("Five seeds of a robust plan", robust.seeds),
    "replicas": ("From one replica to two", replicas.compare),
    "sizes": ("A swarm at ten times each size", sizes.compare),
    "startup": ("Start-up", startup.compare),
}


def machine() -> str:
    about = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", about)
    vectors = "AVX-512" if "avx512f" in about else "AVX2" if "avx2" in about else "neither AVX2 nor AVX-512"
    return (f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, with {vectors}; "
            f"load average {os.getloadavg()[0]:.1f} at the start.")


def update_page(name: str, markdown: str) -> None:
    """Replaces what stands between a section's marks."""
    opening, closing = f"<!-- bench {name} -->\n", "<!-- end -->\n"
    before, found, rest = PAGE.read_text().partition(opening)
    if not found or closing not in rest:
        raise SystemExit(f"{PAGE} has no place for {name}")
    PAGE.write_text(f"{before}{opening}{markdown}\n{rest[rest.index(closing):]}")


def print_verdict(targets: list[tuple[str, Target]]) -> None:
    missed = [(title, target) for title, target in targets if not target.met]
    print(f"{len(targets) - len(missed)} of {len(targets)} targets and aims are met.")
    for title, t in missed:
        print(f"MISSED {'aim' if t.aim else 'target'}: {title}. {t.name} is {t.measured}; wanted {t.wanted}.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="time nothing: only hold the peers to the model")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="run these sections")
    parser.add_argument("--update", action="store_true", help="also write the tables into docs/performance.md")
    options = parser.parse_args()
    if options.check:
        plant.check()
        ipopt.check()
        return 0
    print(machine(), end="\n\n", flush=True)
    targets = []
    for name in options.only:
        title, run = SECTIONS[name]
        section = run()
        print(f"## {title}\n\n{section.markdown()}", flush=True)
        if options.update:
            update_page(name, section.markdown())
        targets += [(title, target) for target in section.targets]
    if targets:
        print_verdict(targets)
    return 0 if all(target.met or target.aim for _, target in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
