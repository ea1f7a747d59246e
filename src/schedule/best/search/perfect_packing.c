/* Depth-first: at each moment, start jobs that fill exactly the processors just freed. Attempts are
 * short, and the jobs left over from the deepest point of one go earlier in the next. */
#include "schedule/best/search/perfect_packing.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    size_t size;
    size_t ticks;
    size_t job;
    size_t next; /* the unplaced rectangles are a ring through the one past the last */
} rectangle;

/* A rectangle has been placed at `now`, into `free` processors. It followed `previous` in the ring.
 */
typedef struct {
    size_t now;
    size_t free;
    size_t previous;
    size_t placed;
} choice;

typedef struct {
    const dvfs_instance *instance;
    dvfs_budget *budget;
    size_t count;
    size_t horizon;        /* in ticks */
    size_t *freed;         /* per tick: processors that placed rectangles give back then */
    size_t *room;          /* per tick: scratch for the running sum of those */
    rectangle *rectangles; /* in this attempt's order */
    choice *choices;
    double *urgency; /* per job */
    dvfs_keyed *order;
    size_t *left_over; /* jobs */
    size_t left_count;
} packer;

static double exact_ticks(const dvfs_instance *instance, size_t job, size_t horizon)
{
    return instance->ideal[job] / dvfs_job_window(&instance->problem.jobs[job]) * (double)horizon;
}

/* The fewest ticks in the window that make every length whole and fill the machine, or 0. */
static size_t find_horizon(const dvfs_instance *instance)
{
    const dvfs_problem *problem = &instance->problem;
    for (size_t horizon = 1; horizon <= PACKING_MOST_TICKS; horizon++) {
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

static void shuffle(packer *p)
{
    for (size_t j = 0; j < p->count; j++)
        p->order[j] = (dvfs_keyed){
            -p->urgency[j] * (1 + PACKING_NOISE * dvfs_random_unit(&p->budget->random)), j};
    dvfs_keyed_sort(p->order, p->count);
    for (size_t i = 0; i < p->count; i++) {
        const size_t job = p->order[i].index;
        const size_t ticks = (size_t)round(exact_ticks(p->instance, job, p->horizon));
        p->rectangles[i] = (rectangle){p->instance->problem.jobs[job].size, ticks, job, i + 1};
    }
    p->rectangles[p->count].next = 0;
    memset(p->freed, 0, (p->horizon + 1) * sizeof *p->freed);
    p->budget->steps += 80 * (double)p->count;
}

/* Whether every unplaced rectangle can still start in time, and the shortest could follow each
 * placed one that does not reach the end. */
static bool may_be_completed(const packer *p, size_t now)
{
    size_t *room = p->room;
    room[now] = p->freed[now];
    for (size_t tick = now + 1; tick < p->horizon; tick++)
        room[tick] = room[tick - 1] + p->freed[tick];
    size_t shortest = p->horizon;
    size_t seen = 0;
    for (size_t i = p->rectangles[p->count].next; i != p->count;
         i = p->rectangles[i].next, seen++) {
        const rectangle *own = &p->rectangles[i];
        if (now + own->ticks > p->horizon || room[p->horizon - own->ticks] < own->size)
            return false;
        shortest = dvfs_min_size(shortest, own->ticks);
    }
    p->budget->steps += (double)seen + 0.3 * (double)(p->horizon - now);
    for (size_t gap = 1; gap < shortest; gap++)
        if (p->freed[p->horizon - gap])
            return false;
    return true;
}

/* Place the next rectangle after `c->previous` that fits, unless it is just like the one last
 * tried. */
static bool place_next(packer *p, choice *c, const rectangle *tried)
{
    for (; (c->placed = p->rectangles[c->previous].next) != p->count; c->previous = c->placed) {
        const rectangle *own = &p->rectangles[c->placed];
        p->budget->steps += 1;
        const size_t end = c->now + own->ticks;
        const bool ragged = own->size < c->free && end < p->horizon && !p->freed[end];
        if (ragged && !tried && dvfs_random_chance(&p->budget->random, PACKING_SKIP_RAGGED))
            continue;
        if (own->size > c->free ||
            (tried && own->size == tried->size && own->ticks == tried->ticks))
            continue;
        p->rectangles[c->previous].next = own->next;
        p->freed[c->now + own->ticks] += own->size;
        return true;
    }
    return false;
}

static const rectangle *take_back(packer *p, choice *c)
{
    const rectangle *own = &p->rectangles[c->placed];
    p->freed[c->now + own->ticks] -= own->size;
    p->rectangles[c->previous].next = c->placed;
    c->previous = c->placed;
    return own;
}

/* The choice that follows `c`, if there is hope in it. */
static bool go_on(packer *p, const choice *c, choice *next)
{
    *next = (choice){c->now, c->free - p->rectangles[c->placed].size, c->previous, 0};
    if (next->free)
        return true;
    while (!p->freed[++next->now])
        continue;
    next->free = p->freed[next->now];
    next->previous = p->count;
    return may_be_completed(p, next->now);
}

static void note_left_over(packer *p)
{
    p->left_count = 0;
    for (size_t i = p->rectangles[p->count].next; i != p->count; i = p->rectangles[i].next)
        p->left_over[p->left_count++] = p->rectangles[i].job;
}

static bool attempt(packer *p)
{
    const rectangle *tried = NULL;
    size_t depth = 0;
    size_t deepest = 0;
    p->choices[0] = (choice){0, p->instance->problem.platform.processors, p->count, 0};
    for (size_t nodes = PACKING_NODES; nodes > 0; nodes--) {
        choice *c = &p->choices[depth];
        p->budget->steps += 8;
        if (!place_next(p, c, tried)) {
            if (depth == 0)
                return false;
            tried = take_back(p, &p->choices[--depth]);
        } else if (depth + 1 == p->count) {
            return true;
        } else if (go_on(p, c, c + 1)) {
            tried = NULL;
            depth++;
            if (c[1].now > deepest) {
                note_left_over(p);
                deepest = c[1].now;
                nodes = p->left_count <= PACKING_FEW_LEFT ? PACKING_LAST_NODES : PACKING_NODES;
            }
        } else {
            tried = take_back(p, c);
        }
    }
    return false;
}

static void store(const packer *p, dvfs_slot *slots)
{
    const dvfs_job *any = &p->instance->problem.jobs[0];
    const double tick = dvfs_job_window(any) / (double)p->horizon;
    for (const choice *c = p->choices; c < p->choices + p->count; c++) {
        const rectangle *own = &p->rectangles[c->placed];
        const dvfs_slot slot = {own->job, any->release + tick * (double)c->now,
                                any->release + tick * (double)(c->now + own->ticks)};
        slots[own->job] = dvfs_slot_within(slot, any);
    }
}

static double natural_urgency(const packer *p, size_t job)
{
    return pow((double)p->instance->problem.jobs[job].size, 0.6) *
           exact_ticks(p->instance, job, p->horizon);
}

/* A large job that was left over gains more priority than a small one. */
static void promote_left_over(packer *p)
{
    const double mean_area =
        (double)(p->horizon * p->instance->problem.platform.processors) / (double)p->count;
    for (size_t i = 0; i < p->left_count; i++) {
        const size_t job = p->left_over[i];
        p->urgency[job] *= 1 + PACKING_PROMOTION * pow(natural_urgency(p, job) / mean_area, 0.8);
    }
}

static bool search(packer *p, double steps)
{
    const double end = p->budget->steps + steps;
    for (size_t round = 0; p->budget->steps < end; round++) {
        for (size_t j = 0; round % PACKING_RESTART == 0 && j < p->count; j++)
            p->urgency[j] = natural_urgency(p, j);
        shuffle(p);
        if (attempt(p))
            return true;
        promote_left_over(p);
    }
    return false;
}

bool dvfs_find_perfect_packing(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                               dvfs_slot *slots, bool *found)
{
    const size_t count = instance->problem.job_count;
    const dvfs_span span = dvfs_problem_span(&instance->problem);
    const bool applies = span.common_release && span.common_deadline && count <= PACKING_MOST_JOBS;
    const size_t horizon = applies ? find_horizon(instance) : 0;
    *found = false;
    if (!horizon)
        return true;
    dvfs_arena arena = {0};
    packer p = {.instance = instance,
                .budget = budget,
                .count = count,
                .horizon = horizon,
                .freed = DVFS_NEW(&arena, size_t, horizon + 1),
                .room = DVFS_NEW(&arena, size_t, horizon + 1),
                .rectangles = DVFS_NEW(&arena, rectangle, count + 1),
                .choices = DVFS_NEW(&arena, choice, count),
                .urgency = DVFS_NEW(&arena, double, count),
                .order = DVFS_NEW(&arena, dvfs_keyed, count),
                .left_over = DVFS_NEW(&arena, size_t, count)};
    const bool ok = !arena.failed;
    *found = ok && search(&p, steps);
    if (*found)
        store(&p, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
