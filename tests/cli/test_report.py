"""The reports' files: what they say, and that their figures are to scale."""

import re

from harness import main
from sweeping import ONE_JOB, STUDY, SVG, Page, SweepCase, png_rows, with_class

HEADER = "job,start,end,speed,processors\n"
RUN_FIGURES = {"planned.svg", "executed.svg", "power.svg", "utilization.svg"}


class ReportCase(SweepCase):
    def figures(self):
        return {path.name for path in (self.dir / "out").glob("*.svg")}

    def page(self):
        for name in self.figures():
            self.figure(name)
        return Page(self.dir / "out/report.html")


class Run(ReportCase):
    def validate(self, jobs, schedule, *options, status=1):
        self.dvfsim("validate", self.write("jobs.csv", "id,size,work,release,deadline\n" + jobs),
                    "--schedule", self.write("schedule.csv", HEADER + schedule), "-m", 4, *options,
                    "--out", "out", status=status)

    def boxes(self, name):
        """Each job's box as shares of the plot: left, top, width, height; then its colour."""
        layer = with_class(self.figure(name), "stretch")[0]
        width, height = float(layer.get("width")), float(layer.get("height"))
        return [(*(round(float(box.get(key)) / size, 3) for key, size in [
            ("x", width), ("y", height), ("width", width), ("height", height)]), box.get("fill"))
            for box in with_class(layer, "jobs")[0].findall(SVG + "rect")]

    def test_the_page_has_the_headlines_and_needs_no_network(self):
        self.dvfsim("run", self.write("one.yaml", ONE_JOB), "--out", "out")
        page = self.page()
        self.assertEqual(self.figures(), RUN_FIGURES)
        self.assertEqual([page.after(label) for label in (
            "Energy", "Deadlines missed", "Utilization", "Peak power")],
            ["80 J", "0", "100.0%", "16 W"])
        self.assertEqual([pair for pair in page.attributes if pair[0].endswith(("src", "href"))], [])
        self.assertLessEqual({"Time (s)", "Processor", "Speed 2"}, set(self.labels("executed.svg")))

    def test_boxes_are_to_scale_and_show_what_went_otherwise(self):
        self.validate("a,2,4,0,10\nb,1,4,0,6\n", "a,0,4,1,0-1\nb,4,6,2,3\n", "--set",
                      "execution.events=[{at: 3, until: 5, processors: 3, down: true}]")
        slow, fast = (0, 0.5, 0.4, 0.5, "#440154"), (0, 0.2, 0.25, "#fde725")
        self.assertEqual(self.boxes("planned.svg"), [slow, (0.4, *fast)])
        self.assertEqual(self.boxes("executed.svg"), [slow, (0.5, *fast)])
        self.assertEqual(with_class(self.figure("planned.svg"), "misses"), [])
        (mark,) = with_class(self.figure("executed.svg"), "misses")
        self.close(float(re.match(r"M(\S+)", mark.get("d"))[1]), 0.6 * 860)
        self.assertLessEqual({"down", "missed deadline"}, set(self.labels("executed.svg")))
        self.assertIn("failure ", self.page().texts)

    def test_many_jobs_are_averaged_into_an_image(self):
        count = 4200  # processor 0 is slow throughout; processor 3 is fast, half the time, at first
        jobs = "".join(f"{i},1,1,0,{count}\n" for i in range(count + count // 2))
        slow = "".join(f"{i},{i},{i + 1},1,0\n" for i in range(count))
        fast = "".join(f"{count + i},{i},{i + 0.5},2,3\n" for i in range(count // 2))
        self.validate(jobs, slow + fast, status=0)
        rows = png_rows(next(self.figure("executed.svg").iter(SVG + "image")))
        self.assertEqual(set(rows[-1]), {"440154"})
        self.assertEqual(set(rows[len(rows) // 2]), {"ffffff"})
        middle = len(rows[0]) // 2
        self.assertEqual(set(rows[0][middle:]), {"ffffff"})
        for colour in set(rows[0][:middle]):  # about half way from yellow to white
            self.assertTrue(0x60 < int(colour[4:], 16) < 0xc0, colour)

    def test_a_huge_plan_stays_under_5_mb(self):
        self.dvfsim("plan", self.write("huge.yaml", {
            "platform": {"processors": 256}, "scheduler": {"algorithm": "two-stage-fit"},
            "workload": {"generate": {"jobs": 70000}, "windows": "common"}}), "--out", "out")
        self.assertLess((self.dir / "out/report.html").stat().st_size, 5e6)
        self.assertEqual(self.page().tags.count("image"), 1)

    def test_a_plan_retires_the_figures_of_an_earlier_run(self):
        scenario = self.write("one.yaml", ONE_JOB)
        self.dvfsim("run", scenario, "--out", "out")
        self.dvfsim("plan", scenario, "--out", "out")
        self.assertEqual(self.figures(), {"planned.svg"})
        self.assertEqual(self.page().after("Planned energy"), "80 J")

    def test_names_stay_text(self):
        name = "</script><b x='1'>&amp;\uffff"
        self.validate(f"{name},4,10,0,5\n", f"{name},0,10,1,0-3\n")
        self.assertIn(name[:-1] + "?", self.labels("executed.svg"))
        page = self.page()
        self.assertIn(name[:-1] + "?", page.texts)
        self.assertEqual(page.tags.count("script"), 1)
        self.assertNotIn(("x", "1"), page.attributes)

    def test_absurd_schedules_are_drawn(self):
        for schedule in ["stranger,0,1,1,0\n", "a,0,1,1,2000000000\n", "a,5,1,1,0\n", "a,0,1,0,0\n",
                         "a,-1e30,1e30,1e-30,0\n", "a,0,1e-30,-3,0-1000\n"]:
            with self.subTest(schedule):
                self.validate("a,1,1,0,5\n", schedule)
                self.assertNotEqual(self.page().after("Violations"), "0")

    def test_a_job_that_never_runs(self):
        self.validate("a,1,1,0,5\n", "a,0,1,1,0\n", "--set", "execution.events=[{at: 0, down: true}]")
        self.assertIn("never", self.page().texts)

    def test_epoch_times_count_from_their_start(self):
        self.validate("a,1,1,1700000000,1700000010\n", "a,1700000000,1700000001,1,0\n", status=0)
        self.assertIn("Time after 1700000000 (s)", self.labels("power.svg"))
        self.assertEqual(self.boxes("planned.svg")[0][:4], (0, 0.75, 0.5, 0.25))


class Sweep(ReportCase):
    def test_a_curve_is_to_scale(self):
        self.sweep(ONE_JOB, "--vary", "platform.alpha=4,2,3")  # energies 160, 40 and 80
        self.assertEqual(self.figures(), {"energy.svg", "ratio.svg"})
        (curve,) = with_class(self.figure("energy.svg"), "curve")
        x0, y0, x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", curve.get("d")))
        self.close((x2 - x0) / (x1 - x0), 2, 0.01)
        self.close((y0 - y2) / (y0 - y1), 3, 0.01)
        self.assertLess(y2, y0)

    def test_algorithms_get_curves_with_intervals_and_two_numbers_a_heat_map(self):
        self.sweep(self.write("study.yaml", STUDY))
        self.assertEqual(self.figures(), {f"{name}{kind}.svg" for kind in ("", "-map")
                                          for name in ("energy", "ratio", "misses", "slowdown")})
        self.assertLessEqual({"two-stage", "two-stage-fit", "guarantee", "platform.alpha"},
                             set(self.labels("ratio.svg")))
        self.assertEqual(len(with_class(self.figure("ratio.svg"), "curve")), 4)
        self.assertTrue(with_class(self.figure("energy.svg"), "interval"))
        self.assertEqual(self.page().tags.count("tr"), 1 + 8)

    def test_a_heat_map_has_its_values_in_place(self):
        self.sweep(ONE_JOB, "--vary", "platform.alpha=2,3,4", "--vary", "platform.coefficient=5,1")
        (tiles,) = with_class(self.figure("energy-map.svg"), "tiles")
        texts = sorted(tiles.iter(SVG + "text"), key=lambda t: (float(t.get("y")), float(t.get("x"))))
        self.assertEqual([text.text for text in texts], ["200", "400", "800", "40", "80", "160"])

    def test_words_get_bars_and_stay_text(self):
        for name, work in [("<i>.csv", 10), ("b.csv", 5)]:
            self.write(name, f"size,work,deadline\n2,{work},5\n")
        self.sweep(ONE_JOB, "--vary", "workload.file=<i>.csv,b.csv,<u>.csv", status=1)
        self.assertLessEqual({"<i>.csv", "80", "10"}, set(self.labels("energy.svg")))
        page = self.page()
        self.assertEqual(page.after("Failed"), "1")
        self.assertFalse({"i", "u"} & set(page.tags))


if __name__ == "__main__":
    main()
