"""Workload files as people have them: each gives the clean file's jobs, or a message."""

import gzip
import json

from harness import main
from reading import Reading, setting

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


class Csv(Reading):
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


def swf_line(job, submit, wait, run, size, status=1, preceding=-1):
    return f"{job} {submit} {wait} {run} {size} -1 -1 {size} 99 -1 {status} 1 1 1 1 1 {preceding} -1\n"


class Swf(Reading):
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

    def test_a_preempted_job_counts_once(self):
        parts = swf_line(7, 5, 1, 30, 3, status=2) + swf_line(7, -1, 10, 20, 3, status=4)
        other = swf_line(8, 6, 0, 9, 1)
        summary = swf_line(7, 5, 1, 50, 3, status=0)
        for content in [summary + parts + other, parts + summary + other, parts + other]:
            with self.subTest(content):
                self.assertEqual(self.shapes("w.swf", content), [(3, 50), (1, 9)])
                self.assertEqual((self.column("release"), self.result["warnings"]), ([5, 6], []))
        self.shapes("w.swf", parts, *setting(deadline="recorded"))
        self.assertEqual(self.column("deadline"), [5 + 1 + 30 + 10 + 20])

    def test_other_fields_can_be_chosen(self):
        log = "1 0 0 10 2 -1 -1 3 99\n2 0 0 10 2 -1 -1 -1 99\n"
        self.assertEqual(self.shapes("w.swf", log, *setting(columns="{size: 8, work: 9}")), [(3, 99)])
        self.rejected("w.swf", log, "w.swf:1", "no field 15", options=setting(columns="{work: 15}"))

    def test_headers(self):
        for header, processors in [("; MaxNodes: 6 (3 3)\n; MaxProcs: 12(6 6)", 12), (";maxprocs = 1,024", 1024),
                                   ("; Max Procs: 7\n; MaxNodes: 3", 7), ("; MaxProcs: -1\n# MaxNodes:\t5", 5),
                                   ("job submit wait run procs", 2)]:
            with self.subTest(header):
                self.jobs("w.swf", header + "\n" + swf_line(1, 0, 0, 10, 2))
                self.assertEqual(self.result["processors"], processors)
        self.jobs("w.swf", "; MaxProcs: many\n; MaxNodes: 4\n" + swf_line(1, 0, 0, 10, 2))
        self.warned("MaxProcs on line 1")

    def test_titles_in_another_order_are_not_passed_over(self):
        self.rejected("w.swf", "job submit procs run wait\n1 0 2 10 1\n", "w.swf:1")

    def test_a_preceding_job_is_warned_of(self):
        self.shapes("w.swf", swf_line(1, 0, 0, 10, 2) + swf_line(2, 0, 0, 10, 2, preceding=1))
        self.warned("fields 17 and 18", "1 job,")

    def test_cores_are_told_from_nodes(self):
        log = "; MaxNodes: 3\n; MaxProcs: 30\n" + swf_line(1, 0, 0, 10, 1) + swf_line(2, 0, 0, 10, 13)
        self.jobs("w.swf", log, "--platform", "taurus")
        self.warned("cores_per_processor=12")
        self.jobs("w.swf", log, "--platform", "taurus", *setting(cores_per_processor=12))
        self.assertEqual((self.column("size"), self.result["processors"], self.result["warnings"]), ([1, 2], 3, []))
        self.jobs("w.swf", log.replace("Nodes: 3", "Nodes: 30"), "--platform", "taurus")
        self.assertEqual(self.result["warnings"], [])

    def test_faults(self):
        self.rejected("w.swf", SWF + "5 40 0 7 1 -1", "w.swf:7", "cut short")
        self.rejected("w.swf", SWF.replace("2.5", "two"), "w.swf:5", "field 4")


TWO_CORES = """<?xml version="1.0"?><!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="1-4" core="2" speed="1Gf" bw="1GBps" lat="0">
<prop id="wattage_per_state" value="50:60:90"/></cluster></platform>
"""


def batsim(profile, **others):
    job = {"id": "j", "subtime": 1, "res": 2, "walltime": 50, "profile": "p"}
    return json.dumps({"jobs": [job], "profiles": {"p": profile, **others}, "nb_res": 4}, indent=1)


class Batsim(Reading):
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
            (["ptask_homogeneous"], {"cpu": 6e9, "generation_strategy": "defined_amount_spread_uniformly"}, "3"),
            (["ptask_homogeneous"], {"cpu": 6e9, "generation_strategy": "defined_amount_used_for_each_value"}, "6"),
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

    def test_what_batsim_would_count_differently_is_warned_of(self):
        flop = batsim({"type": "parallel_homogeneous", "cpu": 8e9})
        self.assertEqual(self.jobs("w.json", flop, "--platform", "taurus")[0][2], "8")
        self.warned("assumed", "1 Gflop/s", "workload.flops")
        self.assertEqual(self.jobs("w.json", flop, "--platform", "taurus", *setting(flops=4e8))[0][2], "20")
        self.assertEqual(self.result["warnings"], [])
        self.write("p.xml", TWO_CORES)
        self.assertEqual(self.jobs("w.json", flop, "--platform", "p.xml")[0][2], "4")
        self.warned("Batsim uses one core", "workload.flops=1000000000")
        self.jobs("w.json", batsim({"type": "delay", "delay": 1}), "--platform", "p.xml")
        self.warned("delay as idle")

    def test_an_integer_past_64_bits(self):
        self.assertEqual(self.shapes("w.json", batsim({"type": "parallel_homogeneous", "cpu": 3 * 10**19})), [(2, 3e10)])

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


OWN_VALUES = [{"memory_bound": 0.5}, {"memory_bound": 0}, {}]


class MemoryBound(Reading):
    def test_a_job_s_own_value_wins_in_every_format(self):
        job = {"subtime": 0, "res": 1, "profile": "p"}
        ended = "01/01/2024 00:00:00;E;{};ctime=1 start=2 end=9 Resource_List.ncpus=1 {}\n"
        files = [
            ("w.csv", "size,work,memory_bound\n1,7,0.5\n1,7,0\n1,7,\n", {}),
            ("w.yaml", {"workload": {"jobs": [{"size": 1, "work": 7, **own} for own in OWN_VALUES]}}, {}),
            ("w.json", {"jobs": [{**job, **own} for own in OWN_VALUES], "profiles": {"p": {"type": "delay", "delay": 7}}}, {}),
            ("w.swf", "".join(swf_line(1, 0, 0, 7, 1).replace("\n", f" {own}\n") for own in [0.5, 0, -1]),
             {"columns.memory_bound": 19}),
            ("sacct", "JobID|NCPUS|Elapsed|Comment\n1|1|00:07|0.5\n2|1|00:07|0\n3|1|00:07|\n",
             {"columns.memory_bound": "Comment"}),
            ("pbs", ended.format(1, "m=0.5") + ended.format(2, "m=0") + ended.format(3, ""), {"columns.memory_bound": "m"}),
        ]
        for name, content, keys in files:
            with self.subTest(name):
                self.jobs(name, content, "-m", 1, *setting(memory_bound=0.25, **keys))
                self.assertEqual(self.column("memory_bound"), [0.5, 0, 0.25])

    def test_the_result_files_keep_it(self):
        self.write("w.csv", "size,work,memory_bound\n1,7,0.5\n1,7,0\n")
        self.dvfsim("run", "w.csv", "-m", 2, "--algorithm", "race", "--out", "run")
        for name in ["workload.csv", "jobs.csv"]:
            with self.subTest(name):
                self.assertEqual(self.shapes(name, (self.dir / "run" / name).read_text()), [(1, 7)] * 2)
                self.assertEqual(self.column("memory_bound"), [0.5, 0])

    def test_its_range(self):
        for value in [1, -0.1, 50]:
            self.rejected("w.csv", f"size,work,memory_bound\n1,7,{value}\n", "w.csv:2", "[0, 1)")
        self.rejected("w.csv", "size,work\n1,7\n", "memory_bound", options=setting(memory_bound=1))
        self.rejected("w.csv", "size,work,memory_bund\n1,7,0.5\n", "w.csv:1", "'memory_bound'")


if __name__ == "__main__":
    main()
