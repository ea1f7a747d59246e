"""Online policies against figures from independent code, on public data."""

import shlex
import sys

from harness import ROOT, SHARED, Case, main, needs_shared, read_csv

KTH = SHARED / "data/swf/KTH-SP2-1996-2.1-cln.swf.gz"
LAS = SHARED / "data/las"


@needs_shared
class Published(Case):
    def test_the_four_queues_on_the_whole_kth_log(self):
        for algorithm, wait, slowdown in [("fcfs", 354175.950364, 6821.935342),
                                          ("easy", 6890.577124, 92.830562),
                                          ("sjbf", 5934.202902, 67.986732),
                                          ("conservative", 7349.466927, 88.904040)]:
            with self.subTest(algorithm):
                summary = self.summary("run", KTH, "--algorithm", algorithm, "--set=workload.work=requested",
                                       "--set=execution.on_overrun=kill", "--set=scheduler.bound=none")
                self.close(summary["mean_wait"], wait, 1e-8)
                self.close(summary["mean_bounded_slowdown"], slowdown, 1e-8)

    def test_optimal_available_and_average_rate(self):
        average_rate = shlex.join([sys.executable, "-B", str(ROOT / "examples/average_rate.py")])
        rows = read_csv(LAS / "expected.csv")
        self.assertEqual(len(rows), 20)
        for row in rows:
            for column, scheduler in [("oa", "--algorithm=replan"), ("avr", f"--scheduler={average_rate}")]:
                with self.subTest(file=row["file"], column=column):
                    summary = self.summary("run", LAS / row["file"], "-m", 1, scheduler,
                                           "--set=scheduler.preemption=true")
                    self.close(summary["energy"], float(row[column]), 1e-6)
                    self.assertEqual(summary["deadline_misses"], 0)

    def test_replan_beats_easy_on_a_slice_of_kth(self):
        options = ["plan", KTH, "--platform=taurus", "--set=workload.slack=3", "--set=workload.skip=15000",
                   "--set=workload.limit=2000", "--set=scheduler.bound=none"]
        easy, replan = (self.summary(*options, "--algorithm", name) for name in ("easy", "replan"))
        self.assertLess(replan["planned_misses"], easy["planned_misses"])
        self.assertLess(replan["planned_energy"], 0.98 * easy["planned_energy"])


if __name__ == "__main__":
    main()
