"""Shipped platforms, SimGrid files and the `platform` command."""

from harness import Case, main, read_csv


def host(name, speeds="100Mf,50Mf", wattages="10:100, 10:40", attributes="", **properties):
    properties = {"wattage_per_state": wattages, **properties}
    props = "".join(f'<prop id="{key}" value="{value}"/>' for key, value in properties.items() if value)
    return f'<host id="{name}" speed="{speeds}" {attributes}>{props}</host>\n'


def platform(*hosts, before=""):
    return ("<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
            f'<platform version="4.1">{before}<zone id="z" routing="Full">\n{"".join(hosts)}'
            "</zone></platform>\n")


def table(description):
    return [(pstate["speed"], pstate["power"]) for pstate in description["pstates"]]


class Platforms(Case):
    def describe(self, content):
        self.write("p.xml", content)
        return self.summary("platform", "p.xml")

    def test_shipped(self):
        taurus = self.summary("platform", "taurus")
        self.close(taurus["alpha"], 2.275, 1e-3)
        self.close(taurus["static_power"], 114.5, 1e-3)
        self.close(taurus["coefficient"], 75.8, 1e-3)
        self.assertEqual((len(taurus["pstates"]), taurus["idle_power"]), (13, 95))
        self.assertEqual(len(self.summary("platform", "exynos5422-big")["pstates"]), 19)
        self.assertEqual(self.summary("platform", "example-cluster")["processors"], 32)
        self.assertEqual(self.summary("platform", "ideal")["alpha"], 3)

    def test_the_fit_finds_an_exact_curve(self):
        pstates = [{"speed": s, "power": 4 + 3 * s**2.5} for s in (0.5, 1, 1.5, 2)]
        self.write("p.yaml", {"pstates": pstates})
        fit = self.summary("platform", "p.yaml")
        for key, value in {"alpha": 2.5, "coefficient": 3, "static_power": 4}.items():
            self.close(fit[key], value, 1e-6)

    def test_dominated_and_cheapest(self):
        """Above idle, work costs 4, 2, 3 and 3.25 a unit; the chord from 2 to 4 is 8.5 at 3."""
        pstates = [{"speed": s, "power": p} for s, p in [(1, 5), (2, 5), (3, 10), (4, 14)]]
        self.write("p.yaml", {"pstates": pstates, "idle_power": 1})
        found = self.summary("platform", "p.yaml")
        self.assertEqual((found["dominated_speeds"], found["cheapest_speed"]), ([1, 3], 2))
        self.assertEqual(self.dvfsim("platform", "p.yaml").stdout.count("dominated"), 2)

    def test_forms_of_one_host(self):
        config = '<config><prop id="contexts/stack_size" value="16"/></config>'
        plain = platform(host("a"))
        forms = {
            "plain": plain,
            "three values": platform(host("a", wattages="10:20:100,10:20:40", attributes='core="4"')),
            "old names": platform(host("a", wattages="", watt_per_state="10:100,10:40"), before=config),
            "masters": platform(host("master_host", wattages=""), host("m", "1f", "", role="master"),
                                host("a")),
            "sleep": platform(host("a", "100Mf,1f,50Mf,1f,1f", "10:100,1:1,10:40,5:5,6:6",
                                   sleep_pstates="1:3:4")),
            "speed 0": platform(host("a", "100Mf,50Mf,0f", "10:100,10:40,1:1")),
            "utf-16": plain.replace("\n", "\r\n").encode("utf-16"),
            "no doctype": "<!-- é <config> -->" + plain.split("\n", 2)[2],
        }
        for name, content in forms.items():
            with self.subTest(name):
                found = self.describe(content)
                self.assertEqual((found["processors"], table(found), found["idle_power"]),
                                 (1, [(0.5, 40), (1, 100)], 10))

    def test_unequal_hosts(self):
        """n2 has two cores, so n10 is half as fast. In a gang with it, n2 needs only its lower state."""
        self.write("p.xml", platform(host("n10"), host("n2", wattages="5:300,5:70", attributes='core="2"')))
        self.write("w.csv", "id,size,work,deadline\na,2,5,20\n")
        summary = self.summary("run", "w.csv", "--platform", "p.xml", "--algorithm", "race", "--out", "o")
        self.assertEqual((summary["lower_bound"], summary["ratio"], summary["makespan"]), (None, None, 10))
        self.assertIn("unequal", summary["warnings"][0])
        energies = [float(row["energy"]) for row in read_csv(self.dir / "o/processors.csv")]
        self.assertEqual(energies, [10 * 70 + 10 * 5, 10 * 100 + 10 * 10])
        self.refused(["run", "w.csv", "--platform", "p.xml", "-m", 3], "only 2 hosts")

    def test_broken_files(self):
        cluster = ('<cluster id="c" prefix="n" suffix="" radical="0-2000000000" speed="1f" bw="1Bps" '
                   'lat="1s"/>')
        cases = [
            (platform(host("a"), host("b", wattages="")), "p.xml:5", "'b'", "wattage_per_state"),
            (platform(host("a", wattages="10:100")), "p.xml:4", "'a'", "2 speeds but 1"),
            (platform(host("a", wattages="10:100,10:lots")), "'a'", "lots"),
            (platform(host("a", sleep_pstates="2:3:4")), "'a'", "sleep_pstates"),
            (platform(host("a", "100Mq,50Mf")), "p.xml:4", "'a'", "Mq"),
            (platform(host("a"), host("a")), "p.xml", "'a'"),
            (platform(host("a"))[:-20], "p.xml:", "XML"),
            (platform(host("master_host")), "no computing host"),
            (platform(), "no computing host"),
            (platform(cluster), "p.xml:4", "limit"),
            ("<html/>", "p.xml"),
        ]
        for content, *phrases in cases:
            with self.subTest(phrases):
                self.write("p.xml", content)
                self.refused(["platform", "p.xml"], *phrases)

    def test_a_published_algorithm_meets_a_real_machine(self):
        """two-stage wants speed 1.5 on 2 processors; clamped to 1, the job takes 10 at power 100."""
        self.write("p.xml", platform(host("a"), host("b")))
        self.write("w.csv", "size,work,deadline\n2,10,10\n")
        summary = self.summary("run", "w.csv", "--platform", "p.xml", "--algorithm", "two-stage")
        self.close(summary["energy"], 2000)
        self.assertIn("ideal machine", summary["warnings"][0])

    def test_infeasibility_is_reported(self):
        self.write("w.csv", "size,work,deadline\n1,10,5\n1,1,20\n")
        summary = self.summary("run", "w.csv", "-m", 1, "--set", "platform.max_speed=1")
        self.assertEqual((summary["deadline_misses"], summary["proved_infeasible"]), (1, True))
        self.assertIn("proved", summary["warnings"][0])

    def test_rounded_epoch_times_prove_no_infeasibility(self):
        """Back to back at speed 1, the jobs just meet deadlines that doubles cannot hold exactly."""
        self.write("w.csv", "size,work,release,deadline\n1,0.1,1700000000,1700000000.1\n"
                            "1,0.2,1700000000.1,1700000000.3\n1,0.3,1700000000.1,1700000000.6\n")
        summary = self.summary("run", "w.csv", "-m", 1, "--set", "platform.max_speed=1")
        self.assertEqual((summary["warnings"], summary["deadline_misses"]), ([], 0))
        self.close(summary["lower_bound"], 0.6, 1e-4)

    def test_a_late_job_runs_at_the_top_speed(self):
        self.write("w.csv", "size,work,deadline\n1,9,1\n1,1,40\n")
        summary = self.summary("run", "w.csv", "-m", 1, "--set", "platform.max_speed=2")
        self.close(summary["max_lateness"], 3.5)

    def test_planned_misses_and_their_causes_do_not_depend_on_the_epoch(self):
        for epoch in (0, 1700000000):
            self.write("w.csv", f"id,size,work,release,deadline\na,1,1.36,{epoch},{epoch + 1}.36\n"
                                f"b,1,0.261,{epoch},{epoch}.261\n")
            summary = self.summary("run", "w.csv", "-m", 1, "--algorithm", "race", "--out", "o")
            self.assertEqual((summary["planned_misses"], summary["deadline_misses"]), (1, 1))
            self.assertEqual(read_csv(self.dir / "o/jobs.csv")[1]["miss_cause"], "waiting")

    def test_a_plan_not_found_is_no_proof(self):
        """Three jobs of length 2 fill two processors for 3 only if one of them migrates."""
        self.write("w.csv", "size,work,deadline\n" + "1,2,3\n" * 3)
        summary = self.summary("run", "w.csv", "-m", 2, "--set", "platform.max_speed=1")
        self.assertEqual((summary["deadline_misses"], summary["proved_infeasible"]), (1, False))
        self.assertIn("not proved", summary["warnings"][0])


TAURUS_SLEEP = {"power": 9.75, "down_time": 6.1, "down_power": 100.99672131147543,
                "up_time": 151.52, "up_power": 125.1743848996832}


def by_frequency(*rows):
    return {"processors": 1, "pstates": [{"frequency": f, "power": p} for f, p in rows]}


class OneJob(Case):
    """A job of work 10 that is due at 10, run at the top speed."""

    def arguments(self, *settings):
        self.write("w.csv", "size,work,deadline\n1,10,10\n")
        return ["run", "w.csv", "--algorithm", "race", *(f"--set={s}" for s in settings)]

    def race(self, *settings):
        return self.summary(*self.arguments(*settings))

    def warns(self, summary, phrase):
        self.assertIn(phrase, "\n".join(summary["warnings"]))


class SpeedUnits(OneJob):
    def setUp(self):
        super().setUp()
        self.write("fast.xml", platform(host("a", "4Gf", "10:100")))
        self.write("slow.xml", platform(host("a", "1Gf", "10:60")))
        self.write("fast.yaml", by_frequency((1000, 30), (4000, 100)))
        self.write("slow.yaml", by_frequency((500, 20), (1000, 60)))

    def test_the_executing_machine_keeps_its_absolute_speed(self):
        self.write("named.yaml", "from: slow.xml")
        for planned, actual in [("fast.xml", "from=slow.xml"), ("fast.xml", "from=named.yaml"),
                                ("fast.yaml", "from=slow.yaml"),
                                ("fast.yaml", "pstates=[{frequency: 1000, power: 60}]")]:
            with self.subTest(actual):
                found = self.race(f"platform.from={planned}", f"execution.platform.{actual}")
                self.assertEqual((found["makespan"], found["energy"], found["warnings"]), (40, 2400, []))
                self.write("again.yaml", found["settings"])
                self.assertEqual(self.summary("run", "again.yaml")["energy"], 2400)

    def test_a_faster_executing_machine(self):
        found = self.race("platform.from=slow.xml", "execution.platform.from=fast.xml")
        self.assertEqual((found["makespan"], found["energy"]), (2.5, 2.5 * 100 + 7.5 * 10))

    def test_a_file_limits_speed_in_its_own_unit_and_keeps_its_curve(self):
        """Speed 0.5 of the slow machine is 0.125 of the fast one, and draws 8 * 0.5^3."""
        self.write("limited.yaml", {"from": "slow.xml", "pstates": [], "coefficient": 8, "max_speed": 0.5})
        found = self.race("platform.from=fast.xml", "execution.platform.from=limited.yaml")
        self.close(found["makespan"], 80)
        self.close(found["energy"], 80)

    def test_machines_that_nothing_relates(self):
        found = self.race("platform.processors=1", "execution.platform.from=slow.xml")
        self.assertEqual(found["makespan"], 10)
        self.warns(found, "workload.flops")
        self.write("ghz.yaml", by_frequency((1, 60)))
        self.refused(self.arguments("platform.from=fast.yaml", "execution.platform.from=ghz.yaml"), "one unit")

    def test_pstates_by_frequency(self):
        self.assertEqual(table(self.summary("platform", "fast.yaml")), [(0.25, 30), (1, 100)])
        for pstates, phrase in [("[{speed: 1, frequency: 2}]", "not both"), ("[{power: 1}]", "frequency"),
                                ("[1, {frequency: 2}]", "all by frequency"),
                                ("[{frequency: 2}, {frequency: 2}]", "frequency 2 twice")]:
            self.refused(self.arguments(f"platform.pstates={pstates}"), phrase)

    def test_frequencies_written_as_speeds(self):
        for pstates in ("[1200, 2400]", "[{speed: 1.2, power: 5}, {speed: 2.4, power: 9}]"):
            self.warns(self.race("platform.processors=1", f"platform.pstates={pstates}"), "'frequency'")
        self.assertEqual(self.race("platform.processors=1", "platform.pstates=[1, 2]")["warnings"], [])


class Hosts(OneJob):
    def test_only_master_host_itself_is_left_out(self):
        self.write("p.xml", platform(host("master_host"), host("master_host1"), host("n")))
        self.assertEqual(self.summary("platform", "p.xml")["processors"], 2)
        self.write("p.xml", platform(host("master_host0"), host("n")))
        self.warns(self.summary("platform", "p.xml"), "'master_host0' computes")

    def test_options_supply_missing_wattages(self):
        self.write("p.xml", platform(host("a", wattages="")))
        self.refused(self.arguments("platform.from=p.xml"), "p.xml:4", "platform.pstates")
        self.refused(self.arguments("platform.from=p.xml", "platform.pstates=[1]"), "p.xml:4")
        found = self.race("platform.from=p.xml", "platform.pstates=[{speed: 1, power: 7}]")
        self.assertEqual(found["energy"], 70)
        self.warns(found, "idle_power")
        found = self.race("platform.from=p.xml", "platform.coefficient=8", "platform.idle_power=1")
        self.assertEqual((table(found["settings"]["platform"]), found["warnings"]), ([(0.5, 1), (1, 8)], []))

    def test_the_formula_does_not_cover_for_one_forgotten_host(self):
        self.write("p.xml", platform(host("a"), host("b", wattages="")))
        self.refused(self.arguments("platform.from=p.xml", "platform.alpha=2"), "p.xml:5", "'b'")

    def test_one_table_for_unequal_hosts(self):
        self.write("p.xml", platform(host("a"), host("b", "20Mf,10Mf")))
        self.warns(self.race("platform.from=p.xml", "platform.pstates=[1]"), "equally fast")

    def test_a_slow_initial_pstate(self):
        self.write("p.xml", platform(host("a", attributes='pstate="1"')))
        self.warns(self.summary("platform", "p.xml"), "Batsim")

    def test_a_fault_is_at_the_line_that_declares_its_host(self):
        group = '<{} id="{}" prefix="n" suffix="" radical="{}" speed="1f" bw="1Bps" lat="1s">{}</{}>\n'
        watts = '<prop id="wattage_per_state" value="1:2"/>'
        clusters = (group.format("cluster", "c", "0-3", watts, "cluster") +
                    group.format("cluster", "d", "4-4", "", "cluster"))
        cabinet = group.format("cabinet", "k", "4-4", "", "cabinet")
        for content, line in [(platform(clusters), 5), (platform(cabinet).replace("Full", "Cluster"), 4),
                              (platform('<link id="n4" bandwidth="1Bps" latency="1s"/>\n', host("n4", wattages="")), 5)]:
            self.write("p.xml", content)
            self.refused(["platform", "p.xml"], f"p.xml:{line}: the host 'n4'")


class SleepFigures(OneJob):
    def sleeper(self, name="a", attributes=""):
        return host(name, "1Gf,1f,0.5f,0.125f", "10:100,2:2,4:6:14,20:20:40", attributes, sleep_pstates="1:2:3")

    def test_taurus_and_one_figure_over_it(self):
        self.assertEqual(self.summary("platform", "taurus")["sleep"], TAURUS_SLEEP)
        found = self.race("platform={from: taurus, processors: 1, sleep: {up_time: 5}}")
        self.assertEqual(found["settings"]["platform"]["sleep"], {**TAURUS_SLEEP, "up_time": 5})

    def test_break_even(self):
        """The transitions cost 2 * 14 + 8 * 40, which is 328 more than 10 s asleep; a second saves 8."""
        self.write("p.xml", platform(self.sleeper()))
        self.close(self.summary("platform", "p.xml")["break_even"], 328 / 8)
        self.assertIn("gaps over 41 s pay", self.dvfsim("platform", "p.xml").stdout)
        self.assertIsNone(self.summary("platform", "ideal")["break_even"])

    def test_a_transition_is_one_flop_on_one_core(self):
        for cores, down, up in [(1, 14, 40), (4, 6 + 8 / 4, 20 + 20 / 4)]:
            self.write("p.xml", platform(self.sleeper(attributes=f'core="{cores}"')))
            found = self.summary("platform", "p.xml")
            self.assertEqual((found["cores"], found["sleep"]), (cores, {
                "power": 2, "down_time": 2, "down_power": down, "up_time": 8, "up_power": up}))

    def test_sleep_needs_its_figures(self):
        for sleep, phrase in [("null", "platform.sleep"), ("{up_time: 1}", "needs a power"),
                              ("{power: 1, up_time: 1}", "up_power"), ("{pwer: 1}", "sleep.power")]:
            self.refused(self.arguments("platform.processors=1", "scheduler.sleep=true",
                                        f"platform.sleep={sleep}"), phrase)
        self.refused(self.arguments("platform={from: taurus, processors: 1}", "scheduler.sleep=true",
                                    "execution.platform.from=ideal"), "execution.platform.sleep")
        self.write("p.yaml", "idle_power: 5\nsleep: {power: 1, down_time: 2}\n")
        self.refused(["platform", "p.yaml"], "p.yaml:2", "down_power")

    def test_hosts_that_stay_awake_are_equal_whatever_their_sleep(self):
        self.write("p.xml", platform(self.sleeper(), host("b", "1Gf", "10:100")))
        self.close(self.race("platform.from=p.xml")["lower_bound"], 1100, 1e-6)
        self.refused(self.arguments("platform.from=p.xml", "scheduler.sleep=true"), "'b'", "sleep_pstates")


if __name__ == "__main__":
    main()
