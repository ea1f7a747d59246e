#include "sweep/present/sweep_terminal.h"

#include <math.h>

#include "output/columns.h"
#include "output/units.h"
#include "sweep/findings/means.h"

#define MAX_PRINTED_POINTS 50

static NumberText metric_text(size_t metric, double value, const SweepRow *row)
{
    if (row->in_watts && (metric == FIGURE_ENERGY || metric == FIGURE_ENERGY_ABOVE_IDLE ||
                          metric == METRIC_COMPARABLE_ENERGY))
        return number_amount(value, "J");
    if (row->in_watts && metric == FIGURE_MEAN_WAIT)
        return number_duration(round_wait(value));
    return number_brief(value);
}

static char *estimate_text(const Findings *findings, size_t point, size_t metric)
{
    const Estimate estimate = means_estimate(findings, point, metric);
    const SweepRow *row = means_worst_row(findings, point);
    if (means_replications(findings, point) == 0 && metric == FIGURE_ENERGY)
        return g_strdup(cell_status_name(row->status));
    if (isnan(estimate.mean))
        return g_strdup("-");
    const NumberText mean = metric_text(metric, estimate.mean, row);
    if (!(estimate.margin > 1e-9 * fabs(estimate.mean)))
        return g_strdup(mean.text);
    return g_strdup_printf("%s +/- %s", mean.text,
                           metric_text(metric, round_to_digits(estimate.margin, 2), row).text);
}

void sweep_print(FILE *file, const Findings *findings)
{
    static const size_t metrics[] = {
        FIGURE_ENERGY,          FIGURE_ENERGY_ABOVE_IDLE, METRIC_COMPARABLE_ENERGY,
        FIGURE_RATIO,           FIGURE_TIGHT_RATIO,       FIGURE_RELAXED_RATIO,
        FIGURE_DEADLINE_MISSES, METRIC_RELATIVE_ENERGY,   FIGURE_MEAN_WAIT};
    const Space *space = &findings->space;
    const AxisSet axes = ~space_seed_axes(space);
    const size_t points = space_count(space, axes);
    if (points > MAX_PRINTED_POINTS)
        return;
    g_autoptr(GPtrArray) columns = columns_create();
    for (size_t a = 0; a < space->axis_count; a++) {
        if (!(axes & AXIS_BIT(a)))
            continue;
        columns_begin(columns, space->axes[a].key, ALIGN_LEFT);
        for (size_t i = 0; i < points; i++)
            columns_append(columns, axis_label(&space->axes[a], space_cell(space, axes, i)));
    }
    for (size_t m = 0; m < G_N_ELEMENTS(metrics); m++) {
        if (!findings_call_for(findings, metrics[m]))
            continue;
        columns_begin(columns, metric_key(metrics[m]), ALIGN_LEFT);
        for (size_t i = 0; i < points; i++) {
            g_autofree char *text = estimate_text(findings, space_cell(space, axes, i), metrics[m]);
            columns_append(columns, text);
        }
    }
    columns_print(file, columns);
    fputc('\n', file);
}
