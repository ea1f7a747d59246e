/* The linker sends the library's allocations here, so that each in turn can be made to fail. */
#include "execution_fixtures.h"
#include "online_fixtures.h"

static size_t allocations;
static size_t doomed; /* the allocation that fails, from 1; 0 for none */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap dictates these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return ++allocations == doomed ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return ++allocations == doomed ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static dvfs_status plan_and_check(const dvfs_problem *problem, dvfs_settings settings)
{
    dvfs_plan plan;
    dvfs_violations violations = {0};
    dvfs_status status = dvfs_plan_compute(problem, &settings, &plan, NULL);
    if (status == DVFS_OK)
        status = dvfs_check(problem, &plan.schedule, (dvfs_rules){0}, &violations, NULL);
    else
        assert_null(plan.schedule.segments);
    dvfs_violations_clear(&violations);
    dvfs_plan_clear(&plan);
    return status;
}

static void fail_each_allocation(const dvfs_problem *problem, dvfs_settings settings)
{
    allocations = doomed = 0;
    assert_int_equal(plan_and_check(problem, settings), DVFS_OK);
    const size_t total = allocations;
    assert_true(total > 0);
    const size_t stride = 1 + total / rounds_of(300);
    for (doomed = 1; doomed <= total; doomed += stride) {
        allocations = 0;
        assert_int_equal(plan_and_check(problem, settings), DVFS_NO_MEMORY);
    }
    doomed = 0;
}

static const dvfs_job JOBS[] = {{2, 3, 0, 4}, {2, 2, 0, 9}, {1, 3, 0, 3}};

static void every_algorithm_reports_a_failed_allocation(void **state)
{
    (void)state;
    const dvfs_problem problem = problem_of(JOBS, COUNT(JOBS), 3);
    for (dvfs_algorithm algorithm = 0; algorithm < DVFS_ALGORITHM_COUNT; algorithm++)
        fail_each_allocation(&problem, settings_for(algorithm, true));
}

static void so_does_best_with_misses_and_switches(void **state)
{
    (void)state;
    dvfs_problem problem = problem_of(JOBS, COUNT(JOBS), 2);
    problem.platform.max_speed = 1;
    problem.platform.switch_time = 0.1;
    problem.platform.switch_energy = 1;
    fail_each_allocation(&problem, settings_for(DVFS_BEST, false));
}

static void so_does_migration(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 2, 0, 3}, {1, 2, 0, 3}, {1, 2, 0, 3}, {1, 6, 10, 11}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    dvfs_settings settings = settings_for(DVFS_BEST, true);
    settings.migration = true;
    fail_each_allocation(&problem, settings);
}

static dvfs_status bound_both_ways(const dvfs_problem *problem)
{
    const dvfs_settings settings = settings_for(DVFS_BEST, false);
    const double finishes[] = {11, NAN};
    double bound;
    const dvfs_status status =
        dvfs_relaxed_bound_compute(problem, &settings, finishes, &bound, NULL);
    return status == DVFS_OK ? dvfs_tight_bound_compute(problem, &settings, &bound, NULL) : status;
}

static void so_do_the_bounds(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 4, 0, 10, 0.1}, {1, 2, 4, 6, 0}};
    const dvfs_sleep sleep = {.up_time = 1, .up_power = 1};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    problem.platform.idle_power = 0.1;
    problem.platform.sleep = &sleep;
    problem.horizon = DVFS_HORIZON_LAST_FINISH;
    allocations = doomed = 0;
    assert_int_equal(bound_both_ways(&problem), DVFS_OK);
    for (doomed = allocations; doomed > 0; doomed--) {
        allocations = 0;
        assert_int_equal(bound_both_ways(&problem), DVFS_NO_MEMORY);
    }
}

static dvfs_status execute_both_ways(const execution_case *c, const dvfs_schedule *plan)
{
    const dvfs_problem *problem = &c->sample.problem;
    random_policy actor = {.problem = problem};
    const dvfs_policy policy = random_policy_of(&actor);
    dvfs_record record;
    dvfs_status status =
        dvfs_execute_plan(problem, &c->conditions, plan, DVFS_EAGER, &record, NULL);
    dvfs_record_clear(&record);
    if (status == DVFS_OK)
        status = dvfs_execute_policy(problem, &c->conditions, &policy, &c->options, &record, NULL);
    dvfs_record_clear(&record);
    return status;
}

static void so_does_execution(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++) {
        execution_case c;
        draw_undisturbed_case(&c, seed);
        disturb_case(&c, seed);
        const dvfs_settings settings = settings_for(DVFS_RACE, false);
        dvfs_plan plan;
        doomed = 0;
        assert_int_equal(dvfs_plan_compute(&c.sample.problem, &settings, &plan, NULL), DVFS_OK);
        allocations = 0;
        assert_int_equal(execute_both_ways(&c, &plan.schedule), DVFS_OK);
        for (doomed = allocations; doomed > 0; doomed--) {
            allocations = 0;
            assert_int_equal(execute_both_ways(&c, &plan.schedule), DVFS_NO_MEMORY);
        }
        dvfs_plan_clear(&plan);
    }
}

static dvfs_status execute_online(const online_case *c)
{
    const dvfs_policy policy = dvfs_online_policy(&c->settings);
    dvfs_record record;
    const dvfs_status status = dvfs_execute_policy(&c->sample.problem, &c->conditions, &policy,
                                                   &c->options, &record, NULL);
    dvfs_record_clear(&record);
    return status;
}

static void so_do_the_online_policies(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(30); seed++) {
        online_case c;
        draw_online_case(&c, seed, seed % 2 ? DVFS_REPLAN : (dvfs_online_algorithm)(seed / 2 % 4));
        allocations = doomed = 0;
        assert_int_equal(execute_online(&c), DVFS_OK);
        const size_t total = allocations;
        for (doomed = 1; doomed <= total; doomed += 1 + doomed / 40 + total / 400) {
            allocations = 0;
            assert_int_equal(execute_online(&c), DVFS_NO_MEMORY);
        }
    }
    doomed = 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_algorithm_reports_a_failed_allocation),
        cmocka_unit_test(so_does_best_with_misses_and_switches),
        cmocka_unit_test(so_does_migration),
        cmocka_unit_test(so_do_the_bounds),
        cmocka_unit_test(so_does_execution),
        cmocka_unit_test(so_do_the_online_policies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
