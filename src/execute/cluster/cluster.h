/* The machine and the jobs as an online policy sees them, and how jobs take and free processors. */
#ifndef DVFS_EXECUTE_CLUSTER_CLUSTER_H
#define DVFS_EXECUTE_CLUSTER_CLUSTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/online.h"
#include "execute/cluster/free_processors.h"
#include "execute/state.h"

typedef struct {
    dvfs_job_status status;
    bool waits_after_failure;
    double waiting_since;
    /* Its present or last processors, among the record's ranges. */
    size_t first_range;
    size_t range_count;
} dvfs_cluster_entry;

/* Who last let a processor go. */
typedef struct {
    double time;
    size_t job; /* DVFS_NONE when it came back from a failure */
} dvfs_vacancy;

struct dvfs_cluster {
    dvfs_execution *run;
    dvfs_policy_setup setup;
    dvfs_cluster_entry *jobs;
    dvfs_free_processors *free;
    dvfs_vacancy *vacancies; /* by processor */
    dvfs_vacancy last_vacancy;
    size_t up;      /* processors */
    size_t running; /* jobs */
    dvfs_heap timers;
    size_t timer_capacity;
    dvfs_range *scratch; /* room for any set of processors */
};

/* False when out of memory. Either way the caller calls dvfs_cluster_clear(). */
bool dvfs_cluster_init(dvfs_cluster *cluster, dvfs_execution *run, dvfs_policy_setup setup);
void dvfs_cluster_clear(dvfs_cluster *cluster);

/* Those that the job holds, or last held. The view lasts until a job starts. */
dvfs_processor_set dvfs_cluster_processors_of(const dvfs_cluster *cluster, size_t job);

/* The job must be running. */
dvfs_gang *dvfs_cluster_gang_of(const dvfs_cluster *cluster, size_t job);

/* The job takes the free processors `set`. False when out of memory. */
bool dvfs_cluster_start(dvfs_cluster *cluster, size_t job, dvfs_processor_set set, double speed);

/* The gang, which is done or halted, frees its processors, and its job gets `status`. */
void dvfs_cluster_stop(dvfs_cluster *cluster, dvfs_gang *gang, dvfs_job_status status);

/* The processor has left the state `before`. */
void dvfs_cluster_note_state(dvfs_cluster *cluster, uint32_t processor, dvfs_power_state before);

/* The speeds for the rest of the gang's estimate. */
dvfs_gang_speeds dvfs_cluster_speeds(const dvfs_execution *run, const dvfs_gang *gang);

#endif
