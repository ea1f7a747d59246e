/* The fluid bound on real machines, and the relaxed bound. */
#include "exhaustive_real.h"
#include "fixtures.h"
#include "reference_lp.h"

/* The reference overstates the optimum on a continuum of speeds. */
static double reference_error(const dvfs_problem *problem)
{
    return problem->platform.pstate_count ? 1e-8 : 1e-3;
}

static void mixed_memory_bound_matches_a_linear_program(void **state)
{
    (void)state;
    size_t infeasible = 0;
    const uint64_t rounds = rounds_of(400);
    for (uint64_t seed = 0; seed < rounds; seed++) {
        real_sample s;
        draw_real_sample(&s, seed, 14, 8);
        s.problem.platform.sleep = NULL;
        const dvfs_bounds bounds = bounds_of(&s.problem);
        const double optimum = reference_fluid_optimum(&s.problem);
        assert_int_equal(bounds.infeasible, isinf(optimum) != 0);
        infeasible += bounds.infeasible;
        if (bounds.infeasible)
            continue;
        assert_at_most(bounds.lower, optimum, 1e-9);
        assert_close(bounds.lower, optimum, reference_error(&s.problem));
    }
    assert_true(infeasible > 0 && infeasible < rounds / 2);
}

static void a_memory_bound_job_has_the_energy_found_by_hand(void **state)
{
    (void)state;
    /* 10 * (0.5 + 0.5 / s) = 15 at s = 0.5, and 2 * 15 * 0.5^3 = 3.75. */
    const dvfs_job jobs[] = {{2, 10, 0, 15, 0.5}, {2, 10, 0, 4, 0.5}};
    dvfs_problem problem = problem_of(jobs, 1, 2);
    assert_close(bounds_of(&problem).lower, 3.75, 1e-13);
    /* It waits 5 for memory at any speed. */
    problem.jobs = &jobs[1];
    assert_true(bounds_of(&problem).infeasible);
}

static double fluid_optimum_ending_at(const real_sample *s, double end)
{
    real_sample cut = *s;
    cut.problem.jobs = cut.jobs;
    for (size_t j = 0; j < cut.problem.job_count; j++)
        cut.jobs[j].deadline = fmin(cut.jobs[j].deadline, end);
    return reference_fluid_optimum(&cut.problem);
}

static void the_last_finish_is_the_best_of_all_ends(void **state)
{
    (void)state;
    size_t lowered = 0;
    for (uint64_t seed = 1; seed < rounds_of(60); seed += 2) {
        real_sample s;
        draw_real_sample(&s, seed, 6, 6);
        s.problem.platform.sleep = NULL;
        const double to_deadline = bounds_of(&s.problem).lower;
        if (isnan(to_deadline))
            continue;
        double low = 0;
        double high = dvfs_problem_span(&s.problem).deadline;
        for (size_t j = 0; j < s.problem.job_count; j++)
            low = fmax(low, s.jobs[j].release);
        for (int i = 0; i < 45; i++) {
            const double third = (high - low) / 3;
            if (fluid_optimum_ending_at(&s, low + third) <
                fluid_optimum_ending_at(&s, high - third))
                high -= third;
            else
                low += third;
        }
        s.problem.horizon = DVFS_HORIZON_LAST_FINISH;
        assert_close(bounds_of(&s.problem).lower, fluid_optimum_ending_at(&s, high), 1e-6);
        lowered += bounds_of(&s.problem).lower < 0.99 * to_deadline;
    }
    assert_true(lowered > 5);
}

static void sleep_is_counted_in_the_gap_between_two_jobs(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 10, 0, 10, 0}, {1, 10, 100, 110, 0}};
    const dvfs_sleep sleep = {
        .power = 1, .down_time = 2, .down_power = 6, .up_time = 5, .up_power = 8};
    dvfs_problem problem = problem_of(jobs, 2, 2);
    problem.platform.static_power = problem.platform.idle_power = 5;
    problem.platform.max_speed = 1;
    problem.platform.sleep = &sleep;
    /* One processor works for 20, goes down, sleeps for 83 and comes up. The other only goes down.
     */
    const double by_hand = (20 * 6 + 2 * 6 + 83 + 5 * 8) + (2 * 6 + 108);
    assert_close(bounds_of(&problem).lower, by_hand, 1e-13);
    problem.platform.min_speed = 0.5;
    assert_close(exhaustive_real_optimum(&problem), by_hand, 1e-9);
}

static void it_never_exceeds_the_optimum_with_sleep(void **state)
{
    (void)state;
    double sum = 0;
    size_t feasible = 0;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, EXHAUSTIVE_REAL_JOBS, EXHAUSTIVE_REAL_PROCESSORS);
        s.problem.horizon = seed % 3 ? DVFS_HORIZON_DEADLINE : DVFS_HORIZON_LAST_FINISH;
        const double optimum = exhaustive_real_optimum(&s.problem);
        if (isinf(optimum))
            continue;
        assert_at_most(bounds_of(&s.problem).lower, optimum, 1e-9);
        sum += bounds_of(&s.problem).lower / optimum;
        feasible++;
    }
    assert_true(sum > 0.9 * (double)feasible && feasible > 100);
}

static double relaxed_bound(const dvfs_problem *problem, const double *finishes)
{
    const dvfs_settings settings = dvfs_settings_default();
    double bound;
    assert_int_equal(dvfs_relaxed_bound_compute(problem, &settings, finishes, &bound, NULL),
                     DVFS_OK);
    return bound;
}

static void late_jobs_are_due_at_their_finish(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 4, 0, 4, 0}, {1, 4, 0, 4, 0}};
    dvfs_problem problem = problem_of(jobs, 2, 1);
    problem.platform.max_speed = 1;
    assert_true(bounds_of(&problem).infeasible);
    /* The first runs at 1 for 4, and the second at 0.5 for 8. An early finish keeps the deadline.
     */
    assert_close(relaxed_bound(&problem, (double[]){3, 12}), 4 + 1, 1e-13);
    assert_close(relaxed_bound(&problem, (double[]){NAN, 12}), 4 + 1, 1e-13);
    const dvfs_settings settings = dvfs_settings_default();
    double bound;
    assert_int_equal(dvfs_relaxed_bound_compute(&problem, &settings, NULL, &bound, NULL),
                     DVFS_INVALID);
}

static void the_relaxed_bound_is_below_every_late_plan(void **state)
{
    (void)state;
    size_t infeasible = 0;
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, 14, 4);
        for (size_t j = 0; j < s.problem.job_count; j++) {
            s.jobs[j].work *= 2;
            s.jobs[j].memory_bound = seed % 2 ? s.jobs[j].memory_bound : 0;
        }
        s.problem.platform.sleep = seed % 3 ? NULL : &s.sleep;
        s.problem.horizon = seed % 5 ? DVFS_HORIZON_DEADLINE : DVFS_HORIZON_LAST_FINISH;
        const dvfs_settings settings = settings_for(seed % 7 ? DVFS_RACE : DVFS_BEST, false);
        dvfs_plan plan;
        assert_int_equal(dvfs_plan_compute(&s.problem, &settings, &plan, NULL), DVFS_OK);
        double finishes[COUNT(s.jobs)] = {0};
        for (size_t i = 0; i < plan.schedule.segment_count; i++)
            finishes[plan.schedule.segments[i].job] = plan.schedule.segments[i].end;
        const double relaxed = relaxed_bound(&s.problem, finishes);
        assert_at_most(relaxed, plan.energy, 1e-9);
        infeasible += bounds_of(&s.problem).infeasible;
        for (size_t j = 0; j < s.problem.job_count; j++)
            s.jobs[j].deadline = fmax(s.jobs[j].deadline, finishes[j]);
        assert_close(relaxed, bounds_of(&s.problem).lower, 1e-9);
        dvfs_plan_clear(&plan);
    }
    assert_true(infeasible > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixed_memory_bound_matches_a_linear_program),
        cmocka_unit_test(a_memory_bound_job_has_the_energy_found_by_hand),
        cmocka_unit_test(the_last_finish_is_the_best_of_all_ends),
        cmocka_unit_test(sleep_is_counted_in_the_gap_between_two_jobs),
        cmocka_unit_test(it_never_exceeds_the_optimum_with_sleep),
        cmocka_unit_test(late_jobs_are_due_at_their_finish),
        cmocka_unit_test(the_relaxed_bound_is_below_every_late_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
