#include "schedule/best/migration/section.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double SLIVER = 1e-11; /* of an interval; a smaller share is the solver's rounding */

bool dvfs_pieces_add(dvfs_pieces *pieces, dvfs_slot piece)
{
    dvfs_slot *items = dvfs_grow(pieces->items, &pieces->room, pieces->count + 1, sizeof *items);
    if (!items)
        return false;
    pieces->items = items;
    items[pieces->count++] = piece;
    return true;
}

bool dvfs_section_add_set(dvfs_section *section, size_t interval, double share,
                          const size_t *members, size_t count)
{
    dvfs_job_set *sets =
        dvfs_grow(section->sets, &section->set_room, section->set_count + 1, sizeof *sets);
    if (!sets)
        return false;
    section->sets = sets;
    size_t *all = dvfs_grow(section->members, &section->member_room, section->member_count + count,
                            sizeof *all);
    if (!all)
        return false;
    section->members = all;
    sets[section->set_count++] = (dvfs_job_set){interval, section->member_count, count, share};
    memcpy(&all[section->member_count], members, count * sizeof *all);
    section->member_count += count;
    return true;
}

void dvfs_section_clear(dvfs_section *section)
{
    free(section->sets);
    free(section->members);
    *section = (dvfs_section){0};
}

/* Add the set that runs from `*now`, and move that on to the next change. */
static bool read_set(dvfs_section *section, const dvfs_pieces *pieces, size_t interval, double *now,
                     size_t *members)
{
    const dvfs_problem *problem = &section->instance->problem;
    const double start = *now;
    size_t count = 0;
    size_t load = 0;
    *now = section->times[interval + 1];
    for (const dvfs_slot *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        if (piece->start > start) {
            *now = dvfs_min(*now, piece->start);
        } else if (piece->end > start) {
            *now = dvfs_min(*now, piece->end);
            members[count++] = piece->job;
            load += problem->jobs[section->jobs[piece->job].index].size;
        }
    }
    /* Slots may overlap by a rounding. */
    if (!count || load > problem->platform.processors)
        return true;
    const double share = (*now - start) / dvfs_section_length(section, interval);
    return dvfs_section_add_set(section, interval, share, members, count);
}

bool dvfs_section_read(dvfs_section *section, const dvfs_pieces *pieces)
{
    if (!pieces->count)
        return true;
    for (const dvfs_slot *piece = pieces->items; piece < pieces->items + pieces->count; piece++)
        section->jobs[piece->job].inside += piece->end - piece->start;
    size_t *members = calloc(pieces->count, sizeof *members);
    bool ok = members != NULL;
    double now = section->times[0];
    for (size_t k = 0; k < section->interval_count; k++)
        while (ok && now < section->times[k + 1])
            ok = read_set(section, pieces, k, &now, members);
    free(members);
    return ok;
}

double *dvfs_section_presence(const dvfs_section *section, dvfs_arena *arena)
{
    double *presence = DVFS_NEW(arena, double, section->interval_count * section->job_count);
    for (size_t s = 0; presence && s < section->set_count; s++) {
        const dvfs_job_set *set = &section->sets[s];
        const size_t *members = &section->members[set->first_member];
        for (size_t i = 0; i < set->member_count; i++)
            presence[set->interval * section->job_count + members[i]] += set->share;
    }
    return presence;
}

typedef struct {
    const dvfs_section *section;
    const double *presence;
    bool *running;
    size_t *latest; /* per job: its last piece, counted from 1 */
    dvfs_pieces *pieces;
} writer;

/* A set should come early if its jobs are running, and late if they run in the next interval. */
static double urgency(const writer *w, const dvfs_job_set *set)
{
    const dvfs_section *section = w->section;
    const size_t next = set->interval + 1;
    double sum = 0;
    for (size_t i = 0; i < set->member_count; i++) {
        const size_t job = section->members[set->first_member + i];
        sum += w->running[job];
        sum -= next < section->interval_count ? w->presence[next * section->job_count + job] : 0;
    }
    return sum;
}

static bool write_set(writer *w, const dvfs_job_set *set, double start, double end)
{
    memset(w->running, 0, w->section->job_count * sizeof *w->running);
    for (size_t i = 0; i < set->member_count; i++) {
        const size_t job = w->section->members[set->first_member + i];
        dvfs_slot *latest = w->latest[job] ? &w->pieces->items[w->latest[job] - 1] : NULL;
        w->running[job] = true;
        if (latest && latest->end == start)
            latest->end = end;
        else if (dvfs_pieces_add(w->pieces, (dvfs_slot){job, start, end}))
            w->latest[job] = w->pieces->count;
        else
            return false;
    }
    return true;
}

/* Write the interval's `count` sets, which this reorders. */
static bool write_interval(writer *w, dvfs_job_set *sets, size_t count)
{
    const size_t k = sets->interval;
    const double *times = w->section->times;
    double now = times[k];
    double done = 0;
    for (; count > 0; count--) {
        dvfs_job_set *next = sets;
        double most = -INFINITY;
        for (dvfs_job_set *set = sets; set < sets + count; set++) {
            const double own = urgency(w, set);
            next = own > most ? set : next;
            most = dvfs_max(most, own);
        }
        done += next->share;
        const double wanted = times[k] + done * dvfs_section_length(w->section, k);
        const double end = count > 1 ? dvfs_min(wanted, times[k + 1]) : times[k + 1];
        if (end > now && !write_set(w, next, now, end))
            return false;
        now = end;
        *next = sets[count - 1];
    }
    return true;
}

/* The sets that run in interval `k`, with an empty one for any time that they leave. */
static size_t list_sets(const dvfs_section *section, size_t k, dvfs_job_set *sets)
{
    size_t count = 0;
    double left = 1;
    for (size_t s = 0; s < section->set_count; s++) {
        if (section->sets[s].interval == k && section->sets[s].share > SLIVER) {
            sets[count++] = section->sets[s];
            left -= section->sets[s].share;
        }
    }
    if (left > SLIVER)
        sets[count++] = (dvfs_job_set){.interval = k, .share = left};
    return count;
}

bool dvfs_section_write(const dvfs_section *section, bool *running, dvfs_pieces *pieces)
{
    dvfs_arena arena = {0};
    dvfs_job_set *sets = DVFS_NEW(&arena, dvfs_job_set, section->set_count + 1);
    writer w = {.section = section,
                .presence = dvfs_section_presence(section, &arena),
                .latest = DVFS_NEW(&arena, size_t, section->job_count),
                .pieces = pieces};
    w.running = running;
    bool ok = sets && w.presence && w.latest;
    for (size_t k = 0; ok && k < section->interval_count; k++)
        ok = write_interval(&w, sets, list_sets(section, k, sets));
    dvfs_arena_clear(&arena);
    return ok;
}
