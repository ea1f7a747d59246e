/* The keys of a scenario's `workload` section: their tables, their checks and their JSON. */
#ifndef DVFSIM_INPUT_KEYS_WORKLOAD_KEYS_H
#define DVFSIM_INPUT_KEYS_WORKLOAD_KEYS_H

#include "input/keys/keys.h"
#include "model/workload_spec.h"

typedef struct {
    const Node *id;
    uint64_t size;
    double work;
    double release;
    double deadline;
    double actual_work;
    double memory_bound;
} JobSpec;

extern const Key workload_keys[]; /* WorkloadSpec */
extern const Key job_keys[];      /* JobSpec */
extern const Key generate_keys[]; /* GenerateSpec */
extern const Key column_keys[];   /* WorkloadSpec.column_of, by JobField */

/* Read the `workload` section of the scenario `tree` into `spec`, which then points into the tree.
 * `processors` is 0 when only the workload can tell. */
bool workload_spec_read(const Node *tree, size_t processors, WorkloadSpec *spec, GError **error);

/* The section with every default filled in. The caller owns the reference. */
json_t *workload_spec_to_json(const WorkloadSpec *spec);

#endif
