/* Running a comparison's rows as the cells of a sweep, all billed for one horizon. */
#ifndef DVFSIM_COMPARE_MEASURE_H
#define DVFSIM_COMPARE_MEASURE_H

#include "compare/comparison.h"
#include "sweep/workers/supervisor.h"

/* Fill in the results, the horizon and the bounds. A row that fails keeps its message, and only the
 * baseline's failure is the comparison's. */
SupervisorOutcome comparison_measure(Comparison *comparison, GError **error);

#endif
