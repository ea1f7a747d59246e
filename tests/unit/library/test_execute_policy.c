/* What an online policy hears and may do, each case against a calculation by hand. */
#include <stdio.h>
#include <string.h>

#include "fixtures.h"

/* At the first decision at `time`, take `action`. It must be refused with `refusal`, if given. */
typedef struct {
    double time;
    dvfs_action action;
    const char *refusal;
} cue;

typedef struct {
    const cue *cues;
    size_t cue_count;
    size_t next;
    char heard[1024];
    dvfs_status status;
    dvfs_error error;
    dvfs_record record;
} script;

static const dvfs_range PROCESSOR[] = {{0, 1}, {1, 1}, {2, 1}};
static const dvfs_range FIRST_TWO = {0, 2};

/* Idle power 1, so the break-even time is 3 + (2 * 2 + 1 * 4 - 3) = 8. */
static const dvfs_sleep SLEEP = {.down_time = 2, .down_power = 2, .up_time = 1, .up_power = 4};

static dvfs_action start(size_t job, double speed)
{
    return (dvfs_action){.type = DVFS_ACTION_START, .job = job, .speed = speed};
}

static dvfs_action on(dvfs_action action, const dvfs_range *processors)
{
    action.processors = processors;
    action.range_count = 1;
    return action;
}

static dvfs_action set_speed(size_t job, double speed)
{
    return (dvfs_action){.type = DVFS_ACTION_SPEED, .job = job, .speed = speed};
}

static dvfs_action pause_job(size_t job)
{
    return (dvfs_action){.type = DVFS_ACTION_PAUSE, .job = job};
}

static dvfs_action timer(double time)
{
    return (dvfs_action){.type = DVFS_ACTION_TIMER, .time = time};
}

static dvfs_action sleep_on(const dvfs_range *processors)
{
    return on((dvfs_action){.type = DVFS_ACTION_SLEEP}, processors);
}

static dvfs_action wake_on(const dvfs_range *processors)
{
    return on((dvfs_action){.type = DVFS_ACTION_WAKE}, processors);
}

__attribute__((format(printf, 2, 3))) static void note(script *s, const char *format, ...)
{
    const size_t length = strlen(s->heard);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->heard + length, sizeof s->heard - length, format, arguments);
    va_end(arguments);
}

static void hear(script *s, const dvfs_event *event)
{
    static const char *const names[] = {"arrival", "end", "timer",  "interrupted", "down",
                                        "up",      "cap", "asleep", "awake"};
    note(s, " %s", event->killed ? "killed" : names[event->type]);
    if (event->job != DVFS_NONE)
        note(s, " %zu", event->job);
    for (size_t i = 0; i < event->range_count; i++)
        note(s, " [%u+%u]", event->processors[i].first, event->processors[i].count);
}

static dvfs_status follow_script(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                                 size_t count, dvfs_error *error)
{
    script *s = state;
    note(s, "%s%g:", *s->heard ? "; " : "", dvfs_cluster_now(cluster));
    for (size_t i = 0; i < count; i++)
        hear(s, &events[i]);
    for (; s->next < s->cue_count && s->cues[s->next].time == dvfs_cluster_now(cluster);
         s->next++) {
        const cue *next = &s->cues[s->next];
        const dvfs_status status = dvfs_cluster_act(cluster, &next->action, error);
        assert_int_equal(status, next->refusal ? DVFS_INVALID : DVFS_OK);
        if (next->refusal && !strstr(error->message, next->refusal))
            fail_msg("'%s' lacks '%s'", error->message, next->refusal);
    }
    return DVFS_OK;
}

typedef struct {
    dvfs_problem problem;
    dvfs_conditions conditions;
    dvfs_policy_options options;
} setting;

static setting setting_of(const dvfs_job *jobs, size_t count, size_t processors)
{
    return (setting){.problem = problem_of(jobs, count, processors),
                     .options.sleep_after = INFINITY};
}

static script play(const setting *given, const cue *cues, size_t count)
{
    script s = {.cues = cues, .cue_count = count};
    const dvfs_policy policy = {.decide = follow_script, .context = &s};
    s.status = dvfs_execute_policy(&given->problem, &given->conditions, &policy, &given->options,
                                   &s.record, &s.error);
    assert_int_equal(s.next, count);
    return s;
}

/* Also frees the record. */
static void assert_energy(const setting *given, script *s, double expected)
{
    double energy = NAN;
    assert_int_equal(s->status, DVFS_OK);
    assert_int_equal(
        dvfs_record_energy(&given->problem, &given->conditions, &s->record, &energy, NULL),
        DVFS_OK);
    assert_close(energy, expected, 1e-12);
    dvfs_record_clear(&s->record);
}

static void an_instant_has_ends_events_timers_arrivals_and_one_decision(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 4, 9}, {1, 4, 0, 9}, {1, 1, 4, 9}};
    const dvfs_disruption cap = {.at = 4, .until = INFINITY, .max_speed = 0.5};
    setting given = setting_of(jobs, COUNT(jobs), 2);
    given.conditions = (dvfs_conditions){.disruptions = &cap, .disruption_count = 1};
    const cue cues[] = {
        {0, start(1, 1)}, {0, timer(4)}, {0, timer(4)}, {4, start(0, 1)}, {4, start(2, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(
        s.heard, "0: arrival 1; 4: end 1 cap [0+2] timer arrival 0 arrival 2; 6: end 0 end 2");
    assert_energy(&given, &s, 4 + 2 * 2 * 0.125);
}

static void times_that_differ_by_rounding_are_one_instant(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 0.2, 0.1, 9}, {1, 1, 0.3, 9}};
    const setting given = setting_of(jobs, COUNT(jobs), 1);
    const cue cues[] = {{0.1, start(0, 1)}, {0.1 + 0.2, start(1, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(s.heard, "0.1: arrival 0; 0.3: end 0 arrival 1; 1.3: end 1");
    assert_energy(&given, &s, 1.2);
}

static void an_illegal_action_changes_nothing_and_says_why(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 4, 0, 9}, {2, 1, 0, 9}, {1, 1, 7, 9}};
    const dvfs_range beyond = {2, 2};
    const setting given = setting_of(jobs, COUNT(jobs), 3);
    const cue cues[] = {{0, start(2, 1), "no such job has arrived"},
                        {0, start(99, 1), "no such job has arrived"},
                        {0, start(0, 0), "positive and finite"},
                        {0, start(0, NAN), "positive and finite"},
                        {0, on(start(0, 1), &beyond), "among 0 to 2"},
                        {0, on(start(0, 1), &PROCESSOR[0]), "needs 2 processors, not 1"},
                        {0, set_speed(0, 2), "waiting, not running"},
                        {0, start(0, 1)},
                        {0, start(0, 1), "running already"},
                        {0, start(1, 1), "needs 2 processors, and 1 is free"},
                        {0, on(start(1, 1), &FIRST_TWO), "processor 0 is held"},
                        {0, pause_job(0), "preemption is not allowed"},
                        {0, timer(0), "later than now"},
                        {0, sleep_on(&PROCESSOR[2]), "no figures for sleep"},
                        {0, wake_on(&PROCESSOR[1]), "processor 1 is held"},
                        {4, start(0, 1), "has ended"},
                        {4, start(1, 1)},
                        {7, start(2, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_energy(&given, &s, 8 + 2 + 1);
}

static void a_paused_job_moves_only_with_migration(void **state)
{
    (void)state;
    const dvfs_job job = {1, 4, 0, 9};
    setting given = setting_of(&job, 1, 2);
    given.options.rules.preemption = true;
    cue cues[] = {{0, on(start(0, 1), &PROCESSOR[1])},
                  {0, timer(1)},
                  {1, pause_job(0)},
                  {1, timer(3)},
                  {3, on(start(0, 2), &PROCESSOR[0]), "without migration"},
                  {3, start(0, 2)}};
    script s = play(&given, cues, COUNT(cues));
    assert_close(s.record.jobs[0].finish, 4.5, 0);
    assert_int_equal(s.record.switches[1], 1);
    assert_energy(&given, &s, 1 + 1.5 * 8);
    given.options.rules.migration = true;
    cues[4].refusal = NULL;
    s = play(&given, cues, COUNT(cues) - 1);
    assert_int_equal(s.record.switches[1], 0);
    assert_energy(&given, &s, 1 + 1.5 * 8);
}

static void a_change_of_speed_stalls_unless_it_is_taken_back(void **state)
{
    (void)state;
    const dvfs_job job = {1, 6, 0, 6};
    setting given = setting_of(&job, 1, 1);
    given.problem.platform.switch_time = 2;
    given.problem.platform.switch_energy = 100;
    const cue cues[] = {
        {0, start(0, 1)}, {0, timer(2)}, {2, set_speed(0, 2)}, {2, timer(3)}, {3, set_speed(0, 1)}};
    script s = play(&given, cues, 3);
    assert_close(s.record.jobs[0].finish, 2 + 2 + 2, 0);
    assert_energy(&given, &s, 2 + 100 + 2 * 8);
    s = play(&given, cues, COUNT(cues));
    assert_close(s.record.jobs[0].finish, 7, 0);
    assert_int_equal(s.record.jobs[0].cause, DVFS_MISS_PLANNED);
    assert_energy(&given, &s, 6);
}

static void a_kill_comes_at_the_estimate(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 2, 0, 9}, {1, 3, 0, 9}};
    const double works[] = {5, 3};
    setting given = setting_of(jobs, COUNT(jobs), 2);
    given.conditions = (dvfs_conditions){.actual_works = works, .on_overrun = DVFS_OVERRUN_KILL};
    const cue cues[] = {{0, start(0, 1)}, {0, start(1, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(s.heard, "0: arrival 0 arrival 1; 2: killed 0; 3: end 1");
    assert_close(s.record.jobs[0].work, 2, 0);
    assert_energy(&given, &s, 5);
}

static void a_job_that_loses_a_processor_waits_again_and_may_go_anywhere(void **state)
{
    (void)state;
    const dvfs_job job = {2, 5, 0, 6};
    const dvfs_disruption outage = {3, INFINITY, true, .processors = {&PROCESSOR[1], 1}};
    setting given = setting_of(&job, 1, 3);
    given.conditions = (dvfs_conditions){.disruptions = &outage, .disruption_count = 1};
    const cue cues[] = {{0, start(0, 1)},
                        {3, on(start(0, 1), &FIRST_TWO), "processor 1 is down"},
                        {3, start(0, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(s.heard, "0: arrival 0; 3: interrupted 0 down [1+1]; 5: end 0");
    assert_true(s.record.jobs[0].interrupted);
    assert_energy(&given, &s, 10);
    given.conditions.on_failure = DVFS_FAILURE_RESTART;
    s = play(&given, cues, COUNT(cues));
    assert_close(s.record.jobs[0].finish, 8, 0);
    assert_int_equal(s.record.jobs[0].cause, DVFS_MISS_FAILURE);
    assert_energy(&given, &s, 16);
}

static void a_job_that_no_longer_fits_is_unfinished(void **state)
{
    (void)state;
    const dvfs_job job = {2, 5, 0, 6};
    const dvfs_disruption outage = {3, INFINITY, true, .processors = {&PROCESSOR[1], 1}};
    setting given = setting_of(&job, 1, 2);
    given.conditions = (dvfs_conditions){.disruptions = &outage, .disruption_count = 1};
    script s = play(&given, &(cue){0, start(0, 1)}, 1);
    assert_true(isnan(s.record.jobs[0].finish));
    assert_int_equal(s.record.jobs[0].cause, DVFS_MISS_FAILURE);
    assert_close(s.record.jobs[0].work, 3, 0);
    assert_energy(&given, &s, 6);
}

static dvfs_status only_tick(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                             size_t count, dvfs_error *error)
{
    (void)state, (void)events, (void)count;
    const dvfs_action tick = timer(dvfs_cluster_now(cluster) + 1);
    return dvfs_cluster_act(cluster, &tick, error);
}

static void a_job_that_is_left_waiting_is_an_error_with_the_time(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 2, 0, 9}, {1, 3, 1, 9}};
    setting given = setting_of(jobs, COUNT(jobs), 1);
    given.problem.origin = 1000;
    script s = play(&given, &(cue){0, start(0, 1)}, 1);
    assert_int_equal(s.status, DVFS_INVALID);
    assert_non_null(strstr(s.error.message, "at time 1002: 1 job is waiting"));
    assert_null(s.record.jobs);
    const dvfs_policy ticking = {.decide = only_tick};
    assert_int_equal(dvfs_execute_policy(&given.problem, NULL, &ticking, NULL, &s.record, &s.error),
                     DVFS_INVALID);
    assert_non_null(strstr(s.error.message, "at time 1001: 2 jobs are waiting"));
}

static void a_miss_is_put_down_to_its_largest_delay(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 4, 0, 3}, {1, 1, 0, 2}, {1, 1, 5, 6.5}, {1, 1, 20, 22}};
    const double works[] = {4, 1, 3, 1};
    setting given = setting_of(jobs, COUNT(jobs), 1);
    given.conditions.actual_works = works;
    const cue cues[] = {
        {0, start(0, 1)}, {4, start(1, 1)}, {5, start(2, 1)}, {20, timer(30)}, {30, start(3, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_int_equal(s.record.jobs[0].cause, DVFS_MISS_PLANNED);
    assert_int_equal(s.record.jobs[1].cause, DVFS_MISS_WAITING);
    assert_int_equal(s.record.jobs[1].waited_for, 0);
    assert_int_equal(s.record.jobs[2].cause, DVFS_MISS_OVERRUN);
    assert_int_equal(s.record.jobs[3].cause, DVFS_MISS_PLANNED);
    assert_energy(&given, &s, 9);
}

static setting sleeping_setting(const dvfs_job *jobs, size_t count, size_t processors)
{
    setting given = setting_of(jobs, count, processors);
    given.problem.platform.idle_power = 1;
    given.problem.platform.sleep = &SLEEP;
    return given;
}

static void a_timeout_defaults_to_the_break_even_time_and_yields_to_an_arrival(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 0, 1}, {1, 1, 9, 10}, {1, 1, 19, 20}};
    setting given = sleeping_setting(jobs, COUNT(jobs), 1);
    given.options.sleep_after = NAN;
    const cue cues[] = {{0, start(0, 1)}, {9, start(1, 1)}, {19, start(2, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(s.heard, "0: arrival 0; 1: end 0; 9: arrival 1; 10: end 1; 19: arrival 2; "
                                 "20: asleep [0+1]; 21: awake [0+1]; 22: end 2");
    assert_int_equal(s.record.jobs[2].cause, DVFS_MISS_WAKING);
    assert_energy(&given, &s, 3 + 16 + 4 + 4);
}

static void a_start_takes_the_processors_that_are_awake(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{1, 1, 0, 7}, {1, 1, 5, 7}};
    const setting given = sleeping_setting(jobs, COUNT(jobs), 2);
    const cue cues[] = {{0, sleep_on(&PROCESSOR[0])}, {0, start(0, 1)}, {5, start(1, 1)}};
    script s = play(&given, cues, COUNT(cues));
    assert_close(s.record.jobs[1].finish, 6, 0);
    assert_energy(&given, &s, 4 + 7);
}

static void transitions_run_to_their_end_and_go_on_after_the_last_job(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1, 0, 20};
    const setting given = sleeping_setting(&job, 1, 1);
    const cue cues[] = {{0, start(0, 1)}, {1, sleep_on(PROCESSOR)}, {1, wake_on(PROCESSOR)},
                        {1, timer(3.5)},  {1, timer(25)},           {3.5, sleep_on(PROCESSOR)}};
    script s = play(&given, cues, COUNT(cues));
    assert_string_equal(s.heard, "0: arrival 0; 1: end 0; 3: asleep [0+1]; 3.5: timer; "
                                 "4: awake [0+1]; 6: asleep [0+1]");
    assert_energy(&given, &s, 1 + 4 + 4 + 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_instant_has_ends_events_timers_arrivals_and_one_decision),
        cmocka_unit_test(times_that_differ_by_rounding_are_one_instant),
        cmocka_unit_test(an_illegal_action_changes_nothing_and_says_why),
        cmocka_unit_test(a_paused_job_moves_only_with_migration),
        cmocka_unit_test(a_change_of_speed_stalls_unless_it_is_taken_back),
        cmocka_unit_test(a_kill_comes_at_the_estimate),
        cmocka_unit_test(a_job_that_loses_a_processor_waits_again_and_may_go_anywhere),
        cmocka_unit_test(a_job_that_no_longer_fits_is_unfinished),
        cmocka_unit_test(a_job_that_is_left_waiting_is_an_error_with_the_time),
        cmocka_unit_test(a_miss_is_put_down_to_its_largest_delay),
        cmocka_unit_test(a_timeout_defaults_to_the_break_even_time_and_yields_to_an_arrival),
        cmocka_unit_test(a_start_takes_the_processors_that_are_awake),
        cmocka_unit_test(transitions_run_to_their_end_and_go_on_after_the_last_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
