/* The controller that drives an online policy: it gathers an instant's events and asks for one
 * decision. */
#include "dvfsched/execute.h"
#include "dvfsched/sleep.h"
#include "execute/cluster/cluster.h"
#include "execute/cluster/event_list.h"
#include "execute/delays.h"
#include "execute/disruptions.h"
#include "execute/gang.h"
#include "execute/loop.h"
#include "execute/record.h"
#include "support/fail.h"
#include "support/numeric.h"

enum {
    /* Decisions in a row with no job running and nothing to come but what the policy itself causes.
     * After that many it is asked no more, since timers alone could keep a run going for ever. */
    MOST_IDLE_DECISIONS = 100000,
    JOBS_PER_PROGRESS_REPORT = 64,
};

typedef struct {
    dvfs_cluster cluster;
    const dvfs_policy *policy;
    void *policy_state;
    dvfs_policy_options options;
    dvfs_event_list news;
    dvfs_keyed *arrivals; /* the jobs by release */
    size_t arrived;
    size_t ended;
    double *known_caps; /* by processor, as the policy was last told */
    size_t idle_decisions;
    double idle_since; /* the time of the first of those */
} driver;

static driver *driver_of(const dvfs_execution *run)
{
    return run->controller_state;
}

static void tell(dvfs_execution *run, dvfs_event event)
{
    if (!dvfs_event_list_add(&driver_of(run)->news, event))
        dvfs_run_out_of_memory(run);
}

static void tell_of_processor(dvfs_execution *run, dvfs_event event, uint32_t processor)
{
    if (!dvfs_event_list_add_processor(&driver_of(run)->news, event, processor))
        dvfs_run_out_of_memory(run);
}

static bool has_work(const dvfs_execution *run)
{
    return driver_of(run)->ended < run->problem->job_count;
}

/* After the last job, a policy can still put processors to sleep until the horizon ends. */
static bool is_consulted(const dvfs_execution *run)
{
    return (has_work(run) || run->may_sleep) &&
           driver_of(run)->idle_decisions < MOST_IDLE_DECISIONS;
}

static double next_arrival(const dvfs_execution *run)
{
    const driver *self = driver_of(run);
    return self->arrived < run->problem->job_count ? self->arrivals[self->arrived].key : INFINITY;
}

static double next_timer(const dvfs_execution *run)
{
    const dvfs_heap *timers = &driver_of(run)->cluster.timers;
    return timers->count > 0 && is_consulted(run) ? timers->items[0].key : INFINITY;
}

static double next_decision(const dvfs_execution *run)
{
    return dvfs_min(
        dvfs_min(next_arrival(run), next_timer(run)),
        dvfs_min(dvfs_time_queue_next(&run->ends), dvfs_time_queue_next(&run->transitions)));
}

static void tell_of_caps(dvfs_execution *run)
{
    driver *self = driver_of(run);
    for (size_t i = 0; i < run->disruptions.touched_count; i++) {
        const uint32_t p = (uint32_t)run->disruptions.touched[i].index;
        const double cap = run->processors[p].cap;
        if (cap == self->known_caps[p])
            continue;
        self->known_caps[p] = cap;
        dvfs_free_processors_update(self->cluster.free, p);
        tell_of_processor(run, (dvfs_event){.type = DVFS_EVENT_CAP, .max_speed = cap}, p);
    }
}

static void tell_of_timers(dvfs_execution *run, double limit)
{
    if (next_timer(run) > limit)
        return;
    while (next_timer(run) <= limit)
        run->now = dvfs_max(run->now, dvfs_heap_pop(&driver_of(run)->cluster.timers).key);
    tell(run, (dvfs_event){.type = DVFS_EVENT_TIMER, .job = DVFS_NONE});
}

static void tell_of_arrivals(dvfs_execution *run, double limit)
{
    driver *self = driver_of(run);
    while (next_arrival(run) <= limit) {
        const dvfs_keyed arrival = self->arrivals[self->arrived++];
        run->now = dvfs_max(run->now, arrival.key);
        self->cluster.jobs[arrival.index] =
            (dvfs_cluster_entry){.status = DVFS_JOB_WAITING, .waiting_since = arrival.key};
        tell(run, (dvfs_event){.type = DVFS_EVENT_ARRIVAL, .job = arrival.index});
    }
}

static void count_idle_decision(dvfs_execution *run)
{
    driver *self = driver_of(run);
    const bool is_idle =
        self->cluster.running == 0 && isinf(next_arrival(run)) && isinf(dvfs_disruptions_next(run));
    if (self->idle_decisions == 0)
        self->idle_since = run->now;
    self->idle_decisions = is_idle ? self->idle_decisions + 1 : 0;
}

static void decide(dvfs_execution *run, double limit)
{
    driver *self = driver_of(run);
    tell_of_caps(run);
    tell_of_timers(run, limit);
    tell_of_arrivals(run, limit);
    const size_t count = dvfs_event_list_take(&self->news);
    if (count == 0 || run->status != DVFS_OK)
        return;
    if (!is_consulted(run) && self->news.events[0].type != DVFS_EVENT_END)
        return;
    const dvfs_status status = self->policy->decide(self->policy_state, &self->cluster,
                                                    self->news.events, count, run->error);
    if (status != DVFS_OK)
        run->status = status;
    count_idle_decision(run);
}

static dvfs_gang_speeds choose_speeds(dvfs_execution *run, const dvfs_gang *gang, double start)
{
    (void)start;
    return dvfs_cluster_speeds(run, gang);
}

/* The lateness that no delay explains comes from the speeds and starts that the policy chose. */
static void judge(dvfs_execution *run, const dvfs_gang *gang)
{
    dvfs_job_progress *progress = &run->jobs[gang->order.job];
    dvfs_delays_add_extra_work(run, gang);
    double unexplained = run->now - dvfs_gang_job(run, gang)->deadline;
    for (dvfs_miss_cause cause = DVFS_MISS_PLANNED; cause < DVFS_MISS_CAUSE_COUNT; cause++)
        unexplained -= dvfs_max(progress->delays[cause], 0);
    dvfs_delays_add(progress, DVFS_MISS_PLANNED, dvfs_max(unexplained, 0));
    dvfs_delays_judge(run, gang);
}

static void gang_done(dvfs_execution *run, dvfs_gang *gang)
{
    driver *self = driver_of(run);
    const size_t job = gang->order.job;
    const dvfs_job_outcome *outcome = &run->record->jobs[job];
    judge(run, gang);
    dvfs_cluster_stop(&self->cluster, gang, DVFS_JOB_ENDED);
    tell(run,
         (dvfs_event){
             .type = DVFS_EVENT_END, .job = job, .work = outcome->work, .killed = outcome->killed});
    if (++self->ended % JOBS_PER_PROGRESS_REPORT == 0 && self->options.progress)
        self->options.progress(self->options.progress_context, "scheduling",
                               (double)self->ended / (double)run->problem->job_count);
}

/* A gang that was still waiting for its processors to come up loses nothing. */
static void gang_failed(dvfs_execution *run, dvfs_gang *gang)
{
    dvfs_cluster *cluster = &driver_of(run)->cluster;
    if (isnan(gang->began))
        dvfs_gang_halt(run, gang);
    else
        dvfs_gang_interrupt(run, gang);
    dvfs_cluster_stop(cluster, gang, DVFS_JOB_WAITING);
    cluster->jobs[gang->order.job].waits_after_failure = true;
    tell(run, (dvfs_event){.type = DVFS_EVENT_INTERRUPTED, .job = gang->order.job});
}

static void state_changed(dvfs_execution *run, uint32_t processor, dvfs_power_state before)
{
    const dvfs_power_state state = run->processors[processor].state;
    dvfs_cluster_note_state(&driver_of(run)->cluster, processor, before);
    if (state == DVFS_GOING_DOWN || state == DVFS_COMING_UP)
        return;
    dvfs_event event = {.type = before == DVFS_FAILED ? DVFS_EVENT_UP : DVFS_EVENT_AWAKE};
    if (state != DVFS_AWAKE)
        event.type = state == DVFS_FAILED ? DVFS_EVENT_DOWN : DVFS_EVENT_ASLEEP;
    tell_of_processor(run, event, processor);
}

static const dvfs_controller CONTROLLER = {.has_work = has_work,
                                           .next_decision = next_decision,
                                           .decide = decide,
                                           .choose_speeds = choose_speeds,
                                           .gang_done = gang_done,
                                           .gang_failed = gang_failed,
                                           .state_changed = state_changed};

/* Whether failures for good have left the job the processors that it needs. */
static bool could_run(const dvfs_cluster *cluster, size_t job)
{
    const dvfs_execution *run = cluster->run;
    if (cluster->jobs[job].status == DVFS_JOB_PAUSED && !cluster->setup.rules.migration) {
        const dvfs_processor_set set = dvfs_cluster_processors_of(cluster, job);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            if (run->processors[p].state == DVFS_FAILED)
                return false;
    }
    return run->problem->jobs[job].size <= cluster->up;
}

static dvfs_status check_none_left_waiting(const dvfs_execution *run)
{
    const driver *self = driver_of(run);
    size_t left = 0;
    for (size_t job = 0; job < run->problem->job_count; job++)
        left += self->cluster.jobs[job].status != DVFS_JOB_ENDED && could_run(&self->cluster, job);
    if (left == 0)
        return DVFS_OK;
    const double time = self->idle_since + run->problem->origin;
    const char *jobs_wait = left == 1 ? "job is waiting" : "jobs are waiting";
    if (self->idle_decisions < MOST_IDLE_DECISIONS)
        return dvfs_fail(
            run->error, DVFS_INVALID,
            "at time %.15g: %zu %s, but the scheduler starts none, and nothing is left "
            "to happen",
            time, left, jobs_wait);
    return dvfs_fail(run->error, DVFS_INVALID,
                     "at time %.15g: %zu %s, nothing is left to happen but timers, and the "
                     "scheduler starts none in its next %d decisions",
                     time, left, jobs_wait, MOST_IDLE_DECISIONS);
}

static dvfs_policy_setup setup_for(const dvfs_execution *run, const dvfs_policy_options *options)
{
    dvfs_policy_setup setup = {.platform = run->problem->platform,
                               .rules = options->rules,
                               .origin = run->problem->origin,
                               .sleep_after = options->sleep_after};
    setup.rules.preemption |= setup.rules.migration;
    if (!run->may_sleep) {
        setup.platform.sleep = NULL;
        setup.sleep_after = INFINITY;
        return setup;
    }
    if (!setup.platform.sleep)
        setup.platform.sleep = run->conditions.platform->sleep;
    if (isnan(setup.sleep_after))
        setup.sleep_after = dvfs_sleep_break_even(&setup.platform);
    return setup;
}

static bool set_up(dvfs_execution *run, driver *self)
{
    const dvfs_problem *problem = run->problem;
    run->controller = &CONTROLLER;
    run->controller_state = self;
    self->arrivals = DVFS_NEW(&run->arena, dvfs_keyed, problem->job_count);
    self->known_caps = DVFS_NEW(&run->arena, double, problem->platform.processors);
    if (!dvfs_cluster_init(&self->cluster, run, setup_for(run, &self->options)))
        return false;
    for (size_t job = 0; job < problem->job_count; job++)
        self->arrivals[job] = (dvfs_keyed){problem->jobs[job].release, job};
    dvfs_keyed_sort(self->arrivals, problem->job_count);
    for (size_t p = 0; p < problem->platform.processors; p++)
        self->known_caps[p] = INFINITY;
    return true;
}

static void drive(dvfs_execution *run, driver *self)
{
    const dvfs_policy *policy = self->policy;
    self->policy_state = policy->context;
    if (policy->init)
        run->status = policy->init(&self->policy_state, &self->cluster.setup, run->error);
    if (run->status != DVFS_OK)
        return;
    dvfs_loop_run(run);
    if (run->status == DVFS_OK)
        run->status = check_none_left_waiting(run);
    if (policy->deinit)
        policy->deinit(self->policy_state);
}

dvfs_status dvfs_execute_policy(const dvfs_problem *problem, const dvfs_conditions *conditions,
                                const dvfs_policy *policy, const dvfs_policy_options *options,
                                dvfs_record *record, dvfs_error *error)
{
    /* A policy may count on having somewhere to write its message. */
    dvfs_error unread;
    driver self = {.policy = policy,
                   .options = options ? *options : (dvfs_policy_options){.sleep_after = NAN}};
    dvfs_execution run;
    dvfs_loop_begin(&run, problem, conditions, record, error ? error : &unread);
    if (run.status == DVFS_OK && (!policy || !policy->decide))
        run.status = dvfs_fail(run.error, DVFS_INVALID, "the policy has no `decide`");
    if (run.status == DVFS_OK && self.options.sleep_after < 0)
        run.status = dvfs_fail(run.error, DVFS_INVALID, "sleep_after must not be negative");
    if (run.status == DVFS_OK && !set_up(&run, &self))
        dvfs_run_out_of_memory(&run);
    if (run.status == DVFS_OK)
        drive(&run, &self);
    dvfs_cluster_clear(&self.cluster);
    dvfs_event_list_clear(&self.news);
    return dvfs_loop_end(&run);
}
