#!/usr/bin/env python3
"""Time and memory of dvfsim, as the tables of docs/performance.md.

Usage: tests/bench/speed.py [batsim] [easy] [planning] [scale] [floor] [logs] [threads]
With no name it makes them all. Those that read public logs are skipped unless the logs are in the
folder that DVFSIM_SHARED names (docs/data.md). It exits with 1 if a figure is past its limit.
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
LOGS = Path(os.environ.get("DVFSIM_SHARED") or ROOT.parent / "shared") / "data/swf"
KTH = LOGS / "KTH-SP2-1996-2.1-cln.swf.gz"
NASA = LOGS / "NASA-iPSC-1993-3.1-cln.swf.gz"
RICC = LOGS / "RICC-2010-2.swf.gz"
QUICK = "--set=scheduler.effort=quick"
NO_BOUND = "--set=scheduler.bound=none"

faults: list[str] = []


@dataclass
class Timing:
    seconds: float
    cpu_seconds: float  # of all its processes
    mebibytes: float
    output: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.cpu_seconds:.2f} s | {self.mebibytes:.0f} MiB"


def require(holds: bool, fault: str) -> None:
    if not holds:
        faults.append(fault)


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
    return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, json.loads(output))


def median_of(timings: list[Timing]) -> Timing:
    return Timing(statistics.median(t.seconds for t in timings),
                  statistics.median(t.cpu_seconds for t in timings),
                  max(t.mebibytes for t in timings), timings[0].output)


def dvfsim(*arguments: object, repeats: int = 3, threads: int = 1) -> Timing:
    command = [DVFSIM, *arguments, "--threads", threads, "--json"]
    return median_of([time_once(command) for _ in range(repeats)])


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")


def planning(scratch: Path) -> None:
    heading("`plan`, 1,024 processors", "jobs", "CPU time", "memory")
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


def compare_threads(name: str, arguments: list[object], repeats: int) -> tuple[Timing, Timing]:
    """The runs alternate, so that a change in the machine's speed affects both sides alike."""
    pairs = [[dvfsim("run", *arguments, repeats=1, threads=threads) for threads in (1, 2)]
             for _ in range(repeats)]
    one, two = (median_of(list(side)) for side in zip(*pairs))
    print(f"| {name} | {one.seconds:.2f} s | {two.seconds:.2f} s | {two.mebibytes:.0f} MiB |")
    require(one.output == two.output, f"{name}: the number of threads changed a result")
    return one, two


def batsim(scratch: Path) -> None:
    heading("`run --algorithm race`, 10,000 jobs", "one thread", "two threads", "memory")
    for processors, sizes, text, limit in [(100, list(range(1, 33)), "1 to 32", 0.35),
                                           (1024, [2**k for k in range(9)], "1, 2, 4 ... 256", 0.9)]:
        write_loaded(scratch / "w.csv", 10_000, processors, sizes)
        name = f"{processors:,} processors, sizes {text}"
        _, two = compare_threads(name, [scratch / "w.csv", "-m", processors, "--algorithm=race"], 7)
        require(two.seconds <= limit, f"{name}: over {limit} s")


def easy(_: Path) -> None:
    heading("`run --algorithm easy`, KTH on taurus", "one thread", "two threads", "memory")
    arguments = [KTH, "--platform=taurus", "--algorithm=easy", "--set=workload.work=requested",
                 "--set=execution.on_overrun=kill"]
    two = compare_threads("with the bound", arguments, 3)[1]
    compare_threads("with `bound: none`", [*arguments, NO_BOUND], 3)
    require(two.seconds <= 1.5, "easy on KTH: over 1.5 s")


def threads(_: Path) -> None:
    heading("`run --algorithm race`, `bound: none`", "one thread", "two threads", "memory")
    one, two = compare_threads("RICC, 447,784 jobs", [RICC, "--algorithm=race", NO_BOUND], 3)
    require(one.seconds >= 1.6 * two.seconds, "RICC: two threads are not 1.6 times as fast")


def scale(scratch: Path) -> None:
    heading("`run`, 70% load, sizes 1 to 32", "processors", "jobs", "CPU time", "memory")
    for algorithm, processors, counts in [("race", 100, [10_000, 100_000]),
                                          ("best", 100, [10_000, 100_000]),
                                          ("race", 100_000, [50_000])]:
        for jobs in counts:
            write_loaded(scratch / "w.csv", jobs, processors, list(range(1, 33)))
            timing = dvfsim("run", scratch / "w.csv", "-m", processors, "--algorithm", algorithm,
                            QUICK, repeats=1)
            print(f"| `{algorithm}`, quick effort | {processors:,} | {jobs:,} | {timing} |")


def floor(scratch: Path) -> None:
    heading("schedule", "execs", "P-states", "floor", "`validate`", "ratio")
    for algorithm, log in itertools.product(("best", "race"), (KTH, NASA)):
        processors = dvfsim("plan", log, QUICK, "--algorithm", algorithm, "--out", scratch,
                            repeats=1).output["processors"]
        schedule = scratch / "schedule.csv"
        pairs = [(time_once([DVFSIM.parent / "tests/simgrid_floor", schedule, processors]),
                  time_once([DVFSIM, "validate", log, "--schedule", schedule, NO_BOUND,
                             "--threads=1", "--json"], may_miss=algorithm == "race"))
                 for _ in range(3)]
        bare, ours = (median_of(list(side)) for side in zip(*pairs))
        if abs(bare.output["energy"] / ours.output["energy"] - 1) > 1e-6:
            sys.exit("the floor did other work than validate")
        print(f"| {log.name.split('-')[0]}, by `{algorithm}` | {bare.output['execs']:,} | "
              f"{bare.output['pstates']:,} | {bare.cpu_seconds:.2f} s | "
              f"{ours.cpu_seconds:.2f} s | {ours.cpu_seconds / bare.cpu_seconds:.2f} |")


def whole_log(log: Path, command: str, effort: str, seconds: int, gibibytes: int) -> None:
    timing = dvfsim(command, log, f"--set=scheduler.effort={effort}", repeats=1)
    misses = timing.output["deadline_misses" if command == "run" else "planned_misses"]
    print(f"| {log.name.split('-')[0]}, {timing.output['jobs']:,} jobs | `{command}`, {effort} | "
          f"{timing} | {timing.output['ratio']:.3f} | {misses} |")
    require(timing.cpu_seconds <= seconds and timing.mebibytes <= 1024 * gibibytes and not misses,
            f"{log.name}: a miss, or over {seconds} s or {gibibytes} GiB")


def logs(_: Path) -> None:
    heading("whole log", "command, effort", "CPU time", "memory", "ratio", "misses")
    whole_log(KTH, "run", "quick", 5, 4)
    whole_log(KTH, "run", "normal", 30, 4)
    whole_log(RICC, "plan", "quick", 180, 4)


def main() -> None:
    parts: dict[str, Callable[[Path], None]] = {
        part.__name__: part for part in (batsim, easy, planning, scale, floor, logs, threads)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        if name in ("easy", "threads", "floor", "logs") and not LOGS.is_dir():
            print(f"\n{name}: skipped, since {LOGS} is not there")
            continue
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
        sys.stdout.flush()
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
