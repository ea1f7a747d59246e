#include "engine/decide.h"

#include <math.h>

#include "common/error.h"
#include "engine/share.h"
#include "model/actual_work.h"

static dvfs_disruption *disruptions_of(const Execution *execution)
{
    const GArray *events = execution->spec->events;
    const double origin = execution->problem.origin;
    dvfs_disruption *disruptions = g_new(dvfs_disruption, events->len);
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        disruptions[i] = (dvfs_disruption){.at = event->at - origin,
                                           .until = event->until - origin,
                                           .down = event->down,
                                           .max_speed = event->max_speed,
                                           .processors = platform_event_processors(event)};
    }
    return disruptions;
}

static double *actual_works_of(const Execution *execution)
{
    double *works = g_new(double, execution->workload->count);
    for (size_t job = 0; job < execution->workload->count; job++)
        works[job] = actual_work_of(execution->workload, execution->spec, job);
    return works;
}

static void describe_hosts(const Machine *machine, dvfs_conditions *conditions)
{
    const size_t processors = machine->platform.processors;
    const dvfs_platform **platforms =
        machine->kind_of ? g_new(const dvfs_platform *, processors) : NULL;
    double *off_powers = g_new(double, processors);
    for (size_t p = 0; p < processors; p++) {
        off_powers[p] = machine_host(machine, p)->off_power;
        if (platforms)
            platforms[p] = &machine_host(machine, p)->model;
    }
    conditions->platform = &machine->platform;
    conditions->processor_platforms = platforms;
    conditions->off_powers = off_powers;
}

/* They own their arrays. */
static dvfs_conditions conditions_of(const Execution *execution)
{
    const ExecutionSpec *spec = execution->spec;
    dvfs_conditions conditions = {.actual_works = actual_works_of(execution),
                                  .disruptions = disruptions_of(execution),
                                  .disruption_count = spec->events->len,
                                  .rounding = spec->rounding,
                                  .on_failure = spec->on_failure,
                                  .on_overrun = spec->on_overrun,
                                  .has_bill_until = !isnan(spec->bill_until),
                                  .bill_until = spec->bill_until - execution->problem.origin};
    describe_hosts(execution->machine, &conditions);
    return conditions;
}

static void conditions_clear(dvfs_conditions *conditions)
{
    g_free((gpointer)conditions->actual_works);
    g_free((gpointer)conditions->processor_platforms);
    g_free((gpointer)conditions->off_powers);
    g_free((gpointer)conditions->disruptions);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(dvfs_conditions, conditions_clear)

bool engine_follow_plan(const Execution *execution, const dvfs_schedule *plan, dvfs_record *record,
                        GError **error)
{
    *record = (dvfs_record){0};
    if (!check_exec_count(plan, error))
        return false;
    g_auto(dvfs_conditions) conditions = conditions_of(execution);
    dvfs_error cause;
    return library_succeeded(dvfs_execute_plan(&execution->problem, &conditions, plan,
                                               execution->spec->policy, record, &cause),
                             &cause, error);
}

bool engine_run_policy(const Execution *execution, const dvfs_policy *policy,
                       const dvfs_policy_options *options, dvfs_record *record, GError **error)
{
    g_auto(dvfs_conditions) conditions = conditions_of(execution);
    dvfs_error cause;
    return library_succeeded(
        dvfs_execute_policy(&execution->problem, &conditions, policy, options, record, &cause),
        &cause, error);
}

bool engine_record_energy(const Execution *execution, const dvfs_record *record, double *energy,
                          GError **error)
{
    g_auto(dvfs_conditions) conditions = conditions_of(execution);
    dvfs_error cause;
    return library_succeeded(
        dvfs_record_energy(&execution->problem, &conditions, record, energy, &cause), &cause,
        error);
}
