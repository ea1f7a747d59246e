/* The state that the checker's three passes share. */
#ifndef DVFS_CHECK_CHECKER_H
#define DVFS_CHECK_CHECKER_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/arena.h"
#include "support/keyed.h"

/* Processors first ... end - 1; wide enough that no sum of a range's fields overflows. */
typedef struct {
    size_t first;
    size_t end;
} dvfs_block;

/* A set of processors as rising blocks that neither overlap nor touch. */
typedef struct {
    dvfs_block *blocks;
    size_t count;
    size_t repeated; /* a processor that was named twice, or DVFS_NONE */
} dvfs_block_set;

typedef struct {
    const dvfs_problem *problem;
    const dvfs_schedule *schedule;
    dvfs_rules rules;
    dvfs_violations *violations;
    dvfs_keyed *order; /* the segments of known jobs and with sound times, by rising start */
    size_t order_count;
    bool *overlapping;      /* per segment: an overlap has been reported */
    dvfs_block_set sets[2]; /* room for the processors of two segments */
    dvfs_arena arena;       /* its `failed` also covers the list of violations */
} dvfs_checker;

/* How far a time of the job may be off. Two times that are compared may each have been rounded. */
static inline double dvfs_checker_tolerance(const dvfs_checker *checker, const dvfs_job *job)
{
    return dvfs_problem_time_tolerance(checker->problem, job) + 2 * checker->rules.time_error;
}

/* Report a violation by `segment`; `other` may be DVFS_NONE. */
void dvfs_checker_blame(dvfs_checker *checker, dvfs_violation_kind kind, size_t segment,
                        size_t other, double time, double found, double expected);

void dvfs_checker_report(dvfs_checker *checker, dvfs_violation violation);

void dvfs_checker_read_set(const dvfs_checker *checker, size_t segment, dvfs_block_set *set);

/* Report it, with `processor` or NAN, if `later` runs while `earlier`, which starts first, does. */
void dvfs_checker_test_overlap(dvfs_checker *checker, size_t earlier, size_t later,
                               double processor);

/* What each job's segments do together. */
void dvfs_check_jobs(dvfs_checker *checker);

/* That no processor serves two segments at once. */
void dvfs_check_processors(dvfs_checker *checker);

#endif
