"""The commands of docs/batsim.md, against what Batsim's rules give by hand."""

import json
import re
import shlex

from harness import ROOT, Case, main
from test_platforms import host, platform

TAURUS = host("n", f"100Mf,1e-9Mf,{1 / 6.1}f,{1 / 151.52}f",
              "95:190.738,9.75:9.75,100.99672131147543:100.99672131147543,125.1743848996832:125.1743848996832",
              sleep_pstates="1:2:3")


def commands():
    page = (ROOT / "docs/batsim.md").read_text().replace("\\\n", "")
    return [shlex.split(line)[1:] for line in re.findall(r"^dvfsim \w+ workload.json .*", page, re.M)]


class BatsimPage(Case):
    def prepare(self, *walltimes):
        """Jobs of 100 s, submitted 1000 s apart, on one Taurus node."""
        jobs = [{"id": i, "subtime": 1000 * i, "res": 1, "walltime": walltime, "profile": "p"}
                for i, walltime in enumerate(walltimes)]
        profiles = {"p": {"type": "parallel_homogeneous", "cpu": 1e10, "com": 0}}
        self.write("workload.json", json.dumps({"nb_res": 1, "jobs": jobs, "profiles": profiles}))
        self.write("platform.xml", platform(host("master_host"), TAURUS))

    def test_a_run_and_batsims_record_of_it(self):
        self.prepare(500, 60)
        self.write("out_jobs.csv", "job_id,workload_name,submission_time,requested_number_of_resources,"
                   "requested_time,success,final_state,starting_time,execution_time,finish_time,allocated_resources\n"
                   "0,w0,0.000000,1,500.000000,1,COMPLETED_SUCCESSFULLY,0.000000,100.000000,100.000000,0\n"
                   "1,w0,1000.000000,1,60.000000,0,COMPLETED_WALLTIME_REACHED,1000.000000,60.000000,1060.000000,0\n")
        run, validate = commands()
        for command in (run, validate):
            found = self.summary(*command)
            self.close(found["energy"], 160 * 190.738 + 900 * 95)
            self.assertEqual((found["makespan"], found["killed_jobs"], found["violations"]), (1060, 1, []))

    def test_the_walltime_is_warned_of_only_where_a_job_outlasts_it(self):
        self.prepare(500, 60)
        for work, rule, killed in [("requested", "kill", 1), ("requested", "finish", 0), ("actual", "kill", 0)]:
            with self.subTest(work=work, rule=rule):
                found = self.summary(*commands()[0], f"--set=workload.work={work}",
                                     f"--set=execution.on_overrun={rule}")
                self.assertEqual(found["killed_jobs"], killed)
                self.assertEqual(any("Batsim would kill 1 job " in text for text in found["warnings"]), not killed)

    def test_switching_off(self):
        self.prepare(500, 500)
        found = self.summary(*commands()[0], "--algorithm", "fcfs", "--set=scheduler.sleep=true",
                             "--set=scheduler.sleep_after=60")
        self.close(found["energy"], 71560.6278)
        self.close(found["makespan"], 1251.52)


if __name__ == "__main__":
    main()
