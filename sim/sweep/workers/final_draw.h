/* What a cell's machine would draw if it were billed beyond its horizon, with no further job. */
#ifndef DVFSIM_SWEEP_WORKERS_FINAL_DRAW_H
#define DVFSIM_SWEEP_WORKERS_FINAL_DRAW_H

#include "model/results.h"
#include "sweep/findings/findings.h"

/* All zeros for results that were not measured. */
FinalDraw final_draw_of(const Results *results);

#endif
