#include "schedule/best/late/due_dates.h"

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/search/crossover.h"
#include "schedule/placement/slots.h"

static dvfs_score lateness_score(const void *context, dvfs_slot slot)
{
    const dvfs_due_dates *due = context;
    const double lateness = slot.end - due->dates[slot.job].due;
    const double cost = dvfs_is_late(due, slot) ? 1 + 1e-4 * lateness / (lateness + due->unit) : 0;
    return (dvfs_score){dvfs_excess_lateness(due, slot), cost};
}

bool dvfs_keep_less_late(const dvfs_due_dates *due, dvfs_slot *slots, const dvfs_slot *other)
{
    return dvfs_crossover_by(lateness_score, due, due->instance->problem.job_count, slots, other);
}

size_t dvfs_count_late(const dvfs_due_dates *due, const dvfs_slot *slots)
{
    size_t late = 0;
    for (size_t j = 0; j < due->instance->problem.job_count; j++)
        late += dvfs_is_late(due, slots[j]);
    return late;
}
