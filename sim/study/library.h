/* Calling the library on behalf of a run. */
#ifndef DVFSIM_STUDY_LIBRARY_H
#define DVFSIM_STUDY_LIBRARY_H

#include "common/progress.h"
#include "model/results.h"

/* The scenario's settings, with the run's threads and progress bar. `progress` may be NULL. */
dvfs_settings library_settings(const Results *results, Progress *progress);

#endif
