#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "check/checker.h"
#include "dvfsched/check.h"
#include "support/arena.h"

const char *dvfs_violation_name(dvfs_violation_kind kind)
{
    static const char *const names[] = {
        [DVFS_OVERLAP] = "overlap",
        [DVFS_EARLY_START] = "early-start",
        [DVFS_LATE_FINISH] = "late-finish",
        [DVFS_SHORT_WORK] = "short-work",
        [DVFS_WRONG_SIZE] = "wrong-size",
        [DVFS_MIGRATION] = "migration",
        [DVFS_PREEMPTION] = "preemption",
        [DVFS_SPEED] = "speed",
        [DVFS_MISSING_JOB] = "missing-job",
        [DVFS_UNKNOWN_JOB] = "unknown-job",
        [DVFS_BAD_PROCESSOR] = "bad-processor",
    };
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

void dvfs_violations_clear(dvfs_violations *violations)
{
    if (!violations)
        return;
    free(violations->items);
    *violations = (dvfs_violations){0};
}

void dvfs_checker_report(dvfs_checker *checker, dvfs_violation violation)
{
    dvfs_violations *list = checker->violations;
    dvfs_violation *items = dvfs_grow(list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items) {
        checker->arena.failed = true;
        return;
    }
    list->items = items;
    items[list->count++] = violation;
}

void dvfs_checker_blame(dvfs_checker *checker, dvfs_violation_kind kind, size_t segment,
                        size_t other, double time, double found, double expected)
{
    const size_t job = checker->schedule->segments[segment].job;
    dvfs_checker_report(checker,
                        (dvfs_violation){kind, job, segment, other, time, found, expected});
}
