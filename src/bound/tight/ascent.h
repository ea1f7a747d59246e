/* The search for prices at which the relaxation gives a high bound. */
#ifndef DVFS_BOUND_TIGHT_ASCENT_H
#define DVFS_BOUND_TIGHT_ASCENT_H

#include <stdbool.h>
#include <stddef.h>

#include "bound/tight/relaxation.h"
#include "support/arena.h"

/* Some of the jobs and constraints. Only the prices between these move, so the rest of the bound
 * stays as it is. */
typedef struct {
    size_t *jobs;
    size_t job_count;
    size_t *constraints;
    size_t constraint_count;
} dvfs_scope;

typedef enum {
    DVFS_IN_PIECES, /* a job takes its time anywhere in its window, and has one price for it */
    DVFS_UNBROKEN,
} dvfs_time_rule;

typedef struct {
    dvfs_time_rule rule;
    size_t rounds;     /* at least 1; the first changes no price */
    double first_step; /* as parts of a price; the step falls geometrically */
    double last_step;
    double enough; /* it stops when the value exceeds this */
} dvfs_ascent_plan;

/* The scope's part of the bound: what its jobs pay, less what its constraints take. */
typedef struct {
    double best; /* -INFINITY if no round gave a finite value */
    double last; /* at the prices that are left */
} dvfs_ascent_result;

typedef struct {
    dvfs_relaxation *relaxation;
    struct dvfs_ascent_worker *workers;
    size_t worker_count;
    double steps;                                /* multipliers gone through so far */
    void (*report)(void *context, double steps); /* may be NULL; called after each round */
    void *report_context;
} dvfs_ascent;

/* False when out of memory. */
bool dvfs_ascent_init(dvfs_ascent *ascent, dvfs_relaxation *relaxation, size_t threads,
                      dvfs_arena *arena);

/* The steps that one round takes. */
size_t dvfs_scope_steps(const dvfs_relaxation *relaxation, const dvfs_scope *scope);

/* Every job of the scope must have a slot. The result is the same for any number of threads. */
dvfs_ascent_result dvfs_ascend(dvfs_ascent *ascent, const dvfs_scope *scope, dvfs_ascent_plan plan);

#endif
