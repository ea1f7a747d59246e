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

typedef enum {
    DEADLINES_OWN, /* a job's own, or else by the slack */
    DEADLINES_COMMON,
    DEADLINES_RECORDED,
    DEADLINES_BASELINE,
} DeadlineRule;

typedef enum {
    UNIT_SECONDS,
    UNIT_MILLISECONDS,
    UNIT_MINUTES,
    UNIT_HOURS,
    UNIT_DAYS,
    UNIT_MICROSECONDS,
    UNIT_NANOSECONDS,
    UNIT_COUNT,
} UnitOfTime;

/* What a file can say of a job, and `workload.columns` can point to. */
typedef enum {
    FIELD_ID,
    FIELD_SIZE,
    FIELD_WORK,
    FIELD_RELEASE,
    FIELD_DEADLINE,
    FIELD_ACTUAL_WORK,
    FIELD_MEMORY_BOUND,
    FIELD_REQUESTED_TIME,
    FIELD_START,
    FIELD_END,
    FIELD_WAIT,
    FIELD_COUNT,
} JobField;

typedef struct {
    const Node *file; /* exactly one of file, jobs and generate is set */
    const Node *jobs;
    const Node *generate;
    GenerateSpec generator;
    uint64_t skip;
    uint64_t limit; /* 0 for none */
    double slack;
    bool slack_given;
    const Node *deadline; /* NULL, or the text that sets the next two */
    DeadlineRule deadline_rule;
    double common_deadline; /* with DEADLINES_COMMON */
    WorkSource work;
    Windows windows;
    double allowance;
    double memory_bound;
    const Node *columns;
    const Node *column_of[FIELD_COUNT]; /* the entries of `columns`; NULL where it has none */
    UnitOfTime time_unit;
    uint64_t cores_per_processor;
    bool cores_per_processor_given;
    double flops; /* NAN for the machine's */
} WorkloadSpec;

#endif
