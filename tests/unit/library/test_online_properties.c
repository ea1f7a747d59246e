/* What holds for every online policy, whatever happens in the run. */
#include <string.h>

#include "online_fixtures.h"

/* A failure, or a stall between two speeds, parts a job's segments even without preemption. */
static bool is_excused(const online_case *c, const dvfs_record *record,
                       const dvfs_violation *violation)
{
    const bool was_interrupted = record->jobs[violation->job].interrupted;
    return violation->kind == DVFS_LATE_FINISH ||
           (violation->kind == DVFS_MIGRATION && was_interrupted) ||
           (violation->kind == DVFS_PREEMPTION &&
            (was_interrupted || c->sample.problem.platform.switch_time > 0));
}

static void check_record(const online_case *c, const dvfs_record *record, uint64_t seed)
{
    dvfs_job done[MOST_JOBS];
    dvfs_problem problem = c->sample.problem;
    for (size_t j = 0; j < problem.job_count; j++) {
        assert_true(isfinite(record->jobs[j].finish));
        const bool is_killed = c->conditions.on_overrun == DVFS_OVERRUN_KILL &&
                               c->actual_works[j] > problem.jobs[j].work;
        done[j] = problem.jobs[j];
        done[j].work = is_killed ? done[j].work : c->actual_works[j];
    }
    problem.jobs = done;
    dvfs_violations violations = {0};
    assert_int_equal(dvfs_check(&problem, &record->schedule, c->options.rules, &violations, NULL),
                     DVFS_OK);
    for (const dvfs_violation *v = violations.items; v < violations.items + violations.count; v++)
        if (!is_excused(c, record, v))
            fail_msg("%s, seed %lu: %s of job %zu",
                     dvfs_online_algorithm_name(c->settings.algorithm), (unsigned long)seed,
                     dvfs_violation_name(v->kind), v->job);
    dvfs_violations_clear(&violations);
}

static void every_job_ends_and_the_record_passes_the_checker(void **state)
{
    (void)state;
    for (dvfs_online_algorithm algorithm = 0; algorithm < DVFS_ONLINE_ALGORITHM_COUNT; algorithm++)
        for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
            online_case c;
            draw_online_case(&c, seed, algorithm);
            dvfs_record record = run_online_case(&c);
            check_record(&c, &record, seed);
            dvfs_record_clear(&record);
        }
}

/* Speeds and powers stay as they are. */
static void scale_case(online_case *c, double scale, double shift)
{
    dvfs_problem *problem = &c->sample.problem;
    for (size_t j = 0; j < problem->job_count; j++) {
        dvfs_job *job = &c->sample.jobs[j];
        job->release = job->release * scale + shift;
        job->deadline = job->deadline * scale + shift;
        job->work *= scale;
        c->actual_works[j] *= scale;
    }
    for (size_t i = 0; i < c->conditions.disruption_count; i++) {
        c->disruptions[i].at = c->disruptions[i].at * scale + shift;
        c->disruptions[i].until = c->disruptions[i].until * scale + shift;
    }
    problem->platform.switch_time *= scale;
    c->sleep.down_time *= scale;
    c->sleep.up_time *= scale;
    c->options.sleep_after *= scale;
}

static void so_it_is_at_any_scale_of_time(void **state)
{
    (void)state;
    const double changes[][2] = {{1e-9, 0}, {1e9, 0}, {1, 3e7}, {1, -500}};
    for (dvfs_online_algorithm algorithm = 0; algorithm < DVFS_ONLINE_ALGORITHM_COUNT; algorithm++)
        for (uint64_t seed = 0; seed < rounds_of(80); seed++) {
            online_case c;
            draw_online_case(&c, seed, algorithm);
            scale_case(&c, changes[seed % COUNT(changes)][0], changes[seed % COUNT(changes)][1]);
            dvfs_record record = run_online_case(&c);
            check_record(&c, &record, seed);
            dvfs_record_clear(&record);
        }
}

/* A policy that passes everything on to another, and sums up the state of all jobs after each
 * decision before `until`. That state shows every start, pause, speed and choice of processors. */
typedef struct {
    dvfs_policy inner;
    void *inner_state;
    size_t job_count;
    double until;
    uint64_t digest;
    size_t decisions;
} witness;

static void digest(witness *w, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    w->digest = dvfs_random_bits(&(dvfs_random){w->digest ^ bits});
}

static dvfs_status witness_init(void **state, const dvfs_policy_setup *setup, dvfs_error *error)
{
    witness *w = *state;
    w->inner_state = w->inner.context;
    return w->inner.init(&w->inner_state, setup, error);
}

static dvfs_status witness_decide(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                                  size_t event_count, dvfs_error *error)
{
    witness *w = state;
    const dvfs_status status = w->inner.decide(w->inner_state, cluster, events, event_count, error);
    if (dvfs_cluster_now(cluster) >= w->until)
        return status;
    w->decisions++;
    digest(w, dvfs_cluster_now(cluster));
    for (size_t j = 0; j < w->job_count; j++) {
        const dvfs_job_state job = dvfs_cluster_job(cluster, j);
        const double facts[] = {job.status, job.speed, job.work_done, job.expected_end};
        for (size_t i = 0; i < COUNT(facts); i++)
            digest(w, facts[i]);
        for (size_t i = 0; i < job.range_count; i++)
            digest(w, job.processors[i].first * MOST_PROCESSORS + job.processors[i].count);
    }
    return status;
}

static void witness_deinit(void *state)
{
    witness *w = state;
    w->inner.deinit(w->inner_state);
}

static witness watch(const online_case *c, double until)
{
    witness w = {.inner = dvfs_online_policy(&c->settings), .job_count = MOST_JOBS, .until = until};
    const dvfs_policy policy = {witness_init, witness_decide, witness_deinit, &w};
    dvfs_record record;
    assert_int_equal(dvfs_execute_policy(&c->sample.problem, &c->conditions, &policy, &c->options,
                                         &record, NULL),
                     DVFS_OK);
    dvfs_record_clear(&record);
    return w;
}

/* Later jobs become others, later events move or go on for good, and unfinished jobs get more work.
 * A job that has not begun may get less too. */
static void change_the_future(online_case *c, const dvfs_record *record, double cut, uint64_t seed)
{
    dvfs_random random = {seed};
    dvfs_problem *problem = &c->sample.problem;
    for (size_t j = 0; j < problem->job_count; j++) {
        dvfs_job *job = &c->sample.jobs[j];
        const double factor = 3 * dvfs_random_unit(&random);
        if (record->jobs[j].finish > cut)
            c->actual_works[j] *= first_start_of(record, j) > cut ? factor : 1 + factor;
        if (job->release <= cut)
            continue;
        const double window = job->deadline - job->release;
        job->release = cut + (job->release - cut) * (0.5 + factor);
        job->deadline = job->release + window * (0.5 + dvfs_random_unit(&random));
        job->work *= 0.5 + dvfs_random_unit(&random);
        job->size = 1 + dvfs_random_below(&random, problem->platform.processors);
    }
    /* Some later job stays, since a run that is over asks for no more decisions. */
    while (problem->job_count > 1 && problem->jobs[problem->job_count - 1].release > cut &&
           problem->jobs[problem->job_count - 2].release > cut && dvfs_random_chance(&random, 0.7))
        problem->job_count--;
    for (size_t i = 0; i < c->conditions.disruption_count; i++) {
        dvfs_disruption *event = &c->disruptions[i];
        if (event->at > cut)
            event->at = cut + (event->at - cut) * dvfs_random_unit(&random);
        if (event->until > cut)
            event->until = dvfs_random_chance(&random, 0.5) ? INFINITY : 2 * event->until - cut;
    }
}

static void no_decision_depends_on_the_future(void **state)
{
    (void)state;
    for (dvfs_online_algorithm algorithm = 0; algorithm < DVFS_ONLINE_ALGORITHM_COUNT;
         algorithm++) {
        size_t decisions = 0;
        size_t changed_later = 0;
        for (uint64_t seed = 0; seed < rounds_of(80); seed++) {
            online_case c;
            draw_online_case(&c, seed, algorithm);
            const dvfs_span span = dvfs_problem_span(&c.sample.problem);
            const double share = 0.7 * dvfs_random_unit(&(dvfs_random){seed});
            const double cut = span.release + share * (span.deadline - span.release);
            const witness before = watch(&c, cut);
            const uint64_t whole = watch(&c, INFINITY).digest;
            dvfs_record record = run_online_case(&c);
            change_the_future(&c, &record, cut, seed);
            dvfs_record_clear(&record);
            if (watch(&c, cut).digest != before.digest)
                fail_msg("%s, seed %lu", dvfs_online_algorithm_name(algorithm),
                         (unsigned long)seed);
            decisions += before.decisions;
            changed_later += watch(&c, INFINITY).digest != whole;
        }
        /* The witness saw something, and does notice a difference. */
        assert_true(decisions > 5 * rounds_of(80));
        assert_true(changed_later > rounds_of(80) / 2);
    }
}

/* With exact estimates and nothing in the way, a wide job is not kept waiting by a stream of narrow
 * ones that never leaves the machine empty. Only the stream's start may pass it. */
static void no_job_starves(void **state)
{
    (void)state;
    enum {
        STREAM = 2000
    };
    static dvfs_job jobs[STREAM + 1];
    for (size_t j = 0; j < STREAM; j++)
        jobs[j] = (dvfs_job){1, 2.5, (double)j, (double)j + 3};
    jobs[STREAM] = (dvfs_job){4, 2, 10.2, 12.3};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 4);
    problem.platform.max_speed = 1;
    for (dvfs_online_algorithm algorithm = 0; algorithm < DVFS_ONLINE_ALGORITHM_COUNT; algorithm++)
        for (int rules = 0; rules < 3; rules++) {
            const dvfs_policy_options options = {.rules = {rules > 0, rules > 1}};
            dvfs_record record =
                run_online(&problem, NULL, &options, online_settings_for(algorithm));
            assert_at_most(record.jobs[STREAM].finish, 30, 0);
            dvfs_record_clear(&record);
        }
}

/* The wide job cannot meet its deadline of 131.5. It gets three seconds in every four, and so ends
 * at about 175, long before it would be overdue. Every short job can run as soon as it arrives. */
static void a_long_late_job_gives_way_to_short_ones(void **state)
{
    (void)state;
    dvfs_job jobs[61];
    for (size_t j = 0; j < 60; j++)
        jobs[j] = (dvfs_job){1, 1, 4 * (double)j, 4 * (double)j + 1};
    jobs[60] = (dvfs_job){2, 100, 41.5, 131.5};
    dvfs_problem problem = problem_of(jobs, COUNT(jobs), 2);
    problem.platform.max_speed = 1;
    const dvfs_policy_options options = {.rules = {.preemption = true, .migration = true}};
    dvfs_record record = run_online(&problem, NULL, &options, online_settings_for(DVFS_REPLAN));
    assert_int_equal(misses_of(&problem, &record), 1);
    dvfs_record_clear(&record);
}

static void bad_settings_are_refused(void **state)
{
    (void)state;
    const dvfs_job job = {1, 1, 0, 1};
    const dvfs_problem problem = problem_of(&job, 1, 1);
    const dvfs_online_settings cases[] = {
        {.algorithm = DVFS_ONLINE_ALGORITHM_COUNT},
        {.algorithm = DVFS_EASY, .speed_rule = DVFS_SPEED_FIXED, .speed = 0},
        {.algorithm = DVFS_CONSERVATIVE, .speed_rule = DVFS_SPEED_FIXED, .speed = NAN},
        {.algorithm = DVFS_REPLAN, .planning.margin = -1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const dvfs_policy policy = dvfs_online_policy(&cases[i]);
        dvfs_record record;
        assert_int_equal(dvfs_execute_policy(&problem, NULL, &policy, NULL, &record, NULL),
                         DVFS_INVALID);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_job_ends_and_the_record_passes_the_checker),
        cmocka_unit_test(so_it_is_at_any_scale_of_time),
        cmocka_unit_test(no_decision_depends_on_the_future),
        cmocka_unit_test(no_job_starves),
        cmocka_unit_test(a_long_late_job_gives_way_to_short_ones),
        cmocka_unit_test(bad_settings_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
