/* `best` gives the same bytes on any number of threads. */
#include <pthread.h>

#include "fixtures.h"

typedef struct {
    pthread_t caller;
    bool elsewhere; /* progress was reported on another thread */
    size_t reports;
} watcher;

static void watch(void *context, const char *phase, double fraction)
{
    (void)phase;
    (void)fraction;
    watcher *w = context;
    w->elsewhere |= !pthread_equal(w->caller, pthread_self());
    w->reports++;
}

static void assert_same_on_any_threads(const dvfs_problem *problem)
{
    watcher w = {.caller = pthread_self()};
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    settings.lateness_limit = DVFS_LATENESS_OF_RACE;
    settings.progress = watch;
    settings.progress_context = &w;
    dvfs_plan alone = verified_plan(problem, settings);
    settings.threads = 3;
    dvfs_plan shared = verified_plan(problem, settings);
    const dvfs_schedule *a = &alone.schedule;
    const dvfs_schedule *b = &shared.schedule;
    assert_int_equal(a->segment_count, b->segment_count);
    assert_memory_equal(a->segments, b->segments, a->segment_count * sizeof *a->segments);
    assert_int_equal(a->range_count, b->range_count);
    assert_memory_equal(a->ranges, b->ranges, a->range_count * sizeof *a->ranges);
    assert_true(w.reports > 0 && !w.elsewhere);
    dvfs_plan_clear(&alone);
    dvfs_plan_clear(&shared);
}

static void on_many_independent_groups(void **state)
{
    (void)state;
    static dvfs_job jobs[600];
    draw_log(jobs, COUNT(jobs), 16, 0.1, 2, 1);
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 16);
    assert_same_on_any_threads(&problem);
}

static void on_the_stretches_of_an_overloaded_log_with_sleep(void **state)
{
    (void)state;
    static const dvfs_sleep sleep = {60, 6, 100, 150, 125};
    static dvfs_job jobs[3600];
    draw_log(jobs, COUNT(jobs), 32, 0.8, 3, 2);
    dvfs_problem problem = {
        .jobs = jobs, .job_count = COUNT(jobs), .platform = taurus_platform(32)};
    problem.platform.sleep = &sleep;
    assert_same_on_any_threads(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_many_independent_groups),
        cmocka_unit_test(on_the_stretches_of_an_overloaded_log_with_sleep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
