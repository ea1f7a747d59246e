#!/usr/bin/env python3
"""Time 200-cell sweeps with one process and with two; print the table of docs/sweeps.md."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DVFSIM = os.environ.get("DVFSIM", str(Path(__file__).resolve().parents[2] / "build" / "dvfsim"))
REPEATS = 3

SCENARIO = """
platform: {processors: 32}
workload:
  generate: {jobs: 100, size: [1, 16], work: [1, 100], window: [100, 1000]}
scheduler: {algorithm: two-stage-fit}
"""
SWEEPS = {
    "200 plans": ["platform.alpha=1.6:3.4:0.2", "workload.generate.seed=1:20:1"],
    "one plan, 200 executions": ["execution.work_noise=0.01:0.1:0.01", "execution.seed=1:20:1"],
}


def run_at_once(folder: str, varied: list[str], *options: list[str]) -> float:
    """Wall time of one sweep for each list of options, side by side."""
    Path(folder, "study.yaml").write_text(SCENARIO)
    command = [DVFSIM, "sweep", "study.yaml", "--threads=1",
               *(f"--vary={values}" for values in varied)]
    began = time.perf_counter()
    sweeps = [subprocess.Popen(command + own, cwd=folder, stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL) for own in options]
    if any([sweep.wait() for sweep in sweeps]):
        sys.exit("a sweep failed")
    return time.perf_counter() - began


def measure(varied: list[str], jobs: int) -> tuple[float, bytes]:
    """Wall time and results.csv."""
    with tempfile.TemporaryDirectory() as folder:
        wall = run_at_once(folder, varied, [f"--jobs={jobs}", "--out=out"])
        return wall, Path(folder, "out/results.csv").read_bytes()


def side_by_side(varied: list[str]) -> float:
    """Wall time of two halves that share nothing: the most that this machine's cores allow."""
    with tempfile.TemporaryDirectory() as folder:
        return run_at_once(folder, varied,
                           *(["--jobs=1", f"--shard={i}/2", f"--out={i}"] for i in range(2)))


def main() -> None:
    print("| sweep | `--jobs 1` | `--jobs 2` | speed-up | speed-up of unrelated halves |")
    print("| --- | --- | --- | --- | --- |")
    for name, varied in SWEEPS.items():
        runs = [measure(varied, jobs) for _ in range(REPEATS) for jobs in (1, 2)]
        if len({results for _, results in runs}) != 1:
            sys.exit("results.csv differs between runs")
        one, two = (statistics.median(wall for wall, _ in runs[first::2]) for first in (0, 1))
        apart = statistics.median(side_by_side(varied) for _ in range(REPEATS))
        print(f"| {name} | {one:.1f} s | {two:.1f} s | {one / two:.2f} | {one / apart:.2f} |",
              flush=True)


if __name__ == "__main__":
    main()
