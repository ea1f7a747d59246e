"""Random mixes of every feature, held to what must be true whichever are on."""

import json
import os
import random

from harness import Case, main, read_csv
from test_platforms import host, platform as platform_file

CASES = int(os.environ.get("DVFSIM_TEST_CASES", "60"))
FIRST_SEED = int(os.environ.get("DVFSIM_TEST_SEED", "0"))

QUEUES = ["fcfs", "easy", "sjbf", "conservative"]
ONLINE = [*QUEUES, "replan"]
PAPER = ["two-stage", "two-stage-fit", "migratory"]
TABLE = [{"speed": 0.4, "power": 3}, {"speed": 0.7, "power": 4.5}, {"speed": 1, "power": 8}]
OTHER_MACHINES = [{"max_speed": 0.8}, {"pstates": [0.35, 0.6, 0.9], "static_power": 3}, {"switch_time": 0.2}]


def sometimes(rng, chance, **choices):
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < chance}


def random_platform(rng):
    speeds = rng.choice([{}, {"max_speed": 1}, {"min_speed": 0.3, "max_speed": 2, "static_power": 2},
                         {"pstates": TABLE}, {"pstates": TABLE}, {"pstates": [0.5, 1, 1.5], "static_power": 2}])
    idle = rng.choice([0, 1, 2]) if "static_power" in speeds or "pstates" in speeds else 0
    sleep = {"power": idle / 10, "down_time": rng.choice([0, 0.5]), "down_power": idle + 0.5,
             "up_time": rng.choice([0, 2]), "up_power": idle + 1}
    return {"processors": rng.choice([1, 2, 4, 7]), "idle_power": idle, "sleep": sleep, **speeds,
            **sometimes(rng, 0.25, switch_time=[0.01, 0.4], switch_energy=[0.3], off_power=[0.05])}


def random_workload(rng, processors, epoch, algorithm):
    jobs = []
    rough = rng.random() < 0.3
    for _ in range(rng.randint(1, 9)):
        work, release = rng.choice([1, 2, 3.5, 8]), epoch + rng.choice([0, 0, 1, 4, 9, 15, 40])
        if rough:
            work, release = work * 10**rng.uniform(-2, 3), release + rng.random()
        jobs.append({"size": rng.randint(1, processors), "work": work, "release": release,
                     "deadline": release + work * rng.choice([1, 1.5, 3, 8]),
                     **sometimes(rng, 0.08, memory_bound=[0.2, 0.6])})
    workload = {"jobs": jobs, **sometimes(rng, 0.2, memory_bound=[0.3])}
    if rng.random() < 0.3:
        workload.update(deadline="baseline", allowance=rng.choice([0, 0.5]))
    return {**workload, "windows": "common"} if algorithm in PAPER else workload


def random_scheduler(rng, algorithm):
    scheduler = {"algorithm": algorithm, "effort": "quick",
                 **sometimes(rng, 0.25, preemption=[True], migration=[True], bound=["tight"]),
                 **sometimes(rng, 0.4, sleep=[True])}
    if algorithm in QUEUES:
        scheduler.update(sometimes(rng, 0.6, speed=["deadline", 0.7, 0.85]))
    else:
        scheduler.update(sometimes(rng, 0.25, margin=[0.1]))
    if algorithm not in ONLINE:
        scheduler.update(sometimes(rng, 0.15, hindsight=[True]))
    elif "sleep" in scheduler:
        scheduler.update(sometimes(rng, 0.6, sleep_after=[0, 1.5]))
    if algorithm == "best":
        scheduler.update(sometimes(rng, 0.3, max_lateness=[".inf", 5]))
    return scheduler


def random_event(rng, processors, epoch):
    at = epoch + rng.choice([0, 1, 2.25, 5, 10.5, 17])
    return {"at": at, "until": rng.choice([at + 1, at + 6, at + 6, None]),
            "processors": rng.choice([None, str(rng.randrange(processors)), str(rng.randrange(processors))]),
            **rng.choice([{"down": True}, {"max_speed": 0.7}])}


def random_execution(rng, processors, epoch, algorithm):
    execution = sometimes(rng, 0.3, horizon=["last-finish"], bill_until=[epoch + 20, epoch + 300])
    if rng.random() < 0.45:
        return execution
    events = [random_event(rng, processors, epoch) for _ in range(rng.randint(1, 3))]
    execution.update(sometimes(rng, 0.35, work_factor=[0.6, 1.05], work_noise=[0.3], on_overrun=["kill"],
                               on_failure=["restart"], rounding=["up"], events=[events],
                               platform=OTHER_MACHINES))
    if algorithm not in ONLINE:
        execution.update(sometimes(rng, 0.4, policy=["adaptive", "eager"]))
    return execution


def unequal_hosts(count):
    tables = [("1Gf,0.5Gf", "2:9,2:4"), ("0.8Gf,0.6Gf,0.3Gf", "1:7,1:5,1:3")]
    return platform_file(*(host(f"n{p}", *tables[p % 2]) for p in range(count)))


def random_scenario(seed):
    rng = random.Random(seed)
    algorithm = rng.choice([*ONLINE, "replan", *PAPER, "race", "best", "best", "best", "best"])
    epoch = rng.choice([0, 0, 0, 1700000000])
    platform = random_platform(rng)
    processors = platform["processors"]
    if processors > 1 and rng.random() < 0.1:
        platform = {"from": "unequal.xml", "processors": processors, "sleep": platform["sleep"]}
    return {"platform": platform, "workload": random_workload(rng, processors, epoch, algorithm),
            "scheduler": random_scheduler(rng, algorithm),
            "execution": random_execution(rng, processors, epoch, algorithm)}


class Mixes(Case):
    def at_most(self, low, high, what):
        if low is not None:
            self.assertLessEqual(low, high * (1 + 1e-6) + 1e-9, what)

    def check_bounds(self, run):
        self.assertIsNotNone(run["relaxed_bound"])
        self.at_most(run["relaxed_bound"], run["energy"], "relaxed_bound")
        if run["deadline_misses"] == 0:
            self.assertFalse(run["proved_infeasible"])
            self.at_most(run["lower_bound"], run["energy"], "lower_bound")
            self.at_most(run["tight_bound"], run["energy"], "tight_bound")

    def check_guarantee(self, scenario, run):
        jobs = scenario["workload"]["jobs"]
        if ("margin" in scenario["scheduler"] or scenario["scheduler"]["algorithm"] in ONLINE or
                any("memory_bound" in holder for holder in [scenario["workload"], *jobs]) or
                scenario["platform"].get("idle_power") != 0):
            self.assertIsNone(run["guarantee"])
        elif run["guarantee"] is not None and "switch_energy" not in scenario["platform"]:
            self.at_most(run["planned_energy"], run["guarantee"] * run["lower_bound"], "guarantee")

    def check_validation(self, scenario, run):
        scheduler, execution = scenario["scheduler"], scenario["execution"]
        again = self.summary("validate", "s.yaml", "--schedule", "o/schedule.csv", status=(0, 1))
        online = scheduler["algorithm"] in ONLINE
        if scheduler["algorithm"] not in PAPER and not (online and run["unfinished_jobs"]):
            self.assertLessEqual({v["kind"] for v in again["violations"]}, {"late-finish"})
        if online and "events" in execution and (run["unfinished_jobs"] or "on_failure" in execution):
            return
        self.assertEqual(again["deadline_misses"], run["deadline_misses"])
        if not (online and "sleep" in scheduler):
            self.close(again["energy"], run["energy"], 1e-5)

    def check(self, scenario):
        self.write("s.yaml", scenario)
        self.write("unequal.xml", unequal_hosts(7))
        done = self.dvfsim("run", "s.yaml", "--out", "o", status=(0, 2))
        algorithm = scenario["scheduler"]["algorithm"]
        if done.returncode == 2:
            self.assertIn(algorithm, PAPER, done.stderr)
            self.assertIn(algorithm.replace("-fit", ""), done.stderr)
            return
        run = json.loads((self.dir / "o/summary.json").read_text())
        undisturbed = set(scenario["execution"]) <= {"horizon", "bill_until"}
        if "from" in scenario["platform"]:
            self.assertIsNone(run["relaxed_bound"])
        elif algorithm in ONLINE or (undisturbed and algorithm not in PAPER):
            self.close(run["energy"], run["planned_energy"], 1e-6)
            self.assertEqual(run["deadline_misses"], run["planned_misses"])
            self.check_bounds(run)
        self.check_guarantee(scenario, run)
        self.check_validation(scenario, run)

    def test_random_mixes(self):
        for seed in range(FIRST_SEED, FIRST_SEED + CASES):
            scenario = random_scenario(seed)
            with self.subTest(seed=seed, algorithm=scenario["scheduler"]["algorithm"]):
                self.check(scenario)

    def test_a_sweep_gives_what_single_runs_give(self):
        """A sweep shares a plan among cells, which these keys of `execution` must not get in the way of."""
        base = {"platform": {"processors": 2, "pstates": TABLE, "idle_power": 2},
                "workload": {"generate": {"jobs": 6, "size": [1, 2], "release": [0, 100]}, "slack": 6}}
        axes = {"execution.horizon": ["deadline", "last-finish"], "execution.work_factor": [1, 0.5],
                "execution.bill_until": [0, 2000]}
        for name, scheduler in {"best": {"hindsight": True, "effort": "quick"}, "easy": {}}.items():
            self.write("s.yaml", {**base, "scheduler": {"algorithm": name, **scheduler}, "sweep": axes})
            self.dvfsim("sweep", "s.yaml", "--out", name)
            for row in read_csv(self.dir / name / "results.csv"):
                run = self.summary("run", "s.yaml", *(f"--set={key}={row[key]}" for key in axes))
                for key in ("energy", "planned_energy", "relaxed_bound"):
                    self.assertEqual(float(row[key]), run[key], (key, row))


if __name__ == "__main__":
    main()
