#include "fixtures.h"

/* The paper's Modified YDS, step by step. Deadlines shift as time is deleted, but inequality (3)
 * and the duration of a job that breaks it use the job's original one. */
typedef struct {
    const dvfs_problem *problem;
    double shifted[MOST_JOBS];
    double serial[MOST_JOBS]; /* p^1, the time on the one fast processor; 0 until it is set */
    double start;
} transcription;

static double densest_interval(const transcription *t, double *end)
{
    const dvfs_job *jobs = t->problem->jobs;
    double densest = 0;
    for (size_t i = 0; i < t->problem->job_count; i++) {
        double volume = 0;
        for (size_t j = 0; j < t->problem->job_count; j++)
            if (t->serial[j] == 0 && t->shifted[j] <= t->shifted[i])
                volume += (double)jobs[j].size * jobs[j].work;
        if (t->serial[i] == 0 && volume / (t->shifted[i] - t->start) > densest) {
            densest = volume / (t->shifted[i] - t->start);
            *end = t->shifted[i];
        }
    }
    return densest;
}

static void delete_interval(transcription *t, size_t i)
{
    const dvfs_job *job = &t->problem->jobs[i];
    const double end = t->shifted[i];
    t->serial[i] = job->deadline * (double)job->size / (double)t->problem->platform.processors;
    for (size_t j = 0; j < t->problem->job_count; j++)
        t->shifted[j] = t->shifted[j] >= end ? t->shifted[j] - t->serial[i]
                                             : fmin(t->shifted[j], end - t->serial[i]);
}

static bool take_step(transcription *t)
{
    const dvfs_job *jobs = t->problem->jobs;
    double end = 0;
    const double density = densest_interval(t, &end);
    bool violates[MOST_JOBS] = {false};
    bool any = false;
    for (size_t i = 0; i < t->problem->job_count; i++) {
        violates[i] = t->serial[i] == 0 && t->shifted[i] <= end &&
                      jobs[i].work / jobs[i].deadline >
                          density / (double)t->problem->platform.processors * (1 + 1e-12);
        any |= violates[i];
    }
    for (size_t i = 0; i < t->problem->job_count; i++) {
        if (violates[i])
            delete_interval(t, i);
        else if (!any && t->serial[i] == 0 && t->shifted[i] <= end)
            t->serial[i] = (double)jobs[i].size * jobs[i].work / density;
    }
    t->start = any ? t->start : end;
    return density > 0;
}

static double modified_yds(const dvfs_problem *problem)
{
    const dvfs_platform *platform = &problem->platform;
    transcription t = {.problem = problem};
    for (size_t j = 0; j < problem->job_count; j++)
        t.shifted[j] = problem->jobs[j].deadline;
    while (take_step(&t))
        continue;
    double energy = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const double size = (double)problem->jobs[j].size;
        const double duration = t.serial[j] * (double)platform->processors / size;
        energy +=
            size * pow(problem->jobs[j].work, platform->alpha) * pow(duration, 1 - platform->alpha);
    }
    return platform->coefficient * energy;
}

static void jobs_that_fill_their_windows_keep_their_original_deadlines(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 8, 0, 5}, {2, 6, 0, 4}};
    const dvfs_problem problem = problem_of(jobs, 2, 3);
    assert_close(bounds_of(&problem).prefix, 512.0 / 25 + 2 * 216.0 / 16, 1e-14);
}

static void it_matches_modified_yds(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(3000); seed++) {
        sample s;
        draw_sample(&s, seed, 14, seed % 4 ? COMMON_RELEASE : COMMON_WINDOW);
        assert_close(bounds_of(&s.problem).prefix, modified_yds(&s.problem), 1e-10);
    }
}

static void a_common_deadline_is_the_mirror_image(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        sample s;
        draw_sample(&s, seed, 14, COMMON_RELEASE);
        const double expected = modified_yds(&s.problem);
        for (dvfs_job *job = s.jobs; job < s.jobs + s.problem.job_count; job++)
            *job = (dvfs_job){job->size, job->work, 20 - job->deadline, 20};
        assert_close(bounds_of(&s.problem).prefix, expected, 1e-10);
    }
}

static void it_is_withheld_where_it_is_no_bound(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 0, 2}, {1, 1, 1, 3}};
    dvfs_problem problem = problem_of(jobs, 2, 1);
    assert_true(isnan(bounds_of(&problem).prefix));
    problem.job_count = 1;
    problem.platform.pstate_count = 1;
    problem.platform.pstates = &(dvfs_pstate){2, 8};
    assert_close(bounds_of(&problem).prefix, 0.25, 0);
    problem.platform.pstates = &(dvfs_pstate){2, 0.1};
    assert_true(isnan(bounds_of(&problem).prefix));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jobs_that_fill_their_windows_keep_their_original_deadlines),
        cmocka_unit_test(it_matches_modified_yds),
        cmocka_unit_test(a_common_deadline_is_the_mirror_image),
        cmocka_unit_test(it_is_withheld_where_it_is_no_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
