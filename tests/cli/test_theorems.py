"""The published algorithms from end to end, and results that must not depend on the units."""

import random

from harness import ROOT, Case, main

EPOCH = 1_700_000_000


def random_jobs(rng, m, widest):
    sizes = [1, widest, max(1, m // 2), rng.randint(1, widest)]
    return [{"size": min(rng.choice(sizes), widest), "work": rng.randint(1, 80) / 4,
             "release": rng.randint(0, 20), "deadline": rng.choice([30, rng.randint(21, 60)])}
            for _ in range(rng.choice([1, 2, 9, 40]))]


class Theorems(Case):
    def run_jobs(self, m, jobs, windows="as-given", alpha=3, **scheduler):
        self.write("s.yaml", {"platform": {"processors": m, "alpha": alpha}, "scheduler": scheduler,
                              "workload": {"jobs": jobs, "windows": windows}})
        return self.summary("run", "s.yaml")

    def test_two_stage_measures_its_guarantee_times_the_bound(self):
        for seed in range(45):
            rng = random.Random(seed)
            windows = ["common", "common-release", "common-deadline"][seed % 3]
            preemption = rng.random() < 0.5
            m, alpha = rng.choice([1, 2, 5, 8] if preemption else [2, 5, 8]), rng.choice([1.7, 3])
            jobs = random_jobs(rng, m, m if preemption or windows == "common" else m // 2)
            ends = {"common-release": "deadline", "common-deadline": "release"}.get(windows)
            one_window = not ends or len({job[ends] for job in jobs}) == 1
            factor = 2 - 1 / m if one_window else 3 - 4 / (m + 1)
            with self.subTest(seed=seed):
                summary = self.run_jobs(m, jobs, windows, alpha, algorithm="two-stage",
                                        preemption=preemption)
                self.close(summary["guarantee"], factor**(alpha - 1))
                self.close(summary["energy"], summary["guarantee"] * summary["prefix_bound"])
                self.close(summary["energy"], summary["planned_energy"])
                self.assertEqual((summary["deadline_misses"], summary["violations"]), (0, []))

    def test_the_tight_example_reaches_the_guarantee(self):
        summary = self.summary("run", ROOT / "scenarios/tight-theorem-1.yaml")
        self.close(summary["prefix_bound"], 16)
        self.close(summary["ratio"], 1.75**2)

    def test_outside_the_theorems(self):
        self.write("w.csv", "size,work,release,deadline\n3,1,0,4\n1,1,1,5\n")
        command = ["run", "w.csv", "-m", 4, "--algorithm", "two-stage"]
        self.refused(command, "release", "best")
        self.refused([*command, "--set", "workload.windows=common-release"], "preemption")

    def test_scaling_and_shifting_change_nothing(self):
        jobs = random_jobs(random.Random(5), 8, 8) + random_jobs(random.Random(6), 8, 8)
        for algorithm in ["two-stage", "two-stage-fit", "best", "migratory", "race"]:
            windows = "common-release" if algorithm.startswith("two") else "as-given"
            settings = {"algorithm": algorithm, "preemption": algorithm != "best", "effort": "quick"}
            plain = self.run_jobs(8, jobs, windows, **settings)
            for scale, shift in [(1e-9, 0), (1e9, 0), (1, EPOCH)]:
                moved = [{**job, "work": job["work"] * scale,
                          "release": job["release"] * scale + shift,
                          "deadline": job["deadline"] * scale + shift} for job in jobs]
                with self.subTest(algorithm=algorithm, scale=scale, shift=shift):
                    summary = self.run_jobs(8, moved, windows, **settings)
                    self.close(summary["ratio"], plain["ratio"], 1e-6)
                    self.close(summary["energy"], summary["planned_energy"])
                    self.assertEqual(summary["deadline_misses"], plain["deadline_misses"])

    def test_a_100_ns_job_at_an_epoch_time_is_billed(self):
        job = {"size": 1, "work": 1e-7, "release": EPOCH, "deadline": EPOCH + 1}
        self.close(self.run_jobs(1, [job], algorithm="race")["energy"], 1e-7)

    def test_a_job_too_short_for_the_clock_is_warned_of(self):
        self.write("w.csv", f"id,size,work,release,deadline\na,1,1e-7,0,1\nb,1,1e-7,{EPOCH},{EPOCH + 1}")
        self.write("s.csv", f"job,start,end,speed,processors\na,0,1e-7,1,0\nb,{EPOCH},{EPOCH},1,0")
        summary = self.summary("validate", "w.csv", "-m", 1, "--schedule", "s.csv")
        self.assertIn("too short for a clock", summary["warnings"][0])

    def test_jobs_of_very_different_lengths(self):
        rng = random.Random(1)
        deadlines = [10**exponent * rng.uniform(1, 3) for exponent in range(-12, 13)]
        jobs = [{"size": 1, "work": deadline * 0.7, "deadline": deadline} for deadline in deadlines]
        summary = self.run_jobs(3, jobs, algorithm="two-stage-fit")
        self.close(summary["energy"], summary["planned_energy"])
        self.assertEqual(summary["deadline_misses"], 0)


if __name__ == "__main__":
    main()
