/* The four queues against their rules, followed to the letter on a clock of whole seconds. */
#include "online_fixtures.h"

enum {
    JOBS = 40,
    SECONDS = 1024,
    UNSET = -1
};

typedef struct {
    dvfs_online_algorithm algorithm;
    int processors;
    /* By job, in order of release. Durations are whole seconds. */
    int size[JOBS];
    int release[JOBS];
    int estimate[JOBS];
    int actual[JOBS];
    int start[JOBS];
    int reserved[JOBS];
    int now;
} reference;

static bool waits(const reference *r, int j)
{
    return r->release[j] <= r->now && r->start[j] == UNSET;
}

static bool runs(const reference *r, int j)
{
    return r->start[j] != UNSET && r->now < r->start[j] + r->actual[j];
}

/* By the estimates. A job that has outlived its own holds its processors only now. */
static int free_at(const reference *r, int time)
{
    int free = r->processors;
    for (int j = 0; j < JOBS; j++) {
        const int from = runs(r, j) ? r->start[j] : waits(r, j) ? r->reserved[j] : UNSET;
        if (from != UNSET && from <= time && time < from + r->estimate[j])
            free -= r->size[j];
    }
    return free;
}

static int free_now(const reference *r)
{
    int free = r->processors;
    for (int j = 0; j < JOBS; j++)
        free -= runs(r, j) ? r->size[j] : 0;
    return free;
}

static void backfill(reference *r, int head)
{
    int shadow = r->now;
    while (free_at(r, shadow) < r->size[head])
        shadow++;
    int spare = free_at(r, shadow) - r->size[head];
    int order[JOBS];
    for (int j = 0; j < JOBS; j++) {
        int at = j;
        for (; at > 0 && r->algorithm == DVFS_SJBF && r->estimate[order[at - 1]] > r->estimate[j];
             at--)
            order[at] = order[at - 1];
        order[at] = j;
    }
    for (int i = 0; i < JOBS; i++) {
        const int j = order[i];
        const bool ends_in_time = r->now + r->estimate[j] <= shadow;
        if (!waits(r, j) || r->size[j] > free_now(r) || (!ends_in_time && r->size[j] > spare))
            continue;
        r->start[j] = r->now;
        spare -= ends_in_time ? 0 : r->size[j];
    }
}

static void decide_from_the_head(reference *r)
{
    for (int j = 0; j < JOBS; j++) {
        if (!waits(r, j))
            continue;
        if (r->size[j] > free_now(r)) {
            if (r->algorithm != DVFS_FCFS)
                backfill(r, j);
            return;
        }
        r->start[j] = r->now;
    }
}

static void reserve(reference *r, int j)
{
    r->reserved[j] = UNSET;
    int start = r->now;
    for (int time = start; time < start + r->estimate[j]; time++)
        if (free_at(r, time) < r->size[j])
            start = time + 1;
    r->reserved[j] = start;
}

static void decide_conservatively(reference *r, bool has_ended)
{
    for (int j = 0; j < JOBS; j++)
        if (waits(r, j) && (has_ended || r->release[j] == r->now))
            reserve(r, j);
    for (int j = 0; j < JOBS; j++)
        if (waits(r, j) && r->reserved[j] == r->now)
            r->start[j] = r->now;
}

static void simulate(reference *r)
{
    for (r->now = 0; r->now < SECONDS; r->now++) {
        bool has_ended = false;
        bool has_arrived = false;
        for (int j = 0; j < JOBS; j++) {
            has_ended |= r->start[j] != UNSET && r->start[j] + r->actual[j] == r->now;
            has_arrived |= r->release[j] == r->now;
        }
        if (r->algorithm == DVFS_CONSERVATIVE)
            decide_conservatively(r, has_ended);
        else if (has_ended || has_arrived)
            decide_from_the_head(r);
    }
}

static int draw_up_to(dvfs_random *random, int most)
{
    return 1 + (int)dvfs_random_below(random, (size_t)most);
}

/* Half the cases run at speed 1/2 with jobs that are half memory-bound, so 2 s of work take 3. */
static void compare_with_reference(dvfs_online_algorithm algorithm, uint64_t seed)
{
    dvfs_random random = {seed};
    const bool is_slowed = seed % 2 == 1;
    const bool kills = algorithm == DVFS_CONSERVATIVE || seed % 4 < 2;
    const int unit = is_slowed ? 3 : 1;
    reference r = {.algorithm = algorithm, .processors = draw_up_to(&random, 12)};
    dvfs_job jobs[JOBS];
    double actual_works[JOBS];
    for (int j = 0; j < JOBS; j++) {
        const int estimate = draw_up_to(&random, 6);
        const int actual = draw_up_to(&random, estimate + 1);
        r.size[j] = draw_up_to(&random, draw_up_to(&random, r.processors));
        r.release[j] = j ? r.release[j - 1] + draw_up_to(&random, 3) - 1 : 0;
        r.estimate[j] = unit * estimate;
        r.actual[j] = unit * (kills && actual > estimate ? estimate : actual);
        r.start[j] = r.reserved[j] = UNSET;
        jobs[j] = (dvfs_job){(size_t)r.size[j], estimate * (is_slowed ? 2 : 1), r.release[j],
                             r.release[j] + 5, is_slowed ? 0.5 : 0};
        actual_works[j] = actual * (is_slowed ? 2 : 1);
    }
    simulate(&r);
    const dvfs_problem problem = problem_of(jobs, JOBS, (size_t)r.processors);
    const dvfs_conditions conditions = {.actual_works = actual_works,
                                        .on_overrun =
                                            kills ? DVFS_OVERRUN_KILL : DVFS_OVERRUN_FINISH};
    const dvfs_online_settings settings = {algorithm, DVFS_SPEED_FIXED, is_slowed ? 0.5 : 1};
    dvfs_record record = run_online(&problem, &conditions, NULL, settings);
    for (size_t j = 0; j < JOBS; j++)
        if (!(fabs(first_start_of(&record, j) - r.start[j]) < 1e-9))
            fail_msg("%s, seed %lu: job %zu starts at %.17g, not %d",
                     dvfs_online_algorithm_name(algorithm), (unsigned long)seed, j,
                     first_start_of(&record, j), r.start[j]);
    dvfs_record_clear(&record);
}

static void each_queue_follows_its_rule(void **state)
{
    (void)state;
    for (dvfs_online_algorithm algorithm = DVFS_FCFS; algorithm <= DVFS_CONSERVATIVE; algorithm++)
        for (uint64_t seed = 0; seed < rounds_of(400); seed++)
            compare_with_reference(algorithm, seed);
}

static void easy_on_exact_estimates_is_race(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(300); seed++) {
        sample s;
        draw_sample(&s, seed, MOST_JOBS, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        dvfs_record record = run_online(&s.problem, NULL, NULL, online_settings_for(DVFS_EASY));
        for (size_t i = 0; i < plan.schedule.segment_count; i++) {
            const dvfs_segment *planned = &plan.schedule.segments[i];
            assert_close(record.jobs[planned->job].finish, planned->end, 1e-12);
        }
        dvfs_record_clear(&record);
        dvfs_plan_clear(&plan);
    }
}

typedef struct {
    double by_job[4];
} finish_times;

/* Each queue must end the jobs at `finishes`. */
static void expect_finishes(const dvfs_problem *problem, const dvfs_conditions *conditions,
                            double sleep_after, dvfs_online_settings settings,
                            finish_times finishes)
{
    const dvfs_policy_options options = {.sleep_after = sleep_after};
    for (; settings.algorithm <= DVFS_CONSERVATIVE; settings.algorithm++) {
        dvfs_record record = run_online(problem, conditions, &options, settings);
        for (size_t j = 0; j < problem->job_count && j < COUNT(finishes.by_job); j++)
            assert_close(record.jobs[j].finish, finishes.by_job[j], 1e-12);
        dvfs_record_clear(&record);
    }
}

static void speed_by_deadline_stays_between_the_cheapest_and_the_top(void **state)
{
    (void)state;
    /* Speeds 0.8; 0.5, the cheapest; 2, the top; and 4/3, as half of the work takes 5 s anyway. */
    const dvfs_job jobs[] = {{1, 8, 0, 10}, {1, 1, 0, 50}, {1, 30, 0, 10}, {1, 10, 0, 8.75, 0.5}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 4);
    problem.platform.static_power = 0.25;
    problem.platform.max_speed = 2;
    const dvfs_online_settings settings = {DVFS_FCFS, DVFS_SPEED_DEADLINE};
    expect_finishes(&problem, NULL, NAN, settings, (finish_times){{10, 2, 15, 8.75}});
}

static void speed_by_deadline_allows_only_for_real_stalls(void **state)
{
    (void)state;
    /* The first speed is no switch, and a split would stall, so the first job runs at 2. The second
     * stays at 2. The third stalls once, and runs at 1. */
    const dvfs_pstate pstates[] = {{1, 1}, {2, 8}, {4, 64}};
    const dvfs_job jobs[] = {{1, 10, 0, 6}, {1, 10, 10, 15}, {1, 10, 20, 33}};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 1);
    problem.platform.pstates = pstates;
    problem.platform.pstate_count = COUNT(pstates);
    problem.platform.switch_time = 3;
    const dvfs_online_settings settings = {DVFS_FCFS, DVFS_SPEED_DEADLINE};
    expect_finishes(&problem, NULL, NAN, settings, (finish_times){{5, 15, 33}});
}

static void a_reservation_counts_the_slowed_time(void **state)
{
    (void)state;
    /* The wide job starts at 10. The third would take until 20, and the fourth until 9. */
    const dvfs_job jobs[] = {{1, 5, 0, 10}, {2, 2, 1, 12}, {1, 4, 2, 20}, {1, 3, 3, 9}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    const dvfs_online_settings settings = {DVFS_EASY, DVFS_SPEED_DEADLINE};
    dvfs_record record = run_online(&problem, NULL, NULL, settings);
    assert_close(first_start_of(&record, 2), 12, 1e-12);
    dvfs_record_clear(&record);
    expect_finishes(&problem, NULL, NAN, settings, (finish_times){{10, 12, 20, 9}});
}

static void a_reservation_counts_the_boot(void **state)
{
    (void)state;
    /* The wide job is due to start at 100. The third would end at 95 but for the boot of 10 s, so
     * it waits. The fourth boots, and ends at 99. */
    const dvfs_job jobs[] = {{1, 100, 0, 500}, {2, 5, 40, 500}, {1, 45, 50, 500}, {1, 29, 60, 500}};
    const dvfs_sleep sleep = {.down_time = 1, .up_time = 10};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.idle_power = 1;
    problem.platform.sleep = &sleep;
    expect_finishes(&problem, NULL, 5, (dvfs_online_settings){DVFS_EASY},
                    (finish_times){{100, 105, 150, 99}});
}

static void queues_route_around_a_failure(void **state)
{
    (void)state;
    /* Processor 0 is down from 4 to 30. The first job goes on at once elsewhere, and the third
     * passes the second, which needs all three. */
    const dvfs_job jobs[] = {{1, 10, 0, 50}, {3, 5, 5, 50}, {1, 8, 6, 50}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 3);
    const dvfs_disruption down = {4, 30, true, .processors = {&(dvfs_range){0, 1}, 1}};
    dvfs_conditions conditions = {.disruptions = &down, .disruption_count = 1};
    expect_finishes(&problem, &conditions, NAN, (dvfs_online_settings){0},
                    (finish_times){{10, 35, 14}});
    conditions.on_failure = DVFS_FAILURE_RESTART;
    expect_finishes(&problem, &conditions, NAN, (dvfs_online_settings){0},
                    (finish_times){{14, 35, 14}});
}

static void an_overrun_delays_a_reservation_but_keeps_its_turn(void **state)
{
    (void)state;
    /* The first job takes 20 s, not 10. Being expected to end at any moment, it lets no job pass.
     */
    const dvfs_job jobs[] = {{1, 10, 0, 50}, {2, 5, 1, 50}, {1, 3, 12, 50}};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    const dvfs_conditions conditions = {.actual_works = (double[]){20, 5, 3}};
    expect_finishes(&problem, &conditions, NAN, (dvfs_online_settings){0},
                    (finish_times){{20, 25, 28}});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_queue_follows_its_rule),
        cmocka_unit_test(easy_on_exact_estimates_is_race),
        cmocka_unit_test(speed_by_deadline_stays_between_the_cheapest_and_the_top),
        cmocka_unit_test(speed_by_deadline_allows_only_for_real_stalls),
        cmocka_unit_test(a_reservation_counts_the_slowed_time),
        cmocka_unit_test(a_reservation_counts_the_boot),
        cmocka_unit_test(queues_route_around_a_failure),
        cmocka_unit_test(an_overrun_delays_a_reservation_but_keeps_its_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
