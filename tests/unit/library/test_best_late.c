/* `best` against a top speed that leaves little or no room. */
#include "fixtures.h"

static const dvfs_sleep TAURUS_SLEEP = {9.75, 6.1, 101, 151.5, 125};

static dvfs_settings limited(dvfs_effort effort)
{
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    settings.lateness_limit = DVFS_LATENESS_OF_RACE;
    settings.effort = effort;
    return settings;
}

/* The figures of a verified plan, whose schedules are gone. */
static dvfs_plan figures_of(const dvfs_problem *problem, dvfs_settings settings)
{
    dvfs_plan plan = verified_plan(problem, settings);
    dvfs_schedule_clear(&plan.schedule);
    dvfs_schedule_clear(&plan.reserved);
    return plan;
}

static dvfs_plan race_of(const dvfs_problem *problem)
{
    return figures_of(problem, settings_for(DVFS_RACE, false));
}

static dvfs_problem on_taurus(const dvfs_job *jobs, size_t count, size_t processors)
{
    return (dvfs_problem){
        .jobs = jobs, .job_count = count, .platform = taurus_platform(processors)};
}

static void assert_no_worse(dvfs_plan plan, dvfs_plan race)
{
    assert_true(plan.late_jobs <= race.late_jobs);
    assert_at_most(plan.max_lateness, race.max_lateness, 1e-9);
    if (plan.late_jobs || !race.late_jobs)
        assert_at_most(plan.energy, race.energy, 1e-12);
}

static void under_overload_it_is_no_worse_than_race_in_any_respect(void **state)
{
    (void)state;
    static const dvfs_sleep sleep = {0.1, 0.2, 1, 0.5, 3};
    size_t overloaded = 0;
    size_t fewer_late = 0;
    for (uint64_t seed = 0; overloaded < rounds_of(150); seed++) {
        sample s;
        draw_sample(&s, seed, 16, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        s.problem.platform.sleep =
            seed % 3 == 0 && s.problem.platform.idle_power > 0.1 ? &sleep : NULL;
        s.problem.horizon = seed % 4 == 0 ? DVFS_HORIZON_LAST_FINISH : DVFS_HORIZON_DEADLINE;
        for (size_t j = 0; seed % 7 < 2 && j < s.problem.job_count; j++)
            s.jobs[j].memory_bound = 0.3 * (double)(j % 3);
        const dvfs_plan race = race_of(&s.problem);
        if (!race.late_jobs)
            continue;
        dvfs_settings settings = limited(DVFS_QUICK);
        settings.preemption = seed % 11 == 0;
        const dvfs_plan plan = figures_of(&s.problem, settings);
        assert_no_worse(plan, race);
        overloaded++;
        fewer_late += plan.late_jobs < race.late_jobs;
    }
    assert_true(2 * fewer_late > overloaded);
}

static void an_overloaded_log_misses_a_fraction_of_what_race_does(void **state)
{
    (void)state;
    static dvfs_job jobs[2500];
    draw_log(jobs, COUNT(jobs), 64, 0.7, 2, 1);
    const dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 64);
    const dvfs_plan race = race_of(&problem);
    const dvfs_plan plan = figures_of(&problem, limited(DVFS_QUICK));
    assert_no_worse(plan, race);
    assert_true(3 * plan.late_jobs < 2 * race.late_jobs);
    assert_at_most(plan.energy, 0.98 * race.energy, 0);
    dvfs_settings unlimited = limited(DVFS_QUICK);
    unlimited.lateness_limit = DVFS_LATENESS_UNLIMITED;
    assert_true(figures_of(&problem, unlimited).late_jobs < plan.late_jobs);
}

/* Sleep leaves nothing to gain by slowing down, and a plan with fewer misses tends to have more
 * gaps. */
static void with_sleep_it_does_not_fall_back_on_race(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(4); seed++) {
        static dvfs_job jobs[200];
        draw_log(jobs, COUNT(jobs), 64, 0.5, 2, seed);
        dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 64);
        problem.platform.sleep = &TAURUS_SLEEP;
        const dvfs_plan race = race_of(&problem);
        const dvfs_plan plan = figures_of(&problem, limited(DVFS_QUICK));
        assert_no_worse(plan, race);
        assert_true(4 * plan.late_jobs < 3 * race.late_jobs);
    }
}

/* With deadlines this tight, the plan with the fewest misses often costs more than `race`. Without
 * a compromise between the two, `race` stands on five of these logs. */
static void it_keeps_the_changes_that_it_can_pay_for(void **state)
{
    (void)state;
    size_t no_better = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        static dvfs_job jobs[500];
        draw_log(jobs, COUNT(jobs), 64, 0.5, 1.05, seed);
        dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 64);
        problem.platform.sleep = &TAURUS_SLEEP;
        no_better +=
            figures_of(&problem, limited(DVFS_QUICK)).late_jobs == race_of(&problem).late_jobs;
    }
    assert_true(no_better <= 2);
}

/* The first and the third job both need the time after 1,000, so one of them is late. The others
 * are on time if the third waits until 1,500, and it then ends after all of `race`'s jobs. */
static void a_longer_horizon_saves_a_miss_where_it_costs_no_more(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {
        {4, 200, 1000, 1200}, {4, 400, 400, 1200}, {1, 800, 600, 1800}, {4, 300, 400, 1500}};
    dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 4);
    problem.platform.sleep = &TAURUS_SLEEP;
    const dvfs_plan plan = figures_of(&problem, limited(DVFS_QUICK));
    assert_no_worse(plan, race_of(&problem));
    assert_int_equal(plan.late_jobs, 1);
}

/* The long job could wait until 10 and be the only one late, but later than any is under `race`,
 * and the machine would be billed until 20. `race` runs it first, and both others from 10 to 12. */
static void a_miss_is_not_saved_at_the_price_of_a_longer_horizon(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 10, 0, 10}, {1, 2, 1, 4}, {1, 2, 8, 11}};
    const dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 2);
    dvfs_settings settings = limited(DVFS_QUICK);
    assert_close(figures_of(&problem, settings).energy, 24 * 190.738, 1e-12);
    settings.lateness_limit = DVFS_LATENESS_GIVEN;
    settings.max_lateness = INFINITY;
    const dvfs_plan unlimited = figures_of(&problem, settings);
    assert_int_equal(unlimited.late_jobs, 1);
    assert_close(unlimited.max_lateness, 10, 1e-12);
}

/* With the long job first, all four are late by 1. With it last, it alone is late, by 4. */
static void a_given_limit_trades_misses_for_lateness(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 0, 5}, {1, 1, 0, 6}, {1, 1, 0, 7}, {1, 5, 0, 4}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    problem.platform.max_speed = 1;
    dvfs_settings settings = limited(DVFS_QUICK);
    settings.lateness_limit = DVFS_LATENESS_GIVEN;
    const struct {
        double limit;
        size_t late_jobs;
        double lateness;
    } cases[] = {{4, 1, 4}, {3, 2, 3}, {1, 4, 1}, {0, 4, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        settings.max_lateness = cases[i].limit;
        const dvfs_plan plan = figures_of(&problem, settings);
        assert_int_equal(plan.late_jobs, cases[i].late_jobs);
        assert_at_most(plan.max_lateness, cases[i].lateness, 1e-9);
    }
}

/* Each job is due when `race` ends it, so that nothing has room until something else has moved. */
static void make_due_as_under_race(const dvfs_problem *problem, dvfs_job *jobs, double allowance)
{
    dvfs_plan race = verified_plan(problem, settings_for(DVFS_RACE, false));
    for (size_t i = 0; i < race.schedule.segment_count; i++) {
        const dvfs_segment *segment = &race.schedule.segments[i];
        jobs[segment->job].deadline = segment->end + allowance * jobs[segment->job].work;
    }
    dvfs_plan_clear(&race);
}

static void one_hopeless_job_costs_the_rest_of_a_log_nothing(void **state)
{
    (void)state;
    static dvfs_job jobs[600];
    draw_log(jobs, COUNT(jobs), 64, 0.6, 2, 2);
    const dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 64);
    make_due_as_under_race(&problem, jobs, 0.5);
    const double race = race_of(&problem).energy;
    const double saving = race - verified_energy(&problem, limited(DVFS_QUICK));
    assert_at_most(0.35 * (race - bounds_of(&problem).lower), saving, 0);
    jobs[300].deadline = jobs[300].release + jobs[300].work / 2;
    const dvfs_plan plan = figures_of(&problem, limited(DVFS_QUICK));
    assert_int_equal(plan.late_jobs, 1);
    assert_at_most(0.9 * saving, race - plan.energy, 0);
}

/* Put each job at the earliest time that has room, and widen its slot to a window. */
static void plant(dvfs_job *jobs, size_t count, size_t processors, uint64_t seed)
{
    dvfs_random random = {seed};
    size_t used[20 * MOST_JOBS] = {0};
    for (size_t j = 0; j < count; j++) {
        const size_t size = 1 + dvfs_random_below(&random, 3 * processors / 4);
        const size_t work = 1 + dvfs_random_below(&random, 20);
        size_t start = 0;
        for (size_t t = 0; t < start + work; t++)
            start = used[t] + size > processors ? t + 1 : start;
        for (size_t t = start; t < start + work; t++)
            used[t] += size;
        const double release = (double)start - (double)dvfs_random_below(&random, 16);
        const size_t deadline = start + work + dvfs_random_below(&random, 16);
        /* In tenths, so that sums are not exact. */
        jobs[count - 1 - j] =
            (dvfs_job){size, (double)work / 10, fmax(release, 0) / 10, (double)deadline / 10};
    }
}

static void planted_schedules_are_found(void **state)
{
    (void)state;
    size_t solved = 0;
    for (uint64_t seed = 0; seed < rounds_of(20); seed++) {
        dvfs_job jobs[MOST_JOBS];
        plant(jobs, COUNT(jobs), 16, seed);
        const dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 16);
        solved += !figures_of(&problem, limited(DVFS_QUICK)).late_jobs;
    }
    print_message("no miss on %zu\n", solved);
    assert_true(10 * solved >= 9 * rounds_of(20));
}

/* The machine is so full that one change must move many jobs. Without the search on lists, 140 are
 * late. */
static void reordering_saves_misses_on_a_full_machine(void **state)
{
    (void)state;
    size_t late = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        dvfs_job jobs[40];
        dvfs_random random = {seed};
        for (size_t j = 0; j < COUNT(jobs); j++) {
            const double work = 1 + (double)dvfs_random_below(&random, 20);
            const double release = (double)dvfs_random_below(&random, 150);
            const size_t size = 1 + dvfs_random_below(&random, 12);
            jobs[j] = (dvfs_job){size, work, release,
                                 release + work + (double)dvfs_random_below(&random, 30)};
        }
        dvfs_problem problem = problem_of(jobs, COUNT(jobs), 16);
        problem.platform.min_speed = problem.platform.max_speed = 1;
        late += figures_of(&problem, limited(DVFS_QUICK)).late_jobs;
    }
    assert_at_most((double)late, 134, 0);
}

static void more_effort_is_never_worse(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(24); seed++) {
        sample s;
        draw_sample(&s, seed, 6, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        s.problem.platform.switch_time = seed % 2 ? 0.5 : 0;
        dvfs_plan less = figures_of(&s.problem, limited(DVFS_QUICK));
        const dvfs_effort most = seed % 6 == 1 ? DVFS_THOROUGH : DVFS_NORMAL;
        for (dvfs_effort effort = DVFS_NORMAL; effort <= most; effort++) {
            const dvfs_plan more = figures_of(&s.problem, limited(effort));
            assert_true(more.late_jobs <= less.late_jobs);
            assert_true(more.late_jobs < less.late_jobs || more.energy <= less.energy);
            less = more;
        }
    }
}

/* Two jobs share [0, 6) when they may each take half as long again, and end early when they do not.
 */
static void a_margin_reserves_room_for_more_work(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 2, 0, 6}, {1, 2, 0, 6}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    dvfs_settings settings = limited(DVFS_QUICK);
    settings.margin = 0.5;
    dvfs_plan plan = verified_plan(&problem, settings);
    assert_int_equal(plan.reserved.segment_count, 2);
    for (size_t i = 0; i < 2; i++) {
        assert_close(plan.reserved.segments[i].end, 3 * (double)(i + 1), 1e-12);
        assert_close(plan.schedule.segments[i].end, 3 * (double)i + 2, 1e-12);
    }
    assert_close(plan.energy, 4, 1e-12);
    assert_true(isnan(plan.guarantee));
    dvfs_plan_clear(&plan);
}

/* The first job's margin does not fit in its window. The other job, enlarged, is 50 late at best,
 * which sets the limit on lateness. The first must still run at the top speed. */
static void a_margin_that_does_not_fit_makes_no_job_late(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 100, 0, 105}, {1, 100, 1000, 1065}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    problem.platform.max_speed = 1;
    dvfs_settings settings = limited(DVFS_QUICK);
    settings.margin = 0.15;
    dvfs_plan plan = verified_plan(&problem, settings);
    assert_int_equal(plan.late_jobs, 1);
    assert_close(plan.schedule.segments[0].end, 100, 1e-9);
    dvfs_plan_clear(&plan);
}

/* Nearly every job is late once it is enlarged, and few need be on their own work. */
static void with_a_margin_it_still_misses_fewer_than_race(void **state)
{
    (void)state;
    static dvfs_job jobs[300];
    draw_log(jobs, COUNT(jobs), 64, 0.5, 2, 3);
    const dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 64);
    make_due_as_under_race(&problem, jobs, 0.05);
    dvfs_settings settings = limited(DVFS_QUICK);
    settings.margin = 0.1;
    const size_t late = figures_of(&problem, settings).late_jobs;
    settings.algorithm = DVFS_RACE;
    assert_true(late < figures_of(&problem, settings).late_jobs);
}

static void with_a_margin_it_never_misses_more_than_race(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        sample s;
        draw_sample(&s, seed, 8, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        dvfs_settings settings = limited(DVFS_QUICK);
        settings.margin = 0.3;
        const size_t late = figures_of(&s.problem, settings).late_jobs;
        settings.algorithm = DVFS_RACE;
        assert_true(late <= figures_of(&s.problem, settings).late_jobs);
    }
}

/* Slowing the first job fills the gap between the reserved times, but not the real one. */
static void with_a_margin_it_uses_no_more_than_race_on_the_expected_work(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 300, 0, 1400}, {1, 600, 700, 3000}};
    dvfs_problem problem = on_taurus(jobs, COUNT(jobs), 1);
    problem.platform.sleep = &TAURUS_SLEEP;
    dvfs_settings settings = limited(DVFS_QUICK);
    settings.margin = 0.5;
    const dvfs_plan plan = figures_of(&problem, settings);
    settings.algorithm = DVFS_RACE;
    assert_no_worse(plan, figures_of(&problem, settings));
}

/* The first job waits 5 for memory, and is due at 4. Speed 2 would save the second job's miss, but
 * cost more than all of `race`. The third can still take its window, at a cost of 100 * 0.1^3. */
static void a_job_that_no_speed_can_save_does_not_keep_the_others_fast(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 10, 0, 4, 0.5}, {1, 10, 100, 105}, {1, 10, 300, 400}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    dvfs_settings settings = limited(DVFS_QUICK);
    assert_at_most(figures_of(&problem, settings).energy, 10 + 10 + 0.1, 1e-6);
    settings.lateness_limit = DVFS_LATENESS_GIVEN;
    settings.max_lateness = 2;
    assert_at_most(figures_of(&problem, settings).max_lateness, 2, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(under_overload_it_is_no_worse_than_race_in_any_respect),
        cmocka_unit_test(an_overloaded_log_misses_a_fraction_of_what_race_does),
        cmocka_unit_test(with_sleep_it_does_not_fall_back_on_race),
        cmocka_unit_test(it_keeps_the_changes_that_it_can_pay_for),
        cmocka_unit_test(a_longer_horizon_saves_a_miss_where_it_costs_no_more),
        cmocka_unit_test(a_miss_is_not_saved_at_the_price_of_a_longer_horizon),
        cmocka_unit_test(a_given_limit_trades_misses_for_lateness),
        cmocka_unit_test(one_hopeless_job_costs_the_rest_of_a_log_nothing),
        cmocka_unit_test(planted_schedules_are_found),
        cmocka_unit_test(reordering_saves_misses_on_a_full_machine),
        cmocka_unit_test(more_effort_is_never_worse),
        cmocka_unit_test(a_margin_reserves_room_for_more_work),
        cmocka_unit_test(with_a_margin_it_uses_no_more_than_race_on_the_expected_work),
        cmocka_unit_test(a_job_that_no_speed_can_save_does_not_keep_the_others_fast),
        cmocka_unit_test(a_margin_that_does_not_fit_makes_no_job_late),
        cmocka_unit_test(with_a_margin_it_still_misses_fewer_than_race),
        cmocka_unit_test(with_a_margin_it_never_misses_more_than_race),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
