/* The most processors that a log's jobs held at one time. */
#ifndef DVFSIM_INPUT_WORKLOAD_PEAK_USE_H
#define DVFSIM_INPUT_WORKLOAD_PEAK_USE_H

#include "input/workload/job_record.h"

typedef struct {
    GArray *changes; /* of use, at each start and end */
    double widest;
} PeakUse;

PeakUse peak_use_start(void);
void peak_use_clear(PeakUse *use);

/* A job whose start is NAN counts only by its size. */
void peak_use_add(PeakUse *use, const JobRecord *record, double start);

/* 0 when no job had a start. */
double peak_use_finish(PeakUse *use);

#endif
