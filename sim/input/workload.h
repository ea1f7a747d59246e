/* The jobs of a scenario, as the planner and the engine get them. */
#ifndef DVFSIM_INPUT_WORKLOAD_H
#define DVFSIM_INPUT_WORKLOAD_H

#include <glib.h>

#include "dvfsched/model.h"
#include "input/machine.h"
#include "input/spec.h"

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

/* Read or generate the jobs for `machine`. A workload has at least one job. */
Workload *workload_load(const WorkloadSpec *spec, const Machine *machine, GError **error);
void workload_destroy(Workload *workload);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workload, workload_destroy)

#endif
