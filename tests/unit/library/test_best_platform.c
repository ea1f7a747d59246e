/* `best` on machines with static power, speed limits, P-states and switch costs. */
#include "fixtures.h"

/* With idle power 1, only the second and the last are worth using. */
static const dvfs_pstate PSTATES[] = {{0.5, 3}, {1, 4}, {1.5, 9.5}, {2, 12}};

static dvfs_problem stepped(const dvfs_job *jobs, size_t count, size_t processors)
{
    dvfs_problem problem = problem_of(jobs, count, processors);
    problem.platform.pstates = PSTATES;
    problem.platform.pstate_count = COUNT(PSTATES);
    problem.platform.idle_power = 1;
    return problem;
}

static double best_energy(const dvfs_problem *problem)
{
    return verified_energy(problem, settings_for(DVFS_BEST, false));
}

static size_t late_jobs(const dvfs_problem *problem)
{
    dvfs_plan plan = verified_plan(problem, settings_for(DVFS_BEST, false));
    const size_t late = plan.late_jobs;
    dvfs_plan_clear(&plan);
    return late;
}

static void it_never_runs_below_the_cheapest_or_the_bottom_speed(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 4, 0, 100}, {1, 6, 0, 100}};
    dvfs_problem problem = problem_of(jobs, 2, 1);
    problem.platform.static_power = 16;
    assert_close(best_energy(&problem), 5 * (16 + 8), 1e-12);
    problem.platform.min_speed = 5;
    assert_close(best_energy(&problem), 2 * (16 + 125), 1e-12);
}

static void it_splits_over_the_hull_slower_first(void **state)
{
    (void)state;
    const dvfs_job job = {2, 15, 0, 10};
    const dvfs_problem problem = stepped(&job, 1, 2);
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_BEST, false));
    assert_int_equal(plan.schedule.segment_count, 2);
    assert_close(plan.schedule.segments[0].speed, 1, 0);
    assert_close(plan.schedule.segments[1].speed, 2, 0);
    assert_close(plan.energy, 2 * (5 * 4 + 5 * 12), 1e-14);
    assert_close(plan.bounds.lower, plan.energy, 1e-14);
    dvfs_plan_clear(&plan);
}

static void jobs_that_just_fit_at_a_pstate_get_no_slivers(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 3, 0, 10}, {1, 2, 1, 10}, {1, 5, 2, 10}};
    const dvfs_problem problem = stepped(jobs, 3, 1);
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_BEST, false));
    assert_int_equal(plan.schedule.segment_count, 3);
    assert_close(plan.energy, 40, 1e-13);
    dvfs_plan_clear(&plan);
}

static void a_split_leaves_room_for_its_switch_or_is_rounded_up(void **state)
{
    (void)state;
    const dvfs_job job = {1, 15, 0, 10};
    dvfs_problem problem = stepped(&job, 1, 1);
    problem.platform.switch_time = 0.5; /* 4 at speed 1, the stall, and 5.5 at speed 2 */
    assert_close(best_energy(&problem), 4 * 4 + 0.5 + 5.5 * 12, 1e-14);
    problem.platform.switch_energy = 20; /* dearer than the 10 that the split saves */
    assert_close(best_energy(&problem), 7.5 * 12 + 2.5, 1e-14);
}

static void room_is_left_only_for_a_switch_that_happens(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 20, 0, 10}, {1, 4, 10, 20}};
    dvfs_problem problem = problem_of(jobs, 2, 1);
    problem.platform.switch_time = 2;
    assert_close(best_energy(&problem), 10 * 8 + 8 * 0.125, 1e-13);
    problem.platform.switch_time = 10; /* no room at all, so the second keeps speed 2 */
    assert_close(best_energy(&problem), 12 * 8, 1e-13);
}

/* The second job needs speed 1. Were a tiny job left no room for its stall, the first would have to
 * run at that speed too, for 12. */
static void a_job_much_shorter_than_a_stall_gets_room_for_it(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 6, 2, 35},     {1, 3, 15, 18},   {3, 0.0005, 17, 25},
                             {3, 0.03, 17, 25}, {3, 0.07, 4, 27}, {2, 10, 25, 55}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 4);
    problem.platform.alpha = 6;
    problem.platform.switch_time = 0.3;
    assert_at_most(best_energy(&problem), 6, 0);
}

/* 5 at speed 1, a stall, 5 at speed 2, on one of two processors; then the horizon ends. */
static void a_stall_past_the_last_deadline_is_billed(void **state)
{
    (void)state;
    const dvfs_job job = {1, 15, 0, 8};
    dvfs_problem problem = stepped(&job, 1, 2);
    problem.platform.switch_time = 3;
    const dvfs_range first = {0, 1};
    dvfs_schedule schedule = {0};
    for (int i = 0; i < 2; i++) {
        const dvfs_segment segment = {.start = 5 * i, .end = 5 * i + 5, .speed = 1 + i};
        assert_true(dvfs_schedule_add(&schedule, segment, &first, 1));
    }
    double energy = 0;
    assert_int_equal(dvfs_schedule_energy(&problem, &schedule, &energy, NULL), DVFS_OK);
    assert_close(energy, 5 * 4 + 3 + 5 * 12 + 13, 1e-14);
    dvfs_schedule_clear(&schedule);
}

static void a_top_speed_that_just_suffices_is_met(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 3, 0, 5}, {1, 7, 0, 5}, {1, 4, 0, 5}, {1, 3, 1, 5}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 2;
    assert_close(best_energy(&problem), 10 * 8, 1e-12);
}

static void one_large_job_is_given_up_for_many_small_ones(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {
        {2, 9, 0, 9}, {1, 5, 0, 10}, {1, 5, 0, 10}, {1, 5, 0, 10}, {1, 5, 0, 10}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    assert_int_equal(late_jobs(&problem), 1);
    assert_true(bounds_of(&problem).infeasible);
}

/* The first job is late whatever happens; all others have time to wait for it. */
static void jobs_with_time_to_spare_do_not_hold_up_a_late_one(void **state)
{
    (void)state;
    for (size_t count = 2; count <= 8; count++) {
        const double unit = pow(1000, (double)count - 5);
        dvfs_job jobs[8] = {{3, 9 * unit, 0, unit}};
        for (size_t j = 1; j < count; j++)
            jobs[j] = (dvfs_job){1 + j % 3, (double)j * unit, 0, 40 * unit};
        dvfs_problem problem = problem_of(jobs, count, 3);
        problem.platform.max_speed = 2;
        dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_BEST, false));
        assert_int_equal(plan.late_jobs, 1);
        assert_int_equal(plan.schedule.segments[0].job, 0);
        assert_close(plan.schedule.segments[0].end, 4.5 * unit, 1e-12);
        dvfs_plan_clear(&plan);
    }
}

/* `race` would also have one job late, but by 2, and would leave the others more time. */
static void among_plans_with_as_many_misses_the_least_late_wins(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 0, 4}, {1, 4, 0, 7}, {1, 1, 0, 11}, {1, 6, 0, 5}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    dvfs_plan plan = verified_plan(&problem, settings_for(DVFS_BEST, false));
    assert_int_equal(plan.late_jobs, 1);
    for (size_t i = 0; i < plan.schedule.segment_count; i++)
        if (plan.schedule.segments[i].job == 3)
            assert_close(plan.schedule.segments[i].end, 6, 1e-12);
    dvfs_plan_clear(&plan);
}

/* 14 of work, one job after the other from 10 to 30. */
static void where_switches_are_dear_all_jobs_share_the_lowest_speed(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 8, 10, 23}, {2, 6, 15, 30}};
    dvfs_problem problem = problem_of(jobs, 2, 2);
    problem.platform.switch_energy = 1000;
    assert_close(best_energy(&problem), 20 * 0.7 * 0.7, 1e-12);
    problem.platform.switch_energy = 0;
    problem.platform.switch_time = 5;
    assert_close(best_energy(&problem), 20 * 0.7 * 0.7, 1e-12);
}

static void a_miss_that_the_bound_cannot_see_is_not_called_proved(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 3, 0, 4}, {2, 3, 0, 4}};
    dvfs_problem problem = problem_of(jobs, 2, 3);
    problem.platform.max_speed = 1;
    assert_int_equal(late_jobs(&problem), 1);
    assert_false(bounds_of(&problem).infeasible);
}

static void preemption_meets_deadlines_that_the_top_speed_alone_cannot(void **state)
{
    (void)state;
    for (size_t size = 1; size <= 3; size += 2) {
        const dvfs_job jobs[] = {{size, 9, 0, 10}, {size, 1, 4.5, 5.5}};
        dvfs_problem problem = problem_of(jobs, 2, size);
        problem.platform.max_speed = 1;
        assert_int_equal(late_jobs(&problem), 1);
        assert_close(verified_energy(&problem, settings_for(DVFS_BEST, true)), 10 * (double)size,
                     1e-12);
    }
}

static void assert_worthwhile_speeds(const dvfs_plan *plan)
{
    const dvfs_platform *platform = &plan->platform;
    for (size_t i = 0; i < plan->schedule.segment_count; i++) {
        const double speed = plan->schedule.segments[i].speed;
        bool on_hull = !platform->pstate_count;
        for (size_t p = 0; p < platform->pstate_count; p++)
            on_hull |=
                platform->pstates[p].speed == speed && !dvfs_platform_pstate_dominated(platform, p);
        assert_true(on_hull && speed >= dvfs_platform_cheapest_speed(platform));
    }
}

static void on_any_platform_it_keeps_to_the_hull_and_above_the_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(400); seed++) {
        sample s;
        draw_sample(&s, seed, 14, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_BEST, seed % 3 == 0));
        dvfs_plan race = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        assert_worthwhile_speeds(&plan);
        assert_true(plan.late_jobs <= race.late_jobs);
        assert_true(plan.late_jobs == 0 || isfinite(dvfs_platform_top_speed(&plan.platform)));
        if (plan.late_jobs == 0)
            assert_at_most(plan.bounds.lower, plan.energy, 1e-11);
        dvfs_plan_clear(&race);
        dvfs_plan_clear(&plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_never_runs_below_the_cheapest_or_the_bottom_speed),
        cmocka_unit_test(it_splits_over_the_hull_slower_first),
        cmocka_unit_test(jobs_that_just_fit_at_a_pstate_get_no_slivers),
        cmocka_unit_test(a_split_leaves_room_for_its_switch_or_is_rounded_up),
        cmocka_unit_test(room_is_left_only_for_a_switch_that_happens),
        cmocka_unit_test(a_job_much_shorter_than_a_stall_gets_room_for_it),
        cmocka_unit_test(a_stall_past_the_last_deadline_is_billed),
        cmocka_unit_test(a_top_speed_that_just_suffices_is_met),
        cmocka_unit_test(one_large_job_is_given_up_for_many_small_ones),
        cmocka_unit_test(jobs_with_time_to_spare_do_not_hold_up_a_late_one),
        cmocka_unit_test(among_plans_with_as_many_misses_the_least_late_wins),
        cmocka_unit_test(where_switches_are_dear_all_jobs_share_the_lowest_speed),
        cmocka_unit_test(a_miss_that_the_bound_cannot_see_is_not_called_proved),
        cmocka_unit_test(preemption_meets_deadlines_that_the_top_speed_alone_cannot),
        cmocka_unit_test(on_any_platform_it_keeps_to_the_hull_and_above_the_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
