#include "fixtures.h"

/* EASY backfilling as it is usually told, with a walk through every job at every event. */
typedef struct {
    const dvfs_problem *problem;
    double starts[MOST_JOBS]; /* INFINITY until it has one */
} easy;

static size_t free_at(const easy *e, double time)
{
    size_t free = e->problem->platform.processors;
    for (size_t j = 0; j < e->problem->job_count; j++)
        if (e->starts[j] <= time && time < e->starts[j] + e->problem->jobs[j].work)
            free -= e->problem->jobs[j].size;
    return free;
}

static double next_event(const easy *e, double time)
{
    double next = INFINITY;
    for (size_t j = 0; j < e->problem->job_count; j++) {
        const dvfs_job *job = &e->problem->jobs[j];
        const double event = isinf(e->starts[j]) ? job->release : e->starts[j] + job->work;
        next = event > time ? fmin(next, event) : next;
    }
    return next;
}

/* The jobs must be in order of release. */
static void dispatch(easy *e, double now)
{
    const dvfs_job *jobs = e->problem->jobs;
    const dvfs_job *head = NULL;
    double shadow = now;
    for (size_t j = 0; j < e->problem->job_count && jobs[j].release <= now; j++) {
        if (!isinf(e->starts[j]))
            continue;
        const bool harmless = !head || now + jobs[j].work <= shadow ||
                              head->size + jobs[j].size <= free_at(e, shadow);
        if (jobs[j].size <= free_at(e, now) && harmless) {
            e->starts[j] = now;
        } else if (!head) {
            head = &jobs[j];
            while (free_at(e, shadow) < head->size)
                shadow = next_event(e, shadow);
        }
    }
}

static void race_is_easy_backfilling(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(500); seed++) {
        sample s;
        draw_sample(&s, seed, 40, ANY_WINDOWS);
        easy e = {.problem = &s.problem};
        for (size_t j = 0; j < s.problem.job_count; j++) {
            const double release = floor((double)(j * (seed % 4)) / 2);
            s.jobs[j] = (dvfs_job){s.jobs[j].size, ceil(s.jobs[j].work), release, release + 20};
            e.starts[j] = INFINITY;
        }
        double now = 0;
        while (isfinite(now)) {
            dispatch(&e, now);
            now = next_event(&e, now);
        }
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        for (size_t i = 0; i < plan.schedule.segment_count; i++)
            assert_close(plan.schedule.segments[i].start, e.starts[plan.schedule.segments[i].job],
                         0);
        dvfs_plan_clear(&plan);
    }
}

static void race_runs_at_the_top_speed_and_counts_its_misses(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 4, 0, 2}, {2, 4, 0, 3}};
    dvfs_problem problem = problem_of(jobs, 2, 3);
    problem.platform.max_speed = 2;
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_RACE, false));
    assert_close(plan.energy, 2 * 4 * 8, 0);
    assert_int_equal(plan.late_jobs, 1);
    assert_true(isnan(plan.guarantee));
    dvfs_plan_clear(&plan);
}

static void migratory_keeps_its_guarantee_for_any_windows(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(2000); seed++) {
        sample s;
        draw_sample(&s, seed, 30, (window_kind)(seed % WINDOW_KINDS));
        const dvfs_platform *platform = &s.problem.platform;
        const double lower = bounds_of(&s.problem).lower;
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_MIGRATORY, false));
        assert_int_equal(plan.late_jobs, 0);
        assert_close(plan.guarantee, pow(2 - 1 / (double)platform->processors, platform->alpha - 1),
                     1e-14);
        assert_at_most(plan.energy, plan.guarantee * lower, 1e-9);
        assert_at_most(lower, plan.energy, 1e-11);
        dvfs_plan_clear(&plan);
    }
}

static void both_run_on_any_platform(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        sample s;
        draw_sample(&s, seed, 20, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        assert_true(verified_energy(&s.problem, settings_for(DVFS_MIGRATORY, false)) > 0);
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        assert_int_equal(plan.schedule.segment_count, s.problem.job_count);
        dvfs_plan_clear(&plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(race_is_easy_backfilling),
        cmocka_unit_test(race_runs_at_the_top_speed_and_counts_its_misses),
        cmocka_unit_test(migratory_keeps_its_guarantee_for_any_windows),
        cmocka_unit_test(both_run_on_any_platform),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
