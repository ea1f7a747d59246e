/* The typed values of a scenario's sections. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_SPEC_H
#define DVFSIM_MODEL_SPEC_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "model/node.h"

typedef struct {
    double low;
    double high;
} Interval;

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

typedef enum {
    POLICY_TIMETABLE,
    POLICY_ADAPTIVE,
} Policy;

typedef enum {
    ROUNDING_SPLIT,
    ROUNDING_UP,
} Rounding;

typedef enum {
    FAILURE_RESUME,
    FAILURE_RESTART,
} FailureRule;

/* Processors are down, or capped, over [at, until). */
typedef struct {
    double at;
    double until; /* INFINITY for good */
    bool down;
    double max_speed;   /* INFINITY for no cap */
    GArray *processors; /* of dvfs_range; empty for all */
    const Node *processor_text;
    Location location;
} PlatformEvent;

typedef struct {
    const Node *platform;
    Policy policy;
    Rounding rounding;
    double work_factor;
    double work_noise;
    uint64_t seed;
    FailureRule on_failure;
    const Node *event_list;
    GArray *events; /* of PlatformEvent */
} ExecutionSpec;

#endif
