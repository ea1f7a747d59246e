/* A section is a run of the grid's intervals that is planned again while the rest stays fixed. Its
 * plan says for how much of each interval each set of jobs runs. Within a section, intervals count
 * from its first and jobs by their place in its list. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_SECTION_H
#define DVFS_SCHEDULE_BEST_MIGRATION_SECTION_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

/* All zeros is an empty list. Its items are from malloc(). */
typedef struct {
    dvfs_slot *items;
    size_t count;
    size_t room;
} dvfs_pieces;

typedef struct {
    size_t index; /* in the instance */
    size_t first; /* the section's intervals that lie in its window */
    size_t end;
    double time;   /* that it has in the whole plan */
    double inside; /* the part of that in the section */
} dvfs_section_job;

typedef struct {
    size_t interval;
    size_t first_member; /* in the section's `members` */
    size_t member_count;
    double share; /* of the interval */
} dvfs_job_set;

typedef struct {
    const dvfs_instance *instance;
    const double *times; /* interval k runs from times[k] to times[k + 1] */
    size_t interval_count;
    dvfs_section_job *jobs;
    size_t job_count;
    dvfs_job_set *sets; /* from malloc(), as `members` is */
    size_t set_count;
    size_t set_room;
    size_t *members;
    size_t member_count;
    size_t member_room;
} dvfs_section;

static inline double dvfs_section_length(const dvfs_section *section, size_t interval)
{
    return section->times[interval + 1] - section->times[interval];
}

/* These return false, or NULL, when out of memory. */
bool dvfs_pieces_add(dvfs_pieces *pieces, dvfs_slot piece);

bool dvfs_section_add_set(dvfs_section *section, size_t interval, double share,
                          const size_t *members, size_t count);

/* Make the sets, and each job's time inside, from pieces that lie within the section. */
bool dvfs_section_read(dvfs_section *section, const dvfs_pieces *pieces);

/* Interval by interval and job by job, the share in which the job runs. */
double *dvfs_section_presence(const dvfs_section *section, dvfs_arena *arena);

/* Append pieces that carry out the sets, in an order that makes few. `running` says for each job
 * whether it runs just before the section, and is used up. */
bool dvfs_section_write(const dvfs_section *section, bool *running, dvfs_pieces *pieces);

void dvfs_section_clear(dvfs_section *section);

#endif
