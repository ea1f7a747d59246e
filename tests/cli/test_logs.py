"""The logs of PBS, grids, OAR and Batsim, and the formats that are named but not read."""

from harness import main
from reading import Reading, setting


def record(kind, job, attributes=""):
    return f"06/30/2022 23:59:59;{kind};{job}.server;{attributes}\n"


def ended(job, resources, submit=1000, start=1010, end=1070):
    return record("E", job, f'user=u jobname=a;b account="x end=1 y" ctime={submit} qtime={submit + 1} start={start} '
                            f"{resources} end={end} Exit_status=0")


class Pbs(Reading):
    def test_sizes_as_each_kind_of_server_writes_them(self):
        resources = {
            "exec_host=a/0+a/1+b/0": 3,
            "exec_host=a/0-3,6+b/2 Resource_List.ncpus=1": 6,
            "exec_host=a/0*16+b/1*16 Resource_List.ncpus=32": 32,
            "exec_host=a/0*0 Resource_List.ncpus=48": 48,
            "exec_host=login/3 Resource_List.mppwidth=96": 96,
            "Resource_List.nodes=2:ppn=8+node7:ppn=2": 18,
            "Resource_List.select=2:ncpus=4:mem=1gb+ncpus=3": 11,
        }
        log = "".join(ended(job, text) for job, text in enumerate(resources))
        self.assertEqual(self.shapes("20220630", log), [(size, 60) for size in resources.values()])

    def test_a_day_s_records(self):
        log = (record("L", "license", "floating license hour:0") + record("Q", 1, "queue=a") + record("Q", 2, "queue=a")
               + record("D", 2, "requestor=u") + record("S", 3, "start=900") + record("R", 1, "start=1002 end=1004")
               + ended("4[1]", "exec_host=a/0*3 resources_used.walltime=00:00:09", submit=1005, start=1060)
               + ended("4[]", "Resource_List.ncpus=3") + ended(5, "Resource_List.ncpus=1", start=0)
               + ended(1, "exec_host=a/1*2 Resource_List.nodect=1 Resource_List.walltime=100:00:00 "
                          "resources_used.walltime=00:00:58"))
        jobs = self.jobs("acct.log", log, *setting(work="requested", deadline="recorded"))
        self.assertEqual(jobs, [["1.server", "2", "360000", "1000", "1070", "58"], ["4[1].server", "3", "9", "1005", "1070", "9"]])
        self.assertEqual((self.result["skipped_jobs"], self.result["processors"]), (3, 5))
        self.warned("1 run that PBS cut off")
        self.assertEqual(self.shapes("acct.log", log, *setting(**{"columns.size": "Resource_List.nodect"})), [(1, 58)])

    def test_lines_that_grep_found(self):
        self.assertEqual(self.shapes("found", "20220630:" + ended(1, "exec_host=a/0")), [(1, 60)])

    def test_faults(self):
        good = ended(1, "exec_host=a/0")
        self.rejected("log", good + "06/30/2022 23:5", "log:2", "cut short")
        self.rejected("log", good + ended(2, "exec_host=a/0 resources_used.walltime=00:0"), "log:2", "walltime")
        self.rejected("log", good, "Resource_List.ngpus", options=setting(**{"columns.size": "Resource_List.ngpus"}))


def gwf_line(job, submit, run, size):
    return "\t".join(map(str, [job, submit, 3, run, size, -1, -1, size, 60, -1, 1, "U 1", "G1", "X1", "Q1", -1, "site",
                               "site", "UNITARY", *[-1] * 10])) + "\n"


class Relatives(Reading):
    def test_gwf(self):
        log = "# A grid\n# JobID\tSubmitTime\n" + gwf_line(1, 1200000000, 20, 3) + gwf_line(2, 1200000009, -1, 1)
        for name in ["w.gwf", "anon_jobs"]:
            self.assertEqual(self.jobs(name, log, *setting(deadline="recorded")), [["1", "3", "20", "1200000000", "1200000023"]])
            self.assertEqual((self.result["skipped_jobs"], self.result["processors"]), (1, 3))

    def test_a_gwf_that_is_a_table(self):
        self.assertEqual(self.shapes("w.gwf", "WorkflowID, JobID , SubmitTime, RunTime , NProcs\n0 , 1 , 5 , 20 , 3\n"), [(3, 20)])

    def test_owf_is_not_mistaken_for_swf(self):
        log = "; OAR trace workload file\n;    OWF Format: 1.0\n1 2 7 27 600 3 0 1 1 1 1 1 1 0 1 0\n"
        for name in ["w.owf", "w.swf"]:
            self.assertEqual(self.jobs(name, log, "-m", 999, *setting(deadline="recorded")), [["1", "3", "20", "2", "27"]])


BATSIM_JOBS = """\
job_id,workload_name,profile,submission_time,requested_number_of_resources,requested_time,success,final_state,\
starting_time,execution_time,finish_time,waiting_time,allocated_resources,consumed_energy,metadata
a,w0,p,0.500000,3,50.000000,1,COMPLETED_SUCCESSFULLY,2.000000,8.000000,10.000000,1.500000,0-2,-1.000000,""
b,w0,p,1.000000,7,50.000000,0,REJECTED,,,,,,,""
c,w0,p,3.000000,1,-1.000000,0,COMPLETED_KILLED,3.000000,4.000000,7.000000,0.000000,3,-1.000000,""
"""


class JobsCsv(Reading):
    def test_batsim_s(self):
        jobs = self.jobs("out_jobs.csv", BATSIM_JOBS, *setting(deadline="recorded", work="requested"))
        self.assertEqual(jobs, [["a", "3", "50", "0.5", "10", "8"], ["c", "1", "4", "3", "7", "4"]])
        self.assertEqual((self.result["skipped_jobs"], self.result["processors"]), (1, 4))
        self.assertNotIn("ignored", str(self.result["warnings"]))

    def test_an_old_batsim_s(self):
        content = "allocated_processors,execution_time,jobID,requested_number_of_processors,submission_time\n0-2,8,a,3,1\n"
        self.assertEqual(self.jobs("out_jobs.csv", content), [["a", "3", "8", "1", "17"]])

    def test_dvfsim_s_own(self):
        jobs = [["a", "2", "5", "-1", "30"], ["b", "2", "3", "0", "40"]]
        self.write("w.csv", "id,size,work,release,deadline\n" + "\n".join(map(",".join, jobs)))
        self.dvfsim("run", "w.csv", "-m", 2, "--algorithm", "race", "--out", "run")
        self.assertEqual(self.jobs("jobs.csv", (self.dir / "run/jobs.csv").read_text()), jobs)
        self.warned("execution_time", "workload.csv")


class OtherFormats(Reading):
    def test_each_is_named(self):
        cases = {
            "LSF": '"JOB_FINISH" "10.1" 1500000000 7 1000 0 4 1499990000 0 0 1499990010 "u" "normal"\n',
            "Grid Engine": "# Version: 8\nall.q:node1:g:u:name:7:sge:0:1500000000:1500000010:1500000070:0:0:60:59.5\n",
            "Slurm's JSON": '{"meta": {"plugin": {"type": "openapi/dbv0.0.38"}}, "jobs": []}',
            "completion log": "JobId=7 UserId=u(1) GroupId=g(1) Name=a JobState=COMPLETED ProcCnt=4\n",
            "qstat -f": "Job Id: 7.server\n    Job_Name = a\n",
            "server log": "06/30/2022 00:00:01;0002;Server@head;Svr;Log;Log opened\n",
            "XML or HTML": "<!DOCTYPE html><title>404</title>",
            "Parquet": b"PAR1\x15\x04\0\0",
            "SQLite": b"SQLite format 3\0\x10\0",
        }
        for name, content in cases.items():
            with self.subTest(name):
                self.rejected("w.swf", content, "not read", name)


if __name__ == "__main__":
    main()
