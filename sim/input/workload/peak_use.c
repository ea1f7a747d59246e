#include "input/workload/peak_use.h"

#include <math.h>

typedef struct {
    double time;
    double processors; /* negative at an end */
} UseChange;

PeakUse peak_use_start(void)
{
    return (PeakUse){g_array_new(FALSE, FALSE, sizeof(UseChange)), 0};
}

void peak_use_clear(PeakUse *use)
{
    g_array_unref(use->changes);
}

void peak_use_add(PeakUse *use, const JobRecord *record, double start)
{
    use->widest = fmax(use->widest, record->size);
    /* A rounded run time can reach past the recorded end, at which the next job starts. */
    const double end = fmin(start + record->work, record->end);
    if (!(end > start))
        return;
    const UseChange changes[] = {{start, record->size}, {end, -record->size}};
    g_array_append_vals(use->changes, changes, G_N_ELEMENTS(changes));
}

/* Ends come before the starts of the same time. */
static gint compare_changes(gconstpointer left, gconstpointer right)
{
    const UseChange *a = left;
    const UseChange *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->processors > b->processors) - (a->processors < b->processors);
}

double peak_use_finish(PeakUse *use)
{
    if (use->changes->len == 0)
        return 0;
    g_array_sort(use->changes, compare_changes);
    double held = 0;
    double peak = use->widest;
    for (guint i = 0; i < use->changes->len; i++) {
        held += g_array_index(use->changes, UseChange, i).processors;
        peak = fmax(peak, held);
    }
    return peak;
}
