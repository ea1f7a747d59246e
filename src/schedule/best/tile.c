/* Depth-first: at each moment, start jobs that fill exactly the processors just freed. Attempts are
 * short, and the jobs left over from the deepest point of one go earlier in the next. */
#include "schedule/best/tile.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    MOST_TICKS = 1024,
    MOST_JOBS = 512,
    PATIENCE = 200, /* nodes without reaching a later moment, before an attempt is given up */
    FEW_LEFT = 25,
    LAST_PATIENCE = 5000, /* the same, when few tiles are left */
    MEMORY = 15,          /* attempts, after which blame is forgotten */
};

static const double NOISE = 0.3; /* in each attempt's order */
static const double BLAME = 0.3;
/* The chance of passing over a tile that would end where no other does. Wide jobs need many
 * processors freed together. */
static const double TIDINESS = 0.6;

typedef struct {
    size_t size;
    size_t ticks;
    size_t job;
    size_t next; /* the unplaced tiles are a ring through the one past the last */
} tile;

/* A tile has been placed at `now`, into `free` processors. It followed `previous` in the ring. */
typedef struct {
    size_t now;
    size_t free;
    size_t previous;
    size_t placed;
} choice;

typedef struct {
    const dvfs_instance *instance;
    dvfs_effort_meter *meter;
    size_t count;
    size_t horizon; /* in ticks */
    size_t *freed;  /* per tick: processors that placed tiles give back then */
    size_t *room;   /* per tick: scratch for the running sum of those */
    tile *tiles;    /* in this attempt's order */
    choice *choices;
    double *urgency; /* per job */
    dvfs_keyed *order;
    size_t *left_over; /* jobs */
    size_t left_count;
} tiler;

static double exact_ticks(const dvfs_instance *instance, size_t job, size_t horizon)
{
    return instance->ideal[job] / dvfs_job_window(&instance->problem.jobs[job]) * (double)horizon;
}

/* The fewest ticks in the window that make every length whole and fill the machine, or 0. */
static size_t find_horizon(const dvfs_instance *instance)
{
    const dvfs_problem *problem = &instance->problem;
    for (size_t horizon = 1; horizon <= MOST_TICKS; horizon++) {
        double area = 0;
        size_t j = 0;
        for (; j < problem->job_count; j++) {
            const double ticks = exact_ticks(instance, j, horizon);
            if (!(fabs(ticks - round(ticks)) <= 1e-6 * ticks))
                break;
            area += round(ticks) * (double)problem->jobs[j].size;
        }
        if (j == problem->job_count)
            return area == (double)(horizon * problem->platform.processors) ? horizon : 0;
    }
    return 0;
}

static void shuffle(tiler *t)
{
    for (size_t j = 0; j < t->count; j++)
        t->order[j] =
            (dvfs_keyed){-t->urgency[j] * (1 + NOISE * dvfs_random_unit(&t->meter->random)), j};
    dvfs_keyed_sort(t->order, t->count);
    for (size_t i = 0; i < t->count; i++) {
        const size_t job = t->order[i].index;
        const size_t ticks = (size_t)round(exact_ticks(t->instance, job, t->horizon));
        t->tiles[i] = (tile){t->instance->problem.jobs[job].size, ticks, job, i + 1};
    }
    t->tiles[t->count].next = 0;
    memset(t->freed, 0, (t->horizon + 1) * sizeof *t->freed);
    t->meter->steps += 80 * (double)t->count;
}

/* Whether every unplaced tile can still start in time, and the shortest could follow each placed
 * one that does not reach the end. */
static bool is_hopeful(const tiler *t, size_t now)
{
    size_t *room = t->room;
    room[now] = t->freed[now];
    for (size_t tick = now + 1; tick < t->horizon; tick++)
        room[tick] = room[tick - 1] + t->freed[tick];
    size_t shortest = t->horizon;
    size_t seen = 0;
    for (size_t i = t->tiles[t->count].next; i != t->count; i = t->tiles[i].next, seen++) {
        const tile *own = &t->tiles[i];
        if (now + own->ticks > t->horizon || room[t->horizon - own->ticks] < own->size)
            return false;
        shortest = dvfs_min_size(shortest, own->ticks);
    }
    t->meter->steps += (double)seen + 0.3 * (double)(t->horizon - now);
    for (size_t gap = 1; gap < shortest; gap++)
        if (t->freed[t->horizon - gap])
            return false;
    return true;
}

/* Place the next tile after `c->previous` that fits, unless it is just like the one last tried. */
static bool place_next(tiler *t, choice *c, const tile *tried)
{
    for (; (c->placed = t->tiles[c->previous].next) != t->count; c->previous = c->placed) {
        const tile *own = &t->tiles[c->placed];
        t->meter->steps += 1;
        const size_t end = c->now + own->ticks;
        const bool ragged = own->size < c->free && end < t->horizon && !t->freed[end];
        if (ragged && !tried && dvfs_random_chance(&t->meter->random, TIDINESS))
            continue;
        if (own->size > c->free ||
            (tried && own->size == tried->size && own->ticks == tried->ticks))
            continue;
        t->tiles[c->previous].next = own->next;
        t->freed[c->now + own->ticks] += own->size;
        return true;
    }
    return false;
}

static const tile *take_back(tiler *t, choice *c)
{
    const tile *own = &t->tiles[c->placed];
    t->freed[c->now + own->ticks] -= own->size;
    t->tiles[c->previous].next = c->placed;
    c->previous = c->placed;
    return own;
}

/* The choice that follows `c`, if there is hope in it. */
static bool go_on(tiler *t, const choice *c, choice *next)
{
    *next = (choice){c->now, c->free - t->tiles[c->placed].size, c->previous, 0};
    if (next->free)
        return true;
    while (!t->freed[++next->now])
        continue;
    next->free = t->freed[next->now];
    next->previous = t->count;
    return is_hopeful(t, next->now);
}

static void note_left_over(tiler *t)
{
    t->left_count = 0;
    for (size_t i = t->tiles[t->count].next; i != t->count; i = t->tiles[i].next)
        t->left_over[t->left_count++] = t->tiles[i].job;
}

static bool attempt(tiler *t)
{
    const tile *tried = NULL;
    size_t depth = 0;
    size_t deepest = 0;
    t->choices[0] = (choice){0, t->instance->problem.platform.processors, t->count, 0};
    for (size_t nodes = PATIENCE; nodes > 0; nodes--) {
        choice *c = &t->choices[depth];
        t->meter->steps += 8;
        if (!place_next(t, c, tried)) {
            if (depth == 0)
                return false;
            tried = take_back(t, &t->choices[--depth]);
        } else if (depth + 1 == t->count) {
            return true;
        } else if (go_on(t, c, c + 1)) {
            tried = NULL;
            depth++;
            if (c[1].now > deepest) {
                note_left_over(t);
                deepest = c[1].now;
                nodes = t->left_count <= FEW_LEFT ? LAST_PATIENCE : PATIENCE;
            }
        } else {
            tried = take_back(t, c);
        }
    }
    return false;
}

static void store(const tiler *t, dvfs_slot *slots)
{
    const dvfs_job *any = &t->instance->problem.jobs[0];
    const double tick = dvfs_job_window(any) / (double)t->horizon;
    for (const choice *c = t->choices; c < t->choices + t->count; c++) {
        const tile *own = &t->tiles[c->placed];
        const dvfs_slot slot = {own->job, any->release + tick * (double)c->now,
                                any->release + tick * (double)(c->now + own->ticks)};
        slots[own->job] = dvfs_slot_within(slot, any);
    }
}

static double natural_urgency(const tiler *t, size_t job)
{
    return pow((double)t->instance->problem.jobs[job].size, 0.6) *
           exact_ticks(t->instance, job, t->horizon);
}

/* A large job that was left over is more to blame than a small one. */
static void blame_left_over(tiler *t)
{
    const double mean_area =
        (double)(t->horizon * t->instance->problem.platform.processors) / (double)t->count;
    for (size_t i = 0; i < t->left_count; i++) {
        const size_t job = t->left_over[i];
        t->urgency[job] *= 1 + BLAME * pow(natural_urgency(t, job) / mean_area, 0.8);
    }
}

static bool search(tiler *t, double steps)
{
    const double end = t->meter->steps + steps;
    for (size_t round = 0; t->meter->steps < end; round++) {
        for (size_t j = 0; round % MEMORY == 0 && j < t->count; j++)
            t->urgency[j] = natural_urgency(t, j);
        shuffle(t);
        if (attempt(t))
            return true;
        blame_left_over(t);
    }
    return false;
}

bool dvfs_tile(const dvfs_instance *instance, double steps, dvfs_effort_meter *meter,
               dvfs_slot *slots, bool *found)
{
    const size_t count = instance->problem.job_count;
    const dvfs_span span = dvfs_problem_span(&instance->problem);
    const bool applies = span.common_release && span.common_deadline && count <= MOST_JOBS;
    const size_t horizon = applies ? find_horizon(instance) : 0;
    *found = false;
    if (!horizon)
        return true;
    dvfs_arena arena = {0};
    tiler t = {.instance = instance,
               .meter = meter,
               .count = count,
               .horizon = horizon,
               .freed = DVFS_NEW(&arena, size_t, horizon + 1),
               .room = DVFS_NEW(&arena, size_t, horizon + 1),
               .tiles = DVFS_NEW(&arena, tile, count + 1),
               .choices = DVFS_NEW(&arena, choice, count),
               .urgency = DVFS_NEW(&arena, double, count),
               .order = DVFS_NEW(&arena, dvfs_keyed, count),
               .left_over = DVFS_NEW(&arena, size_t, count)};
    const bool ok = !arena.failed;
    *found = ok && search(&t, steps);
    if (*found)
        store(&t, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
