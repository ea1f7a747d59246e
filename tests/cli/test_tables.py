"""Tables from other programs: dates, durations, units, and columns that must be chosen."""

import os
import random
from datetime import datetime, timedelta, timezone

from harness import main
from reading import Reading, setting

NOON = datetime(2021, 7, 14, 12, tzinfo=timezone.utc).timestamp()
TRACE = """\
job_id,state,submit_time,start_time,end_time,time_limit,num_nodes_alloc,nodes
1,COMPLETED,1650000000,1650000005,1650000035,2,3,"[1, 2, 3]"
2,CANCELLED,1650000010,,,2,1,[]
"""


class Times(Reading):
    def releases(self, cells, *options):
        self.shapes("w.csv", "size;work;submit\n" + "".join(f"1;1;{cell}\n" for cell in cells), *options)
        return self.column("release")

    def test_dates(self):
        local = ["2021-07-14 12:00:00", "2021-07-14T12:00", "2021/07/14 12:00:00", "14.07.2021 12:00", "Wed Jul 14 12:00:00 2021"]
        zoned = ["2021-07-14T12:00:00Z", "2021-07-14 14:00:00+02:00", "2021-07-14T06:30:00-0530", "2021-07-14 12:00:00 UTC",
                 "2021-07-14 13:00:00.000+01"]
        self.assertEqual(self.releases(local + ["2021-07-14"]), [NOON] * 5 + [NOON - 43200])
        self.assertEqual(self.releases(zoned), [NOON] * 5)

    def test_random_dates_agree_with_python(self):
        draw = random.Random(1)
        dates = [datetime.fromtimestamp(draw.randrange(4 * 10**9) + draw.choice([0, 0.25]),
                                        timezone(timedelta(minutes=15 * draw.randint(-48, 48))))
                 for _ in range(int(os.environ.get("DVFSIM_TEST_CASES", 300)))]
        self.assertEqual(self.releases(date.isoformat() for date in dates), [date.timestamp() for date in dates])
        dates = [date.astimezone(timezone.utc).replace(microsecond=0) for date in dates]
        self.assertEqual(self.releases(f"{date:%Y-%m-%dT%H:%M:%S}" for date in dates), [date.timestamp() for date in dates])

    def test_durations(self):
        cells = {"00:01:05": 65, "100:00:00": 360000, "3-01:00:01": 262801, "0 days 00:00:01.5": 1.5, "1.5 h": 5400, "42": 42}
        content = "cpus,runtime\n" + "".join(f"1,{cell}\n" for cell in cells)
        self.assertEqual(self.shapes("w.csv", content), [(1, work) for work in cells.values()])

    def test_units_in_the_header(self):
        for title, work in [("runtime (min)", 180), ("Runtime [h]", 10800), ("runtime_ms", 0.003), ("duration in days", 259200)]:
            with self.subTest(title):
                self.assertEqual(self.jobs("w.csv", f"cpus,{title},submit\n1,3,7\n", "-m", 1)[0][2:4], [str(work), "7"])
                self.warned("turned into seconds", title, "'submit' is taken to be in seconds")

    def test_time_unit_is_for_the_columns_that_state_none(self):
        jobs = self.jobs("w.csv", "cpus,runtime,submit (s),deadline\n1,3,7,01:00:00\n", "-m", 1, *setting(time_unit="min"))
        self.assertEqual(jobs[0][2:], ["180", "7", "3600"])
        self.shapes("w.swf", "1 0 0 3 1\n", *setting(time_unit="min"))
        self.warned("time_unit has no effect")

    def test_releases_in_another_unit_are_warned_of(self):
        self.releases([1626264000000])
        self.warned("look like milliseconds", "time_unit=ms")
        self.assertEqual(self.releases([1626264000000], *setting(**{"columns.release": "submit (ms)"})), [NOON])
        self.assertNotIn("look like", str(self.result["warnings"]))
        self.releases([1626264000], *setting(time_unit="min"))
        self.warned("look like seconds", "read as minutes")

    def test_a_spreadsheet_s_day_numbers_are_warned_of(self):
        self.releases([44391.5, 44392])
        self.warned("spreadsheet", "release=submit (d)")
        self.releases([0, 44391.5])
        self.assertEqual(self.result["warnings"], [])

    def test_dates_of_digits_and_times_of_day_are_warned_of(self):
        for cells, phrase in [([20210714, 20210801], "without separators"), ([20210714235900], "without separators"),
                              (["23:59:00", "00:01:00"], "times of day")]:
            self.releases(cells)
            self.warned(phrase)
        self.shapes("w.csv", "size,work,submit_date,submit_time\n1,1,2021-07-14,08:00:00\n1,1,2021-07-15,07:00:00\n")
        self.warned("times of day")
        for cells in [[20210714, 20210799], ["00:01:00", "23:59:00"], ["25:00:00", "00:01:00"]]:
            self.releases(cells)
            self.assertEqual(self.result["warnings"], [])

    def test_a_run_time_that_the_start_and_the_end_contradict_is_warned_of(self):
        content = "cpus,runtime,submit,start,end\n1,2,0,0,120\n1,5,0,120,420\n"
        self.shapes("w.csv", content)
        self.warned("'runtime'", "different units")
        self.assertEqual(self.shapes("w.csv", content, *setting(**{"columns.work": "runtime (min)"})), [(1, 120), (1, 300)])
        self.assertNotIn("different units", str(self.result["warnings"]))

    def test_what_could_be_read_in_two_ways_is_refused(self):
        cases = [(["03/01/2024 08:00"], "day and the month"), (["2021-07-14 12:00", "2021-07-14 12:00Z"], "time zone"),
                 (["2021-07-14", "300"], "as dates"), (["2021-02-29 08:00:00"], "date"), (["2021-07-14-08:00"], "date"),
                 (["2021-07-14 08:00:00 PM"], "date"), (["01:30"], "01:30")]
        for cells, phrase in cases:
            with self.subTest(cells):
                self.rejected("w.csv", "size,work,submit\n" + "".join(f"1,1,{cell}\n" for cell in cells),
                              f"w.csv:{len(cells) + 1}", phrase)


class Columns(Reading):
    def test_a_column_that_is_wrong_or_missing_gets_advice(self):
        self.rejected("w.csv", TRACE, "w.csv:2", "'time_limit'", "--set workload.columns.size=num_nodes_alloc")
        self.rejected("w.csv", "gpu_count,runtime\n1,2\n", "'gpu_count', 'runtime'", "--set workload.columns.size=gpu_count")
        self.rejected("w.csv", "size,runtime,walltime\n1,2,3\n", "--set workload.columns.requested_time=walltime",
                      options=setting(work="requested"))
        self.rejected("w.csv", TRACE, "no column 'gpus'", options=setting(**{"columns.size": "gpus"}))

    def test_a_trace_is_a_log(self):
        size = {"columns.size": "num_nodes_alloc"}
        self.assertEqual(self.jobs("w.csv", TRACE, *setting(**size, deadline="recorded")),
                         [["1", "3", "30", "1650000000", "1650000035"]])
        self.assertEqual((self.result["skipped_jobs"], self.result["processors"]), (1, 3))
        self.rejected("w.csv", TRACE, "minutes or in seconds", options=setting(**size, work="requested"))
        self.assertEqual(self.shapes("w.csv", TRACE, *setting(**size, work="requested", **{
            "columns.requested_time": "time_limit (min)"})), [(3, 120)])

    def test_places_without_a_header(self):
        for row in ["x,7,2,30\n", "x 7  2\t30\n", "x|7|2|30\n"]:
            with self.subTest(row):
                jobs = self.jobs("w.txt", row + row.replace("x", "y"), "-m", 2, *setting(columns="{id: 1, release: 2, size: 3, work: 4}"))
                self.assertEqual([job[:4] for job in jobs], [["x", "2", "30", "7"], ["y", "2", "30", "7"]])
        self.rejected("w.csv", "x,7,2,30\n", "w.csv:1", "workload.columns.size")

    def test_a_release_is_never_silently_zero(self):
        self.shapes("w.csv", "id_job,time_submit,cpus,elapsed\n1,500,1,9\n")
        self.assertEqual((self.column("release"), self.result["warnings"]), ([500], []))
        self.shapes("w.csv", "cpus,runtime,created\n1,9,500\n")
        self.warned("released at 0", "--set workload.columns.release=created")
        self.shapes("w.csv", "cpus,start,end\n1,500,509\n")
        self.assertEqual(self.column("release"), [500])
        self.warned("recorded start")
        self.shapes("w.csv", "size,work\n1,9\n")
        self.assertEqual(self.result["warnings"], [])

    def test_in_a_log_minus_one_is_unknown_and_other_times_may_be_negative(self):
        self.shapes("w.csv", "size,work,release,wait\n1,9,-5,0\n1,9,-1,0\n1,NA,3,0\n")
        self.assertEqual((self.column("release"), self.result["skipped_jobs"]), ([-5], 2))

    def test_a_comment_may_hold_a_quote(self):
        self.assertEqual(self.shapes("w.csv", 'id,size,work\n# the 19" rack\n#1,2,3\n'), [(2, 3)])


if __name__ == "__main__":
    main()
