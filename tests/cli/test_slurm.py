"""The shipped sbatch script, on a private Slurm cluster of one node. Set DVFSIM_TEST_SLURM=1."""

import getpass
import ipaddress
import os
import socket
import subprocess
import unittest

from harness import DVFSIM, ROOT, main
from sweeping import STUDY, SweepCase, wait_until

CONFIGURATION = """
ClusterName=dvfsim
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={dir}/munge.socket
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr={address} CPUs=4
PartitionName=test Nodes={host} Default=YES State=UP
"""


def free_ports(address):
    with socket.create_server((address, 0)) as one, socket.create_server((address, 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


def stop(daemon):
    daemon.terminate()
    try:
        daemon.wait(10)
    except subprocess.TimeoutExpired:
        daemon.kill()
        daemon.wait()


@unittest.skipUnless(os.environ.get("DVFSIM_TEST_SLURM") == "1", "DVFSIM_TEST_SLURM is not 1")
class Slurm(SweepCase):
    def setUp(self):
        super().setUp()
        # The daemons listen on the address of the host's name.
        address = socket.gethostbyname(socket.gethostname())
        if not ipaddress.ip_address(address).is_loopback:
            self.skipTest("the host's name does not stand for a loopback address")
        configuration = self.write("slurm.conf", CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], address=address, ports=free_ports(address),
            user=getpass.getuser(), dir=self.dir))
        self.environment = {key: value for key, value in os.environ.items()
                            if not key.startswith(("SLURM_", "SBATCH_"))}
        self.environment.update(SLURM_CONF=str(configuration), DVFSIM=DVFSIM,
                                PATH=os.environ["PATH"] + ":/usr/sbin")
        self.start_cluster()

    def start_daemon(self, *command):
        with open(self.dir / f"{command[0]}.log", "w") as log:
            self.addCleanup(stop, subprocess.Popen(command, env=self.environment, cwd=self.dir,
                                                   stdout=log, stderr=log))

    def start_cluster(self):
        self.write("munge.key", os.urandom(128)).chmod(0o600)
        self.start_daemon("munged", "--foreground", "--force",
                          *(f"--{option}={self.dir}/munge.{name}" for option, name in [
                              ("socket", "socket"), ("key-file", "key"), ("pid-file", "pid"),
                              ("seed-file", "seed")]))
        wait_until((self.dir / "munge.socket").exists)
        self.start_daemon("slurmctld", "-D")
        self.start_daemon("slurmd", "-D")
        wait_until(lambda: self.slurm("sinfo", "--noheader", "--format=%t") == "idle")
        self.addCleanup(self.wait_for_jobs)
        self.addCleanup(self.slurm, "scancel", "--partition=test")

    def slurm(self, *command):
        done = subprocess.run(command, env=self.environment, cwd=self.dir, capture_output=True,
                              text=True, timeout=60, check=False)
        logs = "".join(log.read_text() for log in self.dir.glob("*.log")) if done.returncode else ""
        self.assertEqual(done.returncode, 0, done.stderr + logs)
        return done.stdout.strip()

    def wait_for_jobs(self):
        wait_until(lambda: not self.slurm("squeue", "--noheader"), seconds=120)

    def submit(self, out, *options):
        return self.slurm("sbatch", "--parsable", *options, ROOT / "scenarios/sweep.sbatch",
                          "study.yaml", "--out", out)

    def test_arrays_give_the_bytes_of_one_process(self):
        self.sweep(self.write("study.yaml", STUDY), "--jobs", 1, out="serial")
        job = self.submit("array")
        self.slurm("sbatch", f"--dependency=afterany:{job}", "--wrap", '"$DVFSIM" merge array')
        self.submit("stepped", "--array=3-9:3")
        self.submit("pair", "--array=1,6")
        self.wait_for_jobs()
        for task in range(4):
            self.assertIn("6 cells: 6 ok", (self.dir / f"dvfsim-{job}_{task}.log").read_text())
        self.dvfsim("merge", "stepped")
        self.dvfsim("merge", "pair")
        for out in ("array", "stepped", "pair"):
            self.assertEqual(self.results(out), self.results("serial"), out)

        for cell in self.stored("pair")[::5]:
            cell.unlink()
        self.submit("pair", "--array=6")
        self.wait_for_jobs()
        self.dvfsim("merge", "pair")
        self.assertEqual(self.results("pair"), self.results("serial"))


if __name__ == "__main__":
    main()
