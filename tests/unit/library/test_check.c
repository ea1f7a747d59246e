#include "fixtures.h"

/* Job 0 changes speed at 2. Job 1 follows it on one of its processors. */
static const dvfs_job JOBS[] = {{2, 4, 0, 5}, {2, 2, 1, 8}};

typedef struct {
    size_t job;
    double start, end, speed;
    dvfs_range ranges[2];
} row;

static const row SOUND[] = {
    {0, 0, 2, 0.5, {{0, 2}}}, {0, 2, 5, 1, {{0, 1}, {1, 1}}}, {1, 5, 7, 1, {{1, 1}, {3, 1}}}};

static dvfs_violations check_with(size_t at, row changed, dvfs_rules rules)
{
    dvfs_problem problem = problem_of(JOBS, COUNT(JOBS), 4);
    problem.platform.min_speed = 0.25;
    problem.platform.max_speed = 4;
    dvfs_schedule schedule = {0};
    for (size_t i = 0; i < COUNT(SOUND); i++) {
        const row *r = i == at ? &changed : &SOUND[i];
        const dvfs_segment segment = {
            .job = r->job, .start = r->start, .end = r->end, .speed = r->speed};
        assert_true(dvfs_schedule_add(&schedule, segment, r->ranges, r->ranges[1].count ? 2 : 1));
    }
    dvfs_violations found;
    assert_int_equal(dvfs_check(&problem, &schedule, rules, &found, NULL), DVFS_OK);
    dvfs_schedule_clear(&schedule);
    return found;
}

static unsigned kinds_with(size_t at, row changed, dvfs_rules rules)
{
    dvfs_violations found = check_with(at, changed, rules);
    unsigned kinds = 0;
    for (size_t i = 0; i < found.count; i++)
        kinds |= 1U << found.items[i].kind;
    dvfs_violations_clear(&found);
    return kinds;
}

static void each_fault_is_found_and_no_other(void **state)
{
    (void)state;
    const struct {
        size_t at;
        row changed;
        unsigned kinds;
    } cases[] = {
        {2, {1, 5, 7, 1, {{3, 1}, {1, 1}}}, 0},
        {2, {1, 5 - 1e-9, 8 + 1e-9, 1, {{0, 2}}}, 0},
        {2, {1, 5, 7, 1 - 5e-7, {{0, 2}}}, 0},
        {2, {1, 5 - 1e-7, 7, 1, {{1, 2}}}, 1U << DVFS_OVERLAP},
        {0, {0, 0, 2.5, 0.5, {{0, 2}}}, 1U << DVFS_OVERLAP},
        {2, {1, 0.5, 2.5, 1, {{2, 2}}}, 1U << DVFS_EARLY_START},
        {2, {1, 6, 8 + 1e-7, 1, {{2, 2}}}, 1U << DVFS_LATE_FINISH},
        {2, {1, 5, 7, 1 - 2e-6, {{2, 2}}}, 1U << DVFS_SHORT_WORK},
        {2, {1, 7, 5, 1, {{2, 2}}}, 1U << DVFS_SHORT_WORK},
        {2, {1, 5, 7, 1, {{0, 3}}}, 1U << DVFS_WRONG_SIZE},
        {0, {0, 0, 2, 0.5, {{1, 2}}}, 1U << DVFS_MIGRATION},
        {0, {0, 0, 1, 1, {{0, 2}}}, 1U << DVFS_PREEMPTION},
        {2, {1, 5, 6, 5, {{2, 2}}}, 1U << DVFS_SPEED},
        {2, {1, 5, 7, 0.2, {{2, 2}}}, 1U << DVFS_SPEED | 1U << DVFS_SHORT_WORK},
        {2, {1, 5, 7, NAN, {{2, 2}}}, 1U << DVFS_SPEED | 1U << DVFS_SHORT_WORK},
        {2, {1, NAN, 7, 1, {{2, 2}}}, 1U << DVFS_EARLY_START | 1U << DVFS_SHORT_WORK},
        {2, {1, 5, INFINITY, 1, {{2, 2}}}, 1U << DVFS_LATE_FINISH | 1U << DVFS_SHORT_WORK},
        {2, {9, 5, 7, 1, {{2, 2}}}, 1U << DVFS_UNKNOWN_JOB | 1U << DVFS_MISSING_JOB},
        {2, {1, 5, 7, 1, {{3, 2}}}, 1U << DVFS_BAD_PROCESSOR},
        {2, {1, 5, 7, 1, {{UINT32_MAX, 2}}}, 1U << DVFS_BAD_PROCESSOR},
        {2, {1, 5, 7, 1, {{2, 2}, {3, 1}}}, 1U << DVFS_BAD_PROCESSOR},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const unsigned kinds = kinds_with(cases[i].at, cases[i].changed, (dvfs_rules){0});
        if (kinds != cases[i].kinds)
            fail_msg("case %zu: kinds %#x, expected %#x", i, kinds, cases[i].kinds);
    }
}

static void the_rules_allow_gaps_and_moves(void **state)
{
    (void)state;
    const row gap = {0, 0, 1, 1, {{0, 2}}};
    const row gap_and_move = {0, 0, 1, 1, {{2, 2}}};
    const row twice_at_once = {0, 0, 3, 1, {{2, 2}}};
    assert_int_equal(kinds_with(0, gap, (dvfs_rules){true, false}), 0);
    assert_int_equal(kinds_with(0, gap_and_move, (dvfs_rules){true, false}), 1U << DVFS_MIGRATION);
    assert_int_equal(kinds_with(0, gap_and_move, (dvfs_rules){false, true}), 0);
    assert_int_equal(kinds_with(0, twice_at_once, (dvfs_rules){false, true}), 1U << DVFS_OVERLAP);
}

static void an_overlap_names_both_segments_the_time_and_a_processor(void **state)
{
    (void)state;
    dvfs_violations found = check_with(2, (row){1, 4, 6, 1, {{1, 2}}}, (dvfs_rules){0});
    assert_int_equal(found.count, 1);
    assert_string_equal(dvfs_violation_name(found.items[0].kind), "overlap");
    assert_int_equal(found.items[0].job, 1);
    assert_int_equal(found.items[0].segment, 2);
    assert_int_equal(found.items[0].other_segment, 1);
    assert_close(found.items[0].time, 4, 0);
    assert_close(found.items[0].found, 1, 0);
    dvfs_violations_clear(&found);
}

static size_t count_violations(const dvfs_problem *problem, const dvfs_schedule *schedule)
{
    dvfs_violations found;
    assert_int_equal(dvfs_check(problem, schedule, (dvfs_rules){0}, &found, NULL), DVFS_OK);
    const size_t count = found.count;
    dvfs_violations_clear(&found);
    return count;
}

static void a_segment_that_rounds_to_nothing_at_an_epoch_passes(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1e-8, 1.7e9, 1.7e9 + 1};
    const dvfs_problem problem = problem_of(&job, 1, 1);
    dvfs_schedule schedule = {0};
    const dvfs_segment segment = {.start = 1.7e9, .end = 1.7e9, .speed = 1};
    assert_true(dvfs_schedule_add(&schedule, segment, &(dvfs_range){0, 1}, 1));
    assert_int_equal(count_violations(&problem, &schedule), 0);
    dvfs_schedule_clear(&schedule);
}

static bool clashes(const dvfs_job *a, dvfs_range on_a, const dvfs_job *b, dvfs_range on_b)
{
    return a->release < b->deadline && b->release < a->deadline &&
           on_a.first < on_b.first + on_b.count && on_b.first < on_a.first + on_a.count;
}

static void overlaps_match_a_comparison_of_all_pairs(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        dvfs_random random = {seed};
        const size_t processors = (size_t)8 << dvfs_random_below(&random, 13);
        dvfs_job jobs[30];
        dvfs_range ranges[COUNT(jobs)];
        dvfs_schedule schedule = {0};
        size_t expected = 0;
        for (size_t j = 0; j < COUNT(jobs); j++) {
            const size_t size = 1 + dvfs_random_below(&random, processors / 4);
            const double length = 1 + (double)dvfs_random_below(&random, 9);
            jobs[j] = (dvfs_job){size, length, (double)j, (double)j + length};
            ranges[j] = (dvfs_range){(uint32_t)dvfs_random_below(&random, processors - size + 1),
                                     (uint32_t)size};
            const dvfs_segment segment = {
                .job = j, .start = (double)j, .end = jobs[j].deadline, .speed = 1};
            assert_true(dvfs_schedule_add(&schedule, segment, &ranges[j], 1));
            bool clash = false;
            for (size_t i = 0; i < j; i++)
                clash |= clashes(&jobs[i], ranges[i], &jobs[j], ranges[j]);
            expected += clash;
        }
        const dvfs_problem problem = problem_of(jobs, COUNT(jobs), processors);
        assert_int_equal(count_violations(&problem, &schedule), expected);
        dvfs_schedule_clear(&schedule);
    }
}

static size_t violations_of_one_run(const dvfs_problem *problem, double end, dvfs_rules rules)
{
    dvfs_schedule schedule = {0};
    dvfs_violations found;
    assert_true(dvfs_schedule_add(&schedule, (dvfs_segment){.end = end, .speed = 1},
                                  &(dvfs_range){0, 1}, 1));
    assert_int_equal(dvfs_check(problem, &schedule, rules, &found, NULL), DVFS_OK);
    const size_t count = found.count;
    dvfs_violations_clear(&found);
    dvfs_schedule_clear(&schedule);
    return count;
}

/* At 1.7e9 s the tolerance is 0.0017 s, and at 0 it is 1e-8 s. */
static void the_origin_widens_the_tolerance_as_it_does_for_planners(void **state)
{
    (void)state;
    const dvfs_job job = {.size = 1, .work = 10.001, .deadline = 10};
    dvfs_problem problem = problem_of(&job, 1, 1);
    assert_int_equal(violations_of_one_run(&problem, 10.001, (dvfs_rules){0}), 1);
    problem.origin = 1.7e9;
    assert_int_equal(violations_of_one_run(&problem, 10.001, (dvfs_rules){0}), 0);
    assert_int_equal(violations_of_one_run(&problem, 10, (dvfs_rules){0}), 0);
    assert_int_equal(violations_of_one_run(&problem, 10.002, (dvfs_rules){0}), 1);
}

static void rounded_times_are_forgiven_their_rounding_and_no_more(void **state)
{
    (void)state;
    const dvfs_job job = {.size = 1, .work = 1.0004, .deadline = 2};
    const dvfs_problem problem = problem_of(&job, 1, 1);
    const dvfs_rules three_decimals = {.time_error = 0.0005};
    assert_int_equal(violations_of_one_run(&problem, 1, (dvfs_rules){0}), 1);
    assert_int_equal(violations_of_one_run(&problem, 1, three_decimals), 0);
    assert_int_equal(violations_of_one_run(&problem, 0.999, three_decimals), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_found_and_no_other),
        cmocka_unit_test(the_rules_allow_gaps_and_moves),
        cmocka_unit_test(an_overlap_names_both_segments_the_time_and_a_processor),
        cmocka_unit_test(a_segment_that_rounds_to_nothing_at_an_epoch_passes),
        cmocka_unit_test(overlaps_match_a_comparison_of_all_pairs),
        cmocka_unit_test(the_origin_widens_the_tolerance_as_it_does_for_planners),
        cmocka_unit_test(rounded_times_are_forgiven_their_rounding_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
