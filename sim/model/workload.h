/* The jobs of a scenario, as the planner and the engine get them. */
#ifndef DVFSIM_MODEL_WORKLOAD_H
#define DVFSIM_MODEL_WORKLOAD_H

#include <glib.h>
#include <stddef.h>

#include "dvfsched/model.h"

typedef struct {
    char *name;
    size_t count;
    dvfs_job *jobs;          /* in the input's own times */
    const char **ids;        /* unique, valid UTF-8 */
    double *actual_works;    /* NAN where the job gives none */
    double *recorded_starts; /* with `deadline: recorded`, else NULL */
    size_t skipped;          /* unusable jobs of a log */
    size_t processors;       /* the machine's, or else the header's */
    GPtrArray *warnings;
    GStringChunk *strings;
} Workload;

void workload_destroy(Workload *workload);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workload, workload_destroy)

#endif
