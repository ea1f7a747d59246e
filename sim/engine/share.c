#include "engine/share.h"

#include "common/error.h"
#include "common/limits.h"

/* Starting SimGrid takes about as long as this many execs. */
#define LEAST_EXECS_PER_SHARE 2000

/* With more hosts than this, SimGrid's data outgrows the processor's caches. A further share pays
 * for that reason alone if it has many execs. */
#define PROCESSORS_PER_SHARE 512
#define LEAST_EXECS_PER_FURTHER_SHARE 20000

/* Each share costs a pass over the whole record. */
#define MOST_SHARES 64

bool share_has_any(Share share, dvfs_processor_set set)
{
    for (size_t i = 0; i < set.count && set.ranges[i].first < share.end; i++)
        if (set.ranges[i].first + set.ranges[i].count > share.first)
            return true;
    return false;
}

dvfs_processor_set step_processors(const dvfs_record *record, const dvfs_step *step)
{
    if (step->type == DVFS_STEP_CHANGE)
        return (dvfs_processor_set){&step->processors, 1};
    return dvfs_segment_processors(&record->schedule, &record->schedule.segments[step->segment]);
}

size_t count_execs(const dvfs_schedule *schedule)
{
    size_t execs = 0;
    for (size_t s = 0; s < schedule->segment_count; s++)
        execs += dvfs_segment_width(schedule, &schedule->segments[s]);
    return execs;
}

bool check_exec_count(const dvfs_schedule *schedule, GError **error)
{
    const size_t execs = count_execs(schedule);
    return (execs <= MAX_EXECS && schedule->segment_count <= MAX_SEGMENTS) ||
           fail(error,
                "the schedule's %zu segments and %zu execs are past the limit of %zu and %zu",
                schedule->segment_count, execs, MAX_SEGMENTS, MAX_EXECS);
}

static int64_t *count_execs_by_processor(const dvfs_schedule *schedule, size_t processors)
{
    int64_t *counts = g_new0(int64_t, processors + 1);
    for (size_t s = 0; s < schedule->segment_count; s++) {
        const dvfs_processor_set set = dvfs_segment_processors(schedule, &schedule->segments[s]);
        for (size_t i = 0; i < set.count; i++) {
            counts[set.ranges[i].first]++;
            counts[set.ranges[i].first + set.ranges[i].count]--;
        }
    }
    for (size_t p = 1; p < processors; p++)
        counts[p] += counts[p - 1];
    return counts;
}

static size_t count_shares(size_t execs, size_t processors, size_t threads)
{
    const size_t worthwhile = MIN(processors, execs / LEAST_EXECS_PER_SHARE);
    const size_t workers = CLAMP(MIN(threads, worthwhile), 1, MOST_SHARES);
    const size_t for_caches =
        MIN(processors / PROCESSORS_PER_SHARE, execs / LEAST_EXECS_PER_FURTHER_SHARE);
    return workers * MAX(MIN(for_caches, MOST_SHARES) / workers, 1);
}

GArray *shares_create(const dvfs_schedule *schedule, size_t processors, size_t threads)
{
    const size_t total = count_execs(schedule);
    const size_t count = count_shares(total, processors, threads);
    g_autofree int64_t *execs = count_execs_by_processor(schedule, processors);
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(Share));
    Share share = {0, 0};
    size_t covered = 0;
    while (share.end < processors) {
        covered += (size_t)execs[share.end++];
        const bool is_full =
            shares->len + 1 < count && covered * count >= total * (shares->len + 1);
        if (is_full || share.end == processors) {
            g_array_append_val(shares, share);
            share.first = share.end;
        }
    }
    return shares;
}
