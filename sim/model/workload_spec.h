/* The typed values of a scenario's `workload` section. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_WORKLOAD_SPEC_H
#define DVFSIM_MODEL_WORKLOAD_SPEC_H

#include <stdbool.h>
#include <stdint.h>

#include "model/interval.h"
#include "model/node.h"

typedef struct {
    uint64_t jobs;
    uint64_t seed;
    Interval size;
    Interval work;
    Interval release;
    Interval window; /* NAN when the slack sets the deadlines */
} GenerateSpec;

typedef enum {
    WORK_ACTUAL,
    WORK_REQUESTED,
} WorkSource;

typedef enum {
    WINDOWS_AS_GIVEN,
    WINDOWS_COMMON_RELEASE,
    WINDOWS_COMMON_DEADLINE,
    WINDOWS_COMMON,
} Windows;

typedef struct {
    const Node *file; /* exactly one of file, jobs and generate is set */
    const Node *jobs;
    const Node *generate;
    GenerateSpec generator;
    uint64_t skip;
    uint64_t limit; /* 0 for none */
    double slack;
    bool slack_given;
    const Node *deadline;   /* NULL, or the text of one of the next two */
    double common_deadline; /* NAN for none */
    bool recorded_deadlines;
    WorkSource work;
    Windows windows;
} WorkloadSpec;

#endif
