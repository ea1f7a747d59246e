/* What a reader knows of its input as a whole. */
#ifndef DVFSIM_INPUT_WORKLOAD_SOURCE_H
#define DVFSIM_INPUT_WORKLOAD_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    SIZES_UNSTATED,
    SIZES_IN_CORES,
    SIZES_IN_NODES,
} SizeUnit;

/* All zeros describes a plain list of jobs. */
typedef struct {
    /* In a log, unusable jobs are skipped and repeated ids are told apart; elsewhere they are
     * errors. */
    bool is_log;
    bool records_starts;
    bool may_start_on_release; /* for its peak use, where it does not record the starts */
    SizeUnit size_unit;
    bool takes_columns;    /* workload.columns can point into it */
    bool takes_time_unit;  /* some number in it is in workload.time_unit */
    bool takes_flops;      /* some job's work was given in flop */
    bool kills_at_request; /* its own simulator stops a job at its requested time */
} JobSource;

#endif
