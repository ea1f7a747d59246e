/* From values to positions in a figure, and the ticks that label them. */
#ifndef DVFSIM_OUTPUT_REPORT_SCALE_H
#define DVFSIM_OUTPUT_REPORT_SCALE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/number.h"

#define MAX_TICKS 32

typedef struct {
    double low;
    double high;
} Extent;

#define EXTENT_EMPTY ((Extent){INFINITY, -INFINITY})

/* Widen the extent to hold `value`, unless that is not finite. */
void extent_add(Extent *extent, double value);

/* Whether it is positive, and ends at over `factor` times its start. */
bool extent_is_wider(Extent extent, double factor);

/* Whether it is positive, and so wide that a linear scale would flatten its small values. */
bool extent_wants_log(Extent extent);

/* Values from `low` to `high` lie at positions `from` to `to`. */
typedef struct {
    double low;
    double high;
    double from;
    double to;
    bool log;
    bool whole;   /* ticks at whole numbers only */
    bool widened; /* around what was a single value */
} Scale;

typedef struct {
    size_t count;
    double values[MAX_TICKS];
    NumberText labels[MAX_TICKS];
} Ticks;

/* An empty extent, or one of a single value, is widened. One that reaches 0 is linear, whatever
 * `log` says. Positions run from 0 to 1. */
Scale scale_over(Extent extent, bool log);

/* Move the ends outward to round numbers. */
void scale_round_out(Scale *scale);

/* Values beyond the scale lie at its ends. */
double scale_at(const Scale *scale, double value);

/* At round numbers, about `spacing` apart in position. */
Ticks scale_ticks(const Scale *scale, double spacing);

#endif
