/* What was counted while a workload was read, and the warnings that follow from it. */
#ifndef DVFSIM_INPUT_WORKLOAD_TALLY_H
#define DVFSIM_INPUT_WORKLOAD_TALLY_H

#include "input/workload/source.h"
#include "model/machine.h"
#include "model/workload.h"
#include "model/workload_spec.h"

typedef struct {
    size_t usable;   /* this and the next two count over the whole input */
    size_t too_wide; /* among the skipped */
    size_t repeated; /* records that were dropped as copies */
    size_t renamed;
    size_t far_past_request; /* jobs that ran for over twice their requested time */
    double peak_use;         /* 0 unless the size is not given, and the log says when jobs ran */
    bool sized_by_peak;      /* the machine's size is the log's peak use */
} Tally;

/* Append to the workload's warnings: of the counts, of units that may be confused, and of keys that
 * had no effect. */
void tally_warn(const Tally *tally, const JobSource *source, const WorkloadSpec *spec,
                const Machine *machine, const Workload *workload);

#endif
