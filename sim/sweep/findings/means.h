/* Replications: cells that differ only in a seed, summarised. */
#ifndef DVFSIM_SWEEP_FINDINGS_MEANS_H
#define DVFSIM_SWEEP_FINDINGS_MEANS_H

#include "sweep/findings/findings.h"

typedef struct {
    double mean;   /* NAN unless every replication that is ok has the metric */
    double margin; /* half the width of the 95% confidence interval; NAN for one replication */
} Estimate;

/* A `point` is a cell with the first value of every seed. It stands for its replications. */
Estimate means_estimate(const Findings *findings, size_t point, size_t metric);

/* How many of the point's replications are ok. */
size_t means_replications(const Findings *findings, size_t point);

/* The first of its replications that is not ok, or else the first. */
const SweepRow *means_worst_row(const Findings *findings, size_t point);

/* Student's t: the value that |T| stays below with probability 0.95. */
double student_t95(size_t degrees_of_freedom);

#endif
