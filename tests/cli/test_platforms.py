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


if __name__ == "__main__":
    main()
