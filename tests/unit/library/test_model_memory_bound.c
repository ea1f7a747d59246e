/* The model of memory-bound jobs: durations, power, curves, the checker and energy. */
#include "fixtures.h"
#include "model/curve.h"
#include "support/arena.h"

static const dvfs_job HALF = {.size = 2, .work = 10, .deadline = 15, .memory_bound = 0.5};

static void half_the_speed_takes_half_as_long_again(void **state)
{
    (void)state;
    assert_close(dvfs_job_duration(&HALF, 0.5), 15, 1e-15);
    assert_close(dvfs_job_duration(&HALF, 1), 10, 1e-15);
    assert_close(dvfs_job_rate(&HALF, 0.5), 2.0 / 3, 1e-15);
    assert_close(dvfs_job_speed_for_rate(&HALF, 2.0 / 3), 0.5, 1e-15);
    assert_true(isinf(dvfs_job_speed_for_rate(&HALF, 2)));
}

static size_t violations_until(const dvfs_problem *problem, double end, double *energy)
{
    dvfs_schedule schedule = {0};
    dvfs_violations found;
    const dvfs_segment segment = {.end = end, .speed = 0.5};
    assert_true(dvfs_schedule_add(&schedule, segment, &(dvfs_range){0, 2}, 1));
    assert_int_equal(dvfs_check(problem, &schedule, (dvfs_rules){0}, &found, NULL), DVFS_OK);
    assert_int_equal(dvfs_schedule_energy(problem, &schedule, energy, NULL), DVFS_OK);
    const size_t count = found.count;
    dvfs_violations_clear(&found);
    dvfs_schedule_clear(&schedule);
    return count;
}

static void the_checker_and_the_bill_follow_the_longer_time(void **state)
{
    (void)state;
    const dvfs_problem problem = problem_of(&HALF, 1, 2);
    double energy;
    assert_int_equal(violations_until(&problem, 14.9, &energy), 1);
    assert_int_equal(violations_until(&problem, 15, &energy), 0);
    assert_close(energy, 2 * 15 * 0.125, 1e-15);
}

static void a_split_gives_the_rate_of_the_speed_between(void **state)
{
    (void)state;
    const dvfs_pstate pstates[] = {{0.25, 1}, {1, 10}};
    dvfs_platform platform = dvfs_platform_default(2);
    platform.pstates = pstates;
    platform.pstate_count = COUNT(pstates);
    /* The rates are 2/5 and 1, so a mean of 2/3 spends 4/9 of the time at the faster. */
    assert_close(dvfs_job_power(&platform, &HALF, 0.5), 5, 1e-14);
}

static void a_share_outside_its_range_is_refused(void **state)
{
    (void)state;
    const double shares[] = {-0.1, 1, NAN};
    for (size_t i = 0; i < COUNT(shares); i++) {
        dvfs_job job = HALF;
        job.memory_bound = shares[i];
        const dvfs_problem problem = problem_of(&job, 1, 2);
        assert_int_equal(dvfs_problem_validate(&problem, NULL), DVFS_INVALID);
    }
}

/* The least that a unit of work costs at one speed, with time charged at `price`, by trying all. */
static double least_charge(const dvfs_platform *platform, const dvfs_job *job, double price)
{
    const size_t tries = platform->pstate_count ? platform->pstate_count : 4001;
    double least = INFINITY;
    for (size_t i = 0; i < tries; i++) {
        const double speed =
            platform->pstate_count ? platform->pstates[i].speed : 0.2 + (double)i / 4000;
        const double power = dvfs_platform_power(platform, speed) - platform->idle_power;
        least = fmin(least, (power + price) * dvfs_job_duration(job, speed) / job->work);
    }
    return least;
}

static void check_curve(const dvfs_curve *curve, const dvfs_platform *platform, const dvfs_job *job,
                        double price)
{
    const double rate = dvfs_curve_speed_at_price(curve, price);
    assert_close(dvfs_curve_cost(curve, rate) + price / rate, least_charge(platform, job, price),
                 1e-6);
    if (!platform->pstate_count && rate > curve->cheapest && rate < curve->top)
        assert_close(dvfs_curve_price(curve, rate), price, 1e-9);
}

static void each_curve_agrees_with_trying_every_speed(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        dvfs_random random = {seed};
        dvfs_job jobs[] = {HALF, HALF, HALF, HALF};
        jobs[1].memory_bound = 0;
        jobs[2].memory_bound = 0.95 * dvfs_random_unit(&random);
        dvfs_pstate pstates[5];
        for (size_t i = 0; i < COUNT(pstates); i++)
            pstates[i] = (dvfs_pstate){0.2 * (double)(i + 1),
                                       1 + (double)i * (1 + dvfs_random_unit(&random))};
        dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
        problem.platform.alpha = 1.5 + 2 * dvfs_random_unit(&random);
        problem.platform.static_power = 0.5 + dvfs_random_unit(&random);
        problem.platform.idle_power = 0.5;
        problem.platform.min_speed = 0.2;
        problem.platform.max_speed = 1.2;
        problem.platform.pstates = pstates;
        problem.platform.pstate_count = seed % 2 ? COUNT(pstates) : 0;
        dvfs_arena arena = {0};
        dvfs_curves curves;
        assert_true(dvfs_curves_init(&curves, &problem, &arena));
        assert_int_equal(curves.count, 3);
        for (size_t j = 0; j < COUNT(jobs); j++)
            check_curve(dvfs_curve_of(&curves, &jobs[j]), &problem.platform, &jobs[j],
                        j ? 3 * dvfs_random_unit(&random) : 0);
        dvfs_arena_clear(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_the_speed_takes_half_as_long_again),
        cmocka_unit_test(the_checker_and_the_bill_follow_the_longer_time),
        cmocka_unit_test(a_split_gives_the_rate_of_the_speed_between),
        cmocka_unit_test(a_share_outside_its_range_is_refused),
        cmocka_unit_test(each_curve_agrees_with_trying_every_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
