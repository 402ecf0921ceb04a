"""Prints the tables of docs/performance.md. `make bench` builds the programs that this runs."""

import argparse
import os
import re
from pathlib import Path

import peers
import scaling


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else os.uname().machine
    return f"{processor}, {len(os.sched_getaffinity(0))} cores; load average {os.getloadavg()[0]:.1f} at the start."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="time nothing: only hold the peers to the model")
    parser.add_argument("--only", choices=["peers", "scaling"], help="print one table")
    parser.add_argument("--repeats", type=int, choices=range(1, 100), metavar="N", help="default: 9 and 3")
    options = parser.parse_args()
    if options.check:
        peers.check()
        return
    print(machine(), end="\n\n", flush=True)
    if options.only != "scaling":
        peers.compare(options.repeats or 9)
    if options.only != "peers":
        scaling.scale(options.repeats or 3)


if __name__ == "__main__":
    main()
