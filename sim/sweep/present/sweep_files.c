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

static void write_results(FILE *file, const Findings *findings)
{
    put_keys(file, &findings->space, ALL_AXES);
    fputs("status,message,", file);
    for (size_t metric = 0; metric < findings_metrics(findings); metric++)
        fprintf(file, "%s,", metric_key(metric));
    fputs("warnings\n", file);
    for (size_t cell = 0; cell < findings->space.cell_count; cell++) {
        const SweepRow *row = &findings->rows[cell];
        g_autofree char *warnings = row->warnings ? g_strjoinv(" | ", row->warnings) : NULL;
        put_values(file, &findings->space, ALL_AXES, cell);
        csv_put_text(file, cell_status_name(row->status), ',');
        csv_put_text(file, row->message ? row->message : "", ',');
        for (size_t metric = 0; metric < findings_metrics(findings); metric++)
            csv_put_number(file, row->metrics[metric], ',');
        csv_put_text(file, warnings ? warnings : "", '\n');
    }
}

static void write_means(FILE *file, const Findings *findings)
{
    const AxisSet axes = ~space_seed_axes(&findings->space);
    const size_t metrics = findings_metrics(findings);
    put_keys(file, &findings->space, axes);
    fputs("replications", file);
    for (size_t metric = 0; metric < metrics; metric++)
        fprintf(file, ",%s_mean,%s_ci95", metric_key(metric), metric_key(metric));
    fputc('\n', file);
    for (size_t i = 0; i < space_count(&findings->space, axes); i++) {
        const size_t point = space_cell(&findings->space, axes, i);
        put_values(file, &findings->space, axes, point);
        fprintf(file, "%zu,", means_replications(findings, point));
        for (size_t metric = 0; metric < metrics; metric++) {
            const Estimate estimate = means_estimate(findings, point, metric);
            csv_put_number(file, estimate.mean, ',');
            csv_put_number(file, estimate.margin, metric + 1 < metrics ? ',' : '\n');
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
