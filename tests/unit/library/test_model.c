#include <string.h>

#include "fixtures.h"

/* Less idle power, they cost 4, 3, 5 and 5.5 per unit of work. */
static const dvfs_pstate PSTATES[] = {{0.5, 3}, {1, 4}, {1.5, 9.5}, {2, 12}};

static dvfs_platform stepped_platform(void)
{
    dvfs_platform platform = dvfs_platform_default(4);
    platform.pstates = PSTATES;
    platform.pstate_count = COUNT(PSTATES);
    platform.idle_power = 1;
    return platform;
}

static void power_follows_the_formula_within_the_range(void **state)
{
    (void)state;
    dvfs_platform platform = dvfs_platform_default(1);
    platform.coefficient = 2;
    platform.static_power = 5;
    platform.min_speed = 1;
    platform.max_speed = 3;
    assert_close(dvfs_platform_power(&platform, 2), 21, 0);
    assert_close(dvfs_platform_power(&platform, 0.1), 7, 0);
    assert_close(dvfs_platform_power(&platform, 9), 59, 0);
}

static void power_between_pstates_is_that_of_the_direct_neighbours(void **state)
{
    (void)state;
    const dvfs_platform platform = stepped_platform();
    const double cases[][2] = {{0.1, 3}, {0.75, 3.5}, {1, 4}, {1.25, 6.75}, {1.5, 9.5}, {7, 12}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_close(dvfs_platform_power(&platform, cases[i][0]), cases[i][1], 1e-15);
    assert_close(dvfs_platform_bottom_speed(&platform), 0.5, 0);
    assert_close(dvfs_platform_top_speed(&platform), 2, 0);
}

static void the_cheapest_speed_counts_power_above_idle(void **state)
{
    (void)state;
    dvfs_platform platform = dvfs_platform_default(1);
    assert_close(dvfs_platform_cheapest_speed(&platform), 0, 0);
    platform.static_power = 17;
    platform.idle_power = 1;
    assert_close(dvfs_platform_cheapest_speed(&platform), 2, 1e-15); /* 16 / s + s^2 */
    platform.max_speed = 1.5;
    assert_close(dvfs_platform_cheapest_speed(&platform), 1.5, 0);
    platform = stepped_platform();
    assert_close(dvfs_platform_cheapest_speed(&platform), 1, 0);
}

static void pstates_above_the_hull_are_dominated(void **state)
{
    (void)state;
    const dvfs_platform platform = stepped_platform();
    const bool dominated[] = {true, false, true, false};
    for (size_t i = 0; i < COUNT(dominated); i++)
        assert_int_equal(dvfs_platform_pstate_dominated(&platform, i), dominated[i]);
}

static void assert_refused(const dvfs_problem *problem, const char *cause)
{
    const dvfs_settings settings = dvfs_settings_default();
    dvfs_error error;
    dvfs_plan plan;
    dvfs_bounds bounds;
    assert_int_equal(dvfs_bounds_compute(problem, &settings, &bounds, NULL), DVFS_INVALID);
    assert_int_equal(dvfs_plan_compute(problem, &settings, &plan, &error), DVFS_INVALID);
    assert_non_null(strstr(error.message, cause));
    assert_null(plan.schedule.segments);
}

static void bad_jobs_are_refused_with_their_cause(void **state)
{
    (void)state;
    const struct {
        dvfs_job job;
        const char *cause;
    } cases[] = {
        {{0, 1, 0, 1}, "size"},          {{5, 1, 0, 1}, "size"},
        {{1, 0, 0, 1}, "work"},          {{1, NAN, 0, 1}, "work"},
        {{1, 1, 1, 1}, "deadline"},      {{1, 1, 0, INFINITY}, "deadline"},
        {{1, 1, NAN, 1}, "deadline"},    {{1, 1e300, 0, 1e-300}, "proportion"},
        {{1, 1e200, 0, 1}, "overflows"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const dvfs_problem problem = problem_of(&cases[i].job, 1, 4);
        assert_refused(&problem, cases[i].cause);
    }
}

static void bad_platforms_are_refused_with_their_field(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1, 0, 1};
    dvfs_problem problem;
    const struct {
        double *field;
        double value;
        const char *cause;
    } cases[] = {
        {&problem.platform.alpha, 1, "alpha"},
        {&problem.platform.coefficient, 0, "coefficient"},
        {&problem.platform.idle_power, -1, "idle_power"},
        {&problem.platform.max_speed, NAN, "max_speed"},
        {&problem.platform.max_speed, 1.7, "P-state 3"},
        {&problem.platform.switch_time, INFINITY, "switch_time"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        problem = (dvfs_problem){&job, 1, stepped_platform(), 0};
        *cases[i].field = cases[i].value;
        assert_refused(&problem, cases[i].cause);
    }
}

static void no_jobs_cost_nothing(void **state)
{
    (void)state;
    const dvfs_problem problem = problem_of(NULL, 0, 4);
    for (dvfs_algorithm algorithm = 0; algorithm < DVFS_ALGORITHM_COUNT; algorithm++)
        assert_close(verified_energy(&problem, settings_for(algorithm, false)), 0, 0);
    assert_close(bounds_of(&problem).lower, 0, 0);
}

static void energy_counts_busy_idle_and_switches(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 2, 0, 10}, {3, 2.5, 0, 10}};
    dvfs_problem problem = {jobs, 2, stepped_platform(), 0};
    problem.platform.switch_energy = 100;
    dvfs_schedule schedule = {0};
    const dvfs_segment later = {.job = 1, .start = 10, .end = 12, .speed = 1.25};
    const dvfs_segment first = {.job = 0, .start = 0, .end = 1, .speed = 2};
    assert_true(dvfs_schedule_add(&schedule, later, &(dvfs_range){1, 3}, 1));
    assert_true(dvfs_schedule_add(&schedule, first, &(dvfs_range){0, 2}, 1));
    double energy;
    assert_int_equal(dvfs_schedule_energy(&problem, &schedule, &energy, NULL), DVFS_OK);
    /* Processor 1 changes as job 1 starts, and all three of its processors at its split. */
    assert_close(energy, 2 * 12 + 6 * 6.75 + (48 - 8) + 4 * 100, 1e-15);
    dvfs_schedule_clear(&schedule);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(power_follows_the_formula_within_the_range),
        cmocka_unit_test(power_between_pstates_is_that_of_the_direct_neighbours),
        cmocka_unit_test(the_cheapest_speed_counts_power_above_idle),
        cmocka_unit_test(pstates_above_the_hull_are_dominated),
        cmocka_unit_test(bad_jobs_are_refused_with_their_cause),
        cmocka_unit_test(bad_platforms_are_refused_with_their_field),
        cmocka_unit_test(no_jobs_cost_nothing),
        cmocka_unit_test(energy_counts_busy_idle_and_switches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
