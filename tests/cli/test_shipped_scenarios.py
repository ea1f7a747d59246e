"""Every shipped scenario runs, and the studies show what their comments say."""

from harness import ROOT, Case, main, read_csv

SCENARIOS = ROOT / "scenarios"
QUICK = "--set=scheduler.effort=quick"


class Shipped(Case):
    def sweep(self, name, column):
        self.dvfsim("sweep", SCENARIOS / f"{name}.yaml", QUICK, "--out", name)
        return [float(row[column]) for row in read_csv(self.dir / name / "results.csv")]

    def test_each_runs(self):
        for path in sorted(SCENARIOS.glob("*.yaml")):
            with self.subTest(path.name):
                summary = self.summary("run", path, QUICK)
                self.assertEqual((summary["violations"], summary["unfinished_jobs"]), ([], 0))

    def test_pstates_cost_more_than_a_continuum(self):
        continuum, discrete = self.sweep("four-pstates", "energy")
        self.assertGreater(discrete, continuum)

    def test_racing_catches_up_at_a_static_power_of_2(self):
        energies = self.sweep("race-to-idle", "energy")
        for best, race in zip(energies[0:8:2], energies[1:8:2]):
            self.assertLess(best, race)
        for best, race in zip(energies[8::2], energies[9::2]):
            self.close(best, race)

    def test_an_overrun_brings_misses_that_adapting_reduces(self):
        misses = self.sweep("overrun", "deadline_misses")
        self.assertEqual(misses[:2], [0, 0])
        self.assertGreater(misses[2], misses[3])

    def test_a_margin_costs_energy_and_absorbs_an_overrun(self):
        misses = self.sweep("margin", "deadline_misses")
        self.assertEqual([count > 0 for count in misses[1::2]], [True, True, False, False, False])
        energies = [float(row["energy"]) for row in read_csv(self.dir / "margin/results.csv")][::2]
        self.assertEqual(energies, sorted(set(energies)))

    def test_forbidding_preemption_is_proved_to_cost_more_at_a_higher_alpha(self):
        self.dvfsim("sweep", SCENARIOS / "migration.yaml", "--set=workload.generate.seed=1",
                    "--vary=platform.alpha=2,3", "--out", "out")
        rows = read_csv(self.dir / "out/results.csv")
        for row in rows:
            self.assertLessEqual(float(row["tight_bound"]), float(row["energy"]))
        low, high = (float(unbroken["tight_bound"]) / float(migrating["energy"])
                     for migrating, unbroken in zip(rows[0::3], rows[2::3]))
        self.assertTrue(1.01 < low < high, (low, high))

    def test_a_rack_failure_brings_misses_that_adapting_reduces(self):
        misses = self.sweep("rack-failure", "deadline_misses")
        self.assertGreater(misses[0], misses[1])

    def test_slowing_down_overtakes_sleep_where_idling_is_cheap_and_jobs_wait_for_memory(self):
        self.dvfsim("sweep", SCENARIOS / "slow-or-sleep.yaml", "--set=workload.generate.seed=1",
                    "--vary=platform.idle_power=20,95", "--vary=workload.memory_bound=0,0.8", "--out", "out")
        rows = read_csv(self.dir / "out/results.csv")
        self.assertEqual({row["horizon_end"] for row in rows}, {"345600"})
        self.assertEqual([float(slow["energy"]) < float(sleep["energy"])
                          for sleep, slow in zip(rows[1::4], rows[2::4])], [False, True, False, False])


if __name__ == "__main__":
    main()
