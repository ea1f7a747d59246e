"""The output of Slurm's sacct, written here as its manual and its source say that it is."""

import os
import random
from datetime import datetime, timezone

from harness import main
from reading import Reading, setting

DUMP = """\
JobID|JobName|Partition|State|Submit|Start|End|Elapsed|Timelimit|NNodes|AllocCPUS
10|a|main|COMPLETED|2023-05-01T10:00:00|2023-05-01T10:00:20|2023-05-01T10:01:00|00:00:40|00:10:00|1|6
10.batch|batch||COMPLETED|2023-05-01T10:00:20|2023-05-01T10:00:20|2023-05-01T10:01:00|00:00:40||1|6
10.0|a.out||COMPLETED|2023-05-01T10:00:21|2023-05-01T10:00:21|2023-05-01T10:01:00|00:00:39||1|6
11_3|b|main|TIMEOUT|2023-05-01T10:00:30|2023-05-01T10:01:00|2023-05-03T10:01:05|2-00:00:05|2-00:00:00|2|8
11_3.extern|extern||COMPLETED|2023-05-01T10:01:00|2023-05-01T10:01:00|2023-05-03T10:01:05|2-00:00:05||2|8
11_[4-9%2]|b|main|PENDING|2023-05-01T10:00:30|Unknown|Unknown|00:00:00|2-00:00:00|2|8
12|c|main|CANCELLED by 500|2023-05-01T10:02:00|None|2023-05-01T10:03:00|00:00:00|Partition_Limit|1|0
13|d|main|FAILED|2023-05-01T10:04:00|2023-05-01T10:04:00|2023-05-01T10:04:07|00:00:07|UNLIMITED|1|1
14|e|main|RUNNING|2023-05-01T10:05:00|2023-05-01T10:05:00|Unknown|01:00:00|05:00:00|1|1
"""
SHAPES = [(6, 40), (8, 172805), (1, 7)]
TEN_O_CLOCK = datetime(2023, 5, 1, 10, tzinfo=timezone.utc).timestamp()
WIDTHS = {"JobID": -12, "Submit": 19, "Start": 19, "End": 19}


def select(fields, dump=DUMP):
    header, *rows = [line.split("|") for line in dump.splitlines()]
    return [[row[header.index(field)] for field in fields] for row in [header, *rows]]


def parsable(rows, ending="", delimiter="|"):
    return "".join(delimiter.join(row) + ending + "\n" for row in rows)


def fixed(rows):
    """The default layout, in which a text that is too long ends in '+'. An elapsed time is never cut."""
    def cell(field, text):
        width = WIDTHS.get(field, 10)
        if len(text) > abs(width) and field != "Elapsed":
            text = text[:abs(width) - 1] + "+"
        return (text.rjust(width) if width > 0 else text.ljust(-width)) + " "

    rule = ["-" * abs(WIDTHS.get(field, 10)) for field in rows[0]]
    return "".join("".join(map(cell, rows[0], row)) + "\n" for row in [rows[0], rule, *rows[1:]])


class Sacct(Reading):
    def test_every_layout_with_several_choices_of_fields(self):
        for fields in [DUMP.split()[0], "JobName|AllocCPUS|Start|End|JobID", "State|JobID|Elapsed|AllocCPUS"]:
            rows = select(fields.split("|"))
            for content in [parsable(rows), parsable(rows, "|"), fixed(rows), parsable(rows, delimiter=";")]:
                with self.subTest(content):
                    self.assertEqual(self.shapes("jobs.txt", content), SHAPES)
                    self.assertEqual(self.result["skipped_jobs"], 3)

    def test_releases_limits_and_ends(self):
        self.shapes("jobs.csv", DUMP, *setting(work="requested", deadline="recorded"))
        self.assertEqual([time - TEN_O_CLOCK for time in self.column("release")], [0, 30, 240])
        self.assertEqual([time - TEN_O_CLOCK for time in self.column("deadline")], [60, 172865, 247])
        self.assertEqual((self.column("work"), self.column("actual_work")), ([600, 172800, 7], [40, 172805, 7]))
        self.warned("1 that had not ended")

    def test_the_machine_is_the_peak_use(self):
        self.jobs("jobs", DUMP)
        self.assertEqual(self.result["processors"], 8 + 1)  # 10 ends as 11_3 starts
        self.warned("9 processors", "peak use")
        self.jobs("jobs", parsable(select(["JobID", "State", "Submit", "Elapsed", "AllocCPUS"])))
        self.assertEqual(self.result["processors"], 6 + 8)
        self.warned("had no job waited")

    def test_nodes_or_cores(self):
        self.jobs("jobs", DUMP, "--platform", "taurus")
        self.warned("cores_per_processor")
        self.jobs("jobs", DUMP, "--platform", "taurus", *setting(**{"columns.size": "NNodes"}))
        self.assertEqual((self.column("size"), self.result["processors"]), ([1, 2, 1], 3))
        self.assertNotIn("cores_per_processor", str(self.result["warnings"]))

    def test_other_fields_for_the_size_and_the_work(self):
        cases = [
            ("NNodes|Elapsed", "1.50K|05:30", (1536, 330)),
            ("NNodes|NCPUS|ElapsedRaw", "1|2K|9", (2048, 9)),
            ("ReqCPUS|AllocTRES|Elapsed", "1|billing=9,cpu=4,gres/gpu=2,node=1|00:00:09", (4, 9)),
            ("NCPUS|CPUTime", "4|1-00:00:00", (4, 21600)),
            ("NCPUS|Start|End|Suspended", "4|1700000000|1700000100|00:00:30", (4, 70)),
        ]
        for fields, values, shape in cases:
            with self.subTest(fields):
                self.assertEqual(self.shapes("jobs", f"JobID|{fields}\n1|{values}\n"), [shape])
        self.assertEqual(self.shapes("jobs", "JobID|NCPUS|Elapsed|TimelimitRaw\n1|1|00:09|2\n",
                                     *setting(work="requested")), [(1, 120)])
        self.assertEqual(self.shapes("jobs", "JobID|NCPUS|Elapsed|TimelimitRaw\n1|1|00:09|2\n",
                                     *setting(**{"columns.work": "TimelimitRaw"})), [(1, 120)])
        self.assertEqual(self.shapes("jobs", "JobID,AllocTRES,Elapsed\n1,billing=9,cpu=4,node=1,00:00:09\n"), [(4, 9)])

    def test_heterogeneous_and_requeued_jobs_and_dumps_that_overlap(self):
        dump = ("JobID|State|Start|ElapsedRaw|NCPUS\n5+0|COMPLETED|100|9|1\n5+0.0|COMPLETED|100|9|1\n"
                "5+1|COMPLETED|100|9|2\n6|REQUEUED|100|3|4\n6|COMPLETED|200|8|4\n")
        for content in [dump, dump + dump]:
            self.assertEqual([job[:3] for job in self.jobs("jobs", content, "-m", 8)],
                             [["5+0", "1", "9"], ["5+1", "2", "9"], ["6", "4", "3"], ["6#2", "4", "8"]])
        self.warned("4 records", "twice")

    def test_jobs_that_only_look_alike_are_all_kept(self):
        rows = [["JobID", "Partition", "Start", "Elapsed", "NCPUS"]]
        for task in range(100, 103):
            rows += [[f"1234567890_{task}", "main", "500", "00:00:09", "1"],
                     [f"1234567890_{task}.batch", "", "500", "00:00:09", "1"]]
        self.assertEqual(self.shapes("jobs", fixed(rows)), [(1, 9)] * 3)
        self.assertEqual(self.shapes("jobs", parsable(rows), *setting(**{"columns.id": "Partition"})), [(1, 9)] * 3)
        self.rejected("jobs", fixed([row[:1] + row[2:] for row in rows]), "jobs:3", "cut the id")

    def test_a_limit_that_the_default_layout_cuts_short(self):
        rows = [["JobID", "Timelimit", "Elapsed", "NCPUS"], ["1", "14-00:30:00", "10-00:00:01", "2"]]
        self.assertEqual(self.shapes("jobs", fixed(rows), *setting(work="requested")), [(2, 14 * 86400 + 1800)])
        self.assertEqual(self.column("actual_work"), [864001])

    def test_words_in_place_of_times(self):
        rows = [["JobID", "NCPUS", "Elapsed", "Timelimit"], ["1", "2", "INVALID", "UNLIMITED"], ["2", "3", "00:09", "Partition_Limit"]]
        for content in [parsable(rows), fixed(rows)]:
            self.assertEqual(self.shapes("jobs", content, *setting(work="requested")), [(3, 9)])
            self.assertEqual(self.result["skipped_jobs"], 1)

    def test_quotes_mean_nothing(self):
        self.assertEqual(self.shapes("jobs", 'JobName|NCPUS|ElapsedRaw\n"a|1|5\nb|2|6\nc"|3|7\n'),
                         [(1, 5), (2, 6), (3, 7)])
        self.warned("without JobID")

    def test_a_dot_alone_does_not_make_a_step(self):
        self.assertEqual(len(self.shapes("w.csv", "JobID,NCPUS,Elapsed\n1.head,1,5\n2.0,1,5\n3,1,5\n3.0,1,5\n")), 3)
        self.warned("read as a job", "1 row")
        self.assertEqual(len(self.shapes("jobs", "JobID|NCPUS|Elapsed\n2.0|1|5\n2.batch|1|5\n2|1|5\n")), 1)
        self.warned("left out 2 steps")

    def test_steps_are_known_whatever_gives_the_size(self):
        dump = "JobID|NTasks|Start|End\n1|2|100|105\n1.0|2|100|105\n"
        self.assertEqual(self.shapes("jobs", dump, *setting(**{"columns.size": "NTasks"})), [(2, 5)])

    def test_a_table_that_resembles_it_has_its_columns_checked(self):
        self.rejected("w.csv", "job_id,ncpus,elapsed,dedline\n1,2,5,9\n", "'deadline'")

    def test_without_ids_steps_are_told_by_what_they_lack(self):
        self.assertEqual(self.shapes("jobs", parsable(select(["Partition", "State", "AllocCPUS", "Elapsed"]))), SHAPES)
        self.warned("without JobID", "3 rows were left out")
        self.assertEqual(self.shapes("w.csv", "id,partition,ncpus,elapsed\na,,2,5\n"), [(2, 5)])

    def test_free_text_may_hold_bars_and_line_breaks(self):
        draw = random.Random(1)

        def text(pieces):
            return "x" + "".join(draw.choices(pieces, k=draw.randint(0, 4))) + "y"

        shapes = [(draw.randint(1, 64), draw.randint(1, 59)) for _ in range(int(os.environ.get("DVFSIM_TEST_CASES", 300)))]
        rows = [["JobID", "JobName", "State", "NCPUS", "Constraints", "Submit", "Elapsed", "SubmitLine"]]
        for job, (size, work) in enumerate(shapes):
            rows.append([str(job), text(["|", "|7|", '"', " ", "\n", "#"]), "COMPLETED", str(size), text(["|", "a"]),
                         "2023-05-01T10:00:00", f"00:00:{work:02}", text([" | z", "\n", "\n\nz", "'"])])
        # A line with as many cells as a row is taken for one.
        kept = [(row, shape) for row, shape in zip(rows[1:], shapes)
                if all(line.count("|") < 7 for line in "|".join(row).splitlines()[1:])]
        for ending in ["", "|"]:
            with self.subTest(ending):
                self.assertEqual(self.shapes("jobs", parsable(rows[:1] + [row for row, _ in kept], ending)),
                                 [shape for _, shape in kept])

    def test_a_line_within_a_row_may_have_many_bars(self):
        self.assertEqual(self.shapes("jobs", "JobID|Comment|NCPUS|Elapsed|SubmitLine\n1|a\nb|3|00:05|a|b|c\n"), [(3, 5)])

    def test_without_a_header_the_places_must_be_given(self):
        rows = select(["JobID", "Submit", "End", "Elapsed", "AllocCPUS", "JobName"])[1:]
        rows[3][-1] = "a|b"
        self.rejected("jobs", parsable(rows), "without a header", "workload.columns")
        self.assertEqual(self.shapes("jobs", parsable(rows), *setting(columns="{id: 1, release: 2, end: 3, work: 4, size: 5}")),
                         SHAPES)

    def test_a_change_of_the_clocks_is_warned_of(self):
        self.shapes("jobs", "JobID|NCPUS|Submit|Start|End|Elapsed\n"
                            "1|1|2023-03-26T01:00:00|2023-03-26T01:30:00|2023-03-26T03:30:00|01:00:00\n")
        self.warned("clocks", "1 job,")

    def test_faults(self):
        lines = DUMP.splitlines(True)
        self.rejected("jobs", fixed(select(["JobID", "JobName", "AllocCPUS", "State"])), "no run time", "--format=")
        self.rejected("jobs", "JobID|NCPUS|Elapsed\n1|1|00:05\nJobID|Elapsed|NCPUS\n", "jobs:3", "second header")
        self.rejected("jobs", DUMP[:-20], "jobs:10", "cut short")
        self.rejected("jobs", "".join([lines[0], "9|cut\n", *lines[1:]]), "jobs:2", "cut short")
        self.rejected("jobs", "".join([*lines[:2], "sacct: error: lost\n", *lines[2:]]), "jobs:3")
        self.rejected("jobs", "JobID|NCPUS|Elapsed|JobName\n1|1|00:05|a\n2|1\n3|1|00:05|a\n", "jobs:3", "cut short")
        self.rejected("jobs", "JobID|JobName|NCPUS|Comment|ElapsedRaw\n1|a|2|3|b|5\n", "jobs:2", "two ways")
        self.rejected("jobs", DUMP.replace("00:00:07", "7 parsecs"), "jobs:9", "parsecs")


if __name__ == "__main__":
    main()
