#include <string.h>

#include "fixtures.h"

static double factor_for(const dvfs_problem *problem)
{
    bool common = true;
    for (size_t j = 0; j < problem->job_count; j++)
        common &= problem->jobs[j].release == problem->jobs[0].release &&
                  problem->jobs[j].deadline == problem->jobs[0].deadline;
    const double m = (double)problem->platform.processors;
    return pow(common ? 2 - 1 / m : 3 - 4 / (m + 1), problem->platform.alpha - 1);
}

static bool needs_preemption(const dvfs_problem *problem, window_kind windows)
{
    bool wide = false;
    for (size_t j = 0; j < problem->job_count; j++)
        wide |= 2 * problem->jobs[j].size > problem->platform.processors;
    return wide && windows != COMMON_WINDOW;
}

/* The schedule is sped up by exactly the lemma's factor, so no late job means the lemma holds. */
static void both_lemmas_hold_and_the_energy_is_the_guarantee_times_the_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(6000); seed++) {
        const window_kind windows = (window_kind)(seed % 3);
        sample s;
        draw_sample(&s, seed, 30, windows);
        const bool preemption = needs_preemption(&s.problem, windows);
        const double prefix = bounds_of(&s.problem).prefix;
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_TWO_STAGE, preemption));
        assert_int_equal(plan.late_jobs, 0);
        assert_close(plan.guarantee, factor_for(&s.problem), 1e-14);
        assert_close(plan.energy, plan.guarantee * prefix, 1e-11);
        const double fitted =
            verified_energy(&s.problem, settings_for(DVFS_TWO_STAGE_FIT, preemption));
        assert_at_most(fitted, plan.energy, 1e-11);
        assert_at_most(prefix, fitted, 1e-11);
        dvfs_plan_clear(&plan);
    }
}

static void theorem_1_is_tight(void **state)
{
    (void)state;
    dvfs_job jobs[13];
    for (size_t j = 0; j < COUNT(jobs); j++)
        jobs[j] = (dvfs_job){1, j < 12 ? 1 : 4, 0, 4};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 4);
    assert_close(verified_energy(&problem, settings_for(DVFS_TWO_STAGE_FIT, false)),
                 16 * 1.75 * 1.75, 1e-14);
}

static void a_wide_job_preempts_the_narrow_ones_after_it(void **state)
{
    (void)state;
    /* Each takes its window, so the last runs over [0, 1) and, after the wide one, [3, 6). */
    const dvfs_job jobs[] = {{1, 1, 0, 1}, {3, 2, 0, 2}, {1, 4, 0, 4}};
    const dvfs_problem problem = problem_of(jobs, 3, 4);
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_TWO_STAGE_FIT, true));
    assert_int_equal(plan.schedule.segment_count, 4);
    assert_close(plan.schedule.segments[3].start, 3 / 1.5, 1e-15);
    assert_close(plan.energy, 11 * 1.5 * 1.5, 1e-14);
    dvfs_plan_clear(&plan);
}

static void outside_the_theorems_it_says_what_to_use(void **state)
{
    (void)state;
    const dvfs_job wide[] = {{3, 1, 0, 1}, {1, 1, 0, 2}};
    const dvfs_job staggered[] = {{1, 1, 0, 2}, {1, 1, 1, 3}};
    const dvfs_settings settings = settings_for(DVFS_TWO_STAGE, false);
    dvfs_plan plan;
    dvfs_error error;
    dvfs_problem problem = problem_of(wide, 2, 5);
    assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, &error), DVFS_INAPPLICABLE);
    assert_non_null(strstr(error.message, "size 3 of 5"));
    assert_non_null(strstr(error.message, "scheduler.preemption=true"));
    problem = problem_of(staggered, 2, 5);
    assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, &error), DVFS_INAPPLICABLE);
    assert_non_null(strstr(error.message, "--algorithm best"));
}

static void it_plans_for_the_ideal_machine_and_claims_no_guarantee_on_another(void **state)
{
    (void)state;
    const dvfs_job job = {2, 10, 0, 10};
    dvfs_problem problem = problem_of(&job, 1, 2);
    problem.platform.max_speed = 1;
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_TWO_STAGE, false));
    assert_true(isinf(plan.platform.max_speed) && isnan(plan.guarantee));
    assert_close(plan.schedule.segments[0].speed, 1.5, 1e-15);
    dvfs_plan_clear(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_lemmas_hold_and_the_energy_is_the_guarantee_times_the_bound),
        cmocka_unit_test(theorem_1_is_tight),
        cmocka_unit_test(a_wide_job_preempts_the_narrow_ones_after_it),
        cmocka_unit_test(outside_the_theorems_it_says_what_to_use),
        cmocka_unit_test(it_plans_for_the_ideal_machine_and_claims_no_guarantee_on_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
