"""Random scenarios, whose result files are audited here without the program's help."""

import os
import random
from collections import defaultdict

from harness import Case, main, processor_list, read_csv

CASES = int(os.environ.get("DVFSIM_TEST_CASES", "120"))


def sometimes(rng, **choices):
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.4}


def random_platform(rng):
    table = [{"speed": 0.5, "power": 1}, {"speed": 1, "power": 4}, {"speed": 2.5, "power": 9}]
    return sometimes(rng, alpha=[1.5, 2.2], coefficient=[0.5, 7], static_power=[0.3, 2],
                     idle_power=[0.1, 0.6], off_power=[0.05], min_speed=[0.2, 0.5],
                     max_speed=[1, 1.7, 3], pstates=[[0.5, 1, 2], [0.3, 0.9, 1.1, 4], table],
                     switch_time=[0.01, 0.5], switch_energy=[0.25])


def random_event(rng, m):
    at = rng.randint(0, 25)
    first = rng.randrange(m)
    event = {"at": at, "until": rng.choice([at + 1, at + 2.5, at + 9, at + 9, None]),
             "processors": rng.choice([None, f"{first}", f"{first}-{m - 1}"])}
    return {**event, **rng.choice([{"down": True}, {"max_speed": rng.choice([0.5, 0.75, 1])}])}


def random_scenario(rng):
    """Whole numbers make ends, starts and events meet at one instant."""
    m = rng.choice([1, 2, 3, 8, 70])
    algorithm = rng.choice(["best", "best", "race", "migratory", "two-stage", "two-stage-fit"])
    jobs = []
    for index in range(rng.randint(1, 14)):
        release = rng.randint(0, 15)
        jobs.append({"id": f"j{index}", "size": rng.randint(1, m), "work": rng.randint(1, 6),
                     "release": release, "deadline": release + rng.randint(2, 20),
                     **sometimes(rng, actual_work=[0.5, 3, 7])})
    paper = algorithm.startswith("two")
    return {
        "platform": {"processors": m, **(random_platform(rng) if rng.random() < 0.6 else {})},
        "workload": {"jobs": jobs, "windows": "common-release" if paper else "as-given"},
        "scheduler": {"algorithm": algorithm, "effort": "quick",
                      "preemption": paper or rng.random() < 0.5},
        "execution": {"platform": random_platform(rng),
                      "events": [random_event(rng, m) for _ in range(rng.choice([0, 1, 4]))],
                      **sometimes(rng, policy=["adaptive"], rounding=["up"], work_factor=[0.6, 1.5],
                                  on_failure=["restart"])},
    }


def add_sleep_and_policies(rng, scenario):
    """The same scenario with sleep, online schedulers, kills and memory-bound jobs."""
    platform = scenario["platform"]
    platform["idle_power"] = scenario["execution"]["platform"]["idle_power"] = 0.6
    platform["sleep"] = {"power": 0.1, "down_time": rng.choice([0, 0.5, 1]), "down_power": 0.7,
                         "up_time": rng.choice([0, 1, 1.5]), "up_power": 0.9}
    scenario["workload"]["windows"] = "as-given"
    for job in scenario["workload"]["jobs"]:
        job.update(sometimes(rng, memory_bound=[0.25, 0.6]))
    scenario["execution"].update(sometimes(rng, on_overrun=["kill"], horizon=["last-finish"]))
    if rng.random() < 0.5:
        scenario["execution"].pop("policy", None)
        scenario["scheduler"] = {"algorithm": rng.choice(["fcfs", "easy", "sjbf", "conservative"]),
                                 **sometimes(rng, sleep_after=[0, 1, 2.5], speed=[0.7, "deadline"])}
    else:
        scenario["scheduler"]["algorithm"] = rng.choice(["best", "race"])
        scenario["execution"].update(sometimes(rng, policy=["eager"]))
    scenario["scheduler"]["sleep"] = True
    return scenario


def busy_power(platform, speed):
    if not platform["pstates"]:
        return platform["static_power"] + platform["coefficient"] * speed**platform["alpha"]
    return {pstate["speed"]: pstate["power"] for pstate in platform["pstates"]}[speed]


def spans(events, m, key):
    """For each processor, (from, to, value) of the events that have the key."""
    found = defaultdict(list)
    for event in filter(lambda event: key in event, events):
        for p in processor_list(event["processors"] or f"0-{m - 1}"):
            found[p].append((event["at"], event["until"] or float("inf"), event[key]))
    return found


def covered(intervals, start, end):
    total = 0
    for low, high, _ in sorted(intervals):
        total += max(0, min(high, end) - max(low, start))
        start = max(start, high)
    return total


class Audit(Case):
    def audit_sleep(self, stretches, rows, outages, platform, horizon):
        """Returns the energy that one processor's sleep adds to that of idling."""
        added = 0
        for start, end, state in stretches:
            self.assertLess(covered(rows, start, end) + covered(outages, start, end), 1e-9)
            self.assertTrue(horizon[0] <= start < end <= horizon[1])
            prefix = {"going-down": "down_", "asleep": "", "coming-up": "up_"}[state]
            added += (end - start) * (platform["sleep"][prefix + "power"] - platform["idle_power"])
            if prefix and end < horizon[1] and all(abs(end - at) > 1e-9 for at, _, _ in outages):
                self.assertAlmostEqual(end - start, platform["sleep"][prefix + "time"], delta=1e-9)
        for earlier, later in zip(stretches, stretches[1:]):
            self.assertLessEqual(earlier[1], later[0])
        return added

    def audit_processor(self, rows, stretches, outages, caps, platform, horizon):
        """Returns its busy, idle and switch energy."""
        slowest = platform["pstates"][0]["speed"] if platform["pstates"] else platform["min_speed"]
        for (_, end, _), (start, _, _) in zip(rows, rows[1:]):
            self.assertLessEqual(end, start, "a processor is shared")
        for start, end, speed in rows:
            self.assertLess(covered(outages, start, end), 1e-9, "runs while down")
            self.assertTrue(slowest <= speed <= (platform["max_speed"] or speed))
            for span in caps:
                if covered([span], start, end) > 1e-9:
                    self.assertLessEqual(speed, max(span[2], slowest))
        off = covered(outages, *horizon)
        idle = horizon[1] - horizon[0] - off - sum(end - start for start, end, _ in rows)
        changes = sum(abs(a[2] - b[2]) > 1e-12 * a[2] for a, b in zip(rows, rows[1:]))
        return (sum((end - start) * busy_power(platform, speed) for start, end, speed in rows),
                idle * platform["idle_power"] + off * platform["off_power"]
                + self.audit_sleep(stretches, rows, outages, platform, horizon),
                changes * platform["switch_energy"])

    def audit_energy(self, scenario, summary, executed, jobs):
        m = summary["processors"]
        by_processor = defaultdict(list)
        for row in executed:
            for p in processor_list(row["processors"]):
                by_processor[p].append((row["start"], row["end"], row["speed"]))
        stretches = defaultdict(list)
        for row in read_csv(self.dir / "o/sleep.csv") if "sleep" in scenario["scheduler"] else []:
            for p in processor_list(row["processors"]):
                stretches[p].append((float(row["start"]), float(row["end"]), row["state"]))
        start = min(float(job["submission_time"]) for job in jobs)
        deadlines = [] if "horizon" in scenario["execution"] else [job["deadline"] for job in jobs]
        horizon = (start, max([start, *map(float, deadlines), *(row["end"] for row in executed)]))
        settings = summary["settings"]
        platform = {**settings["platform"], **settings["execution"]["platform"]}
        outages, caps = (spans(scenario["execution"]["events"], m, k) for k in ("down", "max_speed"))
        parts = [self.audit_processor(sorted(by_processor[p]), stretches[p], outages[p], caps[p],
                                      platform, horizon) for p in range(m)]
        busy, idle, switching = map(sum, zip(*parts))
        within = {"delta": 1e-9 * summary["energy"]}
        self.assertAlmostEqual(summary["energy"], busy + idle + switching, **within)
        self.assertAlmostEqual(summary["idle_energy"], idle, **within)
        self.assertAlmostEqual(summary["switch_energy"], switching, **within)
        self.assertAlmostEqual(sum(float(job["consumed_energy"]) for job in jobs), busy, **within)
        for row, part in zip(read_csv(self.dir / "o/processors.csv"), parts):
            self.assertAlmostEqual(float(row["energy"]), sum(part), **within)
        trace = [(float(r["time"]), float(r["power"])) for r in read_csv(self.dir / "o/power.csv")]
        self.assertEqual((trace[0][0], trace[-1][0]), horizon)
        self.assertAlmostEqual(sum((b[0] - a[0]) * a[1] for a, b in zip(trace, trace[1:])),
                               busy + idle, **within)
        self.assertEqual(summary["peak_power"], max(power for _, power in trace[:-1]))
        busy_time = sum(end - start for rows in by_processor.values() for start, end, _ in rows)
        self.close(summary["utilization"] * m * (horizon[1] - horizon[0]), busy_time)
        self.assertAlmostEqual(summary["energy_above_idle"], summary["energy"] -
                               m * platform["idle_power"] * (horizon[1] - horizon[0]), **within)
        if platform.get("sleep") and platform["sleep"]["up_time"] > 0 and not outages:
            states = [state for own in stretches.values() for _, _, state in own]
            self.assertEqual(summary["wakeups"], states.count("coming-up"))

    def audit_job(self, execution, given, outcome, rows):
        for row in rows:
            self.assertEqual(len(processor_list(row["processors"])), given["size"])
            self.assertGreaterEqual(row["start"], float(outcome["submission_time"]))
        for earlier, later in zip(rows, rows[1:]):
            self.assertLessEqual(earlier["end"], later["start"])
        failures = [event for event in execution["events"] if "down" in event]
        if not outcome["finish_time"]:
            self.assertTrue(any(event["until"] is None for event in failures), "a deadlock")
            return
        needed = given.get("actual_work", given["work"] * execution.get("work_factor", 1))
        if "on_overrun" in execution:
            self.assertEqual(outcome["killed"] == "1", needed > given["work"])
            needed = min(needed, given["work"])
        waits = given.get("memory_bound", 0)
        done = sum((row["end"] - row["start"]) / (waits + (1 - waits) / row["speed"]) for row in rows)
        self.close(min(done, needed) if failures and "on_failure" in execution else done, needed, 1e-8)
        self.assertEqual(float(outcome["finish_time"]), rows[-1]["end"])
        self.assertEqual(outcome["missed"] == "1", rows[-1]["end"] > given["deadline"] + 1e-9 * (
            given["deadline"] - float(outcome["submission_time"])) + 1e-12 * given["deadline"])

    def audit(self, scenario):
        self.write("s.yaml", scenario)
        summary = self.summary("run", "s.yaml", "--out", "o")
        jobs = read_csv(self.dir / "o/jobs.csv")
        executed = [{**row, **{key: float(row[key]) for key in ("start", "end", "speed")}}
                    for row in read_csv(self.dir / "o/executed.csv")]
        self.audit_energy(scenario, summary, executed, jobs)
        for given, outcome in zip(scenario["workload"]["jobs"], jobs):
            self.audit_job(scenario["execution"], given, outcome,
                           [row for row in executed if row["job"] == given["id"]])
        self.assertEqual(summary["deadline_misses"], sum(int(job["missed"]) for job in jobs))

    def test_random_scenarios(self):
        for seed in range(CASES):
            with self.subTest(seed=seed):
                self.audit(random_scenario(random.Random(seed)))

    def test_random_scenarios_with_sleep(self):
        for seed in range(CASES):
            rng = random.Random(seed)
            with self.subTest(seed=seed):
                self.audit(add_sleep_and_policies(rng, random_scenario(rng)))

    def test_best_executes_as_planned_on_the_platform_that_it_is_told_of(self):
        for seed in range(CASES // 2):
            rng = random.Random(seed)
            scenario = random_scenario(rng)
            for job in scenario["workload"]["jobs"]:
                job.pop("actual_work", None)
            scenario["scheduler"]["algorithm"] = "best"
            scenario["platform"].update(random_platform(rng))
            del scenario["execution"]
            with self.subTest(seed=seed):
                self.write("s.yaml", scenario)
                summary = self.summary("run", "s.yaml")
                self.assertEqual(summary["deadline_misses"], summary["planned_misses"])
                self.close(summary["energy"], summary["planned_energy"])
                if summary["deadline_misses"] == 0:
                    self.assertGreaterEqual(summary["ratio"], 1 - 1e-9)


if __name__ == "__main__":
    main()
