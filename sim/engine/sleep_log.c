#include "engine/sleep_log.h"

#include <stdbool.h>

G_STATIC_ASSERT(DVFS_AWAKE == 0);

SleepLog sleep_log_create(size_t processors)
{
    return (SleepLog){.processors = processors,
                      .states = g_new0(dvfs_power_state, processors),
                      .since = g_new0(double, processors),
                      .stretches = g_array_new(FALSE, FALSE, sizeof(SleepStretch))};
}

static void append(GArray *stretches, SleepStretch stretch)
{
    SleepStretch *last =
        stretches->len > 0 ? &g_array_index(stretches, SleepStretch, stretches->len - 1) : NULL;
    if (last && last->start == stretch.start && last->end == stretch.end &&
        last->state == stretch.state &&
        last->processors.first + last->processors.count == stretch.processors.first)
        last->processors.count += stretch.processors.count;
    else
        g_array_append_val(stretches, stretch);
}

void sleep_log_change(SleepLog *log, dvfs_range range, dvfs_power_state state, double time)
{
    for (uint32_t p = range.first; p < range.first + range.count; p++) {
        const dvfs_power_state before = log->states[p];
        if (before != DVFS_AWAKE && before != DVFS_FAILED && time > log->since[p])
            append(log->stretches, (SleepStretch){log->since[p], time, before, {p, 1}});
        log->states[p] = state;
        log->since[p] = time;
    }
    if (state == DVFS_COMING_UP)
        log->wakeups += range.count;
}

static gint compare_stretches(gconstpointer left, gconstpointer right)
{
    const SleepStretch *a = left;
    const SleepStretch *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    if (a->state != b->state)
        return a->state < b->state ? -1 : 1;
    if (a->end != b->end)
        return a->end < b->end ? -1 : 1;
    return (a->processors.first > b->processors.first) -
           (a->processors.first < b->processors.first);
}

void sleep_log_finish(SleepLog *log, double time, double origin, Measurement *measurement)
{
    sleep_log_change(log, (dvfs_range){0, (uint32_t)log->processors}, DVFS_AWAKE, time);
    for (guint i = 0; i < log->stretches->len; i++) {
        g_array_index(log->stretches, SleepStretch, i).start += origin;
        g_array_index(log->stretches, SleepStretch, i).end += origin;
    }
    g_array_sort(log->stretches, compare_stretches);
    measurement->totals.wakeups = log->wakeups;
    measurement->sleep_count = log->stretches->len;
    measurement->sleep = (SleepStretch *)g_array_free(log->stretches, FALSE);
    g_free(log->states);
    g_free(log->since);
}
