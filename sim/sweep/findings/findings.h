/* What a sweep found: a row for each cell of its space. */
#ifndef DVFSIM_SWEEP_FINDINGS_FINDINGS_H
#define DVFSIM_SWEEP_FINDINGS_FINDINGS_H

#include "output/summary.h"
#include "sweep/design/space.h"

/* A metric is a SummaryFigure, or one of these two. The first is the cell's energy over that of the
 * cell whose planner was told the truth. It exists when both platform.KEY and
 * execution.platform.KEY are varied. */
#define METRIC_RELATIVE_ENERGY ((size_t)FIGURE_COUNT)
/* The energy above idle, had the machine rested on for as long as the longest horizon. Idle
 * is here the least that any cell's machine draws idle. It exists when horizons differ, and some
 * machine rests below idle or they differ in idle power. */
#define METRIC_COMPARABLE_ENERGY (METRIC_RELATIVE_ENERGY + 1)
#define METRIC_COUNT (METRIC_COMPARABLE_ENERGY + 1)

typedef enum {
    CELL_OK,
    CELL_INAPPLICABLE,
    CELL_FAILED,
    CELL_MISSING,
    CELL_STATUS_COUNT,
} CellStatus;

/* What a machine comes to draw with no further job, once its processors sleep or are lost. */
typedef struct {
    double saving; /* watts less than when all are idle */
    double delay;  /* seconds after the horizon's end until it does */
} FinalDraw;

typedef struct {
    CellStatus status;
    char *message;                /* why it is not ok, or NULL */
    char **warnings;              /* NULL-terminated, or NULL */
    double metrics[METRIC_COUNT]; /* NAN where one does not apply */
    bool in_watts;
    FinalDraw final_draw;
} SweepRow;

typedef struct {
    char *name;
    char *release;   /* of dvfsim, that ran the cells */
    char *scheduler; /* the command of the outside scheduler, only ever to be shown; or NULL */
    Space space;
    SweepRow *rows; /* by cell */
    bool has_relative_energy;
    bool has_comparable_energy;
    bool is_incomparable; /* horizons differ, and no figure makes up for that */
} Findings;

/* With a copy of `message`, and no metrics. */
SweepRow sweep_row(CellStatus status, const char *message);
void sweep_row_clear(SweepRow *row);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SweepRow, sweep_row_clear)

void findings_destroy(Findings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Findings, findings_destroy)

/* Fill in the metrics that relate cells to each other, once the rows are there. */
void findings_relate(Findings *findings);

/* Whether to show the metric to a reader: the main ones always, stand-ins where those fall short,
 * and the others if some cell has them. */
bool findings_call_for(const Findings *findings, size_t metric);

/* Whether the cells' energies cannot be compared, because idle processors draw power and are billed
 * for horizons of different lengths. */
bool findings_horizons_differ(const Findings *findings);

size_t findings_count(const Findings *findings, CellStatus status);

const char *cell_status_name(CellStatus status);
const char *metric_key(size_t metric);

#endif
