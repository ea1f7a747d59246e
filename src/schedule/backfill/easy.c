#include "schedule/backfill/easy.h"

#include <stdbool.h>
#include <stddef.h>

#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"

/* The head of the queue is expected to start at the shadow time, with some processors to spare. */
typedef struct {
    const dvfs_easy *easy;
    double shadow;
    ptrdiff_t spare;
} reservation;

static bool may_backfill(const void *context, const dvfs_demand *demand)
{
    const reservation *head = context;
    const dvfs_easy *easy = head->easy;
    const ptrdiff_t size = (ptrdiff_t)demand->size;
    return size <= easy->ends->initial &&
           (size <= head->spare || easy->may_end_by(easy->context, demand, head->shadow));
}

static bool can_backfill(const void *context, const dvfs_waiting *waiting)
{
    const reservation *head = context;
    const dvfs_easy *easy = head->easy;
    return !easy->ends_by || (ptrdiff_t)waiting->demand.size <= head->spare ||
           easy->ends_by(easy->context, waiting->job, head->shadow);
}

static bool backfill(const dvfs_easy *easy, size_t head_size)
{
    const double room = dvfs_availability_first_room(easy->ends, easy->now, head_size);
    reservation head = {.easy = easy, .shadow = dvfs_moment_of(room, easy->origin)};
    const dvfs_backlog_filter filter = {may_backfill, can_backfill, &head};
    for (;;) {
        head.spare = dvfs_availability_at(easy->ends, head.shadow) - (ptrdiff_t)head_size;
        const dvfs_waiting *next = dvfs_backlog_find(easy->candidates, &filter);
        if (!next)
            return true;
        if (!easy->start(easy->context, *next))
            return false;
    }
}

bool dvfs_easy_decide(const dvfs_easy *easy)
{
    while (easy->ends->initial > 0) {
        const dvfs_waiting *head = dvfs_backlog_first(easy->queue, easy->processors);
        if (!head)
            return true;
        if ((ptrdiff_t)head->demand.size > easy->ends->initial)
            return !easy->candidates || backfill(easy, head->demand.size);
        if (!easy->start(easy->context, *head))
            return false;
    }
    return true;
}
