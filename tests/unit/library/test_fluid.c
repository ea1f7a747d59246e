#include <stdlib.h>

#include "bound/blocks.h"
#include "bound/dual.h"
#include "bound/fluid.h"
#include "fixtures.h"

/* A second method: share out one interval at a time, given the others, until nothing moves. Its
 * shares are feasible, so its energy is never below the optimum. */
typedef struct {
    const dvfs_problem *problem;
    double shares[2 * MOST_JOBS][MOST_JOBS];
    double totals[MOST_JOBS];
} leveller;

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double share_out(leveller *l, size_t k, const double *times, double level)
{
    double used = 0;
    for (size_t j = 0; j < l->problem->job_count; j++) {
        const dvfs_job *job = &l->problem->jobs[j];
        const bool inside = job->release <= times[k] && times[k + 1] <= job->deadline;
        const double elsewhere = l->totals[j] - l->shares[k][j];
        l->shares[k][j] =
            inside ? fmin(fmax(level * job->work - elsewhere, 0), times[k + 1] - times[k]) : 0;
        l->totals[j] = elsewhere + l->shares[k][j];
        used += (double)job->size * l->shares[k][j];
    }
    return used;
}

static void level_interval(leveller *l, size_t k, const double *times)
{
    const double capacity = (double)l->problem->platform.processors * (times[k + 1] - times[k]);
    double low = 0;
    double high = 200;
    for (int i = 0; i < 45; i++)
        *(share_out(l, k, times, (low + high) / 2) > capacity ? &high : &low) = (low + high) / 2;
    share_out(l, k, times, low);
}

static double levelled_energy(const dvfs_problem *problem, double goal)
{
    double times[2 * MOST_JOBS];
    for (size_t j = 0; j < problem->job_count; j++) {
        times[2 * j] = problem->jobs[j].release;
        times[2 * j + 1] = problem->jobs[j].deadline;
    }
    qsort(times, 2 * problem->job_count, sizeof *times, compare_times);
    leveller l = {.problem = problem};
    double energy = INFINITY;
    for (int sweep = 0; sweep < 2000 && !(energy <= goal); sweep++) {
        for (size_t k = 0; k + 1 < 2 * problem->job_count; k++)
            level_interval(&l, k, times);
        energy = 0;
        for (size_t j = 0; j < problem->job_count; j++)
            energy += (double)problem->jobs[j].size * l.totals[j] *
                      dvfs_platform_power(&problem->platform, problem->jobs[j].work / l.totals[j]);
    }
    return energy;
}

static void it_exceeds_the_prefix_bound_when_a_job_cannot_use_late_time(void **state)
{
    (void)state;
    /* The narrow job has only [1, 2) once the wide one has [0, 1): both run at 12. */
    const dvfs_job jobs[] = {{8, 12, 0, 1}, {4, 12, 0, 2}};
    const dvfs_problem problem = problem_of(jobs, 2, 8);
    assert_close(bounds_of(&problem).lower, 12 * 1728, 1e-13);
    assert_close(bounds_of(&problem).prefix, 15552, 1e-13);
}

static void it_matches_levelling_interval_by_interval(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(400); seed++) {
        sample s;
        draw_sample(&s, seed, 12, (window_kind)(seed % WINDOW_KINDS));
        const dvfs_bounds bounds = bounds_of(&s.problem);
        const double energy = levelled_energy(&s.problem, bounds.lower * (1 + 1e-7));
        assert_at_most(bounds.lower, energy, 1e-12);
        assert_close(bounds.lower, energy, 1e-6);
        assert_false(bounds.lower < bounds.prefix);
    }
}

static double limited_bound(const dvfs_problem *problem, size_t pairs, double steps)
{
    const dvfs_settings settings = dvfs_settings_default();
    const dvfs_fluid_options options = {.steps = steps, .settings = &settings};
    dvfs_arena arena = {0};
    dvfs_grid grid;
    dvfs_fluid fluid = {0};
    dvfs_curves curves;
    double job_prices[MOST_JOBS];
    double block_prices[2 * MOST_JOBS];
    assert_true(dvfs_grid_init(&grid, problem, &arena));
    assert_true(dvfs_curves_init(&curves, problem, &arena));
    assert_true(dvfs_time_blocks_init(&fluid.blocks, problem, &grid, pairs, &arena));
    assert_true(dvfs_fluid_solve(&fluid, problem, &grid, &options, &arena));
    const double value =
        dvfs_dual_value(problem, &curves, &fluid, (dvfs_dual_prices){job_prices, block_prices});
    dvfs_arena_clear(&arena);
    return value;
}

static void it_stays_a_bound_when_memory_or_steps_run_out(void **state)
{
    (void)state;
    size_t weaker[2] = {0};
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        sample s;
        draw_sample(&s, seed, MOST_JOBS, seed % 2 ? ANY_WINDOWS : LOG_LIKE);
        const double exact = bounds_of(&s.problem).lower;
        const double limited[] = {limited_bound(&s.problem, 150, INFINITY),
                                  limited_bound(&s.problem, SIZE_MAX, 2000)};
        for (size_t i = 0; i < COUNT(limited); i++) {
            assert_at_most(limited[i], exact, 1e-11);
            weaker[i] += limited[i] < exact * (1 - 1e-6);
        }
    }
    assert_true(weaker[0] > 50 && weaker[1] > 50);
}

static void it_uses_the_hull_of_the_platform(void **state)
{
    (void)state;
    /* They share [0, 8) at a mean speed of 1.5: half the time at 1, half at 2. */
    const dvfs_job jobs[] = {{2, 6, 0, 7}, {2, 6, 1, 8}};
    const dvfs_pstate pstates[] = {{0.5, 3}, {1, 4}, {1.5, 9.5}, {2, 12}};
    dvfs_problem problem = problem_of(jobs, 2, 2);
    problem.platform.idle_power = 1;
    problem.platform.pstates = pstates;
    problem.platform.pstate_count = COUNT(pstates);
    assert_close(bounds_of(&problem).lower, 16 * 8, 1e-13);
    /* With static power 17 they take 6 at speed 2, and leave 2 idle. */
    problem.platform.pstate_count = 0;
    problem.platform.static_power = 17;
    assert_close(bounds_of(&problem).lower, 12 * 25 + 4, 1e-13);
}

static void it_proves_infeasibility_only_past_the_top_speed(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 6, 0, 7}, {2, 6, 1, 8}, {1, 1, 20, 30}};
    const struct {
        size_t jobs;
        double top;
        bool infeasible;
    } cases[] = {{1, 6.0 / 7, false}, {1, 0.857, true}, {3, 1.5, false}, {3, 1.4999, true}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        dvfs_problem problem = problem_of(jobs, cases[i].jobs, 2);
        problem.platform.max_speed = cases[i].top;
        const dvfs_bounds bounds = bounds_of(&problem);
        assert_int_equal(bounds.infeasible, cases[i].infeasible);
        assert_int_equal(isnan(bounds.lower) != 0, cases[i].infeasible);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_exceeds_the_prefix_bound_when_a_job_cannot_use_late_time),
        cmocka_unit_test(it_matches_levelling_interval_by_interval),
        cmocka_unit_test(it_stays_a_bound_when_memory_or_steps_run_out),
        cmocka_unit_test(it_uses_the_hull_of_the_platform),
        cmocka_unit_test(it_proves_infeasibility_only_past_the_top_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
