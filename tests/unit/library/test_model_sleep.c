/* The arithmetic of sleep and of the horizon. */
#include "fixtures.h"

/* Going down costs 2 * 6 and coming up 3 * 8. Against idling at 5 that loses 11 in 5 s, and each
 * further second gains 4. */
static const dvfs_sleep SLEEP = {
    .power = 1, .down_time = 2, .down_power = 6, .up_time = 3, .up_power = 8};

static dvfs_platform sleeping_platform(size_t processors)
{
    dvfs_platform platform = dvfs_platform_default(processors);
    platform.static_power = 17;
    platform.idle_power = 5;
    platform.sleep = &SLEEP;
    return platform;
}

static void sleep_pays_beyond_the_break_even(void **state)
{
    (void)state;
    dvfs_platform platform = sleeping_platform(1);
    assert_close(dvfs_sleep_break_even(&platform), 7.75, 1e-15);
    assert_close(dvfs_sleep_gap_energy(&platform, 7.5, DVFS_GAP_BEFORE_JOB), 37.5, 0);
    assert_close(dvfs_sleep_gap_energy(&platform, 8, DVFS_GAP_BEFORE_JOB), 39, 0);
    assert_close(dvfs_sleep_gap_energy(&platform, 2.25, DVFS_GAP_FINAL), 11.25, 0);
    assert_close(dvfs_sleep_gap_energy(&platform, 3, DVFS_GAP_FINAL), 13, 0);
    platform.sleep = NULL;
    assert_true(isinf(dvfs_sleep_break_even(&platform)));
    assert_false(dvfs_sleep_pays(&platform, 100, DVFS_GAP_FINAL));
}

static void the_cheapest_speed_moves_up(void **state)
{
    (void)state;
    const dvfs_platform platform = sleeping_platform(1);
    assert_close(dvfs_platform_cheapest_speed(&platform), 2, 1e-15); /* 16 / s + s^2 */
}

static double energy_until(dvfs_horizon horizon)
{
    const dvfs_job jobs[] = {{2, 4, 0, 10}, {1, 2, 0, 40}, {1, 1, 0, 40}};
    const dvfs_problem problem = {.jobs = jobs,
                                  .job_count = COUNT(jobs),
                                  .platform = sleeping_platform(3),
                                  .horizon = horizon};
    const dvfs_segment segments[] = {{.job = 1, .start = 20, .end = 22, .speed = 1},
                                     {.job = 0, .start = 0, .end = 4, .speed = 1},
                                     {.job = 2, .start = 10, .end = 11, .speed = 1}};
    const dvfs_range ranges[] = {{1, 1}, {0, 2}, {0, 1}};
    dvfs_schedule schedule = {0};
    for (size_t i = 0; i < COUNT(segments); i++)
        assert_true(dvfs_schedule_add(&schedule, segments[i], &ranges[i], 1));
    double energy;
    assert_int_equal(dvfs_schedule_energy(&problem, &schedule, &energy, NULL), DVFS_OK);
    dvfs_schedule_clear(&schedule);
    return energy;
}

/* Processor 0 idles for 6 s, processor 1 sleeps through 16 s, and processor 2 is never used. A
 * final gap of g seconds costs 10 + g. */
static void a_schedule_sleeps_through_the_gaps_that_pay(void **state)
{
    (void)state;
    const double until_last_job = 11 * 18 + 6 * 5 + (36 + 11);
    assert_close(energy_until(DVFS_HORIZON_DEADLINE), until_last_job + 39 + 28 + 50, 1e-15);
    assert_close(energy_until(DVFS_HORIZON_LAST_FINISH), until_last_job + 21 + 0 + 32, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sleep_pays_beyond_the_break_even),
        cmocka_unit_test(the_cheapest_speed_moves_up),
        cmocka_unit_test(a_schedule_sleeps_through_the_gaps_that_pay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
