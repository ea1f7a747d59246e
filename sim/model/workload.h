/* The jobs of a scenario, as the planner and the engine get them. */
#ifndef DVFSIM_MODEL_WORKLOAD_H
#define DVFSIM_MODEL_WORKLOAD_H

#include <glib.h>
#include <stddef.h>

#include "dvfsched/model.h"

typedef struct {
    char *name;
    size_t count;
    dvfs_job *jobs;       /* in the input's own times */
    const char **ids;     /* unique, valid UTF-8 */
    double *actual_works; /* NAN where the job gives none */
    /* Planning and execution count time from here, so that epoch times lose no digits. It can be
     * subtracted from every release and deadline. */
    double origin;
    /* From the origin, the starts of the schedule that the deadlines were taken from; or NULL. */
    double *known_starts;
    /* For how many of the jobs the input gives each of these, whether or not it is used. */
    size_t given_deadlines;
    size_t given_starts;
    size_t requested_times;
    size_t past_walltime; /* jobs of a Batsim workload that Batsim would kill */
    size_t skipped;       /* unusable jobs of a log */
    size_t processors;    /* the machine's, or else the header's, or else the log's peak use */
    GPtrArray *warnings;
    GStringChunk *strings;
} Workload;

/* The job with its `actual_work`, where it gives one, in place of the estimate. */
dvfs_job workload_job_as_recorded(const Workload *workload, size_t job);

void workload_destroy(Workload *workload);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workload, workload_destroy)

#endif
