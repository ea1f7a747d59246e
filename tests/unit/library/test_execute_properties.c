/* What holds of every record, whoever decides and whatever happens. */
#include "execution_fixtures.h"

static void run_random_policy(const execution_case *c, uint64_t seed)
{
    random_policy actor = {.random = {seed},
                           .problem = &c->sample.problem,
                           .checks_ends = !c->conditions.actual_works};
    const dvfs_policy policy = random_policy_of(&actor);
    dvfs_record record;
    dvfs_error error;
    if (dvfs_execute_policy(&c->sample.problem, &c->conditions, &policy, &c->options, &record,
                            &error) != DVFS_OK)
        fail_msg("seed %lu: %s", (unsigned long)seed, error.message);
    audit_record(c, &record);
    dvfs_record_clear(&record);
}

static void no_policy_can_break_the_rules(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(1000); seed++) {
        execution_case c;
        draw_undisturbed_case(&c, seed);
        run_random_policy(&c, seed);
        disturb_case(&c, seed);
        run_random_policy(&c, seed);
    }
}

static dvfs_plan plan_for(const execution_case *c, uint64_t seed, double margin)
{
    dvfs_settings settings = settings_for(seed % 2 ? DVFS_BEST : DVFS_RACE, seed % 3 == 0);
    settings.margin = margin;
    dvfs_plan plan;
    assert_int_equal(dvfs_plan_compute(&c->sample.problem, &settings, &plan, NULL), DVFS_OK);
    return plan;
}

static dvfs_record followed(const execution_case *c, const dvfs_schedule *plan,
                            dvfs_plan_policy policy)
{
    dvfs_record record;
    assert_int_equal(
        dvfs_execute_plan(&c->sample.problem, &c->conditions, plan, policy, &record, NULL),
        DVFS_OK);
    audit_record(c, &record);
    return record;
}

static double energy_of(const execution_case *c, const dvfs_record *record)
{
    double energy = NAN;
    assert_int_equal(dvfs_record_energy(&c->sample.problem, &c->conditions, record, &energy, NULL),
                     DVFS_OK);
    return energy;
}

/* The executed segments have no stalls left to add, so the planners' own pricing applies to them.
 */
static void assert_every_gap_that_pays_is_slept(const execution_case *c, const dvfs_record *record)
{
    double ideal = NAN;
    if (c->sample.problem.platform.switch_time > 0)
        return;
    assert_int_equal(dvfs_schedule_energy(&c->sample.problem, &record->schedule, &ideal, NULL),
                     DVFS_OK);
    assert_close(energy_of(c, record), ideal, 1e-9);
}

static void assert_sleep_delays_no_job(execution_case *c, const dvfs_schedule *plan,
                                       dvfs_plan_policy policy, const dvfs_record *sleeping)
{
    const dvfs_sleep *sleep = c->sample.problem.platform.sleep;
    c->sample.problem.platform.sleep = NULL;
    dvfs_record awake = followed(c, plan, policy);
    c->sample.problem.platform.sleep = sleep;
    for (size_t j = 0; j < c->sample.problem.job_count; j++)
        assert_close(sleeping->jobs[j].finish, awake.jobs[j].finish, 1e-12);
    dvfs_record_clear(&awake);
}

static void a_plan_is_followed_within_the_rules_and_sleeps_just_in_time(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        execution_case c;
        draw_undisturbed_case(&c, seed);
        dvfs_plan plan = plan_for(&c, seed, 0);
        for (dvfs_plan_policy policy = DVFS_TIMETABLE; policy <= DVFS_EAGER; policy++) {
            c.conditions = (dvfs_conditions){0};
            dvfs_record record = followed(&c, &plan.schedule, policy);
            if (policy == DVFS_TIMETABLE && seed % 2)
                assert_close(energy_of(&c, &record), plan.energy, 1e-9);
            assert_every_gap_that_pays_is_slept(&c, &record);
            assert_sleep_delays_no_job(&c, &plan.schedule, policy, &record);
            dvfs_record_clear(&record);
            disturb_case(&c, seed + policy);
            record = followed(&c, &plan.schedule, policy);
            dvfs_record_clear(&record);
        }
        dvfs_plan_clear(&plan);
    }
}

static void assert_no_further_miss(execution_case *c, const dvfs_schedule *reserved,
                                   dvfs_plan_policy policy, dvfs_random *random)
{
    const size_t count = c->sample.problem.job_count;
    c->conditions.actual_works = c->works;
    for (size_t j = 0; j < count; j++)
        c->works[j] = c->sample.jobs[j].work * 1.2;
    dvfs_record full = followed(c, reserved, DVFS_TIMETABLE);
    for (size_t j = 0; j < count; j++)
        c->works[j] = c->sample.jobs[j].work * (1 + 0.1 * (double)dvfs_random_below(random, 3));
    dvfs_record record = followed(c, reserved, policy);
    for (size_t j = 0; j < count; j++)
        assert_true(full.jobs[j].cause != DVFS_MISS_NONE || record.jobs[j].cause == DVFS_MISS_NONE);
    dvfs_record_clear(&full);
    dvfs_record_clear(&record);
}

static void an_overrun_within_the_margin_adds_no_miss(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed < rounds_of(200); seed += 2) {
        execution_case c;
        draw_undisturbed_case(&c, seed);
        dvfs_plan plan = plan_for(&c, seed, 0.2);
        dvfs_random random = {seed};
        assert_no_further_miss(&c, &plan.reserved, DVFS_TIMETABLE, &random);
        assert_no_further_miss(&c, &plan.reserved, DVFS_EAGER, &random);
        if (c.sample.problem.platform.switch_time == 0)
            assert_no_further_miss(&c, &plan.reserved, DVFS_ADAPTIVE, &random);
        dvfs_plan_clear(&plan);
    }
}

static void bad_conditions_and_plans_are_refused(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1, 0, 2};
    const dvfs_problem problem = problem_of(&job, 1, 2);
    const dvfs_platform other = dvfs_platform_default(3);
    const dvfs_range beyond = {2, 1};
    const dvfs_conditions faulty[] = {
        {.actual_works = &(double){-1}},
        {.platform = &other},
        {.disruption_count = 1},
        {.disruptions = &(dvfs_disruption){.at = 2, .until = 1}, .disruption_count = 1},
        {.disruptions = &(dvfs_disruption){.processors = {&beyond, 1}}, .disruption_count = 1},
        {.has_bill_until = true, .bill_until = INFINITY}};
    dvfs_schedule plan = {0};
    dvfs_record record;
    for (size_t i = 0; i < COUNT(faulty); i++)
        assert_int_equal(dvfs_execute_plan(&problem, &faulty[i], &plan, DVFS_EAGER, &record, NULL),
                         DVFS_INVALID);
    assert_int_equal(dvfs_execute_policy(&problem, NULL, &(dvfs_policy){0}, NULL, &record, NULL),
                     DVFS_INVALID);
    assert_true(dvfs_schedule_add(&plan, (dvfs_segment){0, 0, 1, 1}, &beyond, 1));
    assert_int_equal(dvfs_execute_plan(&problem, NULL, &plan, DVFS_EAGER, &record, NULL),
                     DVFS_INVALID);
    dvfs_schedule_clear(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_policy_can_break_the_rules),
        cmocka_unit_test(a_plan_is_followed_within_the_rules_and_sleeps_just_in_time),
        cmocka_unit_test(an_overrun_within_the_margin_adds_no_miss),
        cmocka_unit_test(bad_conditions_and_plans_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
