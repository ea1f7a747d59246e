"""Logs whose units, sizes or states are easily misread."""

from harness import main
from reading import Reading, setting

OWF = "; OWF Format: 1.0\n; MaxNodes: 3\n{}" + "".join(
    f"{job} 2 7 27 600 3 0 1 1 1 1 1 1 0 1 0\n" for job in range(4))


class Doubts(Reading):
    def warnings(self):
        return "\n".join(self.result["warnings"])

    def test_a_chosen_time_limit_still_needs_its_unit(self):
        self.write("w.csv", "size,work,time_limit\n1,700,270\n")
        self.refused(["plan", "w.csv", "-m", 1, *setting(work="requested"),
                      "--set=workload.columns.requested_time=time_limit"], "minutes or in seconds")

    def test_requests_that_most_jobs_far_outlast(self):
        for title, suspect in ("wall", True), ("wall (min)", False):
            self.jobs("w.csv", "size,work,wall\n1,700,20\n1,90,7\n1,5,7\n", "-m", 1, *setting(work="requested"),
                      f"--set=workload.columns.requested_time={title}")
            self.assertEqual("twice their requested time" in self.warnings(), suspect)

    def test_owf_counts_resources_and_not_nodes(self):
        self.jobs("w.owf", OWF.format("; Nb Defaults Resource: 16\n"))
        self.assertEqual(self.result["processors"], 16)
        self.assertNotIn("at one time", self.warnings())

    def test_a_header_that_the_log_contradicts(self):
        self.jobs("w.owf", OWF.format(""))
        self.assertIn("held 12 processors at one time", self.warnings())
        self.jobs("w.owf", OWF.format(""), "-m", 3)
        self.assertNotIn("at one time", self.warnings())

    def test_a_running_job_in_a_dump_without_a_header(self):
        dump = "1|RUNNING|01:00:00|4|a\n1|COMPLETED|03:00:00|4|a\n"
        jobs = self.jobs("w.txt", dump, "-m", 4, "--set=workload.columns={id: 1, work: 3, size: 4}")
        self.assertEqual([job[:3] for job in jobs], [["1", "4", "10800"]])

    def test_a_start_of_zero_as_a_local_date(self):
        dump = ("JobID|Submit|Start|End|NCPUS\n1|2024-01-01T10:00:00|2024-01-01T10:00:00|2024-01-01T10:05:00|4\n"
                "2|2024-01-01T10:00:00|1970-01-01T01:00:00|2024-01-01T10:05:00|4\n")
        self.assertEqual([job[:3] for job in self.jobs("w.txt", dump)], [["1", "4", "300"]])

    def test_gwf_with_commas_is_a_log(self):
        self.jobs("w.gwf", "JobID, SubmitTime, RunTime, NProcs\n1, 5, 0, 1\n2, 6, 9, 1\n", "-m", 1)
        self.assertEqual((self.result["jobs"], self.result["skipped_jobs"]), (1, 1))

    def test_sacct_with_a_delimiter_of_the_user_s(self):
        rows = [["JobID", "JobName", "Elapsed", "NCPUS"], ["7", "a|b", "00:01:00", "2"],
                ["7.batch", "batch", "00:01:00", "2"]]
        for delimiter in "^|^", "^", "@", "::":
            for ending in "\n", delimiter + "\n":
                dump = "".join(delimiter.join(row) + ending for row in rows)
                self.assertEqual([job[:3] for job in self.jobs("w.txt", dump, "-m", 2)], [["7", "2", "60"]])

    def test_an_hour_of_suspension_is_no_change_of_the_clocks(self):
        for suspended, changed in ("01:00:00", False), ("00:00:00", True):
            self.jobs("w.txt", "JobID|Start|End|Elapsed|NCPUS|Suspended\n"
                      f"1|2024-01-01T10:00:00|2024-01-01T13:00:00|02:00:00|4|{suspended}\n")
            self.assertEqual("clocks" in self.warnings(), changed)

    def test_only_kept_jobs_count_as_past_their_walltime(self):
        jobs = [{"id": j, "subtime": 0, "res": 1, "walltime": 5, "profile": "p"} for j in range(3)]
        self.write("w.json", {"nb_res": 1, "jobs": jobs, "profiles": {"p": {"type": "delay", "delay": 9}}})
        found = self.summary("run", "w.json", "--algorithm=race", *setting(limit=2))
        self.assertIn("would kill 2 jobs", "\n".join(found["warnings"]))


if __name__ == "__main__":
    main()
