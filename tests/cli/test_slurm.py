"""The shipped sbatch script, on a private Slurm cluster of one node. Set DVFSIM_TEST_SLURM=1."""

import os
import unittest

from harness import ROOT, main
from slurm_cluster import SlurmCase
from sweeping import STUDY, SweepCase


@unittest.skipUnless(os.environ.get("DVFSIM_TEST_SLURM") == "1", "DVFSIM_TEST_SLURM is not 1")
class Slurm(SlurmCase, SweepCase):
    def submit(self, out, *options):
        return self.slurm("sbatch", "--parsable", *options, ROOT / "scenarios/sweep.sbatch",
                          "study.yaml", "--out", out)

    def test_arrays_give_the_bytes_of_one_process(self):
        self.sweep(self.write("study.yaml", STUDY), "--jobs", 1, out="serial")
        job = self.submit("array")
        self.slurm("sbatch", f"--dependency=afterany:{job}", "--wrap", '"$DVFSIM" merge array')
        self.submit("stepped", "--array=3-9:3")
        self.submit("pair", "--array=1,6")
        self.submit("listed", "--array=1,3,5,7")
        self.submit("uneven", "--array=0,1,4")
        self.wait_for_jobs()
        self.assertIn("8 missing", self.dvfsim("merge", "uneven", status=1).stdout)
        self.dvfsim("merge", "listed")
        for task in range(4):
            self.assertIn("6 cells: 6 ok", (self.dir / f"dvfsim-{job}_{task}.log").read_text())
        self.dvfsim("merge", "stepped")
        self.dvfsim("merge", "pair")
        for out in ("array", "stepped", "pair", "listed"):
            self.assertEqual(self.results(out), self.results("serial"), out)

        for cell in self.stored("pair")[::5]:
            cell.unlink()
        self.submit("pair", "--array=6")
        self.wait_for_jobs()
        self.dvfsim("merge", "pair")
        self.assertEqual(self.results("pair"), self.results("serial"))


if __name__ == "__main__":
    main()
