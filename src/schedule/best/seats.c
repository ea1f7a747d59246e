#include "schedule/best/seats.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/instance.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct dvfs_binding {
    size_t first_range;
    size_t range_count; /* 0 until it first runs */
    double price;
} binding;

static size_t processors_of(const dvfs_seats *seats)
{
    return seats->instance->problem.platform.processors;
}

bool dvfs_seats_init(dvfs_seats *seats, const dvfs_instance *instance, const dvfs_schedule *seating,
                     dvfs_schedule *frame, dvfs_effort_meter *meter, dvfs_arena *arena)
{
    const size_t processors = instance->problem.platform.processors;
    *seats = (dvfs_seats){.instance = instance,

                          .frame = frame,
                          .meter = meter,
                          .bindings = DVFS_NEW(arena, binding, instance->problem.job_count),
                          .taken = DVFS_NEW(arena, uint64_t, processors / 64 + 1),
                          .owners = DVFS_NEW(arena, size_t, processors),
                          .choices = DVFS_NEW(arena, dvfs_keyed, processors)};
    if (arena->failed || !dvfs_schedule_copy_ranges(frame, seating))
        return false;
    for (size_t i = 0; i < seating->segment_count; i++) {
        const dvfs_segment *segment = &seating->segments[i];
        seats->bindings[segment->job] = (binding){segment->first_range, segment->range_count, 0};
    }
    return true;
}

bool dvfs_seats_bound(const dvfs_seats *seats, size_t job)
{
    return seats->bindings[job].range_count > 0;
}

void dvfs_seats_vacate(dvfs_seats *seats)
{
    seats->free = processors_of(seats);
    memset(seats->taken, 0, (seats->free / 64 + 1) * sizeof *seats->taken);
    seats->meter->steps += (double)seats->free / 256;
}

/* Whether any of the job's processors is taken; or, when `take`, take them all. */
static bool visit_bits(dvfs_seats *seats, const binding *own, bool take)
{
    for (size_t i = 0; i < own->range_count; i++) {
        const dvfs_range range = seats->frame->ranges[own->first_range + i];
        for (size_t first = range.first, end = first + range.count; first < end;) {
            const size_t count = dvfs_min_size(end - first, 64 - first % 64);
            const uint64_t mask = (UINT64_MAX >> (64 - count)) << first % 64;
            if (take)
                seats->taken[first / 64] |= mask;
            else if (seats->taken[first / 64] & mask)
                return true;
            first += count;
            seats->meter->steps += 3;
        }
    }
    return false;
}

void dvfs_seats_set_price(dvfs_seats *seats, size_t job, double price)
{
    binding *own = &seats->bindings[job];
    own->price = price;
    for (size_t i = 0; price > 0 && i < own->range_count; i++) {
        const dvfs_range range = seats->frame->ranges[own->first_range + i];
        for (size_t p = range.first; p < (size_t)range.first + range.count; p++)
            seats->owners[p] = job + 1;
    }
}

/* List the free processors with what pausing their owners would cost; those that are paused
 * already cost nothing. Stops at `size` that cost nothing. Returns how many are listed. */
static size_t list_choices(dvfs_seats *seats, size_t size, size_t *costless)
{
    size_t count = 0;
    size_t p = 0;
    size_t owner = 0;
    double price = 0;
    for (*costless = 0; p < processors_of(seats) && *costless < size; p++) {
        if (seats->taken[p / 64] >> p % 64 & 1)
            continue;
        if (owner != seats->owners[p]) {
            owner = seats->owners[p];
            price = owner && !visit_bits(seats, &seats->bindings[owner - 1], false)
                        ? seats->bindings[owner - 1].price
                        : 0;
        }
        *costless += price == 0;
        seats->choices[count++] = (dvfs_keyed){price, p};
    }
    seats->meter->steps += (double)(p + 30 * count);
    return count;
}

/* Leaves the chosen processors first among the choices, in rising order. */
static void choose(dvfs_seats *seats, size_t size)
{
    const dvfs_job *jobs = seats->instance->problem.jobs;
    const size_t processors = processors_of(seats);
    size_t costless;
    const size_t count = list_choices(seats, size, &costless);
    for (dvfs_keyed *choice = seats->choices; choice < seats->choices + count; choice++) {
        if (choice->key == 0)
            continue;
        /* All of an owner pauses, however few of its processors are wanted. The index keeps an
         * owner's together, and the float makes prices that differ by rounding equal. */
        const size_t owner = seats->owners[choice->index];
        const double unneeded =
            (double)jobs[owner - 1].size / (double)dvfs_max_size(size - costless, 1);
        *choice = (dvfs_keyed){(float)(choice->key * dvfs_max(unneeded, 1)),
                               owner * processors + choice->index};
    }
    dvfs_keyed_sort(seats->choices, count);
    for (size_t i = 0; i < size; i++)
        seats->choices[i] = (dvfs_keyed){0, seats->choices[i].index % processors};
    dvfs_keyed_sort(seats->choices, size);
}

static void bind_job(dvfs_seats *seats, size_t job)
{
    const size_t size = seats->instance->problem.jobs[job].size;
    binding *own = &seats->bindings[job];
    choose(seats, size);
    own->first_range = seats->frame->range_count;
    for (size_t first = 0, end = 0; first < size; first = end) {
        while (end < size && seats->choices[end].index - seats->choices[first].index == end - first)
            end++;
        const dvfs_range range = {(uint32_t)seats->choices[first].index, (uint32_t)(end - first)};
        seats->failed |= !dvfs_schedule_push_range(seats->frame, range);
    }
    own->range_count = seats->frame->range_count - own->first_range;
    dvfs_seats_set_price(seats, job, own->price);
}

bool dvfs_seats_take(dvfs_seats *seats, size_t job)
{
    const size_t size = seats->instance->problem.jobs[job].size;
    const binding *own = &seats->bindings[job];
    seats->meter->steps += 5;
    if (size > seats->free || visit_bits(seats, own, false))
        return false;
    if (!own->range_count)
        bind_job(seats, job);
    visit_bits(seats, own, true);
    seats->free -= size;
    return true;
}

dvfs_segment dvfs_seats_of(const dvfs_seats *seats, size_t job)
{
    const binding *own = &seats->bindings[job];
    return (dvfs_segment){
        .job = job, .first_range = own->first_range, .range_count = own->range_count};
}
