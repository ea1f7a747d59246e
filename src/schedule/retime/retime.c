#include "schedule/retime/retime.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/program.h"
#include "schedule/retime/retimer.h"
#include "schedule/retime/snap.h"
#include "schedule/retime/system.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

enum {
    STRETCH = 2048,    /* events that move together */
    STRIDE = 1792,     /* from one stretch to the next */
    MOST_PER_JOB = 24, /* of a job's events in one stretch; they make a dense block */
    FIXED = -1,
};

static const double INSET = 0.02;  /* of its length, by which each end of a slot starts inside */
static const double SLIVER = 1e-7; /* of its job's time; a shorter slot stays where it is */

typedef struct {
    size_t event; /* at the other end of the arc */
    double lag;
} link;

/* Event 2i is the start of slot i, and event 2i + 1 its end. */
typedef struct {
    dvfs_retimer *retimer;
    dvfs_slot *slots;
    const dvfs_arcs *arcs;
    size_t *first_link; /* per event, into `links` */
    link *links;
    int *variables;  /* per event */
    double *lengths; /* per job, of all its slots */
    size_t *moving;  /* per job: its place among the stretch's jobs, from 1 */
} context;

/* A job with events in the stretch. */
typedef struct {
    size_t job;
    dvfs_addend addends[MOST_PER_JOB];
    size_t count;
    double weight;
} moving_job;

typedef struct {
    size_t *events; /* per variable */
    double *shifts; /* per variable */
    moving_job *moving;
    size_t moving_count;
    dvfs_addend *addends;
    size_t addend_count;
    dvfs_program program;
    double energy;  /* the scale of what the moving jobs cost */
    double penalty; /* per processor and unit of time missing at the top speed */
} stretch;

static double *time_of(const context *c, size_t event)
{
    return event % 2 ? &c->slots[event / 2].end : &c->slots[event / 2].start;
}

static double length_of(const context *c, size_t event)
{
    return c->slots[event / 2].end - c->slots[event / 2].start;
}

static double working_time(const context *c, size_t job, double change)
{
    return dvfs_working_time(c->lengths[job] + change, c->retimer->stall);
}

/* The share of a job's time that a higher speed would shorten. */
static double computing_share(const context *c, size_t job)
{
    const dvfs_curve *curve = c->retimer->curves[job];
    const double rate = c->retimer->problem->jobs[job].work / working_time(c, job, 0);
    return curve->hull_count ? 1 : 1 - curve->memory_bound * dvfs_min(rate, curve->top);
}

static double delay_price(const context *c, size_t event)
{
    return c->retimer->delay_prices ? c->retimer->delay_prices[event] : 0;
}

static void free_event(context *c, stretch *s, size_t event)
{
    const size_t job = c->slots[event / 2].job;
    if (!(length_of(c, event) > SLIVER * c->lengths[job]))
        return;
    if (!c->moving[job]) {
        s->moving[s->moving_count].job = job;
        c->moving[job] = ++s->moving_count;
    }
    moving_job *owner = &s->moving[c->moving[job] - 1];
    if (owner->count == MOST_PER_JOB)
        return;
    const size_t variable = s->program.variable_count++;
    const int sign = event % 2 ? 1 : -1;
    c->variables[event] = (int)variable;
    s->events[variable] = event;
    const double working_share = working_time(c, job, 0) / c->lengths[job];
    s->shifts[variable] =
        -sign * INSET * length_of(c, event) * computing_share(c, job) * working_share;
    owner->addends[owner->count++] = (dvfs_addend){(int)variable, sign};
}

static double change_of(const stretch *s, const moving_job *job)
{
    double change = 0;
    for (size_t i = 0; i < job->count; i++)
        change += job->addends[i].sign * s->shifts[job->addends[i].variable];
    return change;
}

/* What the moving jobs cost, with penalties, as they were or as shifted. */
static double cost_of(const context *c, const stretch *s, bool shifted)
{
    double cost = 0;
    for (size_t v = 0; shifted && v < s->program.variable_count; v++)
        cost += delay_price(c, s->events[v]) * s->shifts[v];
    for (const moving_job *own = s->moving; own < s->moving + s->moving_count; own++) {
        const dvfs_job *job = &c->retimer->problem->jobs[own->job];
        const dvfs_curve *curve = c->retimer->curves[own->job];
        const double time = working_time(c, own->job, shifted ? change_of(s, own) : 0);
        cost += dvfs_job_volume(job) * dvfs_curve_cost(curve, job->work / time) +
                (double)job->size * s->penalty * dvfs_max(job->work / curve->top - time, 0);
    }
    return cost;
}

/* More than a second of a job's time can be worth to all the others together. */
static double penalty_on(const context *c, const dvfs_curve *curve)
{
    const dvfs_platform *platform = &c->retimer->problem->platform;
    if (isinf(curve->top))
        return 0;
    const double power = fabs(dvfs_curve_cost(curve, curve->top)) * curve->top +
                         (c->retimer->delay_prices ? platform->idle_power : 0);
    return 4 * (double)platform->processors * (dvfs_curve_price(curve, curve->top) + power);
}

static void weigh(const context *c, stretch *s)
{
    for (moving_job *own = s->moving; own < s->moving + s->moving_count; own++) {
        const dvfs_curve *curve = c->retimer->curves[own->job];
        const dvfs_job *job = &c->retimer->problem->jobs[own->job];
        const double speed =
            dvfs_clamp(job->work / working_time(c, own->job, 0), curve->cheapest, curve->top);
        own->weight = dvfs_job_volume(job) * (fabs(dvfs_curve_cost(curve, speed)) +
                                              dvfs_curve_price(curve, speed) / speed);
        for (size_t i = 0; i < own->count; i++)
            own->weight +=
                fabs(delay_price(c, s->events[own->addends[i].variable])) * c->lengths[own->job];
        s->energy += own->weight;
        s->penalty = dvfs_max(s->penalty, penalty_on(c, curve));
    }
    const double mean = s->energy / (double)s->moving_count;
    for (moving_job *own = s->moving; own < s->moving + s->moving_count; own++)
        own->weight = INSET * sqrt(mean) * sqrt(own->weight + 1e-9 * mean);
}

static size_t add_sum(stretch *s, const dvfs_addend *addends, size_t count)
{
    s->program.sums[s->program.sum_count] = (dvfs_sum){.addends = addends, .count = count};
    return s->program.sum_count++;
}

static void add_limit(stretch *s, dvfs_limit limit)
{
    s->program.limits[s->program.limit_count++] = limit;
}

/* Variable `earlier` stays before variable `later`, now `gap` after it. Either may be FIXED. */
static void add_order(stretch *s, int earlier, int later, double gap, double weight)
{
    dvfs_addend *addends = &s->addends[s->addend_count];
    size_t count = 0;
    double slack = dvfs_max(gap, 0);
    if (earlier != FIXED)
        addends[count++] = (dvfs_addend){earlier, -1};
    if (later != FIXED)
        addends[count++] = (dvfs_addend){later, 1};
    for (size_t i = 0; i < count; i++)
        slack += addends[i].sign * s->shifts[addends[i].variable];
    s->addend_count += count;
    add_limit(s, (dvfs_limit){add_sum(s, addends, count), 1, slack, INFINITY, weight});
}

static double weight_of(const context *c, const stretch *s, size_t event)
{
    return s->moving[c->moving[c->slots[event / 2].job] - 1].weight;
}

/* Its arcs to events that move too, and one limit for its window and the events that do not. */
static void add_event(const context *c, stretch *s, size_t event)
{
    const dvfs_job *job = &c->retimer->problem->jobs[c->slots[event / 2].job];
    const bool ends = event % 2;
    const int own = c->variables[event];
    const double time = *time_of(c, event);
    const double weight = weight_of(c, s, event);
    double room = ends ? job->deadline - time : time - job->release;
    for (size_t i = c->first_link[event]; i < c->first_link[event + 1]; i++) {
        const size_t other = c->links[i].event;
        const double gap =
            (ends ? *time_of(c, other) - time : time - *time_of(c, other)) - c->links[i].lag;
        if (c->variables[other] == FIXED)
            room = dvfs_min(room, gap);
        else if (ends)
            add_order(s, own, c->variables[other], gap, dvfs_max(weight, weight_of(c, s, other)));
    }
    add_order(s, ends ? own : FIXED, ends ? FIXED : own, room, weight);
    s->program.sums[s->program.sum_count - 1].slope =
        ends ? -delay_price(c, event) : delay_price(c, event);
    /* Energy alone keeps a job's only slot from closing, unless speeds are discrete. */
    const bool alone = length_of(c, event) == c->lengths[c->slots[event / 2].job];
    const int partner = c->variables[event ^ 1];
    if ((!alone || c->retimer->curves[c->slots[event / 2].job]->hull_count) &&
        (ends || partner == FIXED))
        add_order(s, ends ? partner : own, ends ? own : partner, length_of(c, event), weight);
}

/* Between P-states energy is linear in time, so each P-state is a limit with a penalty. */
static void add_job(const context *c, stretch *s, const moving_job *own)
{
    const dvfs_curve *curve = c->retimer->curves[own->job];
    const dvfs_job *job = &c->retimer->problem->jobs[own->job];
    const double size = (double)job->size;
    const double time = working_time(c, own->job, change_of(s, own));
    const size_t sum = add_sum(s, own->addends, own->count);
    if (s->penalty > 0 && isfinite(curve->top))
        add_limit(
            s, (dvfs_limit){sum, 1, time - job->work / curve->top, size * s->penalty, own->weight});
    double price = 0;
    for (size_t i = 1; i < curve->hull_count; i++) {
        const double rise = dvfs_curve_step_price(curve, i) - price;
        const double slack = time - job->work / curve->hull[i - 1].speed;
        if (rise > 0)
            add_limit(s, (dvfs_limit){sum, 1, slack, size * rise, own->weight});
        price += dvfs_max(rise, 0);
    }
    if (curve->hull_count)
        return;
    const double waiting = working_time(c, own->job, 0) * (1 - computing_share(c, own->job));
    s->program.loads[s->program.load_count++] =
        (dvfs_load){sum, size, job->work * (1 - job->memory_bound), waiting, time, curve};
    if (curve->cheapest > 0 && job->work / curve->cheapest > time)
        add_limit(s,
                  (dvfs_limit){sum, -1, job->work / curve->cheapest - time, INFINITY, own->weight});
}

static bool allocate_program(const context *c, stretch *s, dvfs_arena *arena)
{
    size_t orders = 2 * s->program.variable_count;
    for (size_t v = 0; v < s->program.variable_count; v++)
        orders += c->first_link[s->events[v] + 1] - c->first_link[s->events[v]];
    size_t job_limits = 0;
    for (size_t i = 0; i < s->moving_count; i++)
        job_limits += c->retimer->curves[s->moving[i].job]->hull_count + 2;
    s->addends = DVFS_NEW(arena, dvfs_addend, 2 * orders);
    s->program.sums = DVFS_NEW(arena, dvfs_sum, orders + s->moving_count);
    s->program.limits = DVFS_NEW(arena, dvfs_limit, orders + job_limits);
    s->program.loads = DVFS_NEW(arena, dvfs_load, s->moving_count);
    return !arena->failed;
}

static bool optimise(context *c, stretch *s, dvfs_arena *arena)
{
    if (!s->moving_count)
        return true;
    weigh(c, s);
    if (!(s->energy > 0 && isfinite(s->energy)))
        return true;
    if (!allocate_program(c, s, arena))
        return false;
    for (size_t v = 0; v < s->program.variable_count; v++)
        add_event(c, s, s->events[v]);
    for (size_t i = 0; i < s->moving_count; i++)
        add_job(c, s, &s->moving[i]);
    if (!dvfs_program_solve(&s->program, c->retimer->tolerance * s->energy, s->shifts,
                            &c->retimer->steps, arena))
        return false;
    if (!(cost_of(c, s, true) < cost_of(c, s, false)))
        return true;
    for (size_t v = 0; v < s->program.variable_count; v++) {
        const size_t event = s->events[v];
        const double before = length_of(c, event);
        const bool alone = before == c->lengths[c->slots[event / 2].job];
        *time_of(c, event) += s->shifts[v];
        double *total = &c->lengths[c->slots[event / 2].job];
        *total = alone ? length_of(c, event) : *total + (length_of(c, event) - before);
    }
    return true;
}

static bool retime_stretch(context *c, const dvfs_keyed *events, size_t count)
{
    dvfs_arena arena = {0};
    stretch s = {.events = DVFS_NEW(&arena, size_t, count),
                 .shifts = DVFS_NEW(&arena, double, count),
                 .moving = DVFS_NEW(&arena, moving_job, count)};
    bool ok = !arena.failed;
    for (size_t i = 0; ok && i < count; i++)
        free_event(c, &s, events[i].index);
    ok = ok && optimise(c, &s, &arena);
    for (size_t i = 0; i < count; i++) {
        c->variables[events[i].index] = FIXED;
        c->moving[c->slots[events[i].index / 2].job] = 0;
    }
    dvfs_arena_clear(&arena);
    return ok;
}

static void link_events(context *c, size_t count)
{
    const dvfs_arcs *arcs = c->arcs;
    for (size_t i = 0; i < arcs->count; i++) {
        c->first_link[2 * arcs->items[i].from + 1]++;
        c->first_link[2 * arcs->items[i].to]++;
    }
    for (size_t event = 0; event < 2 * count; event++)
        c->first_link[event + 1] += c->first_link[event];
    for (size_t i = 0; i < arcs->count; i++) {
        const size_t end = 2 * arcs->items[i].from + 1;
        const size_t start = 2 * arcs->items[i].to;
        c->links[--c->first_link[end]] = (link){start, arcs->items[i].lag};
        c->links[--c->first_link[start]] = (link){end, arcs->items[i].lag};
    }
}

/* Time beyond what the cheapest speed needs is of no use to a job, and may be to others. */
static void measure_jobs(context *c, size_t count)
{
    for (size_t i = 0; i < count; i++)
        c->lengths[c->slots[i].job] += c->slots[i].end - c->slots[i].start;
    for (size_t i = count; i-- > 0;) {
        dvfs_slot *slot = &c->slots[i];
        const double work = c->retimer->problem->jobs[slot->job].work;
        const double useful = work / c->retimer->curves[slot->job]->cheapest + c->retimer->stall;
        if (c->lengths[slot->job] <= useful)
            continue;
        const double others = c->lengths[slot->job] - (slot->end - slot->start);
        slot->end = dvfs_min(slot->start + dvfs_max(useful - others, 0), slot->end);
        c->lengths[slot->job] = others + (slot->end - slot->start);
    }
}

bool dvfs_retime(dvfs_retimer *retimer, dvfs_slot *slots, size_t count, const dvfs_arcs *arcs)
{
    dvfs_arena arena = {0};
    context c = {.retimer = retimer,
                 .slots = slots,
                 .arcs = arcs,
                 .first_link = DVFS_NEW(&arena, size_t, 2 * count + 1),
                 .links = DVFS_NEW(&arena, link, 2 * arcs->count),
                 .variables = DVFS_NEW(&arena, int, 2 * count),
                 .lengths = DVFS_NEW(&arena, double, retimer->problem->job_count),
                 .moving = DVFS_NEW(&arena, size_t, retimer->problem->job_count)};
    dvfs_keyed *events = DVFS_NEW(&arena, dvfs_keyed, 2 * count);
    bool ok = !arena.failed;
    if (ok) {
        link_events(&c, count);
        measure_jobs(&c, count);
        for (size_t event = 0; event < 2 * count; event++) {
            events[event] = (dvfs_keyed){*time_of(&c, event), event};
            c.variables[event] = FIXED;
        }
        dvfs_keyed_sort(events, 2 * count);
    }
    for (size_t first = 0, end = 0; ok && end < 2 * count; first += STRIDE) {
        end = dvfs_min_size(first + STRETCH, 2 * count);
        ok = retime_stretch(&c, &events[first], end - first);
    }
    ok = ok && dvfs_snap_times(retimer, slots, count, arcs, c.lengths);
    dvfs_arena_clear(&arena);
    return ok;
}
