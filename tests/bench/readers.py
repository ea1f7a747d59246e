#!/usr/bin/env python3
"""Time and memory of reading a million jobs in each format, as the table of docs/workloads.md.

Usage: tests/bench/readers.py [sacct] [sacct-default] [pbs] [swf] [csv]   (default: all)

The logs are generated. `dvfsim plan` reads every job and keeps them all; the figures include
finding the machine's size and planning with `race`.
"""

import gzip
import random
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from speed import dvfsim, heading

JOBS = 1_000_000
STEPS = ("batch", "extern", "0")
FIELDS = "JobID JobName Partition State Submit Start End Elapsed Timelimit NNodes AllocCPUS".split()
WIDTHS = (-14, 10, 10, 10, 19, 19, 19, 10, 10, 8, 10)


@dataclass
class Job:
    number: int
    submit: int
    start: int
    run: int
    cores: int

    @property
    def end(self) -> int:
        return self.start + self.run


def jobs() -> Iterator[Job]:
    draw = random.Random(1)
    submit = 1_700_000_000
    for number in range(1_000_000, 1_000_000 + JOBS):
        submit += draw.randrange(60)
        yield Job(number, submit, submit + draw.randrange(600), draw.randint(1, 7200),
                  2 ** draw.randrange(7))


def date(seconds: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds))


def duration(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def sacct_rows() -> Iterator[list[str]]:
    yield FIELDS
    for job in jobs():
        start = date(job.start)
        times = [start, date(job.end), duration(job.run)]
        size = ["1", str(job.cores)]
        yield [str(job.number), "relax", "compute", "COMPLETED", date(job.submit), *times,
               "02:00:00", *size]
        for step in STEPS:
            yield [f"{job.number}.{step}", step, "", "COMPLETED", start, *times, "", *size]


def sacct_parsable() -> Iterator[str]:
    return ("|".join(row) + "\n" for row in sacct_rows())


def sacct_default() -> Iterator[str]:
    layout = "".join(f"%{width}s " for width in WIDTHS) + "\n"
    for row in sacct_rows():
        yield layout % tuple(row)
        if row is FIELDS:
            yield layout % tuple("-" * abs(width) for width in WIDTHS)


def pbs() -> Iterator[str]:
    for job in jobs():
        yield f"11/15/2023 00:00:00;Q;{job.number}.head;queue=compute\n"
        yield (f"11/15/2023 00:00:00;E;{job.number}.head;user=u group=g jobname=relax queue=compute "
               f"ctime={job.submit} qtime={job.submit} start={job.start} exec_host=n1/0*{job.cores} "
               f"Resource_List.ncpus={job.cores} Resource_List.walltime=02:00:00 end={job.end} "
               f"Exit_status=0 resources_used.walltime={duration(job.run)}\n")


def swf() -> Iterator[str]:
    for job in jobs():
        yield (f"{job.number} {job.submit} {job.start - job.submit} {job.run} {job.cores} -1 -1 "
               f"{job.cores} 7200 -1 1 1 1 1 1 1 -1 -1\n")


def table() -> Iterator[str]:
    yield "id,cpus,submit,start,end\n"
    for job in jobs():
        yield f"{job.number},{job.cores},{date(job.submit)},{date(job.start)},{date(job.end)}\n"


FORMATS: dict[str, tuple[str, Callable[[], Iterator[str]]]] = {
    "sacct": ("`sacct -P`, three steps a job", sacct_parsable),
    "sacct-default": ("`sacct`'s default layout, three steps a job", sacct_default),
    "pbs": ("PBS", pbs),
    "swf": ("SWF", swf),
    "csv": ("CSV with dates", table),
}


def measure(name: str, path: Path, processor_seconds: int) -> None:
    timing = dvfsim("plan", path, "--algorithm=race", "--set=scheduler.bound=none",
                    "--set=workload.slack=1e6", repeats=1)
    if (timing.output["jobs"], timing.output["planned_energy"]) != (JOBS, processor_seconds):
        sys.exit(f"{name}: the jobs were misread")
    print(f"| {name} | {path.stat().st_size / 2**20:.0f} MiB | {timing} |", flush=True)


def main() -> None:
    if not set(sys.argv[1:]) <= set(FORMATS):
        sys.exit(__doc__)
    processor_seconds = sum(job.cores * job.run for job in jobs())
    heading(f"{JOBS:,} jobs", "file", "time", "memory")
    with tempfile.TemporaryDirectory() as scratch:
        path, packed = Path(scratch, "log"), Path(scratch, "log.gz")
        for name, lines in (FORMATS[key] for key in sys.argv[1:] or FORMATS):
            with path.open("w") as file:
                file.writelines(lines())
            measure(name, path, processor_seconds)
            if lines is sacct_parsable:
                with path.open("rb") as plain, gzip.open(packed, "wb", compresslevel=1) as copy:
                    shutil.copyfileobj(plain, copy)
                measure("the same, gzipped", packed, processor_seconds)


if __name__ == "__main__":
    main()
