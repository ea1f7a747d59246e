"""Workload files as people have them: each gives the clean file's jobs, or a message."""

import gzip
import json

from harness import Case, main, read_csv

CSV = "id,size,work,release,deadline\ncafé,2,1.5,0,1200.25\nb,1,3,4,9\n"
CSV_JOBS = [["café", "2", "1.5", "0", "1200.25"], ["b", "1", "3", "4", "9"]]

SWF = """\
; MaxNodes: 2
; MaxProcs: 8
1 30 5 10 2 -1 -1 4 40 -1 1 1 1 -1 1 -1 -1 -1
2 31 0 0 1 -1 -1 1 40 -1 1 1 1 -1 1 -1 -1 -1
3 20 -1 2.5 -1 -1 -1 3 -1 -1 1 1 1 -1 1 -1 -1 -1
4 33 0 7 9 -1 -1 9 40 -1 1 1 1 -1 1 -1 -1 -1
"""
SWF_JOBS = [["1", "2", "10", "30", "50"], ["3", "3", "2.5", "20", "25"]]


class Workloads(Case):
    def jobs(self, name, content, *options):
        self.write(name, content)
        self.result = self.summary("plan", name, "--algorithm", "race", "--out", "o", *options)
        return [list(row.values()) for row in read_csv(self.dir / "o/workload.csv")]

    def rejected(self, name, content, *phrases):
        self.write(name, content)
        self.refused(["plan", name, "-m", 4], *phrases)


class Csv(Workloads):
    def test_variants(self):
        european = CSV.replace(",", ";").replace(".", ",")
        variants = {
            **{name: CSV.encode(name) for name in
               ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]},
            "gzip": gzip.compress(CSV.encode()),
            "crlf": CSV.replace("\n", "\r\n"),
            "cr": CSV.replace("\n", "\r"),
            "decimal commas": european,
            "thousands": european.replace("1200", "1.200"),
            "quoted decimal commas": CSV.replace("1.5", '"1,5"').replace("1200.25", '"1200,25"'),
            "tabs": CSV.replace(",", "\t"),
            "spaces": CSV.replace(",", " , "),
            "title": 'sep=,\nJobs, by "size"\n\n' + CSV,
            "blank rows": CSV.replace("\n", "\n\n,,,,\n# a note\n"),
            "synonyms": CSV.replace(CSV.split()[0], "Job ID,CPUs,Run Time (s),ARRIVAL,due_date"),
            "order": "deadline,work,id,release,size,\n1200.25,1.5,café,,2.0,\n9,3,b,4,1,\n",
        }
        for name, content in variants.items():
            with self.subTest(name):
                self.assertEqual(self.jobs("w.csv", content, "-m", 4), CSV_JOBS)

    def test_defaults_and_ignored_columns(self):
        self.assertEqual(self.jobs("w.csv", "size,user,work\n1,x,2", "-m", 1), [["0", "1", "2", "0", "4"]])
        self.assertIn("'user'", self.result["warnings"][0])

    def test_what_is_ambiguous_or_wrong_is_named(self):
        cases = [
            ('size,work\n1,"1,200"\n', "w.csv:2", "ambiguous"),
            ("size;work\n1;1.200\n", "w.csv:2", "ambiguous"),
            ("size;work\n1;1,5\n1;1.200\n", "w.csv:3", "ambiguous"),
            ("size,work\n1,1,5\n", "w.csv:2", "decimal comma"),
            ("size,work,deadline\n1,1,5\n1,1", "w.csv:3", "cells"),
            ("size,work,dedline\n1,1,5\n", "w.csv:1", "'deadline'"),
            ("cpus,nodes,work\n1,1,5\n", "w.csv:1", "both"),
            ("size,work (cycles),deadline (s)\n1,1,5\n", "w.csv:1", "units"),
            ("id,size,work\na,1,2\nb,1,3\nTotal,2,5\n", "w.csv:4", "totals"),
            ("id,size,work\na,1,2\nb,1,3\n,2,5\n", "w.csv:4", "totals"),
            ("size,cost\n1,1\n", "w.csv:1", "'work'"),
            ("1,1\n", "w.csv:1", "header"),
            ("size,work\n", "w.csv", "no jobs"),
            ("size,work\n\n5,1\n", "w.csv:3", "wider"),
            ("size,work\n1,0\n", "w.csv:2", "positive"),
            ("size,work\n1,inf\n", "w.csv:2", "finite"),
            ("size,work\n1,1e999\n", "w.csv:2", "finite"),
            ('id,size,work\n"a\nb",1,1\n"c,1,1\n', "w.csv:4", "quote"),
            (gzip.compress(CSV.encode())[:-9], "w.csv", "gzip"),
            (b"PK\3\4 and no more", "w.csv", "zip", "damaged"),
        ]
        for content, *phrases in cases:
            with self.subTest(content):
                self.rejected("w.csv", content, *phrases)

    def test_the_machine_must_be_known(self):
        self.write("w.csv", CSV)
        self.refused(["run", "w.csv"], "-m")


class Swf(Workloads):
    def test_unusable_jobs_are_skipped_and_counted(self):
        self.assertEqual(self.jobs("w.swf", SWF), SWF_JOBS)
        self.assertEqual((self.result["processors"], self.result["skipped_jobs"]), (8, 2))
        self.assertIn("skipped 2", self.result["warnings"][0])

    def test_variants(self):
        variants = {
            "w.swf.gz": gzip.compress(SWF.encode()),
            "extra.swf": SWF.replace("-1\n", "-1 extra 7\r\n"),
            "long.SWF": f"; {'x' * 300000}\n" + SWF.replace(" 30 ", " " * 100000 + "30\t"),
            "bare.log": "".join(SWF.splitlines(True)[2:]),
        }
        for name, content in variants.items():
            with self.subTest(name):
                self.assertEqual(self.jobs(name, content, "-m", 8), SWF_JOBS)

    def test_skip_counts_usable_jobs(self):
        self.assertEqual(self.jobs("w.swf", SWF, "--set", "workload.skip=1"), SWF_JOBS[1:])

    def test_recorded_deadlines(self):
        jobs = self.jobs("w.swf", SWF, "--set", "workload.deadline=recorded")
        self.assertEqual([job[4] for job in jobs], ["45", "22.5"])

    def test_requested_work_is_planned_and_the_real_work_executed(self):
        jobs = self.jobs("w.swf", SWF, "--set", "workload.work=requested")
        self.assertEqual(jobs[0], ["1", "2", "40", "30", "110", "10"])
        summary = self.summary("run", "w.swf", "--algorithm", "race", "--set", "workload.work=requested")
        self.assertEqual((summary["planned_energy"], summary["energy"]), (87.5, 27.5))

    def test_repeated_ids_are_told_apart(self):
        self.assertEqual([job[0] for job in self.jobs("w.swf", SWF.replace("3 20", "1 20"))], ["1", "1#2"])

    def test_faults(self):
        self.rejected("w.swf", SWF + "5 40 0 7 1 -1", "w.swf:7", "cut short")
        self.rejected("w.swf", SWF.replace("2.5", "two"), "w.swf:5", "field 4")


def batsim(profile, **others):
    job = {"id": "j", "subtime": 1, "res": 2, "walltime": 50, "profile": "p"}
    return json.dumps({"jobs": [job], "profiles": {"p": profile, **others}, "nb_res": 4}, indent=1)


class Batsim(Workloads):
    def test_profiles_of_every_version(self):
        steps = {"d": {"type": "delay", "delay": 1}, "t": {"type": "msg_par_hg_tot", "cpu": 4e9}}
        cases = [
            (["delay", "DelayProfile"], {"delay": 7}, "7"),
            (["msg_par", "parallel", "ParallelTaskProfile"], {"cpu": [1e9, 3e9]}, "3"),
            (["msg_par_hg", "parallel_homogeneous", "ParallelTaskHomogeneousProfile"],
             {"cpu": 6e9, "com": 0}, "6"),
            (["msg_par_hg_tot", "parallel_homogeneous_total"], {"cpu": 6e9, "com": 0}, "3"),
            (["ParallelTaskHomogeneousProfile"],
             {"cpu": 6e9, "generation_strategy": "DefinedAmountsSpreadUniformly"}, "3"),
            (["composed", "SequentialCompositionProfile"], {"repeat": 2, "seq": ["d", "t", "d"]}, "8"),
            (["composed"], {"nb": 3, "seq": ["d"]}, "3"),
        ]
        for types, fields, work in cases:
            for name in types:
                with self.subTest(name):
                    jobs = self.jobs("w.json", batsim({"type": name, **fields}, **steps))
                    self.assertEqual(jobs[0][:4], ["j", "2", work, "1"])
                    self.assertEqual((self.result["processors"], self.result["warnings"]), (4, []))

    def test_flops_go_by_the_platform_and_communication_is_warned_of(self):
        content = batsim({"type": "parallel_homogeneous", "cpu": 320e9, "com": 5})
        self.assertEqual(self.jobs("w.json", content, "--platform", "example-cluster")[0][2], "2")
        self.assertIn("communication", self.result["warnings"][0])

    def test_doubling_profiles_are_worked_out_once_each(self):
        chain = {f"q{i}": {"type": "composed", "seq": [f"q{i + 1}"] * 2} for i in range(40)}
        content = batsim({"type": "composed", "seq": ["q0"]}, **chain, q40={"type": "delay", "delay": 1})
        self.assertEqual(self.jobs("w.json", content)[0][2], str(2**40))

    def test_faults(self):
        deep = {f"q{i}": {"type": "composed", "seq": [f"q{i + 1}"]} for i in range(5000)}
        self.rejected("w.json", batsim({"type": "composed", "seq": ["p"]}), "w.json:12", "itself")
        self.rejected("w.json", batsim({"type": "composed", "seq": ["q0"]}, **deep), "limit")
        self.rejected("w.json", batsim({"type": "composed", "seq": ["x"]}), "w.json:12", "'x'")
        self.rejected("w.json", batsim({"type": "smpi"}), "w.json:12", "smpi")
        self.rejected("w.json", batsim({"type": "delay", "delay": 1}).replace('"res"', '"r"'),
                      "w.json:3", "'res'")
        self.rejected("w.json", '{"jobs": [\n{"id": 1,}]}', "w.json:2", "JSON")
        self.rejected("w.json", '{"x": ' + "[" * 100000, "w.json:1", "JSON")


if __name__ == "__main__":
    main()
