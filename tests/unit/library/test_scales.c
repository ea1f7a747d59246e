/* Every algorithm at other units and origins of time, and with numbers far apart. */
#include "fixtures.h"

static bool applies(dvfs_algorithm algorithm, window_kind windows)
{
    return windows < ANY_WINDOWS ||
           (algorithm != DVFS_TWO_STAGE && algorithm != DVFS_TWO_STAGE_FIT);
}

typedef struct {
    double ratio;
    size_t late_jobs;
} result;

static result result_of(uint64_t seed, dvfs_algorithm algorithm, double scale, double shift)
{
    sample s;
    draw_sample(&s, seed, 16, (window_kind)(seed % WINDOW_KINDS));
    transform_times(&s, scale, shift);
    dvfs_plan plan =
        verified_plan(&s.problem, settings_for(algorithm, algorithm != DVFS_BEST || seed % 2));
    const result found = {plan.energy / bounds_of(&s.problem).lower, plan.late_jobs};
    dvfs_plan_clear(&plan);
    return found;
}

static void ratios_and_misses_do_not_depend_on_units_or_origin(void **state)
{
    (void)state;
    /* An epoch rounds the times themselves, by 1e-7. */
    const double changes[][3] = {{1e-9, 0, 1e-8}, {1e9, 0, 1e-8}, {1, 1.7e9, 2e-5}};
    for (uint64_t seed = 0; seed < rounds_of(60); seed++) {
        for (dvfs_algorithm algorithm = 0; algorithm < DVFS_ALGORITHM_COUNT; algorithm++) {
            if (!applies(algorithm, (window_kind)(seed % WINDOW_KINDS)))
                continue;
            const result plain = result_of(seed, algorithm, 1, 0);
            for (size_t i = 0; i < COUNT(changes); i++) {
                const result changed = result_of(seed, algorithm, changes[i][0], changes[i][1]);
                /* The time tolerance grows with the deadline, and may then excuse a slight miss. */
                const bool excused = changes[i][1] > 0 && changed.late_jobs < plain.late_jobs;
                if (!(fabs(changed.ratio / plain.ratio - 1) <= changes[i][2]) ||
                    (changed.late_jobs != plain.late_jobs && !excused))
                    fail_msg("seed %llu, %s, change %zu: ratio %.12g, was %.12g",
                             (unsigned long long)seed, dvfs_algorithm_name(algorithm), i,
                             changed.ratio, plain.ratio);
            }
        }
    }
}

static void works_far_apart_still_give_sound_plans(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(1000); seed++) {
        const window_kind windows = (window_kind)(seed % WINDOW_KINDS);
        sample s;
        draw_sample(&s, seed, 12, windows);
        dvfs_random random = {seed};
        for (size_t j = 0; j < s.problem.job_count; j++)
            s.jobs[j].work *= pow(10, -(double)dvfs_random_below(&random, 20));
        transform_times(&s, 1, seed % 3 ? 0 : 1.7e9);
        if (seed % 4 == 0)
            draw_platform(&s, seed);
        for (dvfs_algorithm algorithm = 0; algorithm < DVFS_ALGORITHM_COUNT; algorithm++) {
            if (!applies(algorithm, windows))
                continue;
            dvfs_plan plan = verified_plan(
                &s.problem, settings_for(algorithm, algorithm != DVFS_BEST || seed % 7 < 3));
            if (plan.late_jobs && algorithm != DVFS_RACE && seed % 4)
                fail_msg("seed %llu: %s is late", (unsigned long long)seed,
                         dvfs_algorithm_name(algorithm));
            dvfs_plan_clear(&plan);
        }
    }
}

/* Tiny jobs wait for a long one, until a time whose rounding dwarfs their tolerance. */
static void short_jobs_that_run_very_late_do_all_their_work(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        dvfs_random random = {seed};
        const double long_work = pow(10, 4 + 8 * dvfs_random_unit(&random));
        dvfs_job jobs[6] = {{2, long_work, 0, long_work}};
        for (size_t j = 1; j < COUNT(jobs); j++) {
            const double work = pow(10, -2 - 6 * dvfs_random_unit(&random));
            jobs[j] = (dvfs_job){1 + j % 2, work, 1, 1 + work / 2};
        }
        dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
        problem.platform.max_speed = 1;
        dvfs_plan plan =
            verified_plan(&problem, settings_for(seed % 3 ? DVFS_BEST : DVFS_RACE, seed % 2));
        assert_true(plan.late_jobs >= COUNT(jobs) - 1);
        dvfs_plan_clear(&plan);
    }
}

static void lateness_is_judged_at_the_times_before_the_origin_was_subtracted(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1.001, 0, 1}; /* at an epoch, the tolerance is 0.0017 */
    dvfs_problem problem = problem_of(&job, 1, 1);
    problem.platform.max_speed = 1;
    const dvfs_settings settings = settings_for(DVFS_RACE, false);
    for (int at_epoch = 0; at_epoch <= 1; at_epoch++) {
        problem.origin = at_epoch * 1.7e9;
        dvfs_plan plan;
        assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, NULL), DVFS_OK);
        assert_int_equal(plan.late_jobs, !at_epoch);
        assert_int_equal(bounds_of(&problem).infeasible, !at_epoch);
        dvfs_plan_clear(&plan);
    }
}

static void a_million_processors_cost_no_more_than_a_few(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{600000, 1, 0, 2}, {400000, 2, 0, 2}, {600000, 1, 0, 2}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1000000);
    for (dvfs_algorithm algorithm = 0; algorithm < DVFS_ALGORITHM_COUNT; algorithm++) {
        const dvfs_settings settings = settings_for(algorithm, true);
        dvfs_plan plan;
        assert_int_equal(dvfs_plan_compute(&problem, &settings, &plan, NULL), DVFS_OK);
        assert_close(plan.energy, 2e6 * (algorithm == DVFS_TWO_STAGE ? plan.guarantee : 1), 1e-9);
        assert_true(plan.schedule.range_count <= 3);
        dvfs_plan_clear(&plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ratios_and_misses_do_not_depend_on_units_or_origin),
        cmocka_unit_test(works_far_apart_still_give_sound_plans),
        cmocka_unit_test(short_jobs_that_run_very_late_do_all_their_work),
        cmocka_unit_test(lateness_is_judged_at_the_times_before_the_origin_was_subtracted),
        cmocka_unit_test(a_million_processors_cost_no_more_than_a_few),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
