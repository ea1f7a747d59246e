#!/usr/bin/env python3
"""Measure `best` against the bound on the data in ../shared; print the tables of docs/quality.md.

Exits with 1 if a target is missed. With --slack it also computes stronger bounds, which takes about
ten minutes more.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("DVFSIM_SHARED", ROOT.parent / "shared"))
DVFSIM = Path(os.environ.get("DVFSIM", ROOT / "build" / "dvfsim"))
STRONGER_BOUND = DVFSIM.parent / "tests" / "stronger_bound"

LOGS = {"KTH-SP2": "KTH-SP2-1996-2.1-cln.swf.gz", "NASA-iPSC": "NASA-iPSC-1993-3.1-cln.swf.gz"}
SLICE = ["--set=workload.skip=3000", "--set=workload.limit=600"]
# Log, slack, fluid bound from a separate solver, and the plain method's ratio.
SLICES = [("KTH-SP2", 2, 17990603, 3.19), ("KTH-SP2", 5, 7047617.4, 2.16),
          ("NASA-iPSC", 2, 6981537.5, 1.47), ("NASA-iPSC", 5, 4821612.0, 1.98)]


@dataclass
class Result:
    energy: float
    bound: float
    misses: int
    processors: int
    seconds: float
    jobs: list[dict[str, str]]

    @property
    def ratio(self) -> float:
        return self.energy / self.bound


def dvfsim(command: str, *arguments: str) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        done = subprocess.run([str(DVFSIM), command, *arguments, "--json", f"--out={folder}"],
                              capture_output=True, check=False)
        seconds = time.perf_counter() - began
        if done.returncode:
            sys.exit(f"failed: dvfsim {command} {' '.join(arguments)}")
        summary = json.loads(done.stdout)
        jobs = read_csv(Path(folder, "workload.csv"))
    return Result(summary["energy" if command == "run" else "planned_energy"],
                  summary["lower_bound"], summary["deadline_misses"] or 0, summary["processors"],
                  seconds, jobs)


def read_csv(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def log(name: str) -> str:
    return str(SHARED / "data" / "swf" / LOGS[name])


class Report:
    def __init__(self, slack: bool) -> None:
        self.slack = slack
        self.missed: list[str] = []

    def expect(self, holds: bool, target: str) -> None:
        if not holds:
            self.missed.append(target)

    @staticmethod
    def row(*cells: object) -> None:
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)

    def table(self, title: str, *columns: str) -> None:
        print(f"\n### {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def slack_columns(self) -> list[str]:
        return ["floor, migrating", "floor", "`best` over floor"] if self.slack else []

    def floors(self, result: Result) -> list[float]:
        """The stronger bounds over the fluid one, and the energy over the last."""
        if not self.slack:
            return []
        lines = "".join("{size} {work} {release} {deadline}\n".format(**job) for job in result.jobs)
        done = subprocess.run([STRONGER_BOUND, str(result.processors)], input=lines, text=True,
                              capture_output=True, check=True)
        migrating, rigid = (max(float(word), result.bound) for word in done.stdout.split())
        self.expect(rigid <= result.energy * (1 + 1e-9), "no bound exceeds a schedule's energy")
        return [migrating / result.bound, rigid / result.bound, result.energy / rigid]

    def compare(self, name: str, result: Result, bound: float, figures: list[float]) -> list[float]:
        """Print a row: the plain method's ratio and any others in `figures`, then the floors."""
        self.expect(abs(result.bound / bound - 1) <= 1e-6, f"{name}: the bound within 1e-6")
        self.expect(result.ratio <= figures[0] + 1e-9, f"{name}: no worse than the plain method")
        figures = [figures[0], result.ratio, *figures[1:], *self.floors(result)]
        self.row(name, *(f"{figure:.3f}" for figure in figures), f"{result.seconds:.1f} s")
        return figures

    def means(self, rows: list[list[float]], most: float) -> None:
        means = [statistics.mean(column) for column in zip(*rows)]
        self.row("mean", *(f"{mean:.3f}" for mean in means), "")
        self.expect(means[1] <= most, f"a mean ratio of at most {most}")


def random_cases(report: Report) -> None:
    report.table("Random workloads", "case", "plain", "`best`", *report.slack_columns(), "time")
    rows = []
    for case in read_csv(SHARED / "cases" / "expected.csv"):
        result = dvfsim("plan", str(SHARED / "cases" / case["file"]), "-m", case["processors"])
        name = Path(case["file"]).stem
        report.expect(result.seconds <= 3, f"{name}: at most 3 s")
        rows.append(report.compare(name, result, float(case["fluid_bound"]),
                                   [float(case["plain_ratio"])]))
    report.means(rows, 1.10)


def packings(report: Report) -> None:
    folder = SHARED / "data" / "packings"
    cases = read_csv(folder / "expected.csv")
    ratios = {case["file"]: dvfsim("plan", str(folder / case["file"]), "-m", case["processors"]).ratio
              for case in cases}
    report.table("Packings", "instances", "count", "plain", "`best`", "worst", "at the bound")
    for name, reachable in ("bound known to be reachable", ["yes"]), ("all", ["yes", "no"]):
        chosen = [case for case in cases if case["bound_known_reachable"] in reachable]
        own = [ratios[case["file"]] for case in chosen]
        plain = statistics.mean(float(case["plain_ratio"]) for case in chosen)
        report.row(name, len(own), f"{plain:.4f}", f"{statistics.mean(own):.4f}", f"{max(own):.4f}",
                   sum(ratio <= 1 + 1e-9 for ratio in own))
    report.expect(statistics.mean(ratios.values()) <= 1.012, "packings: a mean of at most 1.012")


def log_slices(report: Report) -> None:
    report.table("Slices of logs", "slice", "plain", "`best`", "`best`, preempting",
                 *report.slack_columns(), "time")
    rows = []
    for name, slack, bound, plain in SLICES:
        arguments = [log(name), *SLICE, f"--set=workload.slack={slack}"]
        preempting = dvfsim("plan", *arguments, "--set=scheduler.preemption=true")
        rows.append(report.compare(f"{name}, slack {slack}", dvfsim("plan", *arguments), bound,
                                   [plain, preempting.ratio]))
    report.means(rows, 1.6)


def recorded_deadlines(report: Report) -> None:
    result = dvfsim("run", log("KTH-SP2"), *SLICE, "--set=workload.deadline=recorded")
    as_it_ran = sum(int(job["size"]) * float(job["work"]) for job in result.jobs)
    report.table("Recorded deadlines", "slice", "bound", "`best`", "misses")
    report.row("KTH-SP2", f"{result.bound / as_it_ran:.3f}", f"{result.energy / as_it_ran:.3f}",
               result.misses)
    report.expect(result.energy <= 0.75 * as_it_ran and not result.misses,
                  "recorded deadlines: at most 0.75 of the energy, and no miss")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slack", action="store_true", help="add the stronger bounds")
    report = Report(parser.parse_args().slack)
    if not (SHARED / "cases").is_dir():
        sys.exit(f"no data in {SHARED}; name its folder in DVFSIM_SHARED")
    for measure in random_cases, packings, log_slices, recorded_deadlines:
        measure(report)
    print("\nTargets missed: " + "; ".join(report.missed) if report.missed else "\nAll targets met")
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
