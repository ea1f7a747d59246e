#include "output/sleep_rows.h"

#include "common/processor_set.h"

static bool share_row(const SleepStretch *a, const SleepStretch *b)
{
    return a->start == b->start && a->end == b->end && a->state == b->state;
}

size_t sleep_row_append_processors(GString *text, const Measurement *measurement, size_t first)
{
    const SleepStretch *stretches = measurement->sleep;
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    size_t next = first;
    for (; next < measurement->sleep_count && share_row(&stretches[first], &stretches[next]);
         next++)
        g_array_append_val(ranges, stretches[next].processors);
    processor_set_merge(ranges);
    processor_set_append(text, (const dvfs_range *)ranges->data, ranges->len);
    return next;
}
