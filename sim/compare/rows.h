/* Which ways of saving energy a comparison tries. docs/compare.md gives the rules. */
#ifndef DVFSIM_COMPARE_ROWS_H
#define DVFSIM_COMPARE_ROWS_H

#include "compare/comparison.h"
#include "model/workload.h"

/* The first row and the first change: easy, at the top speed and never asleep. */
void rows_add_baseline(Comparison *comparison);

/* Those that suit the baseline's scenario and workload. */
void rows_add_others(Comparison *comparison, const Scenario *scenario, const Workload *workload);

#endif
