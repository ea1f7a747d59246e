/* Whose turn it is. Every processor and every job takes its segments in one common order, that of
 * their planned starts, so no circle of waiting can form. */
#ifndef DVFSIM_ENGINE_QUEUES_H
#define DVFSIM_ENGINE_QUEUES_H

#include "engine/execution.h"

#define NO_SEGMENT UINT32_MAX

/* A segment that has come first on all its processors, and for its job. */
typedef struct {
    uint32_t segment;
    size_t after_job; /* the job that was the last in its way */
} Turn;

typedef struct {
    const Execution *execution;
    uint32_t *entries; /* the queues, one after another */
    size_t *head;      /* by processor, into entries */
    size_t *end;
    uint32_t *obstacles; /* by segment: queues, its job's included, where it is not yet first */
    uint32_t *next;      /* by segment: its job's next one, or NO_SEGMENT */
    bool *retired;       /* by segment */
    uint32_t *current;   /* by job: its first segment that is not retired, or NO_SEGMENT */
    size_t remaining;    /* segments that are not retired */
    GArray *turns;       /* of Turn: new ones, for the dispatcher to take */
} Queues;

Queues queues_create(const Execution *execution);
void queues_clear(Queues *queues);

/* Retire the job's current segment. */
void queues_advance(Queues *queues, size_t job);

/* Retire all the segments that the job has left. */
void queues_drop(Queues *queues, size_t job);

#endif
