#include "study/failures.h"

#include <math.h>

/* What the checker found of one job, and what its rows show. */
typedef struct {
    bool accused;
    bool excused;
    size_t rows;
} Interruption;

static bool is_interruption(const dvfs_violation *violation)
{
    return violation->kind == DVFS_PREEMPTION || violation->kind == DVFS_MIGRATION;
}

static bool sets_meet(dvfs_processor_set a, dvfs_processor_set b)
{
    for (size_t i = 0, k = 0; i < a.count && k < b.count;) {
        if ((size_t)a.ranges[i].first + a.ranges[i].count <= b.ranges[k].first)
            i++;
        else if ((size_t)b.ranges[k].first + b.ranges[k].count <= a.ranges[i].first)
            k++;
        else
            return true;
    }
    return false;
}

/* A row leaves out its job's stalls, so it may really end later than it says, by `stalls`. */
static bool ends_in_failure(const Results *results, const dvfs_segment *row, double stalls)
{
    const GArray *events = results->scenario->execution.events;
    const dvfs_processor_set held = dvfs_segment_processors(&results->schedule, row);
    const double tolerance = dvfs_job_time_tolerance(&results->workload->jobs[row->job]);
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        if (event->down && event->at >= row->end - tolerance &&
            event->at <= row->end + stalls + tolerance &&
            (event->processors->len == 0 || sets_meet(platform_event_processors(event), held)))
            return true;
    }
    return false;
}

void failures_excuse_interruptions(Results *results)
{
    dvfs_violations *violations = &results->violations;
    if (results->scenario->execution.events->len == 0)
        return;
    const size_t count = results->workload->count;
    g_autofree Interruption *jobs = g_new0(Interruption, count);
    for (size_t i = 0; i < violations->count; i++)
        if (is_interruption(&violations->items[i]))
            jobs[violations->items[i].job].accused = true;
    const double switch_time = results->scenario->actual->platform.switch_time;
    for (size_t s = 0; s < results->schedule.segment_count; s++) {
        const dvfs_segment *row = &results->schedule.segments[s];
        if (row->job >= count || !jobs[row->job].accused)
            continue;
        Interruption *job = &jobs[row->job];
        job->rows++;
        job->excused |= ends_in_failure(results, row, (double)(job->rows + 1) * switch_time);
    }
    size_t kept = 0;
    for (size_t i = 0; i < violations->count; i++) {
        const dvfs_violation violation = violations->items[i];
        if (!is_interruption(&violation) || !jobs[violation.job].excused)
            violations->items[kept++] = violation;
    }
    violations->count = kept;
}

double failures_energy_saved(const Results *results, double start, double end)
{
    const GArray *events = results->scenario->execution.events;
    const Machine *machine = results->scenario->actual;
    double saved = 0;
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        const double length =
            fmin(event->until - results->origin, end) - fmax(event->at - results->origin, start);
        if (!event->down || length <= 0)
            continue;
        const size_t failed = event->processors->len > 0
                                  ? dvfs_processor_set_size(platform_event_processors(event))
                                  : machine->platform.processors;
        const double resting =
            dvfs_sleep_gap_energy(&machine->platform, length, DVFS_GAP_BEFORE_JOB);
        saved += (double)failed * fmax(resting - machine->off_power * length, 0);
    }
    return saved;
}
