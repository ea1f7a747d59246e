#include "input/workload/tally.h"

#include <math.h>

#include "common/error.h"
#include "common/plural.h"

static void warn_of_records(const Tally *tally, const JobSource *source, const Workload *workload)
{
    GPtrArray *warnings = workload->warnings;
    if (workload->skipped)
        warn(warnings,
             "skipped %zu of the log's jobs: %zu with no positive work or size or with no release, "
             "%zu wider than the machine's %zu processor%s",
             workload->skipped, workload->skipped - tally->too_wide, tally->too_wide,
             workload->processors, plural(workload->processors));
    if (tally->repeated)
        warn(warnings, "left out %zu record%s that the log holds twice", tally->repeated,
             plural(tally->repeated));
    if (tally->renamed)
        warn(warnings, "gave a suffix such as #2 to %zu job%s whose id repeats an earlier one",
             tally->renamed, plural(tally->renamed));
    if (tally->sized_by_peak)
        warn(warnings,
             "the machine is taken to have %zu processor%s, the log's peak use%s; -m gives its "
             "real size",
             workload->processors, plural(workload->processors),
             source->records_starts ? "" : " had no job waited");
}

/* Real logs pass their machine's size a little, where the recorded times are inexact. */
#define IMPLAUSIBLE_USE 1.5

static void warn_of_contradictions(const Tally *tally, const WorkloadSpec *spec,
                                   const Workload *workload)
{
    if (tally->peak_use > IMPLAUSIBLE_USE * (double)workload->processors)
        warn(workload->warnings,
             "the log's jobs held %.15g processors at one time, but its header gives the machine "
             "%zu; "
             "if it is the header that is wrong, give -m",
             tally->peak_use, workload->processors);
    if (spec->work == WORK_REQUESTED && 2 * tally->far_past_request > workload->requested_times)
        warn(workload->warnings,
             "most jobs ran for over twice their requested time; if a table has that in another "
             "unit, state it, as in --set 'workload.columns.requested_time=NAME (min)'");
}

static void warn_of_gaps(const WorkloadSpec *spec, const Workload *workload)
{
    GPtrArray *warnings = workload->warnings;
    const size_t unrequested = workload->count - workload->requested_times;
    const size_t unstarted = workload->count - workload->given_starts;
    if (spec->work == WORK_REQUESTED && unrequested > 0)
        warn(warnings,
             "the log has no requested time for %zu job%s, so the real run time is planned",
             unrequested, plural(unrequested));
    if (spec->deadline_rule == DEADLINES_RECORDED && unstarted > 0)
        warn(warnings,
             "the log has no recorded wait for %zu job%s, so a start on release is assumed",
             unstarted, plural(unstarted));
}

static void warn_of_cores(const JobSource *source, const WorkloadSpec *spec, const Machine *machine,
                          GPtrArray *warnings)
{
    if (source->size_unit == SIZES_IN_CORES && machine->cores > 1 &&
        !spec->cores_per_processor_given)
        warn(
            warnings,
            "the workload's sizes count cores, but a processor of this platform is a whole node of "
            "%zu cores, so each core gets a node to itself; --set workload.cores_per_processor=%zu "
            "turns cores into nodes",
            machine->cores, machine->cores);
    if (source->size_unit == SIZES_IN_NODES && spec->cores_per_processor > 1)
        warn(warnings,
             "the workload's sizes count nodes, yet workload.cores_per_processor divides them");
}

static void warn_of_idle_keys(const JobSource *source, const WorkloadSpec *spec,
                              const Workload *workload)
{
    GPtrArray *warnings = workload->warnings;
    const bool slack_used =
        spec->deadline_rule == DEADLINES_OWN && workload->given_deadlines < workload->count;
    if (spec->slack_given && spec->slack != 2 && !slack_used)
        warn(warnings, "workload.slack has no effect: every job has a deadline");
    if (spec->allowance > 0 && !workload->known_starts)
        warn(warnings,
             "workload.allowance has no effect: it needs 'deadline: baseline' or 'recorded'");
    if (node_count(spec->columns) > 0 && !source->takes_columns)
        warn(warnings, "workload.columns has no effect: the jobs are not read from a table");
    if (spec->time_unit != UNIT_SECONDS && !source->takes_time_unit)
        warn(warnings,
             "workload.time_unit has no effect: it is for a table's columns that state no unit");
    if (!isnan(spec->flops) && !source->takes_flops)
        warn(warnings, "workload.flops has no effect: no job's work is given in flop");
}

void tally_warn(const Tally *tally, const JobSource *source, const WorkloadSpec *spec,
                const Machine *machine, const Workload *workload)
{
    warn_of_records(tally, source, workload);
    warn_of_contradictions(tally, spec, workload);
    warn_of_gaps(spec, workload);
    warn_of_cores(source, spec, machine, workload->warnings);
    warn_of_idle_keys(source, spec, workload);
}
