/* `best` with sleep, memory-bound jobs and a horizon that ends with the last job. */
#include "exhaustive_real.h"
#include "fixtures.h"

static const dvfs_sleep TAURUS_SLEEP = {9.75, 6.1, 100.99672131147543, 151.52, 125.1743848996832};

static double best_energy(const dvfs_problem *problem)
{
    return verified_energy(problem, settings_for(DVFS_BEST, false));
}

static void it_is_within_a_hundredth_of_the_optimum_on_tiny_problems(void **state)
{
    (void)state;
    size_t tried = 0;
    size_t near = 0;
    for (uint64_t seed = 0; tried < rounds_of(100); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, EXHAUSTIVE_REAL_JOBS, EXHAUSTIVE_REAL_PROCESSORS);
        const double optimum = exhaustive_real_optimum(&s.problem);
        if (isinf(optimum))
            continue;
        dvfs_plan plan = verified_plan(&s.problem, dvfs_settings_default());
        assert_int_equal(plan.late_jobs, 0);
        /* The search takes a range of speeds as many P-states, so it may be a little high. */
        assert_at_most(optimum, plan.energy, 2e-3);
        near += plan.energy <= optimum * 1.01;
        tried++;
        dvfs_plan_clear(&plan);
    }
    print_message("within 1%% of the optimum on %zu of %zu\n", near, tried);
    assert_true(100 * near >= 95 * tried);
}

/* Size 2, work 10, half of it waiting: 5 + 5 / 0.5 is the window, and the power is 2 * 0.5^3. */
static void a_memory_bound_job_slows_down_further(void **state)
{
    (void)state;
    const dvfs_job job = {2, 10, 0, 15, .memory_bound = 0.5};
    const dvfs_problem problem = problem_of(&job, 1, 2);
    dvfs_plan plan = verified_plan(&problem, dvfs_settings_default());
    assert_close(plan.schedule.segments[0].speed, 0.5, 0);
    assert_close(plan.energy, 3.75, 1e-12);
    assert_true(isnan(plan.guarantee));
    dvfs_plan_clear(&plan);
}

static void the_papers_algorithms_plan_memory_bound_jobs_as_published(void **state)
{
    (void)state;
    const dvfs_job job = {2, 10, 0, 20, .memory_bound = 0.5};
    const dvfs_problem problem = problem_of(&job, 1, 4);
    const dvfs_settings settings = settings_for(DVFS_TWO_STAGE_FIT, false);
    dvfs_plan plan;
    assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, NULL), DVFS_OK);
    assert_close(plan.schedule.segments[0].speed, 0.5, 1e-12);
    assert_true(plan.ignores_memory_bound && isnan(plan.guarantee));
    dvfs_plan_clear(&plan);
}

/* The three run one after the other from 0 and at the top speed, which is the cheapest beside the
 * sleeping power. The node then only goes down. */
static void jobs_close_ranks_so_that_one_gap_is_left(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 100, 0, 5000}, {1, 100, 50, 9000}, {1, 100, 150, 10000}};
    dvfs_problem problem = {.jobs = jobs, .job_count = COUNT(jobs), .platform = taurus_platform(1)};
    problem.platform.sleep = &TAURUS_SLEEP;
    const double down = TAURUS_SLEEP.down_time * TAURUS_SLEEP.down_power;
    assert_close(best_energy(&problem), 300 * 190.738 + down + (9700 - 6.1) * 9.75, 1e-7);
}

/* The second job could run at once, but waits so as to end as the third starts. */
static void a_job_waits_to_save_a_wakeup(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 100, 0, 100}, {1, 100, 2000, 9000}, {1, 100, 8000, 8100}};
    dvfs_problem problem = {.jobs = jobs, .job_count = COUNT(jobs), .platform = taurus_platform(1)};
    problem.platform.sleep = &TAURUS_SLEEP;
    const double down = TAURUS_SLEEP.down_time * TAURUS_SLEEP.down_power;
    const double up = TAURUS_SLEEP.up_time * TAURUS_SLEEP.up_power;
    assert_close(best_energy(&problem),
                 300 * 190.738 + 2 * down + up + (8700 - 2 * 6.1 - 151.52) * 9.75, 1e-7);
}

static void on_a_log_it_saves_much_of_what_waking_costs_race(void **state)
{
    (void)state;
    static dvfs_job jobs[400];
    draw_log(jobs, COUNT(jobs), 32, 0.2, 30, 3);
    dvfs_problem problem = {
        .jobs = jobs, .job_count = COUNT(jobs), .platform = taurus_platform(32)};
    problem.platform.sleep = &TAURUS_SLEEP;
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    settings.lateness_limit = DVFS_LATENESS_OF_RACE;
    dvfs_plan plan = verified_plan(&problem, settings);
    dvfs_plan race = verified_plan(&problem, settings_for(DVFS_RACE, false));
    const double bound = plan.bounds.lower;
    print_message("%.3f of the excess is left\n", (plan.energy - bound) / (race.energy - bound));
    assert_at_most(plan.energy - bound, 0.7 * (race.energy - bound), 0);
    dvfs_plan_clear(&plan);
    dvfs_plan_clear(&race);
}

/* With all four processors billed at 2 meanwhile, time t costs 8^3 / t^2 + 6 t, least at t^3 = 512
 * / 3. */
static void the_last_job_hurries_when_the_machine_is_billed_until_it_ends(void **state)
{
    (void)state;
    const dvfs_job job = {1, 8, 0, 100};
    dvfs_problem problem = problem_of(&job, 1, 4);
    problem.platform.idle_power = 2;
    problem.horizon = DVFS_HORIZON_LAST_FINISH;
    assert_close(best_energy(&problem), 9 * cbrt(512.0 / 3), 1e-9);
}

static void a_log_billed_to_its_last_finish_still_saves_energy(void **state)
{
    (void)state;
    static dvfs_job jobs[300];
    draw_log(jobs, COUNT(jobs), 32, 0.3, 100, 4);
    const dvfs_problem problem = {jobs, COUNT(jobs), taurus_platform(32),
                                  .horizon = DVFS_HORIZON_LAST_FINISH};
    dvfs_plan race = verified_plan(&problem, settings_for(DVFS_RACE, false));
    const double bound = bounds_of(&problem).lower;
    assert_at_most(best_energy(&problem) - bound, 0.5 * (race.energy - bound), 0);
    dvfs_plan_clear(&race);
}

static void it_is_never_worse_than_race_and_never_below_the_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, COUNT(s.jobs), 8);
        dvfs_settings settings = settings_for(DVFS_BEST, seed % 5 == 0);
        settings.lateness_limit = DVFS_LATENESS_OF_RACE;
        dvfs_plan plan = verified_plan(&s.problem, settings);
        dvfs_plan race = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        assert_true(plan.late_jobs <= race.late_jobs);
        if (plan.late_jobs || !race.late_jobs)
            assert_at_most(plan.energy, race.energy, 1e-12);
        if (!plan.late_jobs)
            assert_at_most(plan.bounds.lower, plan.energy, 1e-9);
        dvfs_plan_clear(&plan);
        dvfs_plan_clear(&race);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_within_a_hundredth_of_the_optimum_on_tiny_problems),
        cmocka_unit_test(a_memory_bound_job_slows_down_further),
        cmocka_unit_test(the_papers_algorithms_plan_memory_bound_jobs_as_published),
        cmocka_unit_test(jobs_close_ranks_so_that_one_gap_is_left),
        cmocka_unit_test(a_job_waits_to_save_a_wakeup),
        cmocka_unit_test(on_a_log_it_saves_much_of_what_waking_costs_race),
        cmocka_unit_test(the_last_job_hurries_when_the_machine_is_billed_until_it_ends),
        cmocka_unit_test(a_log_billed_to_its_last_finish_still_saves_energy),
        cmocka_unit_test(it_is_never_worse_than_race_and_never_below_the_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
