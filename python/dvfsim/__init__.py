"""Write a scheduler for dvfsim, and run it with `dvfsim run INPUT --scheduler 'python3 FILE'`.

    cluster = dvfsim.Cluster()
    for events in cluster.decisions():
        for event in events:
            if isinstance(event, dvfsim.Arrival):
                cluster.start(event.job, speed=1)

docs/write-a-scheduler.md has the rules. Times are in seconds, and work is in seconds at speed 1.
"""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO, NamedTuple, Union

__all__ = ["Arrival", "Asleep", "Awake", "Cap", "Cluster", "Down", "End", "Event", "Job",
           "PState", "Platform", "Sleep", "Timer", "Up"]

PROTOCOL = 1


class Job(NamedTuple):
    id: str
    size: int
    work: float  # an estimate
    release: float
    deadline: float
    memory_bound: float

    def duration(self, speed: float) -> float:
        """How long the estimated work takes at that speed."""
        return self.work * (self.memory_bound + (1 - self.memory_bound) / speed)


@dataclass(frozen=True)
class PState:
    speed: float
    power: float


@dataclass(frozen=True)
class Sleep:
    power: float
    down_time: float
    down_power: float
    up_time: float
    up_power: float


@dataclass(frozen=True)
class Platform:
    alpha: float
    coefficient: float
    static_power: float
    idle_power: float
    min_speed: float
    max_speed: float  # math.inf when there is no top speed
    pstates: tuple[PState, ...]
    switch_time: float
    switch_energy: float
    sleep: Sleep | None


@dataclass
class Arrival:
    job: Job


@dataclass
class End:
    job: Job
    work: float  # that it really did
    killed: bool


@dataclass
class Timer:
    """One or more timers are due."""


@dataclass
class Down:
    processors: list[int]
    interrupted: list[Job]  # they have given up their processors, and must be started again


@dataclass
class Up:
    processors: list[int]


@dataclass
class Cap:
    processors: list[int]
    max_speed: float  # math.inf when the cap is lifted


@dataclass
class Asleep:
    processors: list[int]


@dataclass
class Awake:
    processors: list[int]


Event = Union[Arrival, End, Timer, Down, Up, Cap, Asleep, Awake]


def _limit(value: float | None) -> float:
    return math.inf if value is None else value


def _parse_processors(text: str) -> list[int]:
    bounds = [part.split("-") for part in text.split()]
    return [p for part in bounds for p in range(int(part[0]), int(part[-1]) + 1)]


def _format_processors(processors: Iterable[int]) -> str:
    return " ".join(map(str, processors))


def _parse_platform(fields: dict[str, Any]) -> Platform:
    return Platform(fields["alpha"], fields["coefficient"], fields["static_power"],
                    fields["idle_power"], fields["min_speed"], _limit(fields["max_speed"]),
                    tuple(PState(**pstate) for pstate in fields["pstates"]), fields["switch_time"],
                    fields["switch_energy"], Sleep(**fields["sleep"]) if fields["sleep"] else None)


class Cluster:
    """The simulated machine. Actions are collected, and take effect in order after the decision.

    Making one takes over the standard output, and sends print() to the standard error instead.
    """

    def __init__(self) -> None:
        self._input: BinaryIO = sys.stdin.buffer
        self._output: BinaryIO = sys.stdout.buffer
        sys.stdout = sys.stderr
        line = b"" if self._input.isatty() else self._input.readline()
        if not line:
            sys.exit(f"run this through dvfsim: dvfsim run INPUT --scheduler 'python3 {sys.argv[0]}'")
        greeting = json.loads(line)
        if greeting["protocol"] != PROTOCOL:
            sys.exit(f"this module speaks protocol {PROTOCOL}, not {greeting['protocol']}")
        self.processors: int = greeting["processors"]
        self.platform: Platform = _parse_platform(greeting["platform"])
        self.preemption: bool = greeting["preemption"]
        self.migration: bool = greeting["migration"]
        self.sleep_after: float = _limit(greeting["sleep_after"])
        self.time: float = -math.inf
        self.free: int = self.processors  # that are up and held by no job, asleep or not
        self._jobs: dict[str, Job] = {}
        self._actions: list[str] = []  # as JSON, which is quicker than json.dumps() of a whole answer

    @property
    def top_speed(self) -> float:
        """The top speed, or 1 on a machine that has none."""
        top = self.platform.max_speed
        return top if math.isfinite(top) else max(1, self.platform.min_speed)

    def decisions(self) -> Iterator[list[Event]]:
        """Yield the events of each instant, and answer with the actions taken meanwhile."""
        decode = json.JSONDecoder().raw_decode
        for line in self._input:
            message = decode(line.decode())[0]
            self.time = message["time"]
            self.free = message["free"]
            yield [self._parse_event(event) for event in message["events"]]
            self._output.write(f'{{"actions": [{", ".join(self._actions)}]}}\n'.encode())
            self._actions.clear()
            self._output.flush()

    def start(self, job: Job, speed: float, processors: Iterable[int] | None = None) -> None:
        """Start or resume a job. Without `processors`, dvfsim chooses among the free ones."""
        chosen = "" if processors is None else f', "processors": "{_format_processors(processors)}"'
        self._act("start", f'"job": {json.dumps(job.id)}, "speed": {float(speed)}{chosen}')
        self.free -= job.size

    def set_speed(self, job: Job, speed: float) -> None:
        self._act("speed", f'"job": {json.dumps(job.id)}, "speed": {float(speed)}')

    def pause(self, job: Job) -> None:
        """Free a running job's processors. This needs `scheduler.preemption`."""
        self._act("pause", f'"job": {json.dumps(job.id)}')
        self.free += job.size

    def set_timer(self, time: float) -> None:
        """Ask for a decision at that time, which must be later than now."""
        self._act("timer", f'"time": {float(time)}')

    def sleep(self, processors: Iterable[int]) -> None:
        self._act_on("sleep", processors)

    def wake(self, processors: Iterable[int]) -> None:
        self._act_on("wake", processors)

    def _act_on(self, kind: str, processors: Iterable[int]) -> None:
        text = _format_processors(processors)
        if text:
            self._act(kind, f'"processors": "{text}"')

    def _act(self, kind: str, fields: str) -> None:
        self._actions.append(f'{{"type": "{kind}", {fields}}}')

    def _parse_event(self, fields: dict[str, Any]) -> Event:
        kind = fields["type"]
        if kind == "arrival":
            job = Job(fields["job"], fields["size"], fields["work"], fields["release"],
                      fields["deadline"], fields["memory_bound"])
            self._jobs[job.id] = job
            return Arrival(job)
        if kind == "end":
            return End(self._jobs.pop(fields["job"]), fields["work"], fields["killed"])
        if kind == "timer":
            return Timer()
        processors = _parse_processors(fields["processors"])
        if kind == "down":
            return Down(processors, [self._jobs[name] for name in fields["interrupted"]])
        if kind == "cap":
            return Cap(processors, _limit(fields["max_speed"]))
        if kind == "up":
            return Up(processors)
        return Asleep(processors) if kind == "asleep" else Awake(processors)
