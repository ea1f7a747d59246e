#include "sweep/present/sweep_files.h"

#include <math.h>

#include "output/csv_cell.h"
#include "sweep/findings/means.h"
#include "sweep/present/sweep_report.h"

static void put_keys(FILE *file, const Space *space, AxisSet axes)
{
    for (size_t i = 0; i < space->axis_count; i++)
        if (axes & AXIS_BIT(i))
            csv_put_text(file, space->axes[i].key, ',');
}

static void put_values(FILE *file, const Space *space, AxisSet axes, size_t cell)
{
    for (size_t i = 0; i < space->axis_count; i++) {
        if (!(axes & AXIS_BIT(i)))
            continue;
        /* A negative number is no formula, and a seed may have more digits than a double. */
        if (isnan(axis_number(&space->axes[i], cell)))
            csv_put_text(file, axis_label(&space->axes[i], cell), ',');
        else
            fprintf(file, "%s,", axis_label(&space->axes[i], cell));
    }
}

/* Scripts may count columns, so those of release 0.1.0 keep their places and the rest follow. */
#define FIRST_APPENDED_FIGURE FIGURE_HORIZON_START

typedef struct {
    size_t metrics[METRIC_COUNT];
    size_t leading; /* how many go before `warnings` */
    size_t count;
} MetricOrder;

/* The cells of 0.1.0 have no appended figures, and its folders keep the columns that they had. */
static MetricOrder metric_order(const Findings *findings)
{
    MetricOrder order = {.count = 0};
    for (size_t figure = 0; figure < FIRST_APPENDED_FIGURE; figure++)
        order.metrics[order.count++] = figure;
    if (findings->has_relative_energy)
        order.metrics[order.count++] = METRIC_RELATIVE_ENERGY;
    order.leading = order.count;
    if (g_str_equal(findings->release, "0.1.0"))
        return order;
    for (size_t figure = FIRST_APPENDED_FIGURE; figure < FIGURE_COUNT; figure++)
        order.metrics[order.count++] = figure;
    if (findings->has_comparable_energy)
        order.metrics[order.count++] = METRIC_COMPARABLE_ENERGY;
    return order;
}

static char separator_before(size_t column, const MetricOrder *order)
{
    return column < order->count ? ',' : '\n';
}

static void put_row(FILE *file, const SweepRow *row, const MetricOrder *order)
{
    g_autofree char *warnings = row->warnings ? g_strjoinv(" | ", row->warnings) : NULL;
    csv_put_text(file, cell_status_name(row->status), ',');
    csv_put_text(file, row->message ? row->message : "", ',');
    for (size_t i = 0; i < order->leading; i++)
        csv_put_number(file, row->metrics[order->metrics[i]], ',');
    csv_put_text(file, warnings ? warnings : "", separator_before(order->leading, order));
    for (size_t i = order->leading; i < order->count; i++)
        csv_put_number(file, row->metrics[order->metrics[i]], separator_before(i + 1, order));
}

static void write_results(FILE *file, const Findings *findings)
{
    const MetricOrder order = metric_order(findings);
    put_keys(file, &findings->space, ALL_AXES);
    fputs("status,message", file);
    for (size_t i = 0; i < order.count; i++)
        fprintf(file, ",%s%s", metric_key(order.metrics[i]),
                i + 1 == order.leading ? ",warnings" : "");
    fputc('\n', file);
    for (size_t cell = 0; cell < findings->space.cell_count; cell++) {
        put_values(file, &findings->space, ALL_AXES, cell);
        put_row(file, &findings->rows[cell], &order);
    }
}

static void write_means(FILE *file, const Findings *findings)
{
    const AxisSet axes = ~space_seed_axes(&findings->space);
    const MetricOrder order = metric_order(findings);
    put_keys(file, &findings->space, axes);
    fputs("replications", file);
    for (size_t i = 0; i < order.count; i++)
        fprintf(file, ",%s_mean,%s_ci95", metric_key(order.metrics[i]),
                metric_key(order.metrics[i]));
    fputc('\n', file);
    for (size_t combination = 0; combination < space_count(&findings->space, axes); combination++) {
        const size_t point = space_cell(&findings->space, axes, combination);
        put_values(file, &findings->space, axes, point);
        fprintf(file, "%zu,", means_replications(findings, point));
        for (size_t i = 0; i < order.count; i++) {
            const Estimate estimate = means_estimate(findings, point, order.metrics[i]);
            csv_put_number(file, estimate.mean, ',');
            csv_put_number(file, estimate.margin, separator_before(i + 1, &order));
        }
    }
}

static bool stage(Folder *folder, const char *name, void (*writer)(FILE *, const Findings *),
                  const Findings *findings, GError **error)
{
    FILE *file = folder_add(folder, name, error);
    if (file)
        writer(file, findings);
    return file != NULL;
}

bool sweep_write(const Findings *findings, const char *path, GError **error)
{
    g_autoptr(Folder) folder = folder_open(path, error);
    return folder && stage(folder, "results.csv", write_results, findings, error) &&
           (!space_seed_axes(&findings->space) ||
            stage(folder, "means.csv", write_means, findings, error)) &&
           report_sweep(folder, findings, error) && folder_commit(folder, error);
}
