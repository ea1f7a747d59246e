#include "compare/tail.h"

#include <math.h>

#include "compare/wording.h"

#define NOTED_GAIN 0.01

static const Row *first_sleeping_row(const Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++)
        if (comparison_row(comparison, i)->sleeps)
            return comparison_row(comparison, i);
    return NULL;
}

void tail_note_if_long(Comparison *comparison)
{
    const Row *sleeper = first_sleeping_row(comparison);
    if (!sleeper)
        return;
    const double *baseline = comparison_row(comparison, 0)->result.metrics;
    const double *slept = sleeper->result.metrics;
    const double length = comparison->horizon_end - comparison->horizon_start;
    const double tail =
        comparison->horizon_end - fmax(baseline[FIGURE_MAKESPAN], slept[FIGURE_MAKESPAN]);
    const double idle_power =
        (baseline[FIGURE_ENERGY] - baseline[FIGURE_ENERGY_ABOVE_IDLE]) / length;
    const double sleep_power = idle_power - sleeper->result.sleep_saving;
    const double saving = 1 - (slept[FIGURE_ENERGY] - sleep_power * tail) /
                                  (baseline[FIGURE_ENERGY] - idle_power * tail);
    if (comparison_saving(comparison, slept[FIGURE_ENERGY]) - saving >= NOTED_GAIN)
        comparison->caution = g_strdup_printf(
            "The baseline has no jobs for the last %s; without that, \"%s\" saves about %s.",
            wording_duration(comparison, tail).text, sleeper->name, wording_percent(saving).text);
}
