"""Public logs, workloads and platforms, where ../shared has them."""

from harness import SHARED, Case, main, needs_shared, read_csv

DATA = SHARED / "data"
KTH = DATA / "swf/KTH-SP2-1996-2.1-cln.swf.gz"
QUICK = ["--set", "scheduler.effort=quick"]


@needs_shared
class SharedData(Case):
    def test_two_stage_on_the_whole_kth_log(self):
        for windows in ["common", "common-release", "common-deadline"]:
            summary = self.summary("run", KTH, "--algorithm", "two-stage", *QUICK, "--set",
                                   f"workload.windows={windows}", "--set", "scheduler.preemption=true")
            self.assertEqual((summary["jobs"], summary["deadline_misses"]), (28467, 0))
            self.close(summary["energy"], summary["guarantee"] * summary["prefix_bound"])

    def test_further_passes_pay_on_a_busy_log(self):
        """The share of the possible saving is about 0.62 without them. The file has race's energy."""
        case = next(case for case in read_csv(DATA / "real-machine.csv")
                    if (case["log"], case["skip"], float(case["allowance"])) == (KTH.name, "3000", 1))
        found = self.summary("plan", KTH, "--platform=taurus", "--set=workload.skip=3000",
                             "--set=workload.limit=2000", "--set=workload.deadline=baseline",
                             "--set=workload.allowance=1")
        race = float(case["race_energy"])
        self.assertGreater((race - found["planned_energy"]) / (race - float(case["lower_bound"])), 0.64)

    def test_usable_jobs_of_the_logs(self):
        for name, usable, total in [("NASA-iPSC-1993-3.1-cln.swf.gz", 18066, 18239),
                                    ("hpc2n-excerpt.swf", 3145, 3170)]:
            summary = self.summary("plan", DATA / "swf" / name, "--algorithm", "race", *QUICK)
            self.assertEqual((summary["jobs"], summary["skipped_jobs"]), (usable, total - usable))

    def test_kth_on_real_machines(self):
        """No job is abandoned, and every processor draws at least its idle 95 W throughout."""
        for options in [["--platform", "taurus", "--set", "execution.policy=timetable"],
                        ["--platform", "taurus", "--set", "execution.policy=adaptive"],
                        ["--platform", DATA / "platforms/batsim_cluster_energy_128.xml"]]:
            summary = self.summary("run", KTH, *options, *QUICK, "--set", "workload.work=requested",
                                   "--set", "workload.limit=3000")
            idle = 95 * summary["processors"] * (summary["horizon_end"] - summary["horizon_start"])
            self.assertEqual(summary["unfinished_jobs"], 0)
            self.close(summary["idle_energy"], idle * (1 - summary["utilization"]))

    def test_batsim_workloads(self):
        for name, jobs in [("v5_hpc_seed1_jobs250.json", 250), ("v4_paper_seed1.json", 800)]:
            self.assertEqual(self.summary("run", DATA / "batsim" / name, *QUICK)["jobs"], jobs)
        summary = self.summary("run", DATA / "batsim/v4_various_profile_types.json", "--algorithm", "race")
        self.assertEqual((summary["jobs"], summary["skipped_jobs"]), (8, 1))
        self.close(summary["energy"], 20.2 + 4 * (0.005 + 0.005 + 0.01 + 0.0002 + 0.08) + 0.02)

    def test_platform_files(self):
        taurus = self.summary("platform", "taurus")["pstates"]
        for name, processors in [("batsim_cluster_energy_128.xml", 128),
                                 ("batsim_v1_taurus_1_old_spelling.xml", 1)]:
            found = self.summary("platform", DATA / "platforms" / name)
            self.assertEqual((found["processors"], len(found["pstates"])), (processors, 13))
            for ours, theirs in zip(taurus, found["pstates"]):
                self.close(ours["speed"], theirs["speed"])
                self.assertEqual(ours["power"], theirs["power"])
        self.assertEqual(self.summary("platform", DATA / "platforms/simgrid_energy_platform.xml")["host_kinds"], 2)
        self.refused(["platform", DATA / "platforms/batsim_energy_platform.xml"], "Venus", "7 speeds")


if __name__ == "__main__":
    main()
