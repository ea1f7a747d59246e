#!/usr/bin/env python3
"""Time and memory of dvfsim, as the tables of docs/performance.md.

Usage: tests/bench/speed.py [planning] [batsim] [scale] [floor] [logs]   (default: all)
The last two read the logs in ../shared/data/swf, and are skipped without them.
"""

import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DVFSIM = Path(os.environ.get("DVFSIM", ROOT / "build/dvfsim"))
LOGS = ROOT.parent / "shared/data/swf"
KTH = LOGS / "KTH-SP2-1996-2.1-cln.swf.gz"
NASA = LOGS / "NASA-iPSC-1993-3.1-cln.swf.gz"
RICC = LOGS / "RICC-2010-2.swf.gz"
QUICK = "--set=scheduler.effort=quick"


@dataclass
class Timing:
    seconds: float
    mebibytes: float
    output: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s | {self.mebibytes:.0f} MiB"


def time_once(command: list[object], may_miss: bool = False) -> Timing:
    began = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if os.waitstatus_to_exitcode(status) not in (0, int(may_miss)):
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Timing(seconds, usage.ru_maxrss / 1024, json.loads(output))


def median_of(timings: list[Timing]) -> Timing:
    return Timing(statistics.median(t.seconds for t in timings),
                  max(t.mebibytes for t in timings), timings[0].output)


def dvfsim(*arguments: object, repeats: int = 3) -> Timing:
    return median_of([time_once([DVFSIM, *arguments, "--json"]) for _ in range(repeats)])


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")


def planning(scratch: Path) -> None:
    heading("`plan`, 1,024 processors", "jobs", "time", "memory")
    for name, widest, window in [("Theorem 1", 1024, 1e6), ("Theorem 3", 512, [1e3, 1e6])]:
        for jobs in (100_000, 1_000_000):
            generate = {"jobs": jobs, "size": [1, widest], "window": window}
            path = scratch / "planning.yaml"
            path.write_text(json.dumps({"workload": {"generate": generate}}))
            timing = dvfsim("plan", path, "-m", 1024, "--algorithm", "two-stage")
            print(f"| {name}, sizes up to {widest} | {jobs:,} | {timing} |")


def write_loaded(path: Path, jobs: int, processors: int, sizes: list[int]) -> None:
    """Poisson arrivals at 70% load, with run times of 10 to 1000 s."""
    rng = random.Random(1)
    gap = statistics.mean(sizes) * 505 / (0.7 * processors)
    release = 0.0
    with path.open("w") as file:
        file.write("size,work,release\n")
        for _ in range(jobs):
            release += rng.expovariate(1 / gap)
            file.write(f"{rng.choice(sizes)},{rng.uniform(10, 1000):.3f},{release:.3f}\n")


def batsim(scratch: Path) -> None:
    heading("`run --algorithm race`, 10,000 jobs", "time", "memory")
    for processors, sizes, text in [(100, list(range(1, 33)), "1 to 32"),
                                    (1024, [2**k for k in range(9)], "1, 2, 4 ... 256")]:
        write_loaded(scratch / "w.csv", 10_000, processors, sizes)
        timing = dvfsim("run", scratch / "w.csv", "-m", processors, "--algorithm", "race", repeats=5)
        print(f"| {processors:,} processors, sizes {text} | {timing} |")


def scale(scratch: Path) -> None:
    heading("`run`, 70% load, sizes 1 to 32", "processors", "jobs", "time", "memory")
    for algorithm, processors, counts in [("race", 100, [10_000, 100_000]),
                                          ("best", 100, [10_000, 100_000]),
                                          ("race", 100_000, [50_000]), ("best", 100_000, [50_000])]:
        for jobs in counts:
            write_loaded(scratch / "w.csv", jobs, processors, list(range(1, 33)))
            timing = dvfsim("run", scratch / "w.csv", "-m", processors, "--algorithm", algorithm,
                            QUICK, repeats=3 if algorithm == "race" else 1)
            print(f"| `{algorithm}`, quick effort | {processors:,} | {jobs:,} | {timing} |")


def floor(scratch: Path) -> None:
    heading("schedule", "execs", "P-states", "floor", "`validate`", "ratio")
    for algorithm, log in itertools.product(("best", "race"), (KTH, NASA)):
        processors = dvfsim("plan", log, QUICK, "--algorithm", algorithm, "--out", scratch,
                            repeats=1).output["processors"]
        schedule = scratch / "schedule.csv"
        pairs = [(time_once([DVFSIM.parent / "tests/simgrid_floor", schedule, processors]),
                  time_once([DVFSIM, "validate", log, "--schedule", schedule, "--json"],
                            may_miss=algorithm == "race")) for _ in range(7)]
        bare, ours = (median_of(list(side)) for side in zip(*pairs))
        if abs(bare.output["energy"] / ours.output["energy"] - 1) > 1e-6:
            sys.exit("the floor did other work than validate")
        print(f"| {log.name.split('-')[0]}, by `{algorithm}` | {bare.output['execs']:,} | "
              f"{bare.output['pstates']:,} | {bare.seconds:.2f} s | {ours.seconds:.2f} s | "
              f"{ours.seconds / bare.seconds:.2f} |")


def whole_log(log: Path, command: str, effort: str, seconds: int, gibibytes: int) -> bool:
    """Whether it keeps within that time and memory, with no miss."""
    timing = dvfsim(command, log, f"--set=scheduler.effort={effort}", repeats=1)
    misses = timing.output["deadline_misses" if command == "run" else "planned_misses"]
    print(f"| {log.name.split('-')[0]}, {timing.output['jobs']:,} jobs | `{command}`, {effort} | "
          f"{timing} | {timing.output['ratio']:.3f} | {misses} |")
    return timing.seconds <= seconds and timing.mebibytes <= 1024 * gibibytes and not misses


def logs(_: Path) -> None:
    heading("whole log", "command, effort", "time", "memory", "ratio", "misses")
    met = [whole_log(KTH, "run", "quick", 5, 4), whole_log(KTH, "run", "normal", 30, 4),
           whole_log(RICC, "plan", "quick", 180, 4), whole_log(RICC, "run", "quick", 300, 6)]
    if not all(met):
        sys.exit("a whole log missed a deadline, or its target for time or memory")


def main() -> None:
    parts: dict[str, Callable[[Path], None]] = {
        part.__name__: part for part in (planning, batsim, scale, floor, logs)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        if name in ("floor", "logs") and not LOGS.is_dir():
            print(f"\n{name}: skipped, since {LOGS} is not there")
            continue
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
        sys.stdout.flush()


if __name__ == "__main__":
    main()
