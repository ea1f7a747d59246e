"""What a real sacct prints, from a private Slurm with a database. Set DVFSIM_TEST_SACCT=1.

It needs root, and the packages slurmdbd and mariadb-server besides those of test_slurm.py.
"""

import os
import re
import socket
import subprocess
import time
import unittest
from collections import Counter

from harness import ROOT, main, read_csv
from slurm_cluster import SlurmCase
from sweeping import wait_until

# slurmdbd takes the address to listen on from the host's name, as the other daemons do.
DATABASE_DAEMON = """
DbdHost={host}
DbdAddr={address}
DbdPort={ports[2]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
AuthInfo=socket={dir}/munge.socket
PidFile={dir}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser={user}
"""


def is_listening(address, port):
    with socket.socket() as probe:
        return probe.connect_ex((address, port)) == 0


@unittest.skipUnless(os.environ.get("DVFSIM_TEST_SACCT") == "1", "DVFSIM_TEST_SACCT is not 1")
class Accounting(SlurmCase):
    further_configuration = """
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost={address}
AccountingStoragePort={ports[2]}
AccountingStoragePass={dir}/munge.socket
AccountingStoreFlags=job_comment
NodeName=second NodeHostname={host} NodeAddr={address} Port={ports[3]} CPUs=4
"""
    further_nodes = ("second",)  # the components of a heterogeneous job cannot share a node

    def start_accounting(self):
        database = ["--no-defaults", f"--datadir={self.dir}/database", f"--user={self.facts['user']}"]
        self.environment["MYSQL_UNIX_PORT"] = str(self.dir / "database.socket")
        self.slurm("mariadb-install-db", *database, "--skip-test-db")
        self.start_daemon("mariadbd", *database, "--skip-networking", f"--socket={self.dir}/database.socket",
                          f"--pid-file={self.dir}/database.pid")
        wait_until((self.dir / "database.socket").exists)
        self.write("slurmdbd.conf", DATABASE_DAEMON.format(**self.facts)).chmod(0o600)
        self.start_daemon("slurmdbd", "-D")
        try:
            wait_until(lambda: is_listening(self.facts["address"], self.facts["ports"][2]), seconds=20)
        except AssertionError:
            self.fail((self.dir / "slurmdbd.log").read_text())

    def submit(self, *options, script="sleep 2"):
        return self.slurm("sbatch", "--parsable", *options, "--wrap", script)

    def wait_for_state(self, job, state):
        wait_until(lambda: self.slurm("squeue", "--noheader", "--format=%T", "--jobs", job) == state)

    def run_jobs(self):
        self.submit("--ntasks=3", "--time=14-0", '--job-name="a|b c', "--comment=x|4|\ny",
                    script="srun sleep 1\ntrue | srun sleep 1")
        self.submit("--array=1-2", "--time=5")
        script = self.write("parts.sh", "#!/bin/sh\nsleep 2\n")
        self.slurm("sbatch", "--ntasks=1", ":", "--ntasks=2", script)
        self.wait_for_jobs()
        requeued = self.submit("--requeue", script="sleep 5")
        self.wait_for_state(requeued, "RUNNING")
        time.sleep(2)
        self.slurm("scontrol", "requeue", requeued)
        self.wait_for_state(requeued, "PENDING")
        time.sleep(2)  # the node refuses a job within the second in which it was stopped
        self.slurm("scontrol", "update", f"JobId={requeued}", "StartTime=now")
        self.wait_for_jobs()
        self.slurm("scontrol", "update", "PartitionName=test", "State=DOWN")
        self.submit()
        self.slurm("scancel", self.submit())
        wait_until(lambda: "CANCELLED" in self.slurm("sacct", "-XP", "--format=State"), pause=0.5)

    def read(self, *command, **variables):
        """The jobs that dvfsim finds in the command's output, as a count of each size and work."""
        self.write("dump.txt", subprocess.run(command, env={**self.environment, **variables}, timeout=60,
                                              capture_output=True, check=True).stdout)
        self.result = self.summary("plan", "dump.txt", "--algorithm", "race", "--out", "o", *self.options)
        return Counter((row["size"], row["work"]) for row in read_csv(self.dir / "o/workload.csv"))

    def test_every_layout_gives_the_jobs_that_ran(self):
        self.run_jobs()
        plain = self.slurm("sacct", "-XDnP", "--format=AllocCPUS,ElapsedRaw").splitlines()
        expected = Counter(tuple(row.split("|")) for row in plain if not row.endswith("|0"))
        self.assertEqual(sorted(size for size, _ in expected.elements()), list("1111123"))

        self.options = ["-m", 4]
        default = "JobID,JobName,Partition,Account,AllocCPUS,State,ExitCode"
        for fields in [f"{default},Elapsed,Timelimit", "JobName,JobIDRaw,Start,End,NCPUS", "JobID%-20,CPUTime,NCPUS"]:
            for layout in [[], ["--parsable"], ["--parsable2"]]:
                with self.subTest(fields=fields, layout=layout):
                    self.assertEqual(self.read("sacct", "-D", *layout, "--format", fields), expected)
        for options in [["-p", "--format=ALL"], ["-P", "--format=ALL"], ["-P", "--long"], ["--long"],
                        ["-P", "--delimiter=,", "--format=JobID,AllocTRES,Elapsed,Submit"],
                        ["-P", "--format=JobID,Comment,NCPUS,Elapsed,SubmitLine"]]:
            with self.subTest(options):
                self.assertEqual(self.read("sacct", "-D", *options), expected)
        self.assertEqual(self.read("sacct", "-DP", "--format=JobID,Submit,Start,End,NCPUS", SLURM_TIME_FORMAT="%s"),
                         expected)

        self.options = ["--set", "workload.deadline=recorded"]
        manual = (ROOT / "docs/workloads.md").read_text().replace("\\\n", "")
        command = re.search(r"^TZ=UTC (sacct .*) >", manual, re.MULTILINE)[1]
        self.assertEqual(self.read(*command.split(), TZ="UTC"), expected)
        self.assertEqual(self.result["skipped_jobs"], 2)
        self.assertIn(self.result["processors"], range(3, 9))

        self.write("dump.txt", self.slurm("sacct"))
        self.refused(["run", "dump.txt", "-m", 4], "no run time", "--format=")


if __name__ == "__main__":
    main()
