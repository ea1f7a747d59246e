#include "schedule/best/anneal.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/board.h"
#include "schedule/best/reorder.h"
#include "schedule/best/searcher.h"
#include "schedule/best/shove.h"
#include "schedule/best/subset.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    STRETCH = 400,                    /* jobs that are reordered together */
    LONGEST_STRETCH = STRETCH * 5 / 4 /* rather than leave a short one after it */
};

/* Steps per job between two looks at whether the schedule is the best so far. */
static const double ROUND = 1e4;

/* Steps per job, below which a retiming costs too much of them. */
static const double WORTH_RETIMING = 5e4;

typedef struct {
    double first; /* heat */
    double last;
    double ample; /* steps per job, with fewer of which there is no time to lose all that heat */
} cooling;

static const cooling ON_SLOTS = {0.6, 0.008, 4e5};
static const cooling ON_ORDER = {0.5, 0.008, 1.5e6};

static cooling afford(cooling c, double warmth, double steps_per_job)
{
    c.first *= warmth * dvfs_clamp(pow(steps_per_job / c.ample, 0.7), 1e-6, 1);
    c.last = dvfs_min(c.last, c.first / 10);
    return c;
}

static double heat_at(cooling c, double part)
{
    return c.first * pow(c.last / c.first, part);
}

bool dvfs_anneal_slots(dvfs_searcher *s, double steps, double warmth)
{
    const double per_job = steps / (double)s->count;
    const int rounds = (int)dvfs_clamp(per_job / ROUND, 3, 30);
    const cooling c = afford(ON_SLOTS, warmth, per_job);
    const double begun = s->meter->steps;
    if (!dvfs_board_load(&s->board, s->best, true))
        return false;
    for (int round = 0; round < rounds; round++) {
        const double left = begun + steps * (round + 1) / rounds - s->meter->steps;
        if (!dvfs_shove(&s->board, left, heat_at(c, round / (rounds - 1.0))))
            return false;
        dvfs_board_store(&s->board, s->current);
        if (!dvfs_searcher_keep(s))
            return false;
    }
    return per_job < WORTH_RETIMING || dvfs_searcher_polish(s);
}

/* The members are all the jobs that run during `span`. With their windows narrowed to it, or to
 * their own slots where those reach further, they cannot get in the way of other jobs. */
static bool reorder_members(dvfs_searcher *s, const size_t *members, size_t count, dvfs_slot span,
                            dvfs_reorder_options options)
{
    dvfs_arena arena = {0};
    dvfs_subset part;
    bool ok = dvfs_subset_init(&part, s->instance, members, count, s->current, &arena);
    for (size_t j = 0; ok && j < count; j++) {
        dvfs_job *job = &part.jobs[j];
        job->release = dvfs_max(job->release, dvfs_min(span.start, part.slots[j].start));
        job->deadline = dvfs_min(job->deadline, dvfs_max(span.end, part.slots[j].end));
        part.ideal[j] = dvfs_min(part.ideal[j], dvfs_job_window(job));
    }
    ok = ok && dvfs_reorder(&part.instance, options, s->meter, part.slots);
    if (ok)
        dvfs_subset_store(&part, s->current);
    dvfs_arena_clear(&arena);
    return ok;
}

static size_t keep_running(const dvfs_slot *slots, size_t *members, size_t count, double time)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (slots[members[i]].end > time)
            members[kept++] = members[i];
    return kept;
}

/* One pass over the schedule, in stretches of starts, the first of them `first` long. */
static bool reorder_pass(dvfs_searcher *s, size_t first, dvfs_reorder_options options)
{
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, s->count);
    size_t *members = DVFS_NEW(&arena, size_t, s->count);
    bool ok = !arena.failed;
    if (ok)
        dvfs_slots_order(s->current, s->count, order);
    const double steps_per_job = options.steps / (double)s->count;
    for (size_t begin = 0, end = first, held = 0; ok && begin < s->count;
         begin = end, end += STRETCH) {
        end = end + (LONGEST_STRETCH - STRETCH) < s->count ? end : s->count;
        const dvfs_slot span = {0, begin ? order[begin].key : -INFINITY,
                                end < s->count ? order[end].key : INFINITY};
        held = keep_running(s->current, members, held, span.start);
        const bool crowded = held > STRETCH;
        for (size_t i = begin; i < end; i++)
            members[held++] = order[i].index;
        options.steps = steps_per_job * (double)(end - begin);
        ok = crowded || reorder_members(s, members, held, span, options);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

/* Stretches start elsewhere in each pass, and a retiming of the whole evens out their speeds. */
bool dvfs_anneal_order(dvfs_searcher *s, double steps, double warmth)
{
    const double per_job = steps / (double)s->count;
    const bool whole = s->count <= LONGEST_STRETCH;
    const int passes = whole ? 1 : (int)dvfs_clamp(per_job / WORTH_RETIMING, 1, 8);
    const cooling c = afford(ON_ORDER, warmth, per_job);
    memcpy(s->current, s->best, s->count * sizeof *s->best);
    for (int pass = 0; pass < passes; pass++) {
        const dvfs_reorder_options options = {steps / passes, heat_at(c, (double)pass / passes),
                                              heat_at(c, (pass + 1.0) / passes)};
        const size_t shorter = whole ? 0 : dvfs_random_below(&s->meter->random, STRETCH * 2 / 3);
        if (!reorder_pass(s, STRETCH - shorter, options) || !dvfs_searcher_polish(s))
            return false;
    }
    return true;
}
