/* Executes a plan processor by processor, as the simulator would, stalls included. */
#include <float.h>
#include <stdlib.h>

#include "fixtures.h"

typedef struct {
    double planned_end;
    double real_end;
    double speed;
    bool used;
} processor;

typedef struct {
    double work;
    double rounding; /* of that work */
    double finish;
} outcome;

static size_t list_gang(const dvfs_schedule *schedule, const dvfs_segment *segment, size_t *gang)
{
    size_t size = 0;
    for (size_t r = 0; r < segment->range_count; r++) {
        const dvfs_range range = schedule->ranges[segment->first_range + r];
        assert_true(range.count > 0 && (size == 0 || range.first > gang[size - 1]));
        for (size_t p = range.first; p < (size_t)range.first + range.count; p++)
            gang[size++] = p;
    }
    return size;
}

static void execute(const dvfs_plan *plan, const dvfs_segment *segment, double memory_bound,
                    processor *machine, outcome *job)
{
    size_t gang[MOST_PROCESSORS];
    const size_t size = list_gang(&plan->schedule, segment, gang);
    double start = segment->start;
    bool switches = false;
    for (size_t i = 0; i < size; i++) {
        const processor *p = &machine[gang[i]];
        assert_true(!p->used || p->planned_end <= segment->start);
        start = p->used ? fmax(start, p->real_end) : start;
        switches |= p->used && fabs(p->speed / segment->speed - 1) > 1e-12;
    }
    const double end =
        segment->end + (start - segment->start) + (switches ? plan->platform.switch_time : 0);
    for (size_t i = 0; i < size; i++)
        machine[gang[i]] = (processor){segment->end, end, segment->speed, true};
    const double rate = segment->speed / (memory_bound * segment->speed + (1 - memory_bound));
    job->work += rate * (segment->end - segment->start);
    job->rounding +=
        segment->speed * 100 * DBL_EPSILON * (fabs(segment->start) + fabs(segment->end));
    job->finish = end;
}

static void verify_execution(const dvfs_problem *problem, const dvfs_plan *plan)
{
    assert_true(problem->platform.processors <= MOST_PROCESSORS);
    processor machine[MOST_PROCESSORS] = {0};
    outcome *outcomes = test_calloc(problem->job_count + 1, sizeof *outcomes);
    for (size_t i = 0; i < plan->schedule.segment_count; i++) {
        const dvfs_segment *segment = &plan->schedule.segments[i];
        assert_true(segment->end > segment->start &&
                    (i == 0 || segment[-1].start <= segment->start));
        execute(plan, segment, problem->jobs[segment->job].memory_bound, machine,
                &outcomes[segment->job]);
    }
    size_t late = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        /* A memory-bound job's rate within 1e-12 of a P-state's or a limit's gets that speed. */
        const double snapping = job->memory_bound > 0 ? 1e-12 : 0;
        assert_close(outcomes[j].work, job->work,
                     1e-13 + snapping + outcomes[j].rounding / job->work);
        late += outcomes[j].finish > job->deadline + dvfs_job_time_tolerance(job);
    }
    assert_int_equal(late, plan->late_jobs);
    test_free(outcomes);
}

dvfs_plan verified_plan(const dvfs_problem *problem, dvfs_settings settings)
{
    dvfs_plan plan;
    dvfs_error error;
    if (dvfs_plan_compute(problem, &settings, &plan, &error) != DVFS_OK)
        fail_msg("%s", error.message);
    dvfs_problem planned = *problem;
    planned.platform = plan.platform;
    const dvfs_rules rules = {settings.preemption,
                              settings.migration || settings.algorithm == DVFS_MIGRATORY};
    dvfs_violations found;
    assert_int_equal(dvfs_check(&planned, &plan.schedule, rules, &found, NULL), DVFS_OK);
    for (size_t i = 0; i < found.count; i++)
        if (found.items[i].kind != DVFS_LATE_FINISH || !plan.late_jobs)
            fail_msg("%s of job %zu", dvfs_violation_name(found.items[i].kind), found.items[i].job);
    dvfs_violations_clear(&found);
    verify_execution(problem, &plan);
    return plan;
}

double verified_energy(const dvfs_problem *problem, dvfs_settings settings)
{
    dvfs_plan plan = verified_plan(problem, settings);
    const double energy = plan.energy;
    assert_int_equal(plan.late_jobs, 0);
    dvfs_plan_clear(&plan);
    return energy;
}
