/* The headline figures of a run. */
#ifndef DVFSIM_OUTPUT_SUMMARY_H
#define DVFSIM_OUTPUT_SUMMARY_H

#include <jansson.h>
#include <stdio.h>

#include "model/results.h"

/* In the order of summary.json and of the columns of a sweep's results.csv, so a new one
 * goes last. */
typedef enum {
    FIGURE_JOBS,
    FIGURE_SKIPPED_JOBS,
    FIGURE_PROCESSORS,
    FIGURE_ALPHA,
    FIGURE_ENERGY,
    FIGURE_PLANNED_ENERGY,
    FIGURE_IDLE_ENERGY,
    FIGURE_SWITCH_ENERGY,
    FIGURE_PEAK_POWER,
    FIGURE_PREFIX_BOUND,
    FIGURE_LOWER_BOUND,
    FIGURE_RATIO,
    FIGURE_GUARANTEE,
    FIGURE_DEADLINE_MISSES,
    FIGURE_UNFINISHED_JOBS,
    FIGURE_MAX_LATENESS,
    FIGURE_UTILIZATION,
    FIGURE_MAKESPAN,
    FIGURE_HORIZON_START,
    FIGURE_HORIZON_END,
    FIGURE_ENERGY_ABOVE_IDLE,
    FIGURE_MEAN_WAIT,
    FIGURE_MAX_WAIT,
    FIGURE_MEAN_BOUNDED_SLOWDOWN,
    FIGURE_KILLED_JOBS,
    FIGURE_WAKEUPS,
    FIGURE_RELAXED_BOUND,
    FIGURE_RELAXED_RATIO,
    FIGURE_TIGHT_BOUND,
    FIGURE_TIGHT_RATIO,
    FIGURE_COUNT,
} SummaryFigure;

/* A figure that does not apply is NAN. */
typedef struct {
    double figures[FIGURE_COUNT];
} Summary;

Summary summary_compute(const Results *results);

/* Its key in summary.json, such as "lower_bound". */
const char *summary_figure_key(SummaryFigure figure);

/* A count is an integer, and NAN is null. */
json_t *summary_figure_to_json(SummaryFigure figure, double value);

/* Whether the powers were given in watts, so that energy is in joules and time in seconds. */
bool summary_is_in_watts(const Scenario *scenario);

void summary_write_json(FILE *file, const Results *results);

/* Write any JSON value as summary.json is written, and release it. */
void json_write(FILE *file, json_t *value);

#endif
