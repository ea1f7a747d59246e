#include "exhaustive_real.h"
#include "fixtures.h"
#include "reference_lp.h"

static dvfs_settings migrating(dvfs_effort effort)
{
    dvfs_settings settings = settings_for(DVFS_BEST, true);
    settings.migration = true;
    settings.effort = effort;
    return settings;
}

static void three_jobs_fill_two_processors(void **state)
{
    (void)state;
    /* One job is cut in two, and all run at speed 1. */
    const dvfs_job jobs[] = {{1, 2, 0, 3, 0}, {1, 2, 0, 3, 0}, {1, 2, 0, 3, 0}};
    dvfs_problem problem = problem_of(jobs, 3, 2);
    const double top_speeds[] = {INFINITY, 1};
    for (size_t i = 0; i < COUNT(top_speeds); i++) {
        problem.platform.max_speed = top_speeds[i];
        dvfs_plan plan = verified_plan(&problem, migrating(DVFS_QUICK));
        assert_close(plan.energy, 6, 1e-12);
        assert_int_equal(plan.late_jobs, 0);
        assert_int_equal(plan.schedule.segment_count, 4);
        dvfs_plan_clear(&plan);
    }
}

static void it_meets_what_deadlines_it_can_when_some_are_hopeless(void **state)
{
    (void)state;
    /* The first three need migration, and the last cannot be on time at all. */
    const dvfs_job jobs[] = {{1, 2, 0, 3, 0}, {1, 2, 0, 3, 0}, {1, 2, 0, 3, 0}, {1, 6, 10, 11, 0}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    dvfs_settings settings = migrating(DVFS_QUICK);
    settings.lateness_limit = DVFS_LATENESS_OF_RACE;
    dvfs_plan plan = verified_plan(&problem, settings);
    assert_int_equal(plan.late_jobs, 1);
    dvfs_plan_clear(&plan);
}

static void under_overload_it_misses_less_and_keeps_the_limits(void **state)
{
    (void)state;
    size_t late_with = 0;
    size_t late_without = 0;
    for (uint64_t seed = 0; seed < rounds_of(40); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, 14, 6);
        for (size_t j = 0; j < s.problem.job_count; j++)
            s.jobs[j].work *= 1.5;
        s.problem.platform.sleep = seed % 3 ? NULL : &s.sleep;
        dvfs_settings settings = migrating(DVFS_QUICK);
        settings.lateness_limit = DVFS_LATENESS_OF_RACE;
        dvfs_plan with = verified_plan(&s.problem, settings);
        settings.migration = false;
        dvfs_plan without = verified_plan(&s.problem, settings);
        dvfs_plan race = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        assert_true(with.late_jobs <= without.late_jobs);
        assert_true(with.max_lateness <= race.max_lateness + 1e-6);
        late_with += with.late_jobs;
        late_without += without.late_jobs;
        dvfs_plan_clear(&with);
        dvfs_plan_clear(&without);
        dvfs_plan_clear(&race);
    }
    assert_true(late_with < late_without);
}

static void it_nears_the_optimum_over_all_sets(void **state)
{
    (void)state;
    size_t only_by_migration = 0;
    for (uint64_t seed = 0; seed < rounds_of(120); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, 9, 9);
        s.problem.platform.sleep = NULL;
        const double optimum = reference_migrating_optimum(&s.problem);
        dvfs_plan plan = verified_plan(&s.problem, migrating(DVFS_QUICK));
        assert_int_equal(plan.late_jobs > 0, isinf(optimum) != 0);
        if (!plan.late_jobs) {
            assert_close(plan.energy, optimum, 1e-2);
            dvfs_plan_clear(&plan);
            plan = verified_plan(&s.problem, settings_for(DVFS_BEST, false));
            only_by_migration += plan.late_jobs > 0;
        }
        dvfs_plan_clear(&plan);
    }
    assert_true(only_by_migration > 0);
}

static void it_is_valid_and_no_worse_on_any_platform(void **state)
{
    (void)state;
    size_t better = 0;
    for (uint64_t seed = 0; seed < rounds_of(60); seed++) {
        sample s;
        draw_sample(&s, seed, 16, (window_kind)(seed % WINDOW_KINDS));
        if (seed % 3)
            draw_platform(&s, seed);
        if (seed % 4 == 0)
            transform_times(&s, 1e-3, 1e5);
        dvfs_plan with = verified_plan(&s.problem, migrating(DVFS_QUICK));
        dvfs_plan without = verified_plan(&s.problem, settings_for(DVFS_BEST, true));
        assert_true(with.late_jobs <= without.late_jobs);
        if (!without.late_jobs)
            assert_at_most(with.energy, without.energy, 1e-12);
        better += with.energy < without.energy * 0.999;
        dvfs_plan_clear(&with);
        dvfs_plan_clear(&without);
    }
    assert_true(better > 3);
}

static void numbers_far_apart_give_sound_plans_and_bounds(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(60); seed++) {
        sample s;
        draw_sample(&s, seed, 8, (window_kind)(seed % WINDOW_KINDS));
        dvfs_random random = {seed};
        const uint64_t orders = 1 + dvfs_random_below(&random, 16);
        for (size_t j = 0; j < s.problem.job_count; j++) {
            s.jobs[j].work *= pow(10, -(double)dvfs_random_below(&random, orders));
            s.jobs[j].memory_bound = seed % 7 < 2 ? dvfs_random_unit(&random) / 2 : 0;
        }
        transform_times(&s, pow(1e6, (double)(seed % 11) / 5 - 1), 0);
        transform_times(&s, 1, seed % 11 == 5 ? 1.7e9 : 0);
        s.problem.platform.alpha = seed % 13 ? s.problem.platform.alpha : 9;
        if (seed % 4 == 0)
            draw_platform(&s, seed);
        const dvfs_settings settings =
            seed % 3 ? migrating(DVFS_QUICK) : settings_for(DVFS_BEST, false);
        dvfs_plan plan = verified_plan(&s.problem, settings);
        double bound;
        assert_int_equal(dvfs_tight_bound_compute(&s.problem, &settings, &bound, NULL), DVFS_OK);
        if (!plan.late_jobs && !(bound <= plan.energy * (1 + 1e-5)))
            fail_msg("seed %llu: %.12g exceeds %.12g", (unsigned long long)seed, bound,
                     plan.energy);
        dvfs_plan_clear(&plan);
    }
}

static void a_million_processors_need_no_table_of_that_size(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{500000, 2, 0, 3, 0}, {500000, 2, 0, 3, 0}, {500000, 2, 0, 3, 0}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1000000);
    const dvfs_settings settings = migrating(DVFS_QUICK);
    dvfs_plan plan;
    assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, NULL), DVFS_OK);
    assert_close(plan.energy, 3e6, 1e-12);
    dvfs_plan_clear(&plan);
}

static void a_long_workload_gets_near_the_bound_in_few_pieces(void **state)
{
    (void)state;
    static dvfs_job jobs[250];
    dvfs_random random = {1};
    for (size_t j = 0; j < COUNT(jobs); j++) {
        const double work = exp(4 * dvfs_random_unit(&random));
        const double release = 5 * (double)j;
        jobs[j] =
            (dvfs_job){1 + dvfs_random_below(&random, 16), work, release, release + 4 * work, 0};
    }
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 32);
    const dvfs_settings settings = migrating(DVFS_QUICK);
    dvfs_plan plan = verified_plan(&problem, settings);
    double bound;
    assert_int_equal(dvfs_tight_bound_compute(&problem, &settings, &bound, NULL), DVFS_OK);
    assert_at_most(bound, plan.energy, 0);
    assert_at_most(plan.energy, bound, 0.02);
    assert_true(2 * plan.schedule.segment_count < 9 * COUNT(jobs));
    dvfs_plan_clear(&plan);
}

static void the_callers_own_use_of_glpk_is_left_alone(void **state)
{
    (void)state;
    glp_prob *own = glp_create_prob();
    glp_add_rows(own, 7);
    three_jobs_fill_two_processors(NULL);
    assert_int_equal(glp_get_num_rows(own), 7);
    glp_delete_prob(own);
    glp_free_env();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_jobs_fill_two_processors),
        cmocka_unit_test(it_meets_what_deadlines_it_can_when_some_are_hopeless),
        cmocka_unit_test(under_overload_it_misses_less_and_keeps_the_limits),
        cmocka_unit_test(it_nears_the_optimum_over_all_sets),
        cmocka_unit_test(it_is_valid_and_no_worse_on_any_platform),
        cmocka_unit_test(numbers_far_apart_give_sound_plans_and_bounds),
        cmocka_unit_test(a_million_processors_need_no_table_of_that_size),
        cmocka_unit_test(a_long_workload_gets_near_the_bound_in_few_pieces),
        cmocka_unit_test(the_callers_own_use_of_glpk_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
