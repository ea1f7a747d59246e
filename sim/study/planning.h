/* Planning a run ahead of time, with an offline algorithm. */
#ifndef DVFSIM_STUDY_PLANNING_H
#define DVFSIM_STUDY_PLANNING_H

#include "common/progress.h"
#include "model/results.h"

/* Give the results a checked plan, in place of any that they have. `progress` may be NULL. */
bool planning_run(Results *results, Progress *progress, GError **error);

/* Whether the results' plan is also that of `scenario`, which differs from theirs in `execution`.
 */
bool planning_holds_for(const Results *results, const Scenario *scenario);

#endif
