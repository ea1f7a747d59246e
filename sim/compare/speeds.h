/* The fixed speeds that are worth trying on a machine with a given load. */
#ifndef DVFSIM_COMPARE_SPEEDS_H
#define DVFSIM_COMPARE_SPEEDS_H

#include "model/workload.h"

#define MAX_FIXED_SPEEDS 3

typedef struct {
    double speeds[MAX_FIXED_SPEEDS]; /* falling, and below the baseline's */
    size_t count;
    int digits; /* significant ones that tell them apart */
} FixedSpeeds;

FixedSpeeds speeds_to_try(const dvfs_platform *platform, const Workload *workload);

#endif
