/* What the readers of workloads hand their jobs to. It applies the rules that all formats share:
 * usable jobs, skip and limit, sizes, deadlines, windows and ids. */
#ifndef DVFSIM_INPUT_WORKLOAD_BUILDER_H
#define DVFSIM_INPUT_WORKLOAD_BUILDER_H

#include "input/workload/job_record.h"
#include "input/workload/source.h"
#include "model/machine.h"
#include "model/workload.h"
#include "model/workload_spec.h"

typedef struct WorkloadBuilder WorkloadBuilder;

WorkloadBuilder *builder_create(const WorkloadSpec *spec, const Machine *machine);
void builder_destroy(WorkloadBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WorkloadBuilder, builder_destroy)

const WorkloadSpec *builder_spec(const WorkloadBuilder *builder);
const Machine *builder_machine(const WorkloadBuilder *builder);
GPtrArray *builder_warnings(const WorkloadBuilder *builder);

/* For the reader to fill in. What bears on single jobs must be set before the first is added. */
JobSource *builder_source(WorkloadBuilder *builder);

/* The machine's size as the file's header gives it, which counts when the scenario gives none. */
bool builder_offer_processors(WorkloadBuilder *builder, double size, Location location,
                              GError **error);

bool builder_add(WorkloadBuilder *builder, JobRecord record, GError **error);

/* `file` is where the jobs came from, for messages. */
Workload *builder_finish(WorkloadBuilder *builder, Location file, GError **error);

#endif
