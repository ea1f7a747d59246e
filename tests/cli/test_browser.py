"""A run's report in headless Chromium: hover, zoom, and names that look like markup."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import Case, main

FLAGS = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-quic",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr",
         "--window-size=1100,1600", *(["--no-sandbox"] if os.geteuid() == 0 else [])]


@unittest.skipUnless(shutil.which("chromium"), "chromium is not on PATH")
class Browser(Case):
    def explore(self, jobs, schedule, *options, status):
        self.dvfsim("validate", self.write("jobs.csv", "id,size,work,deadline\n" + jobs), "-m", 2,
                    "--schedule", self.write("plan.csv", "job,start,end,speed,processors\n" + schedule),
                    *options, "--out", "out", status=status)
        probe = Path(__file__).with_name("browser_probe.js").read_text()
        page = self.write("probed.html", (self.dir / "out/report.html").read_text(encoding="utf-8")
                          .replace("</body>", f"<script>{probe}</script></body>"))
        done = subprocess.run(["chromium", *FLAGS, f"--user-data-dir={self.dir}/profile",
                               "--dump-dom", page.as_uri()],
                              capture_output=True, encoding="utf-8", timeout=120, check=True)
        self.assertEqual([line for line in done.stderr.splitlines() if "CONSOLE" in line], [])
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", done.stdout)[1]))

    def test_hover_zoom_and_names(self):
        first, second = "<img src=x onerror=alert(1)>", "</script><marquee>"
        seen = self.explore(f"{first},1,100,100\n{second},1,50,90\n",
                            f"{first},0,50,2,0\n{second},50,100,1,0\n", status=1)
        self.assertEqual(seen["injected"], 0)
        self.assertIn(second, seen["cells"])
        self.assertIsNone(seen["upper"])
        for phrase in (f"Job {first}\n", "0 to 50 s at speed 2", "energy 400 J"):
            self.assertIn(phrase, seen["lower"])

        self.assertEqual([(ticks[0], ticks[-1]) for ticks in seen["zoomedTicks"]], [("40", "60")] * 3)
        self.assertEqual(seen["zoomedLabels"], [first, second])
        self.assertIn("10 s late", seen["zoomedHover"])
        self.assertEqual(seen["resetTicks"], seen["ticks"])

    def test_an_averaged_chart_still_tells_of_each_job(self):
        # A quarter of the way to 5002 is the middle of job 1250.
        seen = self.explore("".join(f"j{i},1,1,5002\n" for i in range(5000)),
                            "".join(f"j{i},{i},{i + 1},1,1\n" for i in range(5000)), status=0)
        self.assertIn("Job j1250\n", seen["upper"])
        self.assertIsNone(seen["lower"])

    def test_sleep_is_told_of_and_survives_the_zoom(self):
        seen = self.explore("a,1,100,2000\nb,1,100,2000\n", "a,0,100,1,0\nb,1900,2000,1,0\n",
                            "--platform", "taurus", "--set", "scheduler.sleep=true", status=0)
        self.assertEqual(seen["lower"], "Asleep\n106.1 to 1748.48 s\non processors 0")
        self.assertEqual(seen["zoomedSleep"], 2)


if __name__ == "__main__":
    main()
