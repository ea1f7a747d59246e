#include "compare/tail.h"

#include <math.h>

#include "compare/wording.h"

#define NOTED_GAIN 0.01
#define NEGLIGIBLE_SHARE 0.002 /* of the horizon */

static const Row *first_sleeping_row(const Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++)
        if (comparison_row(comparison, i)->sleeps)
            return comparison_row(comparison, i);
    return NULL;
}

Tail tail_find(const Comparison *comparison)
{
    const Row *sleeper = first_sleeping_row(comparison);
    if (!sleeper)
        return (Tail){NULL, NAN};
    const double start = fmax(comparison_row(comparison, 0)->result.metrics[FIGURE_MAKESPAN],
                              sleeper->result.metrics[FIGURE_MAKESPAN]);
    const double length = comparison->horizon_end - comparison->horizon_start;
    const bool counts = comparison->horizon_end - start > NEGLIGIBLE_SHARE * length;
    return (Tail){counts ? sleeper : NULL, start};
}

void tail_note_if_flattering(Comparison *comparison, const Tail *tail, double saving)
{
    const double energy = tail->sleeper->result.metrics[FIGURE_ENERGY];
    if (comparison_saving(comparison, energy) - saving >= NOTED_GAIN)
        comparison->caution = g_strdup_printf(
            "The baseline has no jobs for the last %s; without that, \"%s\" saves %s.",
            wording_duration(comparison, comparison->horizon_end - tail->start).text,
            tail->sleeper->name, wording_percent(saving).text);
}
