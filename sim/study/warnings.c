#include "study/warnings.h"

#include <math.h>

#include "common/limits.h"
#include "common/plural.h"
#include "study/checking.h"

#define ENERGY_ACCURACY 1e-9
#define NOTABLE_TAIL 0.9  /* of the energy, billed after the last finish */
#define NOTABLE_SPEEDUP 3 /* times the fastest planned speed */

static size_t count_out_of_range(const dvfs_schedule *schedule, const dvfs_platform *platform)
{
    const double bottom = dvfs_platform_bottom_speed(platform) * (1 - 1e-9);
    const double top = dvfs_platform_top_speed(platform) * (1 + 1e-9);
    size_t count = 0;
    for (size_t s = 0; s < schedule->segment_count; s++)
        count += schedule->segments[s].speed < bottom || schedule->segments[s].speed > top;
    return count;
}

static const char *remedy_for_misses(const Results *results)
{
    const Scenario *scenario = results->scenario;
    if (scenario->workload.deadline_rule != DEADLINES_BASELINE)
        return "; for deadlines that can always be met, set workload.deadline: baseline";
    if (scenario->scheduler.planning.margin > 0)
        return "; the baseline's deadlines leave no room for scheduler.margin, unless "
               "workload.allowance is large enough";
    return "";
}

/* Where the fluid bound exists, the tight one is missing only by proof. */
static bool tight_bound_proves_infeasible(const Results *results)
{
    return results->scenario->scheduler.bound == BOUND_TIGHT && isnan(results->tight_bound) &&
           !isnan(results->bounds.lower);
}

static void warn_about_feasibility(Results *results)
{
    const Scenario *scenario = results->scenario;
    const bool sought_to_meet_all = results->kind != COMMAND_VALIDATE &&
                                    !scenario_is_online(scenario) &&
                                    scenario->scheduler.algorithm != DVFS_RACE;
    const double top = dvfs_platform_top_speed(&results_machine(results)->platform);
    if (results->bounds.infeasible && isinf(top))
        warn(results->warnings,
             "infeasibility is proved: memory-bound jobs wait for memory for longer than any "
             "schedule has room for, so there is no lower bound but the relaxed one%s",
             remedy_for_misses(results));
    else if (results->bounds.infeasible)
        warn(results->warnings,
             "infeasibility is proved: no schedule meets every deadline at the top speed %g, so "
             "there is no lower bound but the relaxed one%s",
             top, remedy_for_misses(results));
    else if (tight_bound_proves_infeasible(results))
        warn(results->warnings,
             "the tight bound proves that no schedule meets every deadline within the top speed "
             "and the rules on preemption and migration, so that bound has no value%s",
             remedy_for_misses(results));
    else if (results->planned_misses > 0 && sought_to_meet_all)
        warn(results->warnings,
             "no plan was found that meets every deadline (late jobs: %zu), though one may exist: "
             "infeasibility is not proved%s",
             results->planned_misses, remedy_for_misses(results));
}

static void warn_about_surplus_work(Results *results)
{
    const Workload *workload = results->workload;
    const dvfs_job *jobs = results_problem(results).jobs;
    const double room = 1 + results->scenario->scheduler.planning.margin;
    g_autofree double *surplus = g_new0(double, workload->count);
    for (size_t s = 0; s < results->schedule.segment_count; s++) {
        const dvfs_segment *row = &results->schedule.segments[s];
        if (row->job >= workload->count)
            continue;
        const dvfs_job *job = &jobs[row->job];
        const double rate = row->speed > 0 ? dvfs_job_rate(job, row->speed) : 0;
        surplus[row->job] += (row->end - row->start) * rate - dvfs_job_work_tolerance(job, rate);
    }
    size_t count = 0;
    for (size_t job = 0; job < workload->count; job++)
        count += surplus[job] > room * jobs[job].work;
    const ExecutionSpec *spec = &results->scenario->execution;
    const bool restarts = spec->on_failure == DVFS_FAILURE_RESTART && spec->events->len > 0;
    if (count > 0)
        warn(results->warnings,
             "the schedule does more work than %zu of the jobs have; execution stops "
             "each when its work is done%s",
             count,
             restarts ? ". Work that a restart lost is not lost again, so the energy and the "
                        "finishes can be lower than in the run that wrote it"
                      : "");
}

static void warn_about_unfinished_run(Results *results)
{
    const Scenario *scenario = results->scenario;
    if (scenario_is_online(scenario) && scenario->execution.events->len > 0 &&
        checking_has_violation(results, DVFS_SHORT_WORK))
        warn(results->warnings,
             "a job that never finished keeps its processors here, whereas an online run takes "
             "them back, so the energy and the finishes can differ from those of that run");
}

static void warn_about_online_margin(Results *results)
{
    const Scenario *scenario = results->scenario;
    if (results->basis.finishes && scenario->scheduler.planning.margin > 0 &&
        scenario->execution.on_overrun == DVFS_OVERRUN_KILL)
        warn(results->warnings, "online, a job is killed at its estimate, so it cannot use the "
                                "room that scheduler.margin leaves it");
}

static void warn_about_fixed_speed(Results *results)
{
    const SchedulerSpec *spec = &results->scenario->scheduler;
    const dvfs_platform *platform = &results->scenario->planned->platform;
    const double bottom = dvfs_platform_bottom_speed(platform);
    const double top = dvfs_platform_top_speed(platform);
    if (spec->speed_rule == DVFS_SPEED_FIXED && results->basis.finishes &&
        (spec->speed < bottom * (1 - 1e-9) || spec->speed > top * (1 + 1e-9)))
        warn(results->warnings,
             "scheduler.speed %g is outside this machine's range, %g to %g, so %g is used",
             spec->speed, bottom, top, CLAMP(spec->speed, bottom, top));
}

static void warn_about_preemption(Results *results)
{
    const Scenario *scenario = results->scenario;
    const dvfs_settings *planning = &scenario->scheduler.planning;
    const bool by_best = results->kind != COMMAND_VALIDATE && !scenario_is_online(scenario) &&
                         scenario->scheduler.algorithm == DVFS_BEST;
    if (by_best && planning->preemption && scenario->planned->platform.switch_time > 0)
        warn(results->warnings,
             "scheduler.%s has no effect on the plan: best neither pauses nor moves a job on a "
             "platform with a switch_time",
             planning->migration ? "migration" : "preemption");
}

static void warn_about_sleep(Results *results)
{
    const Scenario *scenario = results->scenario;
    const dvfs_platform *platform = &results_machine(results)->platform;
    if (!scenario->scheduler.sleep)
        return;
    if (isinf(dvfs_sleep_break_even(platform)))
        warn(results->warnings,
             "sleep saves nothing here: a sleeping processor draws %g, and an idle one %g",
             platform->sleep->power, platform->idle_power);
    else if (results->kind == COMMAND_VALIDATE && scenario_is_online(scenario))
        warn(results->warnings,
             "validate lets processors sleep through each gap in which that pays, so the energy "
             "is not that of an online run, which sleeps after a timeout");
}

void warn_about_plan(Results *results)
{
    const Machine *machine = results->scenario->planned;
    if (machine->kind_of)
        warn(results->warnings,
             "the hosts are unequal: the plan is for the slowest, whose top speed is %g, each host "
             "executes on its own table, and there is no lower bound",
             dvfs_platform_top_speed(&machine->platform));
    const size_t out_of_range = count_out_of_range(&results->schedule, &machine->platform);
    if (out_of_range > 0 && results->kind != COMMAND_VALIDATE &&
        !scenario_is_online(results->scenario))
        warn(results->warnings,
             "%s plans for an ideal machine: %zu of its speeds are outside this one's range, and "
             "execution clamps them",
             results_algorithm_name(results), out_of_range);
    if (results->basis.ignores_memory_bound)
        warn(results->warnings,
             "%s plans as if no job were memory-bound, so the jobs will not take the planned times",
             results_algorithm_name(results));
    if (results->kind == COMMAND_VALIDATE) {
        warn_about_surplus_work(results);
        warn_about_unfinished_run(results);
    }
    warn_about_online_margin(results);
    warn_about_preemption(results);
    warn_about_sleep(results);
    warn_about_fixed_speed(results);
    warn_about_feasibility(results);
    if (results->violations.count > MAX_LISTED_VIOLATIONS)
        warn(results->warnings, "only the first %zu of %zu violations are listed",
             MAX_LISTED_VIOLATIONS, results->violations.count);
}

static void warn_about_work(Results *results)
{
    const ExecutionSpec *spec = &results->scenario->execution;
    size_t fixed = 0;
    for (size_t job = 0; job < results->workload->count; job++)
        fixed += isnan(results->workload->actual_works[job]) == 0;
    if (fixed > 0 && (spec->work_factor != 1 || spec->work_noise != 0))
        warn(results->execution_warnings,
             "work_factor and work_noise do not apply to the %zu jobs whose actual work is given",
             fixed);
}

static void warn_about_walltimes(Results *results)
{
    const Scenario *scenario = results->scenario;
    const size_t count = results->workload->past_walltime;
    const bool kills_at_walltime = scenario->workload.work == WORK_REQUESTED &&
                                   scenario->execution.on_overrun == DVFS_OVERRUN_KILL;
    if (count > 0 && !kills_at_walltime)
        warn(results->execution_warnings,
             "Batsim would kill %zu job%s at the walltime; here a job outlasts it, unless "
             "workload.work is 'requested' and execution.on_overrun is 'kill'",
             count, plural(count));
}

static void warn_about_events(Results *results)
{
    const GArray *events = results->scenario->execution.events;
    const Totals *totals = &results->measurement->totals;
    const double bottom = dvfs_platform_bottom_speed(&results->scenario->actual->platform);
    size_t outside = 0;
    size_t too_low = 0;
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        outside += event->until < totals->horizon_start || event->at > totals->horizon_end;
        too_low += event->max_speed < bottom * (1 - 1e-9);
    }
    if (outside > 0)
        warn(results->execution_warnings,
             "%zu of the events fall outside the horizon, %.15g to %.15g", outside,
             totals->horizon_start, totals->horizon_end);
    if (too_low > 0)
        warn(
            results->execution_warnings,
            "%zu of the events cap the speed below the slowest there is, %g, which is used instead",
            too_low, bottom);
}

static double top_speed_of(const dvfs_schedule *schedule)
{
    double top = 0;
    for (size_t s = 0; s < schedule->segment_count; s++)
        top = fmax(top, schedule->segments[s].speed);
    return top;
}

static void warn_about_catching_up(Results *results)
{
    const double planned = top_speed_of(&results->schedule);
    const double executed = top_speed_of(&results->measurement->executed);
    if (isinf(dvfs_platform_top_speed(&results->scenario->actual->platform)) &&
        results->scenario->execution.policy == DVFS_ADAPTIVE &&
        executed > NOTABLE_SPEEDUP * planned)
        warn(results->execution_warnings,
             "to catch up, the adaptive policy ran as fast as %.3g, against at most %.3g in the "
             "plan; such sprints can dominate the energy, unless a max_speed limits them",
             executed, planned);
}

static void warn_about_horizon(Results *results)
{
    const Totals *totals = &results->measurement->totals;
    const dvfs_platform *platform = &results->scenario->actual->platform;
    const double until = results->scenario->execution.bill_until;
    const double tail = (double)platform->processors * dvfs_platform_resting_power(platform) *
                        (totals->horizon_end - totals->makespan);
    if (totals->horizon_end - until > 1e-9 * totals->horizon_length + 1e-15 * fabs(until))
        warn(results->execution_warnings,
             "execution.bill_until has no effect: it is the time %.15g on the workload's clock, "
             "and the horizon runs from %.15g to %.15g",
             until, totals->horizon_start, totals->horizon_end);
    if (isnan(until) && totals->unfinished_jobs == 0 && tail > NOTABLE_TAIL * totals->energy)
        warn(results->execution_warnings,
             "nearly all the energy is billed after the last job has ended, while the machine "
             "waits for the latest deadline; execution.horizon: last-finish leaves that out");
}

void warn_about_execution(Results *results)
{
    const Totals *totals = &results->measurement->totals;
    if (results->scenario->actual->kind_of && !results->scenario->planned->kind_of)
        warn(results->execution_warnings,
             "the hosts of execution.platform are unequal: each executes on its own table");
    if (results->unknown_ids->len > 0)
        warn(results->execution_warnings, "the rows of unknown jobs were not executed");
    if (fabs(totals->clock_error) > ENERGY_ACCURACY * totals->energy)
        warn(results->execution_warnings,
             "some jobs are too short for a clock that spans this horizon: the energy is off by "
             "about %.1g",
             fabs(totals->clock_error));
    warn_about_work(results);
    warn_about_walltimes(results);
    warn_about_catching_up(results);
    warn_about_events(results);
    warn_about_horizon(results);
}
