/* From a scenario's `workload` section to its jobs. */
#ifndef DVFSIM_INPUT_WORKLOAD_LOAD_H
#define DVFSIM_INPUT_WORKLOAD_LOAD_H

#include <glib.h>

#include "model/machine.h"
#include "model/workload.h"
#include "model/workload_spec.h"

/* Read or generate the jobs for `machine`. A workload has at least one job. */
Workload *workload_load(const WorkloadSpec *spec, const Machine *machine, GError **error);

#endif
