"""A private Slurm cluster, on loopback, for the length of one test."""

import contextlib
import getpass
import ipaddress
import os
import socket
import subprocess

from harness import DVFSIM, Case
from sweeping import wait_until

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
SlurmdSpoolDir={dir}/spool-%n
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1,bf_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr={address} CPUs=4
PartitionName=test Nodes=ALL Default=YES State=UP
"""


def free_ports(address, count):
    with contextlib.ExitStack() as servers:
        return [servers.enter_context(socket.create_server((address, 0))).getsockname()[1] for _ in range(count)]


def stop(daemon):
    daemon.terminate()
    try:
        daemon.wait(10)
    except subprocess.TimeoutExpired:
        daemon.kill()
        daemon.wait()


class SlurmCase(Case):
    further_configuration = ""
    further_nodes = ()

    def setUp(self):
        super().setUp()
        # The daemons listen on the address of the host's name.
        address = socket.gethostbyname(socket.gethostname())
        if not ipaddress.ip_address(address).is_loopback:
            self.skipTest("the host's name does not stand for a loopback address")
        self.facts = {"host": socket.gethostname().split(".")[0], "address": address, "dir": self.dir,
                      "ports": free_ports(address, 4), "user": getpass.getuser()}
        configuration = self.write("slurm.conf", (CONFIGURATION + self.further_configuration).format(**self.facts))
        self.environment = {key: value for key, value in os.environ.items()
                            if not key.startswith(("SLURM_", "SBATCH_"))}
        self.environment.update(SLURM_CONF=str(configuration), DVFSIM=DVFSIM,
                                PATH=os.environ["PATH"] + ":/usr/sbin")
        self.start_cluster()

    def start_daemon(self, *command):
        with open(self.dir / f"{command[0]}.log", "a") as log:
            self.addCleanup(stop, subprocess.Popen(command, env=self.environment, cwd=self.dir,
                                                   stdout=log, stderr=log))

    def start_accounting(self):
        """For the tests that need a database."""

    def start_cluster(self):
        self.write("munge.key", os.urandom(128)).chmod(0o600)
        self.start_daemon("munged", "--foreground", "--force",
                          *(f"--{option}={self.dir}/munge.{name}" for option, name in [
                              ("socket", "socket"), ("key-file", "key"), ("pid-file", "pid"),
                              ("seed-file", "seed")]))
        wait_until((self.dir / "munge.socket").exists)
        self.start_accounting()
        self.start_daemon("slurmctld", "-D")
        for node in [self.facts["host"], *self.further_nodes]:
            self.start_daemon("slurmd", "-D", "-N", node)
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
        try:
            wait_until(lambda: not self.slurm("squeue", "--noheader"), seconds=120, pause=0.1)
        except AssertionError:
            self.fail("jobs are stuck:\n" + self.slurm("squeue"))
