#include "sweep/present/sweep_terminal.h"

#include <math.h>

#include "common/error.h"
#include "output/report/markup.h"
#include "sweep/findings/means.h"

#define MAX_PRINTED_POINTS 50

/* A column is its head, then a text for each point. */
static GPtrArray *add_column(GPtrArray *columns, const char *head)
{
    GPtrArray *column = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(column, printable(head));
    g_ptr_array_add(columns, column);
    return column;
}

static char *estimate_text(const Findings *findings, size_t point, size_t metric)
{
    const Estimate estimate = means_estimate(findings, point, metric);
    if (means_replications(findings, point) == 0 && metric == FIGURE_ENERGY)
        return g_strdup(cell_status_name(means_worst_row(findings, point)->status));
    if (isnan(estimate.mean))
        return g_strdup("-");
    if (!(estimate.margin > 1e-9 * fabs(estimate.mean)))
        return g_strdup(number_brief(estimate.mean).text);
    return g_strdup_printf("%s +/- %s", number_brief(estimate.mean).text,
                           number_brief(round_to_digits(estimate.margin, 2)).text);
}

static void print_columns(FILE *file, const GPtrArray *columns, size_t lines)
{
    for (size_t line = 0; line < lines; line++)
        for (guint i = 0; i < columns->len; i++) {
            const GPtrArray *column = columns->pdata[i];
            glong width = 0;
            for (guint j = 0; j < column->len; j++)
                width = MAX(width, g_utf8_strlen(column->pdata[j], -1));
            const int padding = (int)(width - g_utf8_strlen(column->pdata[line], -1)) + 2;
            fputs(column->pdata[line], file);
            if (i + 1 < columns->len)
                fprintf(file, "%*s", padding, "");
            else
                fputc('\n', file);
        }
}

void sweep_print(FILE *file, const Findings *findings)
{
    static const size_t metrics[] = {FIGURE_ENERGY, FIGURE_RATIO, FIGURE_DEADLINE_MISSES,
                                     METRIC_RELATIVE_ENERGY};
    const Space *space = &findings->space;
    const AxisSet axes = ~space_seed_axes(space);
    const size_t points = space_count(space, axes);
    if (points > MAX_PRINTED_POINTS)
        return;
    g_autoptr(GPtrArray) columns =
        g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (size_t a = 0; a < space->axis_count; a++) {
        GPtrArray *column = axes & AXIS_BIT(a) ? add_column(columns, space->axes[a].key) : NULL;
        for (size_t i = 0; column && i < points; i++)
            g_ptr_array_add(column,
                            printable(axis_label(&space->axes[a], space_cell(space, axes, i))));
    }
    for (size_t m = 0; m < G_N_ELEMENTS(metrics) && metrics[m] < findings_metrics(findings); m++) {
        GPtrArray *column = add_column(columns, metric_key(metrics[m]));
        for (size_t i = 0; i < points; i++)
            g_ptr_array_add(column,
                            estimate_text(findings, space_cell(space, axes, i), metrics[m]));
    }
    print_columns(file, columns, points + 1);
    fputc('\n', file);
}
