#include "execution_fixtures.h"

enum {
    /* After this many decisions the policy only starts jobs, so that the run ends. */
    WILD_DECISIONS = 60
};

static double job_scale(const dvfs_problem *problem)
{
    const dvfs_span span = dvfs_problem_span(problem);
    return (span.deadline - span.release) / (double)(problem->job_count + 3);
}

void draw_undisturbed_case(execution_case *c, uint64_t seed)
{
    *c = (execution_case){0};
    draw_sample(&c->sample, seed, 12, ANY_WINDOWS);
    draw_platform(&c->sample, seed);
    dvfs_random random = {seed ^ 0x5eed};
    dvfs_problem *problem = &c->sample.problem;
    const double scale = job_scale(problem);
    if (dvfs_random_chance(&random, 0.7)) {
        const double idle = problem->platform.idle_power = 0.5;
        problem->platform.static_power += idle;
        c->sleep = (dvfs_sleep){idle / 10, scale / 8 * (double)dvfs_random_below(&random, 3), idle,
                                scale / 4 * (double)dvfs_random_below(&random, 3), 1.5 * idle};
        problem->platform.sleep = &c->sleep;
    }
    if (dvfs_random_chance(&random, 0.3))
        for (size_t j = 0; j < problem->job_count; j++)
            c->sample.jobs[j].memory_bound = 0.3 * (double)dvfs_random_below(&random, 3);
    if (dvfs_random_chance(&random, 0.3))
        problem->horizon = DVFS_HORIZON_LAST_FINISH;
    const double timeouts[] = {NAN, 0, scale, INFINITY};
    c->options.sleep_after = timeouts[dvfs_random_below(&random, COUNT(timeouts))];
    c->options.rules.preemption = dvfs_random_chance(&random, 0.7);
    c->options.rules.migration = dvfs_random_chance(&random, 0.3);
}

static void draw_disruption(execution_case *c, size_t index, dvfs_random *random)
{
    const dvfs_problem *problem = &c->sample.problem;
    const dvfs_job *job = &problem->jobs[dvfs_random_below(random, problem->job_count)];
    const size_t first = dvfs_random_below(random, problem->platform.processors);
    const size_t count = 1 + dvfs_random_below(random, problem->platform.processors - first);
    const double at = job->release + job_scale(problem) * (double)dvfs_random_below(random, 3);
    const bool down = dvfs_random_chance(random, 0.5);
    c->disrupted[index] = (dvfs_range){(uint32_t)first, (uint32_t)count};
    c->disruptions[index] = (dvfs_disruption){
        .at = at,
        .until = dvfs_random_chance(random, 0.1) ? INFINITY : at + job_scale(problem),
        .down = down,
        .max_speed = down ? 0 : 0.2 + dvfs_random_unit(random),
        .processors = {&c->disrupted[index], 1}};
}

void disturb_case(execution_case *c, uint64_t seed)
{
    dvfs_random random = {seed ^ 0xd157};
    for (size_t j = 0; j < c->sample.problem.job_count; j++)
        c->works[j] = c->sample.jobs[j].work * 0.5 * (double)dvfs_random_below(&random, 4);
    c->conditions.actual_works = c->works;
    c->conditions.disruptions = c->disruptions;
    c->conditions.disruption_count = dvfs_random_below(&random, MOST_DISRUPTIONS + 1);
    for (size_t i = 0; i < c->conditions.disruption_count; i++)
        draw_disruption(c, i, &random);
    c->conditions.rounding = (dvfs_rounding)dvfs_random_below(&random, 2);
    c->conditions.on_failure = (dvfs_failure_rule)dvfs_random_below(&random, 2);
    c->conditions.on_overrun = (dvfs_overrun_rule)dvfs_random_below(&random, 2);
}

/* Only a lack of memory is a failure: an illegal action must simply change nothing. */
static dvfs_status attempt(dvfs_cluster *cluster, dvfs_action action, dvfs_error *error)
{
    const dvfs_status status = dvfs_cluster_act(cluster, &action, error);
    return status == DVFS_INVALID ? DVFS_OK : status;
}

static dvfs_status act_at_random(random_policy *self, dvfs_cluster *cluster, dvfs_error *error)
{
    dvfs_random *random = &self->random;
    const size_t job = dvfs_random_below(random, self->problem->job_count);
    const dvfs_range range = {
        (uint32_t)dvfs_random_below(random, self->problem->platform.processors),
        dvfs_random_chance(random, 0.5) ? 1 : (uint32_t)self->problem->jobs[job].size};
    const dvfs_action action = {
        .type = (dvfs_action_type)dvfs_random_below(random, DVFS_ACTION_WAKE + 1),
        .job = job,
        .speed = 0.5 * (double)dvfs_random_below(random, 5),
        .time = dvfs_cluster_now(cluster) + job_scale(self->problem) * dvfs_random_unit(random),
        .processors = &range,
        .range_count = dvfs_random_chance(random, 0.7) ? 1 : 0};
    return attempt(cluster, action, error);
}

static dvfs_status start_as_offered(dvfs_cluster *cluster, size_t job, dvfs_error *error)
{
    const dvfs_job_state before = dvfs_cluster_job(cluster, job);
    const size_t free_before = dvfs_cluster_free(cluster);
    const dvfs_offer offer = dvfs_cluster_offer(cluster, before.job.size);
    const dvfs_status status =
        attempt(cluster, (dvfs_action){.type = DVFS_ACTION_START, .job = job, .speed = 0.9}, error);
    if (status != DVFS_OK || before.status != DVFS_JOB_WAITING || before.job.size > free_before)
        return status;
    const dvfs_job_state after = dvfs_cluster_job(cluster, job);
    assert_int_equal(after.status, DVFS_JOB_RUNNING);
    assert_int_equal(dvfs_cluster_free(cluster), free_before - before.job.size);
    assert_true(after.ready == offer.ready && after.top_speed == offer.top_speed);
    return DVFS_OK;
}

static bool any_runs(const random_policy *self, const dvfs_cluster *cluster)
{
    for (size_t job = 0; job < self->problem->job_count; job++)
        if (dvfs_cluster_job(cluster, job).status == DVFS_JOB_RUNNING)
            return true;
    return false;
}

static dvfs_status decide_at_random(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                                    size_t count, dvfs_error *error)
{
    random_policy *self = state;
    const double now = dvfs_cluster_now(cluster);
    for (size_t i = 0; i < count; i++)
        if (self->checks_ends && events[i].type == DVFS_EVENT_END)
            assert_true(fabs(now - self->expected_ends[events[i].job]) <= 1e-9 * (1 + fabs(now)));
    dvfs_status status = DVFS_OK;
    const size_t wild_actions = self->decisions++ < WILD_DECISIONS ? 5 : 0;
    for (size_t i = 0; i < wild_actions && status == DVFS_OK; i++)
        status = act_at_random(self, cluster, error);
    for (size_t job = 0; job < self->problem->job_count && status == DVFS_OK; job++) {
        if (dvfs_random_chance(&self->random, 0.3) || !any_runs(self, cluster))
            status = start_as_offered(cluster, job, error);
        self->expected_ends[job] = dvfs_cluster_job(cluster, job).expected_end;
    }
    return status;
}

dvfs_policy random_policy_of(random_policy *state)
{
    return (dvfs_policy){.decide = decide_at_random, .context = state};
}

/* One processor, as its steps pass. */
typedef struct {
    const execution_case *c;
    uint32_t number;
    dvfs_power_state state;
    double since;
    bool is_busy;
    double last_speed;
    double last_end;
    size_t switches;
} witness;

static bool holds(dvfs_processor_set set, uint32_t processor)
{
    for (size_t i = 0; i < set.count; i++)
        if (processor - set.ranges[i].first < set.ranges[i].count)
            return true;
    return false;
}

static double slack_at(double time)
{
    return 1e-9 * (1 + fabs(time));
}

static void audit_change(witness *w, const dvfs_step *step)
{
    static const dvfs_power_state NEXT[] = {[DVFS_AWAKE] = DVFS_GOING_DOWN,
                                            [DVFS_GOING_DOWN] = DVFS_ASLEEP,
                                            [DVFS_ASLEEP] = DVFS_COMING_UP,
                                            [DVFS_COMING_UP] = DVFS_AWAKE,
                                            [DVFS_FAILED] = DVFS_AWAKE};
    assert_false(w->is_busy);
    const bool in_transition = w->state == DVFS_GOING_DOWN || w->state == DVFS_COMING_UP;
    const double due = w->state == DVFS_GOING_DOWN ? w->c->sleep.down_time : w->c->sleep.up_time;
    if (step->state != DVFS_FAILED) {
        assert_int_equal(step->state, NEXT[w->state]);
        assert_true(!in_transition || fabs(step->time - w->since - due) <= slack_at(step->time));
    }
    w->state = step->state;
    w->since = step->time;
}

static void audit_disruptions(const witness *w, const dvfs_segment *segment)
{
    const double bottom = dvfs_platform_bottom_speed(&w->c->sample.problem.platform);
    for (size_t i = 0; i < w->c->conditions.disruption_count; i++) {
        const dvfs_disruption *d = &w->c->disruptions[i];
        const double overlap = fmin(d->until, segment->end) - fmax(d->at, segment->start);
        if (holds(d->processors, w->number) && overlap > slack_at(segment->end)) {
            assert_false(d->down);
            assert_at_most(segment->speed, fmax(d->max_speed, bottom), 1e-12);
        }
    }
}

static void audit_start(witness *w, const dvfs_segment *segment)
{
    assert_true(!w->is_busy && w->state == DVFS_AWAKE);
    if (w->last_speed > 0 && !dvfs_same_speed(w->last_speed, segment->speed)) {
        const double stall = w->c->sample.problem.platform.switch_time;
        assert_true(segment->start - w->last_end >= stall - slack_at(segment->start));
        w->switches++;
    }
    audit_disruptions(w, segment);
    w->last_speed = segment->speed;
    w->last_end = segment->end;
}

static void audit_processor(const execution_case *c, const dvfs_record *record, uint32_t number)
{
    witness w = {.c = c, .number = number};
    for (const dvfs_step *step = record->steps; step < record->steps + record->step_count; step++) {
        if (step->type == DVFS_STEP_CHANGE) {
            if (holds((dvfs_processor_set){&step->processors, 1}, number))
                audit_change(&w, step);
            continue;
        }
        const dvfs_segment *segment = &record->schedule.segments[step->segment];
        if (!holds(dvfs_segment_processors(&record->schedule, segment), number))
            continue;
        if (step->type == DVFS_STEP_START)
            audit_start(&w, segment);
        w.is_busy = step->type == DVFS_STEP_START;
    }
    assert_false(w.is_busy);
    assert_int_equal(record->switches[number], w.switches);
}

static void audit_job(const execution_case *c, const dvfs_record *record, size_t index)
{
    const dvfs_job *job = &c->sample.jobs[index];
    const dvfs_job_outcome *outcome = &record->jobs[index];
    double done = 0;
    double free_from = job->release;
    for (size_t s = 0; s < record->schedule.segment_count; s++) {
        const dvfs_segment *segment = &record->schedule.segments[s];
        if (segment->job != index)
            continue;
        assert_true(segment->start >= free_from);
        assert_int_equal(dvfs_segment_width(&record->schedule, segment), job->size);
        free_from = segment->end;
        done += (segment->end - segment->start) /
                (job->memory_bound + (1 - job->memory_bound) / segment->speed);
    }
    if (isnan(outcome->finish))
        return;
    const double actual = c->conditions.actual_works ? c->works[index] : job->work;
    const bool killed = c->conditions.on_overrun == DVFS_OVERRUN_KILL && actual > job->work;
    const double excess = done - (killed ? job->work : actual);
    const bool redid = outcome->interrupted && c->conditions.on_failure == DVFS_FAILURE_RESTART;
    assert_true(outcome->killed == killed && outcome->finish == free_from);
    assert_true(excess >= -2e-6 * job->work && (redid || excess <= 2e-6 * job->work));
}

void audit_record(const execution_case *c, const dvfs_record *record)
{
    double time = record->horizon_start;
    for (size_t i = 0; i < record->step_count; i++) {
        assert_true(record->steps[i].time >= time);
        time = record->steps[i].time;
    }
    assert_true(record->horizon_end >= time);
    for (uint32_t p = 0; p < c->sample.problem.platform.processors; p++)
        audit_processor(c, record, p);
    for (size_t job = 0; job < c->sample.problem.job_count; job++)
        audit_job(c, record, job);
}
