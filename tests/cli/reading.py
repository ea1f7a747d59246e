"""What the tests of the readers share."""

from harness import Case, read_csv


class Reading(Case):
    def jobs(self, name, content, *options):
        """The file's jobs as rows of id, size, work, release, deadline and any further columns."""
        self.write(name, content)
        self.result = self.summary("plan", name, "--algorithm", "race", "--out", "o", *options)
        return [list(row.values()) for row in read_csv(self.dir / "o/workload.csv")]

    def shapes(self, name, content, *options):
        """The size and the work of each job, on a machine that is wide enough for any."""
        return [(int(job[1]), float(job[2])) for job in self.jobs(name, content, "-m", 4096, *options)]

    def column(self, name):
        """One column of the jobs that were read last."""
        return [float(row[name]) for row in read_csv(self.dir / "o/workload.csv")]

    def warned(self, *phrases):
        self.assertTrue(any(all(phrase in warning for phrase in phrases) for warning in self.result["warnings"]),
                        f"{phrases} in none of {self.result['warnings']}")

    def rejected(self, name, content, *phrases, options=()):
        self.write(name, content)
        self.refused(["plan", name, "-m", 4, *options], *phrases)


def setting(**keys):
    """The options that set these keys of the workload."""
    return [f"--set=workload.{key}={value}" for key, value in keys.items()]
