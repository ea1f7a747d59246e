"""`validate` on a sound schedule, and on that schedule broken in each way."""

from harness import Case, main

A = "a,0,10,1,0-1"
B = "b,2,6,1,2"


class Validate(Case):
    def validate(self, rows, *options, status=1):
        self.write("w.csv", "id,size,work,release,deadline\na,2,10,0,10\nb,1,4,2,20\n")
        self.write("s.csv", "\n".join(["job,start,end,speed,processors", *rows]))
        return self.summary("validate", "w.csv", "-m", 4, "--schedule", "s.csv", *options,
                            status=status)

    def test_sound(self):
        summary = self.validate([B, A], status=0)
        self.assertEqual((summary["violations"], summary["energy"]), ([], 24))

    def test_each_kind_is_found_and_executed_where_it_can_be(self):
        cases = [
            ("overlap", "b", [A, "b,2,6,1,1"], 24, 14),
            ("early-start", "b", [A, "b,1,5,1,2"], 24, 10),
            ("late-finish", "b", [A, "b,18,22,1,2"], 24, 22),
            ("short-work", "b", [A, "b,9,12,1,2"], 24, 13),
            ("wrong-size", "b", [A, "b,2,6,1,2-3"], 28, 10),
            ("migration", "b", [A, "b,2,4,1,2", "b,4,6,1,3"], 24, 10),
            ("preemption", "b", [A, "b,2,4,1,2", "b,9,11,1,2"], 24, 11),
            ("speed", "b", [A, "b,2,3,4,2"], 20 + 16, 10),
            ("missing-job", "b", [A], 20, 10),
            ("unknown-job", "c", [A, B, "c,0,1,1,3"], 24, 10),
            ("bad-processor", "b", [A, "b,2,6,1,4"], None, None),
        ]
        for kind, job, rows, energy, makespan in cases:
            with self.subTest(kind):
                summary = self.validate(rows, "--set", "platform.max_speed=2", "--out", "o")
                self.assertEqual([(v["kind"], v["job"]) for v in summary["violations"]], [(kind, job)])
                self.assertIn("time", summary["violations"][0]["message"])
                self.assertEqual((summary["energy"], summary["makespan"]), (energy, makespan))

    def test_the_message_has_jobs_processors_and_time(self):
        message = self.validate([A, "b,2,6,1,1"])["violations"][0]["message"]
        self.assertEqual(message, "job b overlaps job a on processors 0-1 (time 2, processors 1)")

    def test_the_scenario_can_allow_preemption_and_migration(self):
        rows = [A, "b,2,4,1,2", "b,9,11,1,3"]
        self.validate(rows, "--set", "scheduler.preemption=true")
        self.validate(rows, "--set", "scheduler.migration=true", status=0)

    def test_a_speed_that_the_machine_lacks_has_no_planned_price(self):
        summary = self.validate([A, "b,2,3,4,2"], "--set", "platform.max_speed=2")
        self.assertIsNone(summary["planned_energy"])

    def test_a_row_that_ends_before_it_starts_has_no_planned_price(self):
        self.assertIsNone(self.validate([A, "b,6,2,1,2"])["planned_energy"])

    def test_surplus_work_is_cut_with_a_warning(self):
        summary = self.validate([A, "b,2,10,1,2"], status=0)
        self.assertEqual((summary["energy"], summary["planned_energy"]), (24, 28))
        self.assertIn("more work", summary["warnings"][0])

    def test_a_miss_without_a_violation(self):
        summary = self.validate([A, B], "--set", "execution.work_factor=1.1")
        self.assertEqual((summary["violations"], summary["deadline_misses"]), ([], 1))

    def test_absurd_rows_are_violations(self):
        for row in ["b,2,6,0,2", "b,2,6,-1,2", "b,6,2,1,2", "b,2,6,1,", "b,2,6,1,2 2",
                    "b,2,6,1,0-2000000000"]:
            with self.subTest(row):
                self.assertTrue(self.validate([A, row], "--out", "o")["violations"])

    def test_an_empty_schedule(self):
        self.assertEqual(self.validate([], "--out", "o")["unfinished_jobs"], 2)

    def test_unreadable_rows_are_errors(self):
        self.validate([A, B], status=0)
        for row, phrase in [("b,2,nan,1,2", "nan"), ("b,2,6,1,3-1", "3-1"), ("b,2,,1,2", "no end"),
                            ("b,2,6,1", "cells"), ("b,2,6,1e200,2", "overflow")]:
            self.write("s.csv", f"job,start,end,speed,processors\n{A}\n{row}\n")
            self.refused(["validate", "w.csv", "-m", 4, "--schedule", "s.csv"], phrase,
                         "" if phrase == "overflow" else "s.csv:3")

    def test_a_spreadsheet_copy_of_a_schedule(self):
        self.validate([A, B], status=0)
        self.write("s.csv", "Plan\r\n\r\nJob ID;Start Time;End;Speed;CPUs\r\na;0;10;1;0-1\r\n"
                            "b;2;10;0,5;2\r\n;;;;\r\n".encode("utf-16"))
        self.assertEqual(self.summary("validate", "w.csv", "-m", 4, "--schedule", "s.csv")["energy"], 21)


if __name__ == "__main__":
    main()
