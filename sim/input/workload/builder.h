/* What the readers of workloads hand their jobs to. It applies the rules that all formats share:
 * usable jobs, skip and limit, deadlines, windows and ids. */
#ifndef DVFSIM_INPUT_WORKLOAD_BUILDER_H
#define DVFSIM_INPUT_WORKLOAD_BUILDER_H

#include "model/machine.h"
#include "model/workload.h"
#include "model/workload_spec.h"

/* A job as written. What it does not give is NULL or NAN. */
typedef struct {
    const char *id;
    double size;
    double work;
    double release;
    double deadline;
    double actual_work;
    double requested_work; /* of a log */
    double wait;           /* of a log that records starts; negative when unknown */
    Location location;
} JobRecord;

JobRecord job_record_blank(Location location);

typedef struct WorkloadBuilder WorkloadBuilder;

/* In a log, unusable jobs are skipped and repeated ids are told apart; elsewhere they are errors.
 */
WorkloadBuilder *builder_create(const WorkloadSpec *spec, const Machine *machine, bool is_log);
void builder_destroy(WorkloadBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(WorkloadBuilder, builder_destroy)

/* The machine's size as the file's header gives it, which counts when the scenario gives none. */
bool builder_offer_processors(WorkloadBuilder *builder, double processors, Location location,
                              GError **error);

bool builder_add(WorkloadBuilder *builder, const JobRecord *record, GError **error);

GPtrArray *builder_warnings(const WorkloadBuilder *builder);
double builder_flops(const WorkloadBuilder *builder);

/* `source` is where the jobs came from, for messages. */
Workload *builder_finish(WorkloadBuilder *builder, Location source, GError **error);

#endif
