/* What a sweep found: a row for each cell of its grid. */
#ifndef DVFSIM_SWEEP_TABLE_H
#define DVFSIM_SWEEP_TABLE_H

#include "output/summary.h"
#include "sweep/grid.h"

/* A metric is a SummaryFigure, or this: the cell's energy over that of the cell whose planner was
 * told the truth. It exists when both platform.KEY and execution.platform.KEY are varied. */
#define METRIC_RELATIVE_ENERGY ((size_t)FIGURE_COUNT)
#define METRIC_COUNT (METRIC_RELATIVE_ENERGY + 1)

typedef enum {
    CELL_OK,
    CELL_INAPPLICABLE,
    CELL_FAILED,
    CELL_MISSING,
    CELL_STATUS_COUNT,
} CellStatus;

typedef struct {
    CellStatus status;
    char *message;                /* why it is not ok, or NULL */
    char **warnings;              /* NULL-terminated, or NULL */
    double metrics[METRIC_COUNT]; /* NAN where one does not apply */
} SweepRow;

typedef struct {
    char *name;
    Grid grid;
    SweepRow *rows; /* by cell */
    bool has_relative_energy;
} SweepTable;

/* With a copy of `message`, and no metrics. */
SweepRow sweep_row(CellStatus status, const char *message);
void sweep_row_clear(SweepRow *row);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SweepRow, sweep_row_clear)

void sweep_table_destroy(SweepTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SweepTable, sweep_table_destroy)

/* Fill in METRIC_RELATIVE_ENERGY, once the rows are there. */
void sweep_table_relate(SweepTable *table);

/* How many metrics the table has, counted from the first. */
size_t sweep_table_metrics(const SweepTable *table);

size_t sweep_table_count(const SweepTable *table, CellStatus status);

/* Each different warning, or each different message of the cells with `status`, once, with the
 * cells that it concerns. The caller frees the array. */
GPtrArray *sweep_table_warnings(const SweepTable *table);
GPtrArray *sweep_table_messages(const SweepTable *table, CellStatus status);

const char *cell_status_name(CellStatus status);
const char *metric_key(size_t metric);

#endif
