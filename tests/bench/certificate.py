#!/usr/bin/env python3
"""Measure the tight bound and migration, and print the tables of docs/bounds.md and migration.md.

Name tables to make only those. The data is in the folder that DVFSIM_SHARED names (docs/data.md).
Times are processor seconds on one thread. Exits with 1 if a figure is worse than its limit.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from quality import DVFSIM, RACE, ROOT, SHARED, TAURUS, Report, Result, dvfsim, log, read_csv

SKIPS = {"KTH-SP2": (3000, 12000, 21000), "NASA-iPSC": (3000, 9000, 15000)}
TIGHT = "--set=scheduler.bound=tight"
MIGRATION = "--set=scheduler.migration=true"


def plan(*arguments: str) -> Result:
    def seconds_used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = seconds_used()
    summary = dvfsim("plan", *arguments).summary
    return Result(summary, seconds_used() - before)


def part_of(name: str, skip: int, jobs: int = 600) -> list[str]:
    return [log(name), f"--set=workload.skip={skip}", f"--set=workload.limit={jobs}"]


def slices() -> Iterator[tuple[str, list[str]]]:
    for name, skips in SKIPS.items():
        for skip in skips:
            for slack in 2, 5:
                yield (f"{name} after {skip:,}, slack {slack}",
                       [*part_of(name, skip), f"--set=workload.slack={slack}"])


def mean_row(report: Report, rows: list[list[float]]) -> list[float]:
    means = [statistics.mean(column) for column in zip(*rows)]
    report.row("mean", *means, "")
    return means


def tight(report: Report) -> None:
    report.table("The tight bound", "slice", "`ratio`", "`tight_ratio`", "time")
    rows = []
    for name, arguments in slices():
        result = plan(*arguments, TIGHT)
        rows.append([result.ratio, result.summary["tight_ratio"]])
        report.row(name, *rows[-1], f"{result.seconds:.0f} s")
        report.expect(1 - 1e-9 <= rows[-1][1] <= result.ratio + 1e-9,
                      f"{name}: a tight bound between the fluid one and the plan")
        report.expect(result.seconds <= 120, f"{name}: at most 2 minutes")
    report.expect(mean_row(report, rows)[1] <= 1.07, "a mean tight_ratio of at most 1.07")


def small(report: Report) -> None:
    """The exhaustive searches are those of the unit test."""
    test = DVFSIM.parent / "tests" / "unit" / "library_test_tight"
    if not test.exists():
        sys.exit(f"{test} is not built")
    passed = subprocess.run([test], capture_output=True, check=False).returncode == 0
    report.table("Small instances", "the tight bound never exceeds the exhaustive optimum")
    report.row("yes" if passed else f"no; run {test}")
    report.expect(passed, "no tight bound above an exhaustive optimum")


def migration(report: Report) -> None:
    report.table("Migration", "slice", "`ratio`", "`tight_ratio`", "pieces per job", "time")
    rows = []
    for name, arguments in slices():
        with tempfile.TemporaryDirectory() as folder:
            result = plan(*arguments, MIGRATION, TIGHT, f"--out={folder}")
            pieces = len(read_csv(Path(folder, "schedule.csv"))) / result.summary["jobs"]
        rows.append([result.ratio, result.summary["tight_ratio"], pieces])
        report.row(name, *rows[-1], f"{result.seconds:.1f} s")
        report.expect(result.seconds <= 10 and not result.misses, f"{name}: no miss, in 10 s")
    report.expect(mean_row(report, rows)[0] <= 1.05, "a mean ratio of at most 1.05")
    for top_speed in ".inf", "1":
        result = plan(str(SHARED / "inputs" / "plans" / "migration.yaml"),
                      f"--set=platform.max_speed={top_speed}")
        report.expect(abs(result.energy - 6) <= 1e-9 and not result.misses, "migration.yaml gives 6")


def taurus(report: Report) -> None:
    """Shares of the saving that the fluid bound leaves possible."""
    report.table("On Taurus nodes", "slice", "`best`", "the most by the tight bound",
                 "`best` with migration")
    for name in SKIPS:
        arguments = [*part_of(name, 3000), TAURUS, "--set=workload.deadline=baseline",
                     "--set=workload.allowance=0.3"]
        race = plan(*arguments, RACE).energy
        unbroken, migrating = plan(*arguments, TIGHT), plan(*arguments, MIGRATION)
        most = (race - unbroken.summary["tight_bound"]) / (race - unbroken.bound)
        report.row(f"{name} after 3,000", unbroken.share(race), most, migrating.share(race))
        report.expect(unbroken.share(race) <= most + 1e-9, f"{name}: a bound below the plan")
        report.expect(not migrating.misses and migrating.energy <= unbroken.energy,
                      f"{name}: migration is no worse")


def overload(report: Report) -> None:
    report.table("Under overload", "scheduler", "misses", "energy", "time")
    results = []
    schedulers: dict[str, list[str]] = {
        "`race`": [RACE], "`best`": [], "`best` with migration": [MIGRATION]}
    for name, options in schedulers.items():
        result = plan(*part_of("KTH-SP2", 5000, 2000), TAURUS, *options)
        report.row(name, result.misses, f"{result.energy / 1e9:.1f} GJ", f"{result.seconds:.0f} s")
        results.append(result)
    report.expect(results[2].misses < results[1].misses and results[2].energy < results[0].energy,
                  "under overload, migration misses less, and uses less energy than race")


def growth(report: Report) -> None:
    report.table("Growth, at quick effort", "jobs", "`tight_bound` over `lower_bound`", "time")
    times = []
    for jobs in 1500, 15000:
        result = plan(*part_of("NASA-iPSC", 0, jobs), RACE, TIGHT,
                      "--set=scheduler.effort=quick")
        report.row(jobs, result.summary["tight_bound"] / result.bound, f"{result.seconds:.0f} s")
        times.append(result.seconds)
    report.expect(times[1] <= 12 * times[0], "ten times the jobs in at most twelve times the time")


def price_of_rules(report: Report) -> None:
    """Each figure compares one workload's plans and bounds, and is then averaged."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([DVFSIM, "sweep", ROOT / "scenarios" / "migration.yaml", f"--out={folder}"],
                       check=True, stdout=subprocess.DEVNULL)
        rows = read_csv(Path(folder, "results.csv"))
    report.table("The price of the rules", "alpha", "no migration: `best`", "no preemption: `best`",
                 "no preemption: proved at least", "`best` with migration, over its bound")
    for alpha in dict.fromkeys(row["platform.alpha"] for row in rows):
        own = [row for row in rows if row["platform.alpha"] == alpha]
        migrating, pausing, unbroken = (
            [row for row in own if row["scheduler"] == rules]
            for rules in dict.fromkeys(row["scheduler"] for row in own))
        report.row(alpha, excess(pausing, "energy", migrating, "energy"),
                   excess(unbroken, "energy", migrating, "energy"),
                   excess(unbroken, "tight_bound", migrating, "energy"),
                   excess(migrating, "energy", migrating, "tight_bound"))


def excess(rows: list[dict[str, str]], key: str, bases: list[dict[str, str]], base_key: str) -> str:
    """The mean in percent, with the standard deviation among workloads."""
    values = [100 * (float(row[key]) / float(base[base_key]) - 1) for row, base in zip(rows, bases)]
    return f"{statistics.mean(values):.1f}% ± {statistics.stdev(values):.1f}"


TABLES: dict[str, Callable[[Report], None]] = {
    table.__name__: table
    for table in (tight, small, migration, taurus, overload, growth, price_of_rules)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(TABLES))
    names = parser.parse_args().tables or list(TABLES)
    if unknown := set(names) - set(TABLES):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    if not (SHARED / "data").is_dir():
        sys.exit(f"no data in {SHARED}; name its folder in DVFSIM_SHARED")
    report = Report()
    for name in names:
        TABLES[name](report)
    print("\nLimits exceeded: " + "; ".join(report.missed) if report.missed else "\nAll within limits")
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
