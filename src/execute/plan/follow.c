/* The controller that follows a plan: each segment becomes a gang when its turn comes. */
#include "dvfsched/execute.h"
#include "execute/delays.h"
#include "execute/disruptions.h"
#include "execute/gang.h"
#include "execute/loop.h"
#include "execute/plan/adaptive.h"
#include "execute/plan/exact_speeds.h"
#include "execute/plan/gaps.h"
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
    double *lost_at; /* by processor: when it fails for good */
    bool *given_up;  /* by processor: it is lost, and the jobs that needed it are abandoned */
    dvfs_gaps gaps;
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
    dvfs_gaps_reconsider_segment(&self->gaps, run, turn.segment);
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

static double next_decision(const dvfs_execution *run)
{
    (void)run;
    return INFINITY;
}

static dvfs_gang_speeds choose_speeds(dvfs_execution *run, const dvfs_gang *gang, double start)
{
    if (follower_of(run)->policy != DVFS_ADAPTIVE) {
        const dvfs_speed_range range = dvfs_speed_range_of(run, dvfs_gang_members(run, gang));
        return dvfs_speeds_choose(run, gang, range, gang->order.speed, 0);
    }
    bool in_time = false;
    const dvfs_gang_speeds speeds = dvfs_adaptive_speeds(run, gang, start, &in_time);
    if (in_time)
        dvfs_delays_forget(&run->jobs[gang->order.job]);
    return speeds;
}

static bool needs_lost_processor(const dvfs_execution *run, uint32_t segment)
{
    const follower *self = follower_of(run);
    const dvfs_processor_set set = processors_of(self, segment);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (self->given_up[p])
            return true;
    return false;
}

/* The job's segments from `first` up to its current one have left their processors' queues. */
static void reconsider_retired(dvfs_execution *run, size_t job, uint32_t first)
{
    const follower *self = follower_of(run);
    for (uint32_t s = first; s != self->turns.current[job]; s = self->turns.next[s])
        dvfs_gaps_reconsider_segment(&self->gaps, run, s);
}

static void gang_done(dvfs_execution *run, dvfs_gang *gang)
{
    follower *self = follower_of(run);
    const size_t job = gang->order.job;
    const uint32_t segment = self->turns.current[job];
    dvfs_gaps_note_end(&self->gaps, run, gang, segment);
    dvfs_gang_disband(run, gang);
    self->logs[job].free_since = run->now;
    if (gang->ends_job)
        dvfs_job_log_finish(&self->logs[job], run, gang);
    else
        dvfs_turns_advance(&self->turns, job);
    if (gang->ends_job || needs_lost_processor(run, self->turns.current[job]))
        dvfs_turns_drop(&self->turns, job);
    form_gangs(run);
    reconsider_retired(run, job, segment);
}

/* The gang keeps its processors until all are up. One that has not begun loses nothing. */
static void gang_failed(dvfs_execution *run, dvfs_gang *gang)
{
    if (gang->phase == DVFS_GANG_BLOCKED ||
        (gang->phase == DVFS_GANG_WAITING && !gang->has_speeds && gang->done == 0))
        return;
    dvfs_gang_interrupt(run, gang);
    if (run->conditions.on_failure == DVFS_FAILURE_RESTART)
        allot_work(run, gang);
}

static void abandon(dvfs_execution *run, size_t job)
{
    follower *self = follower_of(run);
    const uint32_t segment = self->turns.current[job];
    dvfs_gang *gang = run->processors[processors_of(self, segment).ranges[0].first].gang;
    if (gang && gang->order.job == job) {
        dvfs_gang_halt(run, gang);
        dvfs_gang_disband(run, gang);
    }
    dvfs_turns_drop(&self->turns, job);
    reconsider_retired(run, job, segment);
}

/* Jobs that need the processor only in a later segment go on, since they may finish early. */
static void give_up(dvfs_execution *run, uint32_t processor)
{
    follower *self = follower_of(run);
    const dvfs_turns *turns = &self->turns;
    self->given_up[processor] = true;
    for (size_t i = turns->head[processor]; i < turns->end[processor]; i++) {
        const size_t job = self->plan->segments[turns->entries[i]].job;
        if (turns->current[job] == turns->entries[i])
            abandon(run, job);
    }
}

/* A plan cannot move a job, so it is told, when an outage begins, if that outage is for good. */
static void decide(dvfs_execution *run, double limit)
{
    (void)limit;
    const follower *self = follower_of(run);
    for (size_t i = 0; i < run->disruptions.touched_count; i++) {
        const uint32_t p = (uint32_t)run->disruptions.touched[i].index;
        if (self->lost_at[p] <= run->now && !self->given_up[p])
            give_up(run, p);
    }
    form_gangs(run);
}

static void state_changed(dvfs_execution *run, uint32_t processor, dvfs_power_state before)
{
    (void)before;
    if (run->processors[processor].state == DVFS_AWAKE)
        dvfs_gaps_reconsider(&follower_of(run)->gaps, run, processor);
}

static const dvfs_controller CONTROLLER = {.has_work = has_work,
                                           .next_decision = next_decision,
                                           .decide = decide,
                                           .choose_speeds = choose_speeds,
                                           .gang_done = gang_done,
                                           .gang_failed = gang_failed,
                                           .state_changed = state_changed};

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

static void follow(dvfs_execution *run, follower *self)
{
    const size_t processors = run->problem->platform.processors;
    run->controller = &CONTROLLER;
    run->controller_state = self;
    self->gaps.turns = &self->turns;
    self->gaps.policy = self->policy;
    self->gaps.leads = DVFS_NEW(&run->arena, double, processors);
    self->logs = dvfs_job_logs_create(run, self->plan);
    self->lost_at = DVFS_NEW(&run->arena, double, processors);
    self->given_up = DVFS_NEW(&run->arena, bool, processors);
    if (!dvfs_turns_init(&self->turns, run->problem, self->plan, &run->arena) ||
        !dvfs_schedule_copy_ranges(&run->record->schedule, self->plan)) {
        dvfs_run_out_of_memory(run);
        return;
    }
    dvfs_disruptions_find_losses(run, self->lost_at);
    for (size_t job = 0; job < run->problem->job_count; job++)
        if (self->turns.current[job] == DVFS_NO_SEGMENT)
            run->record->jobs[job].cause = DVFS_MISS_PLANNED;
    form_gangs(run);
    for (uint32_t p = 0; p < processors; p++)
        dvfs_gaps_reconsider(&self->gaps, run, p);
    dvfs_loop_run(run);
}

/* To know its gaps, a processor must know when its segments would start if all went as estimated.
 * Stalls, rounding and the policy all move them, so the plan is followed once under such
 * conditions, without sleep. */
static void forecast_gaps(dvfs_execution *run, follower *self)
{
    self->gaps.expected = dvfs_expected_times_create(self->plan, &run->arena);
    if (!self->gaps.expected) {
        dvfs_run_out_of_memory(run);
        return;
    }
    dvfs_conditions undisturbed = run->conditions;
    undisturbed.actual_works = NULL;
    undisturbed.disruption_count = 0;
    follower dry_follower = *self;
    dvfs_record dry_record;
    dvfs_execution dry_run;
    dvfs_loop_begin(&dry_run, run->problem, &undisturbed, &dry_record, run->error);
    dry_run.may_sleep = false;
    if (dry_run.status == DVFS_OK)
        follow(&dry_run, &dry_follower);
    self->gaps.horizon_end = dry_record.horizon_end;
    run->status = dvfs_loop_end(&dry_run);
    dvfs_record_clear(&dry_record);
}

dvfs_status dvfs_execute_plan(const dvfs_problem *problem, const dvfs_conditions *conditions,
                              const dvfs_schedule *plan, dvfs_plan_policy policy,
                              dvfs_record *record, dvfs_error *error)
{
    dvfs_schedule exact_plan = *plan;
    follower self = {.plan = &exact_plan, .policy = policy};
    dvfs_execution run;
    dvfs_loop_begin(&run, problem, conditions, record, error);
    if (run.status == DVFS_OK)
        run.status = validate_plan(problem, plan, error);
    if (run.status == DVFS_OK && !dvfs_remove_speed_noise(&run, &exact_plan))
        dvfs_run_out_of_memory(&run);
    if (run.status == DVFS_OK && run.may_sleep)
        forecast_gaps(&run, &self);
    if (run.status == DVFS_OK)
        follow(&run, &self);
    return dvfs_loop_end(&run);
}
