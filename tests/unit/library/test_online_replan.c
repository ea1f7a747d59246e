/* `replan`: cases by hand, and Optimal Available by its definition. */
#include "online_fixtures.h"

static const dvfs_policy_options PREEMPTIVE = {.rules.preemption = true};

static dvfs_record replan(const dvfs_problem *problem, const dvfs_conditions *conditions,
                          const dvfs_policy_options *options)
{
    return run_online(problem, conditions, options, online_settings_for(DVFS_REPLAN));
}

/* It takes the record. */
static double energy_of(const dvfs_problem *problem, const dvfs_conditions *conditions,
                        dvfs_record record)
{
    double energy = NAN;
    assert_int_equal(dvfs_record_energy(problem, conditions, &record, &energy, NULL), DVFS_OK);
    dvfs_record_clear(&record);
    return energy;
}

static double energy_without_misses(const dvfs_problem *problem, const dvfs_conditions *conditions,
                                    const dvfs_policy_options *options)
{
    const dvfs_record record = replan(problem, conditions, options);
    assert_int_equal(misses_of(problem, &record), 0);
    return energy_of(problem, conditions, record);
}

/* The highest density of the released work, over the times at which it is due. */
static double available_speed(const dvfs_problem *problem, const double *left, double now)
{
    double speed = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        double due = 0;
        for (size_t k = 0; k < problem->job_count; k++)
            if (problem->jobs[k].release <= now &&
                problem->jobs[k].deadline <= problem->jobs[j].deadline)
                due += left[k];
        if (problem->jobs[j].release <= now && left[j] > 0)
            speed = fmax(speed, due / (problem->jobs[j].deadline - now));
    }
    return speed;
}

static double optimal_available_energy(const dvfs_problem *problem)
{
    const dvfs_job *jobs = problem->jobs;
    double left[MOST_JOBS];
    for (size_t j = 0; j < problem->job_count; j++)
        left[j] = jobs[j].work;
    double energy = 0;
    for (double now = dvfs_problem_span(problem).release; isfinite(now);) {
        double next = INFINITY;
        size_t urgent = DVFS_NONE;
        for (size_t j = 0; j < problem->job_count; j++)
            if (jobs[j].release > now)
                next = fmin(next, jobs[j].release);
            else if (left[j] > 0 &&
                     (urgent == DVFS_NONE || jobs[j].deadline < jobs[urgent].deadline))
                urgent = j;
        if (urgent != DVFS_NONE) {
            const double speed = available_speed(problem, left, now);
            const double work = fmin(left[urgent], speed * (next - now));
            left[urgent] =
                work < left[urgent] - 1e-11 * jobs[urgent].work ? left[urgent] - work : 0;
            energy += work * pow(speed, problem->platform.alpha - 1);
            next = fmin(next, now + work / speed * (left[urgent] > 0 ? 2 : 1));
        }
        now = next;
    }
    return energy;
}

/* Up to 64 jobs wait at once, which is more than a window holds. */
static void on_one_processor_it_is_optimal_available(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        sample s;
        draw_sample(&s, seed, MOST_JOBS, (window_kind)(seed % WINDOW_KINDS));
        s.problem.platform.processors = 1;
        for (size_t j = 0; j < s.problem.job_count; j++)
            s.jobs[j].size = 1;
        assert_close(energy_without_misses(&s.problem, NULL, &PREEMPTIVE),
                     s.problem.platform.coefficient * optimal_available_energy(&s.problem), 1e-7);
    }
}

static void with_no_top_speed_and_exact_estimates_it_misses_nothing(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        sample s;
        draw_sample(&s, seed, MOST_JOBS, seed % 2 ? ANY_WINDOWS : LOG_LIKE);
        const dvfs_policy_options options = {.rules = {seed % 3 > 0, seed % 3 > 1}};
        assert_at_most(bounds_of(&s.problem).lower,
                       energy_without_misses(&s.problem, NULL, &options), 1e-9);
    }
}

static void jobs_that_are_released_together_cost_what_best_costs(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(12); seed++) {
        sample s;
        draw_sample(&s, seed, 30, seed % 2 ? COMMON_RELEASE : COMMON_WINDOW);
        assert_at_most(energy_without_misses(&s.problem, NULL, NULL),
                       verified_energy(&s.problem, settings_for(DVFS_BEST, false)), 0.02);
    }
}

static void an_arrival_speeds_up_the_running_job(void **state)
{
    (void)state;
    /* Speed 1/2 until 10. Then 15 of work are due by 25, which makes speed 1. */
    const dvfs_job jobs[] = {{2, 15, 0, 30}, {2, 5, 10, 25}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    assert_close(energy_without_misses(&problem, NULL, NULL), 2 * (5 * 0.25 + 15), 1e-9);
}

static void a_narrow_job_hurries_more_than_a_wide_one(void **state)
{
    (void)state;
    /* At 10, each has 10 of work left, and both are due at 25. Speeds 2 and 1 are the cheapest. */
    const dvfs_job jobs[] = {{1, 15, 0, 30}, {8, 10, 10, 25}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 8);
    assert_close(energy_without_misses(&problem, NULL, NULL), 5 * 0.25 + 10 * 4 + 8 * 10, 1e-9);
}

static void an_early_end_slows_the_others(void **state)
{
    (void)state;
    /* Speed 1 for both, until the first ends after 2 s. The second then has 18 s for its 9. */
    const dvfs_job jobs[] = {{1, 11, 0, 11}, {1, 9, 0, 20}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    const dvfs_conditions conditions = {.actual_works = (double[]){2, 9}};
    assert_close(energy_without_misses(&problem, &conditions, NULL), 2 + 9 * 0.25, 1e-9);
}

static void an_overrun_goes_on_at_the_top_speed(void **state)
{
    (void)state;
    const dvfs_job job = {1, 5, 0, 10};
    dvfs_problem problem = problem_of(&job, 1, 1);
    problem.platform.max_speed = 2;
    const dvfs_conditions conditions = {.actual_works = (double[]){6}};
    dvfs_record record = replan(&problem, &conditions, NULL);
    assert_close(record.jobs[0].finish, 10.5, 1e-9);
    assert_int_equal(record.jobs[0].cause, DVFS_MISS_OVERRUN);
    dvfs_record_clear(&record);
    dvfs_online_settings careful = online_settings_for(DVFS_REPLAN);
    careful.planning.margin = 0.5; /* 7.5 of work in 10 s */
    record = run_online(&problem, &conditions, NULL, careful);
    assert_close(record.jobs[0].finish, 8, 1e-9);
    dvfs_record_clear(&record);
}

static void it_makes_up_for_a_failure_and_for_a_cap(void **state)
{
    (void)state;
    const dvfs_job job = {1, 10, 0, 10};
    const dvfs_problem problem = problem_of(&job, 1, 1);
    dvfs_disruption event = {.at = 2, .until = 6, .down = true};
    const dvfs_conditions conditions = {.disruptions = &event, .disruption_count = 1};
    assert_close(energy_without_misses(&problem, &conditions, NULL), 2 + 8 * 4, 1e-9);
    event = (dvfs_disruption){.at = 2, .until = 6, .max_speed = 0.5};
    assert_close(energy_without_misses(&problem, &conditions, NULL), 2 + 2 * 0.25 + 6 * 2.25, 1e-9);
}

static void it_uses_only_the_pstates_that_pay(void **state)
{
    (void)state;
    /* Speed 2 is dominated, so a mean of 2 is 5 s at 3 and 5 s at 1. */
    const dvfs_pstate pstates[] = {{1, 1}, {2, 6}, {3, 9}};
    const dvfs_job job = {1, 20, 0, 10};
    dvfs_problem problem = problem_of(&job, 1, 1);
    problem.platform.pstates = pstates;
    problem.platform.pstate_count = COUNT(pstates);
    assert_close(energy_without_misses(&problem, NULL, NULL), 5 * 9 + 5 * 1, 1e-9);
    /* A stall of 1 s leaves 9: 5.5 s at 3, and 3.5 s at 1. */
    problem.platform.switch_time = 1;
    problem.platform.switch_energy = 2;
    assert_close(energy_without_misses(&problem, NULL, NULL), 5.5 * 9 + 3.5 + 2, 1e-9);
    problem.platform.switch_energy = 8;
    assert_close(energy_without_misses(&problem, NULL, NULL), 60, 1e-9);
}

static void a_memory_bound_job_gets_the_speed_that_it_needs(void **state)
{
    (void)state;
    const dvfs_job job = {2, 10, 0, 15, 0.5};
    const dvfs_problem problem = problem_of(&job, 1, 2);
    assert_close(energy_without_misses(&problem, NULL, NULL), 3.75, 1e-9);
}

static void it_gives_up_one_deadline_to_meet_two(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 9, 0, 9}, {2, 4, 0, 10}, {2, 4, 0, 10}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    dvfs_record record = replan(&problem, NULL, NULL);
    assert_int_equal(misses_of(&problem, &record), 1);
    dvfs_record_clear(&record);
}

static void with_preemption_an_urgent_job_borrows_processors(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 50, 0, 100}, {2, 50, 0, 100}, {3, 5, 10, 16}, {1, 4, 11, 60}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 4);
    problem.platform.max_speed = 1;
    for (int rules = 0; rules < 3; rules++) {
        const dvfs_policy_options options = {.rules = {rules > 0, rules > 1}};
        dvfs_record record = replan(&problem, NULL, &options);
        assert_int_equal(misses_of(&problem, &record), rules == 0);
        dvfs_record_clear(&record);
    }
}

/* Each change of P-state in a plan needs a decision. They must not breed more of them, also where
 * times are large and their last digits are coarse. */
static void a_busy_machine_needs_few_changes_of_speed(void **state)
{
    (void)state;
    const dvfs_pstate pstates[] = {{0.45, 126}, {0.59, 136}, {0.81, 161}, {0.89, 171}, {1, 191}};
    static dvfs_job jobs[400];
    dvfs_random random = {7};
    double release = 6.66e6;
    for (size_t j = 0; j < COUNT(jobs); j++) {
        const double work = ceil(exp(10 * dvfs_random_unit(&random)));
        release += ceil(1000 * dvfs_random_unit(&random));
        jobs[j] = (dvfs_job){1 + dvfs_random_below(&random, 24), work, release, release + 3 * work};
    }
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 64);
    problem.platform.idle_power = 95;
    problem.platform.pstates = pstates;
    problem.platform.pstate_count = COUNT(pstates);
    const dvfs_record easy = run_online(&problem, NULL, NULL, online_settings_for(DVFS_EASY));
    const dvfs_record record = replan(&problem, NULL, NULL);
    assert_true(record.schedule.segment_count < 4 * COUNT(jobs));
    assert_true(energy_of(&problem, NULL, record) < energy_of(&problem, NULL, easy));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_one_processor_it_is_optimal_available),
        cmocka_unit_test(with_no_top_speed_and_exact_estimates_it_misses_nothing),
        cmocka_unit_test(jobs_that_are_released_together_cost_what_best_costs),
        cmocka_unit_test(an_arrival_speeds_up_the_running_job),
        cmocka_unit_test(a_narrow_job_hurries_more_than_a_wide_one),
        cmocka_unit_test(an_early_end_slows_the_others),
        cmocka_unit_test(an_overrun_goes_on_at_the_top_speed),
        cmocka_unit_test(it_makes_up_for_a_failure_and_for_a_cap),
        cmocka_unit_test(it_uses_only_the_pstates_that_pay),
        cmocka_unit_test(a_memory_bound_job_gets_the_speed_that_it_needs),
        cmocka_unit_test(it_gives_up_one_deadline_to_meet_two),
        cmocka_unit_test(with_preemption_an_urgent_job_borrows_processors),
        cmocka_unit_test(a_busy_machine_needs_few_changes_of_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
