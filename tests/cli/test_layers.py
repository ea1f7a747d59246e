"""The check that holds the layers finds each kind of fault, on a small tree made for it."""

import subprocess
import sys

from harness import ROOT, Case, main

SOUND = {
    "sim/cli/run.c": '#include "model/job.h"\n#include "dvfsched/plan.h"\n#include <glib.h>\n',
    "sim/engine/simgrid/hosts.c": "#include <simgrid/host.h>\n",
    "sim/model/job.c": '#include "model/job.h"\n#include "model/node.h"\n',
}


class Layers(Case):
    def check(self, files):
        for name, text in files.items():
            self.write(name, text)
        done = subprocess.run([sys.executable, ROOT / "scripts/check_layers.py", self.dir],
                              capture_output=True, text=True, check=False)
        for name in files:
            (self.dir / name).unlink()
        return done.returncode, done.stderr

    def test_a_sound_tree_passes(self):
        self.assertEqual(self.check(SOUND), (0, ""))

    def test_each_fault_is_named(self):
        for name, header, phrase in [
            ("sim/model/a.c", '"output/csv.h"', "a.c:1: sim/model may not include output/csv.h"),
            ("sim/input/a.c", '"engine/engine.h"', "may not include engine/engine.h"),
            ("sim/cli/a.c", '"support/arena.h"', "may not include support/arena.h"),
            ("sim/engine/a.c", "<simgrid/host.h>", "may include SimGrid"),
            ("src/model/a.c", "<glib.h>", "neither GLib"),
            ("src/novel/a.c", '"model/curve.h"', "src/novel has no layer"),
            ("sim/model/node.c", '"model/job.h"', "include each other"),
        ]:
            with self.subTest(name=name, header=header):
                status, message = self.check({**SOUND, name: f"#include {header}\n"})
                self.assertEqual(status, 1)
                self.assertIn(phrase, message)


if __name__ == "__main__":
    main()
