#include "sweep/write.h"

#include <math.h>

#include "output/csv_cell.h"
#include "sweep/means.h"
#include "sweep/report.h"

static void put_keys(FILE *file, const Grid *grid, AxisSet axes)
{
    for (size_t i = 0; i < grid->axis_count; i++)
        if (axes & AXIS_BIT(i))
            csv_put_text(file, grid->axes[i].key, ',');
}

static void put_values(FILE *file, const Grid *grid, AxisSet axes, size_t cell)
{
    for (size_t i = 0; i < grid->axis_count; i++) {
        if (!(axes & AXIS_BIT(i)))
            continue;
        /* A negative number is no formula, and a seed may have more digits than a double. */
        if (isnan(axis_number(&grid->axes[i], cell)))
            csv_put_text(file, axis_label(&grid->axes[i], cell), ',');
        else
            fprintf(file, "%s,", axis_label(&grid->axes[i], cell));
    }
}

static void write_results(FILE *file, const SweepTable *table)
{
    put_keys(file, &table->grid, ALL_AXES);
    fputs("status,message,", file);
    for (size_t metric = 0; metric < sweep_table_metrics(table); metric++)
        fprintf(file, "%s,", metric_key(metric));
    fputs("warnings\n", file);
    for (size_t cell = 0; cell < table->grid.cell_count; cell++) {
        const SweepRow *row = &table->rows[cell];
        g_autofree char *warnings = row->warnings ? g_strjoinv(" | ", row->warnings) : NULL;
        put_values(file, &table->grid, ALL_AXES, cell);
        csv_put_text(file, cell_status_name(row->status), ',');
        csv_put_text(file, row->message ? row->message : "", ',');
        for (size_t metric = 0; metric < sweep_table_metrics(table); metric++)
            csv_put_number(file, row->metrics[metric], ',');
        csv_put_text(file, warnings ? warnings : "", '\n');
    }
}

static void write_means(FILE *file, const SweepTable *table)
{
    const AxisSet axes = ~grid_seed_axes(&table->grid);
    const size_t metrics = sweep_table_metrics(table);
    put_keys(file, &table->grid, axes);
    fputs("replications", file);
    for (size_t metric = 0; metric < metrics; metric++)
        fprintf(file, ",%s_mean,%s_ci95", metric_key(metric), metric_key(metric));
    fputc('\n', file);
    for (size_t i = 0; i < grid_count(&table->grid, axes); i++) {
        const size_t point = grid_cell(&table->grid, axes, i);
        put_values(file, &table->grid, axes, point);
        fprintf(file, "%zu,", means_replications(table, point));
        for (size_t metric = 0; metric < metrics; metric++) {
            const Estimate estimate = means_estimate(table, point, metric);
            csv_put_number(file, estimate.mean, ',');
            csv_put_number(file, estimate.margin, metric + 1 < metrics ? ',' : '\n');
        }
    }
}

static bool stage(Folder *folder, const char *name, void (*writer)(FILE *, const SweepTable *),
                  const SweepTable *table, GError **error)
{
    FILE *file = folder_add(folder, name, error);
    if (file)
        writer(file, table);
    return file != NULL;
}

bool sweep_write(const SweepTable *table, const char *path, GError **error)
{
    g_autoptr(Folder) folder = folder_open(path, error);
    return folder && stage(folder, "results.csv", write_results, table, error) &&
           (!grid_seed_axes(&table->grid) ||
            stage(folder, "means.csv", write_means, table, error)) &&
           report_sweep(folder, table, error) && folder_commit(folder, error);
}
