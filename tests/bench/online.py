#!/usr/bin/env python3
"""Figures and times of the online policies, as the tables of docs/online.md.

Usage: tests/bench/online.py [queues] [slices] [cases] [times] [scaling]   (default: all)
The parts that read public data (docs/data.md) are skipped without it.
"""

import csv
import json
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from speed import DVFSIM, ROOT, heading, write_loaded

SHARED = Path(os.environ.get("DVFSIM_SHARED") or ROOT.parent / "shared")
KTH = SHARED / "data/swf/KTH-SP2-1996-2.1-cln.swf.gz"
NASA = SHARED / "data/swf/NASA-iPSC-1993-3.1-cln.swf.gz"
QUEUES = ("fcfs", "easy", "sjbf", "conservative")
REQUESTED = ("--set=workload.work=requested", "--set=execution.on_overrun=kill")
NO_BOUND = "--set=scheduler.bound=none"
PYTHON_FCFS = "--scheduler=" + shlex.join([sys.executable, "-B", str(ROOT / "examples/fcfs.py")])


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    summary: dict[str, Any]


def dvfsim(*arguments: object) -> Run:
    began, cpu_before = time.perf_counter(), sum(os.times()[2:4])
    done = subprocess.run([str(DVFSIM), *map(str, arguments), "--json"], capture_output=True, text=True,
                          check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return Run(time.perf_counter() - began, sum(os.times()[2:4]) - cpu_before, json.loads(done.stdout))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def queues(_: Path) -> None:
    heading("whole KTH log", "mean wait", "mean bounded slowdown")
    for name in QUEUES:
        summary = dvfsim("run", KTH, "--algorithm", name, *REQUESTED, NO_BOUND).summary
        row(f"`{name}`", f"{summary['mean_wait']:.6f}", f"{summary['mean_bounded_slowdown']:.6f}")


def one_slice(log: Path, skip: int, *options: str) -> None:
    """Savings are of the energy above idle, so that a longer horizon does not count."""
    common = ("run", log, "--platform=taurus", "--set=workload.slack=3", f"--set=workload.skip={skip}",
              "--set=workload.limit=2000", NO_BOUND, *options)
    easy, replan, pausing, best = (dvfsim(*common, *own).summary for own in (
        ["--algorithm=easy"], ["--algorithm=replan"],
        ["--algorithm=replan", "--set=scheduler.preemption=true"], ["--set=scheduler.hindsight=true"]))

    def saving(summary: dict[str, Any]) -> float:
        return float((easy["energy_above_idle"] - summary["energy_above_idle"]) / easy["energy"])

    row(f"{log.name.split('-')[0]}, {skip:,}", easy["deadline_misses"],
        *(f"{s['deadline_misses']} | {saving(s):.1%}" for s in (best, replan)),
        f"{saving(replan) / saving(best):.2f}", f"{pausing['deadline_misses']} | {saving(pausing):.1%}")


def slices(_: Path) -> None:
    for title, logs, options in [("exact estimates", (KTH, NASA), ()), ("requested times", (KTH,), REQUESTED)]:
        heading(f"log and `skip`, {title}", "`easy` misses", "`best` misses", "saves", "`replan` misses",
                "saves", "share", "with preemption, misses", "saves")
        for log in logs:
            for skip in (0, 3000, 12000, 15000):
                one_slice(log, skip, *options)


def cases(_: Path) -> None:
    heading("windows", "`best`", "`replan`", "with preemption", "with migration")
    ratios: dict[str, list[list[float]]] = {}
    with (SHARED / "cases/expected.csv").open(newline="") as file:
        names = [line["file"] for line in csv.DictReader(file)]
    for name in names:
        kind, _jobs, processors, _width = name.rsplit("-", 3)
        common = ("plan", SHARED / "cases" / name, "-m", processors[1:])
        runs = [dvfsim(*common)] + [dvfsim(*common, "--algorithm=replan", f"--set=scheduler.{rule}")
                                    for rule in ("preemption=false", "preemption=true", "migration=true")]
        ratios.setdefault(kind, []).append([run.summary["ratio"] for run in runs])
    for kind, found in ratios.items():
        row(kind, *(f"{statistics.mean(column):.3f}" for column in zip(*found)))


def timed(title: str, *arguments: object, repeats: int = 3) -> None:
    runs = [dvfsim("run", *arguments) for _ in range(repeats)]
    row(title, f"{statistics.median(run.seconds for run in runs):.2f} s",
        f"{statistics.median(run.cpu_seconds for run in runs):.2f} s")


def times(scratch: Path) -> None:
    heading("`dvfsim run`", "time", "CPU time")
    for name in QUEUES:
        timed(f"KTH, `{name}`", KTH, "--algorithm", name, *REQUESTED)
    timed("KTH, examples/fcfs.py", KTH, PYTHON_FCFS, *REQUESTED, repeats=1)
    timed("KTH on `taurus`, `replan`", KTH, "--algorithm=replan", "--platform=taurus", *REQUESTED, repeats=1)
    timed("KTH on the ideal machine, `replan`", KTH, "--algorithm=replan", repeats=1)
    for processors, sizes in [(100, list(range(1, 33))), (1024, [2**k for k in range(9)])]:
        write_loaded(scratch / "w.csv", 10_000, processors, sizes)
        for name in ("race", "easy"):
            timed(f"10,000 jobs on {processors:,} processors, `{name}`", scratch / "w.csv", "-m",
                  processors, "--algorithm", name)


def write_steady(path: Path, jobs: int) -> None:
    write_loaded(path, jobs, 100, list(range(1, 33)))


def write_burst(path: Path, jobs: int) -> None:
    """Jobs come a thousand times faster than 100 processors do them, so nearly all are queued."""
    rng = random.Random(1)
    path.write_text("size,work,release\n" + "".join(
        f"{rng.randint(1, 32)},{rng.uniform(10, 1000):.3f},{j * 0.08:.2f}\n" for j in range(jobs)))


def scaling(scratch: Path) -> None:
    heading("CPU time of `dvfsim run`", "10,000 jobs", "100,000 jobs", "ratio")
    for title, write in [("70% load", write_steady), ("all queued", write_burst)]:
        for jobs in (10_000, 100_000):
            write(scratch / f"{jobs}.csv", jobs)
        for name in (*QUEUES, "replan"):
            small, large = (statistics.mean(
                dvfsim("run", scratch / f"{jobs}.csv", "-m", 100, "--platform=taurus", "--algorithm", name,
                       NO_BOUND, "--threads=1").cpu_seconds for _ in range(repeats))
                for jobs, repeats in ((10_000, 4), (100_000, 1)))
            row(f"{title}, `{name}`", f"{small:.3f} s", f"{large:.2f} s", f"{large / small:.1f}")


def main() -> None:
    parts: dict[str, Callable[[Path], None]] = {
        part.__name__: part for part in (queues, slices, cases, times, scaling)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[1:] or parts:
        if name != "scaling" and not KTH.exists():
            print(f"\n{name}: skipped, since {SHARED} has no public data")
            continue
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))


if __name__ == "__main__":
    main()
