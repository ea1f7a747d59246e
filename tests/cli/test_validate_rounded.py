"""`validate` on schedules that other programs wrote: with few digits, and Batsim's jobs.csv."""

import os
import random

from harness import Case, main

BATSIM_HEADER = ("job_id,workload_name,submission_time,requested_number_of_resources,final_state,starting_time,"
                 "execution_time,finish_time,allocated_resources\n")


class Rounded(Case):
    def validate(self, jobs, schedule, *options, status=0):
        self.write("w.csv", "id,size,work,release,deadline\n" + "".join(",".join(map(str, job)) + "\n" for job in jobs))
        self.write("s.csv", schedule)
        return self.summary("validate", "w.csv", "-m", 2, "--schedule", "s.csv", *options, status=status)

    def faults(self, job, row):
        summary = self.validate([job], "job,start,end,speed,processors\n" + row, status=(0, 1))
        return [violation["kind"] for violation in summary["violations"]]

    def test_a_sound_schedule_stays_sound_however_it_is_written(self):
        """Each job starts on release or as the one before ends, and is due just as it ends."""
        draw = random.Random(1)
        jobs, rows, end, energy = [], [], 0.0, 0.0
        for job in range(int(os.environ.get("DVFSIM_TEST_CASES", 300))):
            start = end + draw.choice([0, draw.uniform(0.5, 3)])
            work, speed = draw.uniform(1, 20), draw.uniform(0.5, 2)
            end = start + work / speed
            energy += work * speed**2
            jobs.append((job, 1, work, start, end))
            rows.append((job, start, end, speed))
        for form, error in [(".6f", 1e-6), (".3f", 1e-3), (".2f", 1e-2), ("g", 1e-4), (".6e", 1e-5)]:
            with self.subTest(form):
                summary = self.validate(jobs, "job,start,end,speed,processors\n" + "".join(
                    f"{job},{start:{form}},{end:{form}},{speed:{form}},0\n" for job, start, end, speed in rows))
                self.assertEqual((summary["violations"], summary["deadline_misses"]), ([], 0))
                self.close(summary["energy"], energy, error)
                self.assertIn("rounded", summary["warnings"][0])

    def test_what_rounding_cannot_explain_is_a_violation(self):
        job = ("a", 1, 10, 1.2344, 11.2344)
        self.assertEqual(self.faults(job, "a,1.234,11.234,1,0"), [])
        self.assertEqual(self.faults(job, "a,1.233,11.233,1,0"), ["early-start"])
        self.assertEqual(self.faults(job, "a,1.234000,11.234000,1,0"), ["early-start"])
        self.assertEqual(self.faults(job, "a,1.236,11.236,1,0"), ["late-finish"])
        self.assertEqual(self.faults(job, "a,1.236,11.234,1,0"), ["short-work"])

    def test_short_numbers_are_exact(self):
        self.assertEqual(self.faults(("a", 1, 10, 1.04, 20), "a,1,11,1,0"), ["early-start"])
        self.assertEqual(self.faults(("a", 1, 10, 1.54, 20), "a,1.5,11.5,1,0"), ["early-start"])
        self.assertEqual(self.faults(("a", 1, 10, 1700000000.4, 2e9), "a,1700000000,1700000010,1,0"), ["early-start"])

    def test_batsim_s_jobs(self):
        jobs = [("a", 2, 1 / 3, 0.1234564, 9), ("b", 1, 0.25, 0.2, 9)]
        rows = ("a,w0,0.123456,2,COMPLETED_SUCCESSFULLY,0.123456,0.333333,0.456790,0-1\n"
                "b,w0,0.200000,1,COMPLETED_SUCCESSFULLY,0.456790,0.250000,0.706790,1\n"
                "empty,w0,0.800000,1,COMPLETED_SUCCESSFULLY,0.800000,0.000000,0.800000,0\n")
        summary = self.validate(jobs, BATSIM_HEADER + rows)
        self.assertEqual(summary["violations"], [])
        self.close(summary["energy"], 2 / 3 + 0.25, 1e-6)
        summary = self.validate(jobs + [("c", 1, 1, 0, 9)], BATSIM_HEADER + rows + "c,w0,0.000000,1,REJECTED,,,,\n", status=1)
        self.assertEqual([(v["kind"], v["job"]) for v in summary["violations"]], [("missing-job", "c")])


if __name__ == "__main__":
    main()
