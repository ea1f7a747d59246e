#include "sweep/findings/findings.h"

#include <math.h>
#include <string.h>

#include "common/error.h"

#define EXTENSION_ACCURACY 0.005 /* share of a cell's energy */

SweepRow sweep_row(CellStatus status, const char *message)
{
    SweepRow row = {.status = status, .message = message ? printable(message) : NULL};
    for (size_t metric = 0; metric < METRIC_COUNT; metric++)
        row.metrics[metric] = NAN;
    return row;
}

void sweep_row_clear(SweepRow *row)
{
    g_free(row->message);
    g_strfreev(row->warnings);
    *row = sweep_row(CELL_MISSING, NULL);
}

void findings_destroy(Findings *findings)
{
    if (!findings)
        return;
    for (size_t cell = 0; findings->rows && cell < findings->space.cell_count; cell++)
        sweep_row_clear(&findings->rows[cell]);
    g_free(findings->rows);
    space_clear(&findings->space);
    g_free(findings->name);
    g_free(findings->release);
    g_free(findings->scheduler);
    g_free(findings);
}

/* The axis execution.platform.KEY for the axis platform.KEY, or NULL. */
static const Axis *truth_of(const Space *space, const Axis *told)
{
    g_autofree char *key = g_strconcat("execution.", told->key, NULL);
    for (size_t i = 0; i < space->axis_count; i++)
        if (strcmp(space->axes[i].key, key) == 0)
            return &space->axes[i];
    return NULL;
}

/* For each value of `truth`, which value of `told` equals it; SIZE_MAX for none. */
static size_t *match_values(const Axis *told, const Axis *truth)
{
    size_t *matches = g_new(size_t, truth->labels->len);
    for (size_t i = 0; i < truth->labels->len; i++) {
        const double number = axis_number(truth, i * truth->stride);
        matches[i] = SIZE_MAX;
        for (size_t j = 0; j < told->labels->len; j++)
            if (axis_number(told, j * told->stride) == number ||
                strcmp(told->labels->pdata[j], truth->labels->pdata[i]) == 0)
                matches[i] = j;
    }
    return matches;
}

static void tell_truth(size_t *cells, size_t count, const Axis *told, const Axis *truth)
{
    size_t *matches = match_values(told, truth);
    for (size_t i = 0; i < count; i++) {
        const size_t match = cells[i] == SIZE_MAX ? SIZE_MAX : matches[axis_index(truth, i)];
        if (match == SIZE_MAX)
            cells[i] = SIZE_MAX;
        else
            cells[i] = cells[i] - axis_index(told, i) * told->stride + match * told->stride;
    }
    g_free(matches);
}

static void relate_to_informed(Findings *findings)
{
    const Space *space = &findings->space;
    const size_t count = space->cell_count;
    size_t *informed = g_new(size_t, count);
    for (size_t cell = 0; cell < count; cell++)
        informed[cell] = cell;
    for (size_t i = 0; i < space->axis_count; i++) {
        const Axis *truth = truth_of(space, &space->axes[i]);
        if (truth)
            tell_truth(informed, count, &space->axes[i], truth);
        findings->has_relative_energy = findings->has_relative_energy || truth;
    }
    for (size_t cell = 0; findings->has_relative_energy && cell < count; cell++) {
        double *metrics = findings->rows[cell].metrics;
        const SweepRow *reference =
            informed[cell] == SIZE_MAX ? NULL : &findings->rows[informed[cell]];
        if (reference && reference->metrics[FIGURE_ENERGY] > 0)
            metrics[METRIC_RELATIVE_ENERGY] =
                metrics[FIGURE_ENERGY] / reference->metrics[FIGURE_ENERGY];
    }
    g_free(informed);
}

static double horizon_length(const SweepRow *row)
{
    return row->metrics[FIGURE_HORIZON_END] - row->metrics[FIGURE_HORIZON_START];
}

static double idle_power(const SweepRow *row)
{
    return (row->metrics[FIGURE_ENERGY] - row->metrics[FIGURE_ENERGY_ABOVE_IDLE]) /
           horizon_length(row);
}

/* Until its draw has settled, a machine may draw anything up to its idle power. */
static bool can_extend(const SweepRow *row, double extension)
{
    const double doubt = idle_power(row) * fmin(row->final_draw.delay, extension);
    return !(doubt > EXTENSION_ACCURACY * row->metrics[FIGURE_ENERGY]);
}

/* Energy above idle does not depend on the horizon while processors stay awake. Asleep or down they
 * save with every second, which would favour the cells that are billed longest. And machines that
 * differ in idle power must be measured from one level, or the more wasteful would look better. */
static void even_out_horizons(Findings *findings)
{
    const size_t count = findings->space.cell_count;
    if (!findings_horizons_differ(findings))
        return;
    double longest = 0;
    double least_idle = INFINITY;
    for (const SweepRow *row = findings->rows; row < findings->rows + count; row++) {
        longest = fmax(longest, horizon_length(row));
        least_idle = fmin(least_idle, idle_power(row));
    }
    bool is_needed = false;
    for (const SweepRow *row = findings->rows; row < findings->rows + count; row++) {
        is_needed |= row->final_draw.saving != 0 || idle_power(row) > least_idle * (1 + 1e-6);
        findings->is_incomparable |= !can_extend(row, longest - horizon_length(row));
    }
    findings->has_comparable_energy = is_needed && !findings->is_incomparable;
    for (size_t cell = 0; findings->has_comparable_energy && cell < count; cell++) {
        SweepRow *row = &findings->rows[cell];
        row->metrics[METRIC_COMPARABLE_ENERGY] =
            row->metrics[FIGURE_ENERGY_ABOVE_IDLE] + (idle_power(row) - least_idle) * longest -
            row->final_draw.saving * (longest - horizon_length(row));
    }
}

void findings_relate(Findings *findings)
{
    relate_to_informed(findings);
    even_out_horizons(findings);
}

static bool have(const Findings *findings, size_t metric)
{
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        if (!isnan(findings->rows[cell].metrics[metric]))
            return true;
    return false;
}

/* Among the cells that have the values of `first` on all axes but `axes`. */
static bool horizons_differ_over(const Findings *findings, size_t first, AxisSet axes)
{
    double shortest = INFINITY;
    double longest = 0;
    bool idle_is_billed = false;
    for (size_t i = 0; i < space_count(&findings->space, axes); i++) {
        const SweepRow *row = &findings->rows[first + space_cell(&findings->space, axes, i)];
        shortest = fmin(shortest, horizon_length(row));
        longest = fmax(longest, horizon_length(row));
        idle_is_billed =
            idle_is_billed || row->metrics[FIGURE_ENERGY_ABOVE_IDLE] < row->metrics[FIGURE_ENERGY];
    }
    return idle_is_billed && longest > shortest * (1 + 1e-9);
}

/* Each generated workload has a horizon of its own, which enters every mean alike. */
bool findings_horizons_differ(const Findings *findings)
{
    const Space *space = &findings->space;
    const AxisSet workloads = space_axes_in(space, "workload.generate.seed");
    for (size_t i = 0; i < space_count(space, workloads); i++)
        if (horizons_differ_over(findings, space_cell(space, workloads, i), ~workloads))
            return true;
    return false;
}

static bool lacks_some_ratio(const Findings *findings)
{
    for (size_t cell = 0; cell < findings->space.cell_count; cell++) {
        const double *metrics = findings->rows[cell].metrics;
        if (isnan(metrics[FIGURE_RATIO]) && !isnan(metrics[FIGURE_RELAXED_RATIO]))
            return true;
    }
    return false;
}

bool findings_call_for(const Findings *findings, size_t metric)
{
    switch (metric) {
    case FIGURE_ENERGY:
    case FIGURE_RATIO:
    case FIGURE_DEADLINE_MISSES:
        return true;
    case FIGURE_ENERGY_ABOVE_IDLE:
        return findings_horizons_differ(findings) && !findings->has_comparable_energy &&
               !findings->is_incomparable;
    case FIGURE_RELAXED_RATIO:
        return lacks_some_ratio(findings);
    default:
        return have(findings, metric);
    }
}

size_t findings_count(const Findings *findings, CellStatus status)
{
    size_t count = 0;
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        count += findings->rows[cell].status == status;
    return count;
}

const char *cell_status_name(CellStatus status)
{
    static const char *const names[CELL_STATUS_COUNT] = {"ok", "inapplicable", "failed", "missing"};
    return names[status];
}

const char *metric_key(size_t metric)
{
    if (metric == METRIC_RELATIVE_ENERGY)
        return "relative_energy";
    if (metric == METRIC_COMPARABLE_ENERGY)
        return "comparable_above_idle";
    return summary_figure_key((SummaryFigure)metric);
}
