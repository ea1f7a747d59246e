/* The least-squares curve static_power + coefficient * speed^alpha through a table of P-states. */
#ifndef DVFSIM_MODEL_POWER_FIT_H
#define DVFSIM_MODEL_POWER_FIT_H

#include "dvfsched/model.h"

typedef struct {
    double alpha;
    double coefficient;
    double static_power;
    double rms_error;
} PowerFit;

/* All NAN when fewer than three P-states, or equal powers, leave the curve open. */
PowerFit power_fit(const dvfs_pstate *pstates, size_t count);

#endif
