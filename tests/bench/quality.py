#!/usr/bin/env python3
"""Measure the plans of `best`, and print the tables of docs/quality.md.

Name tables to make only those. The data is in the folder that DVFSIM_SHARED names (docs/data.md).
Exits with 1 if a figure is worse than its limit.
"""

import argparse
import csv
import json
import operator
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
SHARED = Path(os.environ.get("DVFSIM_SHARED", ROOT.parent / "shared"))
DVFSIM = Path(os.environ.get("DVFSIM", ROOT / "build" / "dvfsim"))

LOGS = {"KTH-SP2": "KTH-SP2-1996-2.1-cln.swf.gz", "NASA-iPSC": "NASA-iPSC-1993-3.1-cln.swf.gz"}
SLICE = ["--set=workload.skip=3000", "--set=workload.limit=600"]
# Log, slack, fluid bound from a separate solver, and the plain method's ratio.
SLICES = [("KTH-SP2", 2, 17990603, 3.19), ("KTH-SP2", 5, 7047617.4, 2.16),
          ("NASA-iPSC", 2, 6981537.5, 1.47), ("NASA-iPSC", 5, 4821612.0, 1.98)]
TAURUS = "--platform=taurus"
RACE = "--algorithm=race"
DAY = 86400


@dataclass
class Result:
    summary: dict[str, Any]
    seconds: float

    @property
    def energy(self) -> float:
        """As SimGrid measured it, if the plan was run."""
        measured = self.summary["energy"]
        return float(self.summary["planned_energy"] if measured is None else measured)

    @property
    def misses(self) -> int:
        measured = self.summary["deadline_misses"]
        return int(self.summary["planned_misses"] if measured is None else measured)

    @property
    def lateness(self) -> float:
        return float(self.summary["max_lateness"])

    @property
    def bound(self) -> float:
        return float(self.summary["lower_bound"])

    @property
    def ratio(self) -> float:
        return self.energy / self.bound

    def share(self, race_energy: float) -> float:
        """How much it saves of what the bound leaves to be saved."""
        return (race_energy - self.energy) / (race_energy - self.bound)


def dvfsim(command: str, *arguments: str, threads: int = 1) -> Result:
    began = time.perf_counter()
    done = subprocess.run([str(DVFSIM), command, *arguments, "--json", f"--threads={threads}"],
                          capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - began
    if done.returncode:
        sys.exit(f"failed: dvfsim {command} {' '.join(arguments)}\n{done.stderr}")
    return Result(json.loads(done.stdout), seconds)


def read_csv(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def log(name: str) -> str:
    return str(SHARED / "data" / "swf" / LOGS[name])


def effort(name: str, seed: int = 1) -> list[str]:
    return [f"--set=scheduler.effort={name}", f"--set=scheduler.seed={seed}"]


class Report:
    def __init__(self) -> None:
        self.missed: list[str] = []

    def expect(self, holds: bool, limit: str) -> None:
        if not holds:
            self.missed.append(limit)

    @staticmethod
    def row(*cells: object) -> None:
        texts = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells)
        print("| " + " | ".join(texts) + " |", flush=True)

    def table(self, title: str, *columns: str) -> None:
        print(f"\n### {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def compare(self, name: str, result: Result, bound: float, figures: list[float]) -> list[float]:
        """Print a row: the plain method's ratio, the result's, and any others in `figures`."""
        self.expect(abs(result.bound / bound - 1) <= 1e-6, f"{name}: the bound within 1e-6")
        self.expect(result.ratio <= figures[0] + 1e-9, f"{name}: no worse than the plain method")
        figures = [figures[0], result.ratio, *figures[1:]]
        self.row(name, *figures, f"{result.seconds:.1f} s")
        return figures

    def means(self, rows: list[list[float]], most: float) -> None:
        means = [statistics.mean(column) for column in zip(*rows)]
        self.row("mean", *means, "")
        self.expect(means[1] <= most, f"a mean ratio of at most {most}")


def random_cases(report: Report) -> None:
    report.table("Random workloads", "case", "plain", "`best`", "time")
    rows = []
    for case in read_csv(SHARED / "cases" / "expected.csv"):
        result = dvfsim("plan", str(SHARED / "cases" / case["file"]), "-m", case["processors"])
        name = Path(case["file"]).stem
        report.expect(result.seconds <= 3, f"{name}: at most 3 s")
        rows.append(report.compare(name, result, float(case["fluid_bound"]),
                                   [float(case["plain_ratio"])]))
    report.means(rows, 1.0395)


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
    report.expect(statistics.mean(ratios.values()) <= 1.00065, "packings: a mean of at most 1.0006")


def log_slices(report: Report) -> None:
    report.table("Slices of logs", "slice", "plain", "`best`", "`best`, preempting", "time")
    rows = []
    for name, slack, bound, plain in SLICES:
        arguments = [log(name), *SLICE, f"--set=workload.slack={slack}"]
        preempting = dvfsim("plan", *arguments, "--set=scheduler.preemption=true")
        rows.append(report.compare(f"{name}, slack {slack}", dvfsim("plan", *arguments), bound,
                                   [plain, preempting.ratio]))
    report.means(rows, 1.3885)


def recorded_deadlines(report: Report) -> None:
    report.table("Recorded deadlines", "KTH-SP2", "bound", "`best`", "misses")
    recorded = [log("KTH-SP2"), "--set=workload.skip=3000", "--set=workload.deadline=recorded"]
    longer = [log("KTH-SP2"), "--set=workload.limit=4500", "--set=workload.deadline=recorded",
              "--set=platform.max_speed=1"]
    # In the longer slice, the log itself has more jobs running than the machine holds.
    cases = [("600 jobs", [*recorded, "--set=workload.limit=600"], 0.66, 0),
             *((f"4,500 jobs, top speed 1, quick, seed {seed}", [*longer, *effort("quick", seed)],
                0.8, 3)
               for seed in range(1, 6))]
    for name, arguments, most, misses in cases:
        as_it_ran = dvfsim("plan", *arguments, RACE).energy
        result = dvfsim("run", *arguments)
        report.row(name, result.bound / as_it_ran, result.energy / as_it_ran, result.misses)
        report.expect(result.energy <= most * as_it_ran and result.misses <= misses,
                      f"recorded deadlines, {name}: at most {most} of the energy and {misses} misses")


def baseline_slice(case: dict[str, str], allowance: str) -> tuple[str, list[str]]:
    name = next(name for name, file in LOGS.items() if file == case["log"])
    return (f"{name} after {int(case['skip']):,}, allowance {allowance}",
            [log(name), TAURUS, f"--set=workload.skip={case['skip']}", "--set=workload.limit=2000",
             "--set=workload.deadline=baseline", f"--set=workload.allowance={allowance}"])


def real_machine(report: Report) -> None:
    report.table("Deadlines that `race` meets", "slice", "plain", "`best`", "quick, worst of 5 seeds",
                 "saving", "time")
    rows = []
    for case in read_csv(SHARED / "data" / "real-machine.csv"):
        name, arguments = baseline_slice(case, case["allowance"])
        race, plain = float(case["race_energy"]), float(case["plain_share"])
        result = dvfsim("run", *arguments)
        quick = [dvfsim("plan", *arguments, *effort("quick", seed)) for seed in range(1, 6)]
        rows.append([plain, result.share(race), min(each.share(race) for each in quick)])
        report.row(name, *rows[-1], f"{1 - result.energy / race:.1%}", f"{result.seconds:.1f} s")
        report.expect(abs(result.bound / float(case["lower_bound"]) - 1) <= 1e-6,
                      f"{name}: the bound within 1e-6")
        report.expect(not any(each.misses for each in (result, *quick)), f"{name}: no miss")
        report.expect(min(rows[-1]) >= plain, f"{name}: no worse than the plain method")
    means = [statistics.mean(column) for column in zip(*rows)]
    report.row("mean", *means, "", "")
    report.expect(means[1] >= 0.65, "real machine: a mean share of at least 0.65")


def more_baselines(report: Report) -> None:
    report.table("No allowance, and a whole log", "jobs", "saving at the bound", "saving", "time")
    cases = dict(baseline_slice(case, "0") for case in read_csv(SHARED / "data" / "real-machine.csv"))
    for allowance in 0, 0.2, 1:
        cases[f"all of KTH-SP2, allowance {allowance}"] = [
            log("KTH-SP2"), TAURUS, "--set=workload.deadline=baseline",
            f"--set=workload.allowance={allowance}"]
    for name, arguments in cases.items():
        race = dvfsim("plan", *arguments, RACE).energy
        result = dvfsim("run", *arguments)
        report.row(name, f"{abs(1 - result.bound / race):.1%}", f"{abs(1 - result.energy / race):.1%}",
                   f"{result.seconds:.1f} s")
        report.expect(not result.misses and result.energy <= race * (1 + 1e-9),
                      f"{name}: no worse than race, and no miss")


def overload(report: Report) -> None:
    report.table("Overload", "scheduler", "energy", "misses", "largest lateness", "`relaxed_ratio`", "time")
    sleep = "--set=scheduler.sleep=true"
    cases: dict[str, list[str]] = {
        "`race`": [RACE], "`best`": [], "`best`, quick": effort("quick"),
        "`best`, `max_lateness: .inf`": ["--set=scheduler.max_lateness=.inf"],
        "`race`, sleep": [RACE, sleep], "`best`, sleep": [sleep]}
    results = {}
    for name, arguments in cases.items():
        result = results[name] = dvfsim("run", log("KTH-SP2"), TAURUS, *arguments)
        report.row(name, f"{result.energy / 1e9:.1f} GJ", f"{result.misses:,}",
                   f"{result.lateness / DAY:.1f} days", result.summary["relaxed_ratio"],
                   f"{result.seconds:.1f} s")
    for suffix in "", ", sleep":
        best, race = results["`best`" + suffix], results["`race`" + suffix]
        report.expect(best.misses <= 2000 and best.lateness <= race.lateness * (1 + 1e-9)
                      and best.energy < race.energy and best.seconds <= 30,
                      f"overload{suffix}: at most 2,000 misses, no worse than race, within 30 s")


def planted_jobs(processors: int, widening: int, seed: int) -> str:
    """Place jobs one by one at the earliest time that has room, and widen each slot to a window."""
    draw = random.Random(seed)
    free = [processors] * (120 * 20 + 1)
    rows = []
    for _ in range(120):
        size, work = draw.randint(1, 3 * processors // 4), draw.randint(1, 20)
        start = next(t for t in range(len(free)) if min(free[t:t + work]) >= size)
        free[start:start + work] = [count - size for count in free[start:start + work]]
        rows.append(f"{size},{work},{max(start - draw.randint(0, widening), 0)},"
                    f"{start + work + draw.randint(0, widening)}\n")
    draw.shuffle(rows)
    return "size,work,release,deadline\n" + "".join(rows)


def planted(report: Report) -> None:
    report.table("Planted instances", "processors", "widening", "instances", "with no miss")
    outcomes: list[bool] = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "jobs.csv")
        for processors, widening in ((m, w) for m in (8, 16) for w in (5, 15, 40)):
            for seed in range(len(outcomes), len(outcomes) + 5):
                path.write_text(planted_jobs(processors, widening, seed), encoding="utf-8")
                outcomes.append(not dvfsim("plan", str(path), TAURUS, "-m", str(processors)).misses)
            report.row(processors, widening, 5, sum(outcomes[-5:]))
    report.expect(statistics.mean(outcomes) >= 0.9, "planted instances: no miss on 90%")


def small_plans(report: Report) -> None:
    def run(name: str, *arguments: str) -> Result:
        result = dvfsim("run", str(SHARED / "inputs" / "plans" / f"{name}.yaml"), *arguments)
        report.row(name, " ".join(arguments), result.energy, result.misses)
        return result

    report.table("Small cases", "case", "options", "energy", "misses")
    report.expect(run("horizon").energy <= run("horizon", RACE).energy, "horizon: no worse than race")
    report.expect(not run("missed-feasible").misses, "missed-feasible: no miss")
    efforts = [run("effort-worse", effort(name)[0]) for name in ("quick", "normal", "thorough")]
    figures = [(each.misses, round(each.energy, 9)) for each in efforts]
    report.expect(figures == sorted(figures, reverse=True), "effort-worse: more effort is no worse")
    report.expect(abs(run("rounding-noise").energy - 18) < 1e-9, "rounding-noise: 18")
    stall = run("needless-stall", "--set=platform.switch_energy=1")
    report.expect(stall.summary["switch_energy"] > 0 or stall.summary["makespan"] <= 21 + 1e-9,
                  "needless-stall: no stall without a switch")
    report.expect(abs(run("migration").energy - 6) < 1e-6, "migration: 6")


def threads(report: Report) -> None:
    report.table("Threads", "all of KTH-SP2", "one thread", "two threads", "speed-up")
    machines: dict[str, list[str]] = {"taurus": [TAURUS], "ideal machine": []}
    for name, arguments in machines.items():
        pairs = [[dvfsim("run", log("KTH-SP2"), *arguments, threads=count) for count in (1, 2)]
                 for _ in range(3)]
        one, two = (sorted(side, key=operator.attrgetter("seconds"))[1] for side in zip(*pairs))
        report.row(name, f"{one.seconds:.1f} s", f"{two.seconds:.1f} s", f"{one.seconds / two.seconds:.2f}")
        report.expect(one.summary == two.summary, f"threads, {name}: the same results")
        report.expect(one.seconds >= 1.6 * two.seconds, f"threads, {name}: 1.6 times as fast")


TABLES: dict[str, Callable[[Report], None]] = {
    "real": real_machine, "baselines": more_baselines, "overload": overload, "planted": planted,
    "small": small_plans, "random": random_cases, "packings": packings, "slices": log_slices,
    "recorded": recorded_deadlines, "threads": threads}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    names = parser.parse_args().tables or list(TABLES)
    if not set(names) <= set(TABLES):
        parser.error("the tables are " + ", ".join(TABLES))
    if not (SHARED / "cases").is_dir():
        sys.exit(f"no data in {SHARED}; name its folder in DVFSIM_SHARED")
    report = Report()
    for name in names:
        TABLES[name](report)
    print("\nNot met: " + "; ".join(report.missed) if report.missed else "\nAll limits are met")
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
