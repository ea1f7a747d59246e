#include "sweep/table.h"

#include <math.h>
#include <string.h>

#include "common/error.h"
#include "sweep/means.h"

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

void sweep_table_destroy(SweepTable *table)
{
    if (!table)
        return;
    for (size_t cell = 0; table->rows && cell < table->grid.cell_count; cell++)
        sweep_row_clear(&table->rows[cell]);
    g_free(table->rows);
    grid_clear(&table->grid);
    g_free(table->name);
    g_free(table);
}

/* The axis execution.platform.KEY for the axis platform.KEY, or NULL. */
static const Axis *truth_of(const Grid *grid, const Axis *told)
{
    g_autofree char *key = g_strconcat("execution.", told->key, NULL);
    for (size_t i = 0; i < grid->axis_count; i++)
        if (strcmp(grid->axes[i].key, key) == 0)
            return &grid->axes[i];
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

void sweep_table_relate(SweepTable *table)
{
    const Grid *grid = &table->grid;
    const size_t count = grid->cell_count;
    size_t *informed = g_new(size_t, count);
    for (size_t cell = 0; cell < count; cell++)
        informed[cell] = cell;
    for (size_t i = 0; i < grid->axis_count; i++) {
        const Axis *truth = truth_of(grid, &grid->axes[i]);
        if (truth)
            tell_truth(informed, count, &grid->axes[i], truth);
        table->has_relative_energy = table->has_relative_energy || truth;
    }
    for (size_t cell = 0; table->has_relative_energy && cell < count; cell++) {
        double *metrics = table->rows[cell].metrics;
        const SweepRow *reference =
            informed[cell] == SIZE_MAX ? NULL : &table->rows[informed[cell]];
        if (reference && reference->metrics[FIGURE_ENERGY] > 0)
            metrics[METRIC_RELATIVE_ENERGY] =
                metrics[FIGURE_ENERGY] / reference->metrics[FIGURE_ENERGY];
    }
    g_free(informed);
}

size_t sweep_table_metrics(const SweepTable *table)
{
    return table->has_relative_energy ? METRIC_COUNT : FIGURE_COUNT;
}

size_t sweep_table_count(const SweepTable *table, CellStatus status)
{
    size_t count = 0;
    for (size_t cell = 0; cell < table->grid.cell_count; cell++)
        count += table->rows[cell].status == status;
    return count;
}

typedef struct {
    const char *text;
    size_t first_cell;
    size_t cells;
} Remark;

typedef struct {
    GPtrArray *in_order;
    GHashTable *by_text;
} Remarks;

static Remarks remarks_begin(void)
{
    return (Remarks){g_ptr_array_new_with_free_func(g_free),
                     g_hash_table_new(g_str_hash, g_str_equal)};
}

static void remarks_add(Remarks *remarks, char *text, size_t cell)
{
    Remark *remark = g_hash_table_lookup(remarks->by_text, text);
    if (!remark) {
        remark = g_new(Remark, 1);
        *remark = (Remark){text, cell, 0};
        g_ptr_array_add(remarks->in_order, remark);
        g_hash_table_insert(remarks->by_text, text, remark);
    }
    remark->cells++;
}

static GPtrArray *remarks_finish(Remarks *remarks, const Grid *grid)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < remarks->in_order->len; i++) {
        const Remark *remark = remarks->in_order->pdata[i];
        g_autofree char *first = grid_describe(grid, ALL_AXES, remark->first_cell);
        if (remark->cells == grid->cell_count)
            warn(lines, "%s (every cell)", remark->text);
        else if (remark->cells == 1)
            warn(lines, "%s (%s)", remark->text, first);
        else
            warn(lines, "%s (%zu cells, first %s)", remark->text, remark->cells, first);
    }
    g_hash_table_unref(remarks->by_text);
    g_ptr_array_unref(remarks->in_order);
    return lines;
}

static size_t varied_seed_keys(const Grid *grid)
{
    size_t count = 0;
    for (size_t i = 0; i < grid->axis_count; i++)
        count += grid_count(grid, grid_seed_axes(grid) & AXIS_BIT(i)) > 1;
    return count;
}

static bool has_partial_replications(const SweepTable *table)
{
    const Grid *grid = &table->grid;
    const AxisSet seeds = grid_seed_axes(grid);
    for (size_t point = 0; point < grid_count(grid, ~seeds); point++) {
        const size_t replications = means_replications(table, grid_cell(grid, ~seeds, point));
        if (replications > 0 && replications < grid_count(grid, seeds))
            return true;
    }
    return false;
}

/* Intervals of no width would then pass for precision. */
static bool has_idle_seeds(const SweepTable *table)
{
    const Grid *grid = &table->grid;
    const AxisSet seeds = grid_seed_axes(grid);
    bool replicated = false;
    for (size_t point = 0; point < grid_count(grid, ~seeds); point++) {
        const Estimate energy =
            means_estimate(table, grid_cell(grid, ~seeds, point), FIGURE_ENERGY);
        if (energy.margin > 0)
            return false;
        replicated |= energy.margin == 0;
    }
    return replicated;
}

GPtrArray *sweep_table_warnings(const SweepTable *table)
{
    Remarks remarks = remarks_begin();
    for (size_t cell = 0; cell < table->grid.cell_count; cell++)
        for (char **warning = table->rows[cell].warnings; warning && *warning; warning++)
            remarks_add(&remarks, *warning, cell);
    GPtrArray *lines = remarks_finish(&remarks, &table->grid);
    if (has_partial_replications(table))
        g_ptr_array_insert(lines, 0,
                           g_strdup("some means leave out seeds whose cells are not ok, and cannot "
                                    "be compared with the others; means.csv has the counts"));
    if (has_idle_seeds(table))
        g_ptr_array_insert(
            lines, 0,
            g_strdup("every seed gives the same energy, so the intervals say nothing; "
                     "execution.seed needs work_noise, and scheduler.seed affects only best"));
    if (varied_seed_keys(&table->grid) > 1)
        g_ptr_array_insert(lines, 0,
                           g_strdup("several seed keys are crossed, so replications are not "
                                    "independent and the intervals may be too narrow"));
    return lines;
}

GPtrArray *sweep_table_messages(const SweepTable *table, CellStatus status)
{
    Remarks remarks = remarks_begin();
    for (size_t cell = 0; cell < table->grid.cell_count; cell++)
        if (table->rows[cell].status == status && table->rows[cell].message)
            remarks_add(&remarks, table->rows[cell].message, cell);
    return remarks_finish(&remarks, &table->grid);
}

const char *cell_status_name(CellStatus status)
{
    static const char *const names[CELL_STATUS_COUNT] = {"ok", "inapplicable", "failed", "missing"};
    return names[status];
}

const char *metric_key(size_t metric)
{
    return metric == METRIC_RELATIVE_ENERGY ? "relative_energy"
                                            : summary_figure_key((SummaryFigure)metric);
}
