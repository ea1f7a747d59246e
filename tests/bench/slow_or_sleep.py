#!/usr/bin/env python3
"""Run scenarios/slow-or-sleep.yaml, and print the tables of docs/slow-or-sleep.md.

Usage: slow_or_sleep.py DIR. The sweep goes into DIR, and its energy.svg is the page's figure.
"""

import csv
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DVFSIM = os.environ.get("DVFSIM", str(ROOT / "build" / "dvfsim"))
KEYS = ("platform.idle_power", "workload.memory_bound", "scheduler")
BASELINE, SLEEP, SLOW, BOTH = range(4)  # the order of the scenario's schedulers


def print_table(heads: list[str], rows: list[list[str]]) -> None:
    for line in (heads, ["---"] * len(heads), *rows):
        print("|", " | ".join(line), "|")
    print()


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    subprocess.run([DVFSIM, "sweep", str(ROOT / "scenarios/slow-or-sleep.yaml"), "--out", sys.argv[1]],
                   check=True, stdout=subprocess.DEVNULL)
    with open(Path(sys.argv[1], "means.csv"), newline="", encoding="utf-8") as file:
        means = {tuple(row[key] for key in KEYS): row for row in csv.DictReader(file)}
    powers, shares, schedulers = (list(dict.fromkeys(values)) for values in zip(*means))

    def mean(figure: str, power: str, share: str, scheduler: int) -> float:
        return float(means[power, share, schedulers[scheduler]][f"{figure}_mean"])

    def saving(power: str, share: str, scheduler: int) -> float:
        return 100 * (1 - mean("energy", power, share, scheduler) / mean("energy", power, share, BASELINE))

    def cell(power: str, share: str, scheduler: int) -> str:
        """In bold where it beats sleep alone."""
        text = f"{saving(power, share, scheduler):.1f}"
        return f"**{text}**" if saving(power, share, scheduler) > saving(power, share, SLEEP) else text

    for scheduler in (SLOW, BOTH):
        print_table(["idle power", "sleep alone", *(f"`memory_bound` {share}" for share in shares)],
                    [[f"{power} W", cell(power, shares[0], SLEEP),
                      *(cell(power, share, scheduler) for share in shares)] for power in powers])
    print_table(["scheduler", *(f"`memory_bound` {share}" for share in shares)],
                [[name, *(f"{mean('mean_bounded_slowdown', powers[-1], share, scheduler):.2f}"
                          for share in shares)]
                 for scheduler, name in enumerate(["baseline", "sleep", "speed 0.8", "both"])])


if __name__ == "__main__":
    main()
