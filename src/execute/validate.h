/* Whether what a caller hands to an execution makes sense. */
#ifndef DVFS_EXECUTE_VALIDATE_H
#define DVFS_EXECUTE_VALIDATE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/execute.h"

/* Whether the set's ranges rise, do not overlap, and are among that many processors. */
bool dvfs_processor_set_is_valid(dvfs_processor_set set, size_t processors);

/* DVFS_INVALID, with the cause, unless the problem can be executed under these conditions. */
dvfs_status dvfs_conditions_validate(const dvfs_problem *problem, const dvfs_conditions *conditions,
                                     dvfs_error *error);

#endif
