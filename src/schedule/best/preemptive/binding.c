#include "schedule/best/preemptive/binding.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/problem/instance.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct dvfs_binding {
    size_t first_range;
    size_t range_count; /* 0 until it first runs */
    double price;
} binding;

static size_t processors_of(const dvfs_bindings *bindings)
{
    return bindings->instance->problem.platform.processors;
}

bool dvfs_bindings_init(dvfs_bindings *bindings, const dvfs_instance *instance,
                        const dvfs_schedule *placed, dvfs_schedule *allocation, dvfs_budget *budget,
                        dvfs_arena *arena)
{
    const size_t processors = instance->problem.platform.processors;
    *bindings = (dvfs_bindings){.instance = instance,

                                .allocation = allocation,
                                .budget = budget,
                                .per_job = DVFS_NEW(arena, binding, instance->problem.job_count),
                                .taken = DVFS_NEW(arena, uint64_t, processors / 64 + 1),
                                .owners = DVFS_NEW(arena, size_t, processors),
                                .choices = DVFS_NEW(arena, dvfs_keyed, processors)};
    if (arena->failed || !dvfs_schedule_copy_ranges(allocation, placed))
        return false;
    for (size_t i = 0; i < placed->segment_count; i++) {
        const dvfs_segment *segment = &placed->segments[i];
        bindings->per_job[segment->job] = (binding){segment->first_range, segment->range_count, 0};
    }
    return true;
}

bool dvfs_bindings_bound(const dvfs_bindings *bindings, size_t job)
{
    return bindings->per_job[job].range_count > 0;
}

void dvfs_bindings_free_all(dvfs_bindings *bindings)
{
    bindings->free = processors_of(bindings);
    memset(bindings->taken, 0, (bindings->free / 64 + 1) * sizeof *bindings->taken);
    bindings->budget->steps += (double)bindings->free / 256;
}

/* Whether any of the job's processors is taken; or, when `take`, take them all. */
static bool visit_bits(dvfs_bindings *bindings, const binding *own, bool take)
{
    for (size_t i = 0; i < own->range_count; i++) {
        const dvfs_range range = bindings->allocation->ranges[own->first_range + i];
        for (size_t first = range.first, end = first + range.count; first < end;) {
            const size_t count = dvfs_min_size(end - first, 64 - first % 64);
            const uint64_t mask = (UINT64_MAX >> (64 - count)) << first % 64;
            if (take)
                bindings->taken[first / 64] |= mask;
            else if (bindings->taken[first / 64] & mask)
                return true;
            first += count;
            bindings->budget->steps += 3;
        }
    }
    return false;
}

void dvfs_bindings_set_price(dvfs_bindings *bindings, size_t job, double price)
{
    binding *own = &bindings->per_job[job];
    own->price = price;
    for (size_t i = 0; price > 0 && i < own->range_count; i++) {
        const dvfs_range range = bindings->allocation->ranges[own->first_range + i];
        for (size_t p = range.first; p < (size_t)range.first + range.count; p++)
            bindings->owners[p] = job + 1;
    }
}

/* List the free processors with what pausing their owners would cost; those that are paused
 * already cost nothing. Stops at `size` that cost nothing. Returns how many are listed. */
static size_t list_choices(dvfs_bindings *bindings, size_t size, size_t *costless)
{
    size_t count = 0;
    size_t p = 0;
    size_t owner = 0;
    double price = 0;
    for (*costless = 0; p < processors_of(bindings) && *costless < size; p++) {
        if (bindings->taken[p / 64] >> p % 64 & 1)
            continue;
        if (owner != bindings->owners[p]) {
            owner = bindings->owners[p];
            price = owner && !visit_bits(bindings, &bindings->per_job[owner - 1], false)
                        ? bindings->per_job[owner - 1].price
                        : 0;
        }
        *costless += price == 0;
        bindings->choices[count++] = (dvfs_keyed){price, p};
    }
    bindings->budget->steps += (double)(p + 30 * count);
    return count;
}

/* Leaves the chosen processors first among the choices, in rising order. */
static void choose(dvfs_bindings *bindings, size_t size)
{
    const dvfs_job *jobs = bindings->instance->problem.jobs;
    const size_t processors = processors_of(bindings);
    size_t costless;
    const size_t count = list_choices(bindings, size, &costless);
    for (dvfs_keyed *choice = bindings->choices; choice < bindings->choices + count; choice++) {
        if (choice->key == 0)
            continue;
        /* All of an owner pauses, however few of its processors are wanted. The index keeps an
         * owner's together, and the float makes prices that differ by rounding equal. */
        const size_t owner = bindings->owners[choice->index];
        const double unneeded =
            (double)jobs[owner - 1].size / (double)dvfs_max_size(size - costless, 1);
        *choice = (dvfs_keyed){(float)(choice->key * dvfs_max(unneeded, 1)),
                               owner * processors + choice->index};
    }
    dvfs_keyed_sort(bindings->choices, count);
    for (size_t i = 0; i < size; i++)
        bindings->choices[i] = (dvfs_keyed){0, bindings->choices[i].index % processors};
    dvfs_keyed_sort(bindings->choices, size);
}

static void bind_job(dvfs_bindings *bindings, size_t job)
{
    const size_t size = bindings->instance->problem.jobs[job].size;
    binding *own = &bindings->per_job[job];
    choose(bindings, size);
    own->first_range = bindings->allocation->range_count;
    for (size_t first = 0, end = 0; first < size; first = end) {
        while (end < size &&
               bindings->choices[end].index - bindings->choices[first].index == end - first)
            end++;
        const dvfs_range range = {(uint32_t)bindings->choices[first].index,
                                  (uint32_t)(end - first)};
        bindings->failed |= !dvfs_schedule_push_range(bindings->allocation, range);
    }
    own->range_count = bindings->allocation->range_count - own->first_range;
    dvfs_bindings_set_price(bindings, job, own->price);
}

bool dvfs_bindings_take(dvfs_bindings *bindings, size_t job)
{
    const size_t size = bindings->instance->problem.jobs[job].size;
    const binding *own = &bindings->per_job[job];
    bindings->budget->steps += 5;
    if (size > bindings->free || visit_bits(bindings, own, false))
        return false;
    if (!own->range_count)
        bind_job(bindings, job);
    visit_bits(bindings, own, true);
    bindings->free -= size;
    return true;
}

dvfs_segment dvfs_bindings_segment(const dvfs_bindings *bindings, size_t job)
{
    const binding *own = &bindings->per_job[job];
    return (dvfs_segment){
        .job = job, .first_range = own->first_range, .range_count = own->range_count};
}
