/* The lower bounds of a run. */
#ifndef DVFSIM_STUDY_BOUNDS_H
#define DVFSIM_STUDY_BOUNDS_H

#include "common/progress.h"
#include "model/results.h"

/* Prove the bounds that the scenario asks for, once the results have their schedule. `progress` may
 * be NULL. */
bool bounds_prove(Results *results, Progress *progress, GError **error);

#endif
