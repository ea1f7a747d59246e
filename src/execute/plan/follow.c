/* The controller that follows a plan: each segment becomes a gang when its turn comes. */
#include "dvfsched/execute.h"
#include "execute/disruptions.h"
#include "execute/gang.h"
#include "execute/loop.h"
#include "execute/plan/adaptive.h"
#include "execute/plan/job_log.h"
#include "execute/plan/turns.h"
#include "execute/record.h"
#include "execute/speeds.h"
#include "execute/validate.h"
#include "model/schedule.h"
#include "support/fail.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_schedule *plan;
    dvfs_plan_policy policy;
    dvfs_turns turns;
    dvfs_job_log *logs;
    double *lost_at; /* by processor: when the outage begins that it never returns from */
} follower;

static follower *follower_of(const dvfs_execution *run)
{
    return run->controller_state;
}

static dvfs_processor_set processors_of(const follower *self, uint32_t segment)
{
    return dvfs_segment_processors(self->plan, &self->plan->segments[segment]);
}

/* Extra work lengthens a job's last segment; less work cuts from its end. */
static void allot_work(const dvfs_execution *run, dvfs_gang *gang)
{
    const dvfs_turns *turns = &follower_of(run)->turns;
    const dvfs_job_progress *progress = &run->jobs[gang->order.job];
    const double beyond = progress->work_left - gang->planned_work;
    const double rounding = DVFS_ROUNDING_ERROR * progress->work;
    const bool is_last = turns->next[turns->current[gang->order.job]] == DVFS_NO_SEGMENT;
    gang->ends_job = is_last || beyond <= rounding;
    gang->work =
        gang->ends_job && fabs(beyond) > rounding ? progress->work_left : gang->planned_work;
}

static void form_gang(dvfs_execution *run, dvfs_turn turn)
{
    const follower *self = follower_of(run);
    const dvfs_segment *segment = &self->plan->segments[turn.segment];
    dvfs_gang *gang = dvfs_gang_form(run, *segment);
    gang->planned_work = dvfs_planned_work(run->problem, segment);
    allot_work(run, gang);
    dvfs_job_log_turn(&self->logs[segment->job], run, gang, turn.after_job);
    const double release = dvfs_gang_job(run, gang)->release;
    dvfs_gang_wait(run, gang,
                   self->policy == DVFS_TIMETABLE ? dvfs_max(release, segment->start) : release);
}

static void form_gangs(dvfs_execution *run)
{
    dvfs_turns *turns = &follower_of(run)->turns;
    for (size_t i = 0; i < turns->fresh_count; i++)
        if (!turns->retired[turns->fresh[i].segment])
            form_gang(run, turns->fresh[i]);
    turns->fresh_count = 0;
}

static bool has_work(const dvfs_execution *run)
{
    return follower_of(run)->turns.remaining > 0;
}

static dvfs_gang_speeds choose_speeds(dvfs_execution *run, const dvfs_gang *gang, double start)
{
    const follower *self = follower_of(run);
    if (self->policy != DVFS_ADAPTIVE)
        return dvfs_speeds_as_ordered(run, gang, start);
    bool in_time = false;
    const dvfs_gang_speeds speeds = dvfs_adaptive_speeds(run, gang, start, &in_time);
    if (in_time)
        dvfs_job_log_on_time(&self->logs[gang->order.job], &run->jobs[gang->order.job]);
    return speeds;
}

static bool is_lost(const dvfs_execution *run, uint32_t processor)
{
    return run->processors[processor].state == DVFS_FAILED &&
           follower_of(run)->lost_at[processor] <= run->now;
}

static bool needs_lost_processor(const dvfs_execution *run, uint32_t segment)
{
    const dvfs_processor_set set = processors_of(follower_of(run), segment);
    DVFS_FOR_EACH_PROCESSOR(p, set)
    if (is_lost(run, p))
        return true;
    return false;
}

static void gang_done(dvfs_execution *run, dvfs_gang *gang)
{
    follower *self = follower_of(run);
    const size_t job = gang->order.job;
    dvfs_gang_disband(run, gang);
    self->logs[job].free_since = run->now;
    if (gang->ends_job)
        dvfs_job_log_finish(&self->logs[job], run, gang);
    else
        dvfs_turns_advance(&self->turns, job);
    if (gang->ends_job || needs_lost_processor(run, self->turns.current[job]))
        dvfs_turns_drop(&self->turns, job);
    form_gangs(run);
}

/* The gang keeps its processors until all are up. One that has not begun loses nothing. */
static void gang_failed(dvfs_execution *run, dvfs_gang *gang)
{
    if (gang->phase == DVFS_GANG_BLOCKED ||
        (gang->phase == DVFS_GANG_WAITING && !gang->has_speeds && gang->done == 0))
        return;
    dvfs_gang_halt(run, gang);
    if (run->conditions.on_failure == DVFS_FAILURE_RESTART) {
        dvfs_gang_lose_work(run, gang);
        allot_work(run, gang);
    }
}

static void abandon(dvfs_execution *run, size_t job)
{
    follower *self = follower_of(run);
    const uint32_t first = processors_of(self, self->turns.current[job]).ranges[0].first;
    dvfs_gang *gang = run->processors[first].gang;
    if (gang && gang->order.job == job) {
        dvfs_gang_halt(run, gang);
        dvfs_gang_disband(run, gang);
    }
    dvfs_turns_drop(&self->turns, job);
}

/* Jobs that need a lost processor only in a later segment go on, since they may finish early. */
static void state_changed(dvfs_execution *run, uint32_t processor, dvfs_power_state before)
{
    (void)before;
    if (!is_lost(run, processor))
        return;
    const dvfs_turns *turns = &follower_of(run)->turns;
    for (size_t i = turns->head[processor]; i < turns->end[processor]; i++) {
        const size_t job = turns->plan->segments[turns->entries[i]].job;
        if (turns->current[job] == turns->entries[i])
            abandon(run, job);
    }
}

static const dvfs_controller CONTROLLER = {.has_work = has_work,
                                           .decide = form_gangs,
                                           .choose_speeds = choose_speeds,
                                           .gang_done = gang_done,
                                           .gang_failed = gang_failed,
                                           .state_changed = state_changed};

/* A plan cannot move a job, so it is told, when an outage begins, whether that outage will ever
 * end. Outages that overlap count as one, which is found from the last end backwards. */
static void find_losses(const dvfs_execution *run, double *lost_at)
{
    for (size_t p = 0; p < run->problem->platform.processors; p++)
        lost_at[p] = INFINITY;
    for (size_t i = 2 * run->conditions.disruption_count; i-- > 0;) {
        const size_t edge = run->disruptions.edges[i].index;
        const dvfs_disruption *outage = &run->conditions.disruptions[edge / 2];
        if (edge % 2 == 0 || !outage->down)
            continue;
        const dvfs_processor_set set = dvfs_disruption_processors(run, outage);
        DVFS_FOR_EACH_PROCESSOR(p, set)
        if (outage->until >= lost_at[p])
            lost_at[p] = dvfs_min(lost_at[p], outage->at);
    }
}

static bool is_executable(const dvfs_problem *problem, const dvfs_schedule *plan,
                          const dvfs_segment *segment)
{
    return isfinite(segment->start) && isfinite(segment->end) && isfinite(segment->speed) &&
           segment->speed > 0 && segment->range_count > 0 &&
           segment->range_count <= plan->range_count &&
           segment->first_range <= plan->range_count - segment->range_count &&
           dvfs_processor_set_is_valid(dvfs_segment_processors(plan, segment),
                                       problem->platform.processors);
}

static dvfs_status validate_plan(const dvfs_problem *problem, const dvfs_schedule *plan,
                                 dvfs_error *error)
{
    if (plan->segment_count >= DVFS_NO_SEGMENT)
        return dvfs_fail(error, DVFS_INVALID, "the plan has too many segments");
    for (size_t s = 0; s < plan->segment_count; s++)
        if (plan->segments[s].job < problem->job_count &&
            !is_executable(problem, plan, &plan->segments[s]))
            return dvfs_fail(error, DVFS_INVALID,
                             "the segment at index %zu needs finite times, a positive speed, and "
                             "processors of the machine in rising order",
                             s);
    return DVFS_OK;
}

static void follow(dvfs_execution *run)
{
    follower *self = follower_of(run);
    self->logs = dvfs_job_logs_create(run, self->plan);
    self->lost_at = DVFS_NEW(&run->arena, double, run->problem->platform.processors);
    if (!dvfs_turns_init(&self->turns, run->problem, self->plan, &run->arena) ||
        !dvfs_schedule_copy_ranges(&run->record->schedule, self->plan)) {
        dvfs_run_out_of_memory(run);
        return;
    }
    find_losses(run, self->lost_at);
    for (size_t job = 0; job < run->problem->job_count; job++)
        if (self->turns.current[job] == DVFS_NO_SEGMENT)
            run->record->jobs[job].cause = DVFS_MISS_PLANNED;
    form_gangs(run);
    dvfs_loop_run(run);
}

dvfs_status dvfs_execute_plan(const dvfs_problem *problem, const dvfs_conditions *conditions,
                              const dvfs_schedule *plan, dvfs_plan_policy policy,
                              dvfs_record *record, dvfs_error *error)
{
    follower self = {.plan = plan, .policy = policy};
    dvfs_execution run;
    dvfs_loop_begin(&run, problem, conditions, record, error);
    run.controller = &CONTROLLER;
    run.controller_state = &self;
    if (run.status == DVFS_OK)
        run.status = validate_plan(problem, plan, error);
    if (run.status == DVFS_OK)
        follow(&run);
    return dvfs_loop_end(&run);
}
