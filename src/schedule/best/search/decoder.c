#include "schedule/best/search/decoder.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* A value at each point of the pace, as a mean of nearby samples. */
typedef struct {
    double sums[DVFS_PACE_POINTS + 2];
    double weights[DVFS_PACE_POINTS + 2];
} smoother;

static void add_sample(smoother *s, double point, double radius, double value, double weight)
{
    for (size_t i = 0; i < DVFS_PACE_POINTS + 2; i++) {
        const double nearness = dvfs_max(1 - fabs((double)i - point) / radius, 1e-9);
        s->sums[i] += nearness * weight * value;
        s->weights[i] += nearness * weight;
    }
}

/* The mean time until which processors are taken, once the job at `place` has started. */
static double frontier_after(const dvfs_problem *problem, dvfs_slot slot, dvfs_heap *running)
{
    while (running->count && running->items[0].key <= slot.start)
        dvfs_heap_pop(running);
    dvfs_heap_push(running, slot.end, slot.job);
    double taken = 0;
    for (size_t i = 0; i < running->count; i++)
        taken += (double)problem->jobs[running->items[i].index].size *
                 (running->items[i].key - slot.start);
    return slot.start + taken / (double)problem->platform.processors;
}

/* Where the earlier schedule hurried to common_end a deadline, a list that hurried less would gain
 * nothing at that schedule's pace. So the pace is drawn toward an even one. */
static void even_out(dvfs_pace *pace, double ideal_time)
{
    double mean = 0;
    for (size_t i = 0; i < DVFS_PACE_POINTS; i++)
        mean += pace->scales[i] / DVFS_PACE_POINTS;
    double delay = 0;
    for (size_t i = 0; i < DVFS_PACE_POINTS + 2; i++) {
        const double change = PACE_EVENING * (mean - pace->scales[i]);
        pace->frontiers[i] += delay;
        pace->scales[i] += change;
        delay += i < DVFS_PACE_POINTS ? change * ideal_time / DVFS_PACE_POINTS : 0;
    }
}

void dvfs_decoder_set_pace(dvfs_decoder *decoder, const dvfs_slot *slots, const dvfs_keyed *order,
                           dvfs_heap *heap)
{
    const dvfs_instance *instance = decoder->instance;
    const dvfs_problem *problem = &instance->problem;
    dvfs_pace *pace = &decoder->pace;
    const double count = (double)problem->job_count;
    double total = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        total += (double)problem->jobs[j].size * instance->ideal[j];
    pace->points_per_area = DVFS_PACE_POINTS / total;
    smoother scales = {0};
    double point = 0;
    double frontier = dvfs_problem_span(problem).release;
    const double first_release = frontier;
    size_t filled = 0;
    heap->count = 0;
    for (size_t i = 0; i < problem->job_count; i++) {
        const dvfs_slot slot = slots[order[i].index];
        const double ideal = instance->ideal[slot.job];
        const double points = (double)problem->jobs[slot.job].size * ideal * pace->points_per_area;
        const double next = frontier_after(problem, slot, heap);
        add_sample(&scales, point + points / 2, DVFS_PACE_POINTS * PACE_NEIGHBOURS / count,
                   dvfs_min((slot.end - slot.start) / ideal, PACE_MOST_SCALE), points);
        for (; (double)filled <= point + points; filled++)
            pace->frontiers[filled] =
                frontier + (next - frontier) * ((double)filled - point) / points;
        point += points;
        frontier = next;
    }
    for (; filled < DVFS_PACE_POINTS + 2; filled++)
        pace->frontiers[filled] = frontier;
    for (size_t i = 0; i < DVFS_PACE_POINTS + 2; i++)
        pace->scales[i] = scales.sums[i] / scales.weights[i];
    even_out(pace, total / (double)problem->platform.processors);
    pace->gain = dvfs_max(count / PACE_NEIGHBOURS, 1) / (frontier - first_release);
}

static double target_length(const dvfs_decoder *decoder, size_t job, double area, double frontier)
{
    const dvfs_pace *pace = &decoder->pace;
    const double point = area * pace->points_per_area;
    const int below = (int)point;
    const double *marks = &pace->frontiers[below];
    const double ahead = marks[0] + (point - below) * (marks[1] - marks[0]) - frontier;
    return decoder->instance->ideal[job] * pace->scales[below] *
           dvfs_clamp(1 + pace->gain * ahead, 0.5, 1.5);
}

static double deadline_of(const dvfs_decoder *decoder, const dvfs_running_job *entry)
{
    return decoder->instance->problem.jobs[entry->job].deadline;
}

static void end_job(const dvfs_decoder *decoder, const dvfs_running_job *entry, double time,
                    dvfs_decoder_state *state)
{
    const double end = dvfs_min(time, deadline_of(decoder, entry));
    const double cost = dvfs_instance_cost(decoder->instance, entry->job, end - entry->start);
    state->energy += cost;
    state->waste += cost + entry->price * (time - entry->start) - entry->base;
    if (decoder->slots)
        decoder->slots[entry->job] = (dvfs_slot){entry->job, entry->start, end};
}

/* The running jobs that must end to free `size`, as bits: those due first, less any not needed. */
static uint64_t choose_ending(const dvfs_decoder *decoder, const dvfs_decoder_state *state,
                              uint32_t size, uint32_t *free)
{
    uint32_t count = 0;
    for (*free = state->free; *free < size && count < 63; count++)
        *free += state->running[count].size;
    uint64_t ending = ((uint64_t)1 << count) - 1;
    for (uint32_t i = count - 1; count > 1 && *free > size && i-- > 0;) {
        const dvfs_running_job *entry = &state->running[i];
        if (entry->size <= *free - size &&
            deadline_of(decoder, entry) > state->running[count - 1].target) {
            *free -= entry->size;
            ending ^= (uint64_t)1 << i;
        }
    }
    return ending;
}

/* When the ending jobs had best end: one damped Newton step back from the last of them. */
static double common_end(const dvfs_decoder *decoder, const dvfs_decoder_state *state,
                         uint64_t ending)
{
    const dvfs_running_job *last = &state->running[63 - __builtin_clzll(ending)];
    const double length = last->target - last->start;
    double gain = DECODER_IDLE_PRICE * last->price * state->free / last->size;
    double curvature = last->price / length;
    double earliest = last->start;
    for (; ending & (ending - 1); ending &= ending - 1) {
        const dvfs_running_job *entry = &state->running[__builtin_ctzll(ending)];
        const double stretched = last->target - entry->start;
        const double price =
            last->target > deadline_of(decoder, entry)
                ? 0
                : entry->size *
                      dvfs_instance_unit_cost(decoder->instance, entry->job, stretched).price;
        gain += entry->price - price;
        earliest = dvfs_max(earliest, entry->start + 0.8 * (entry->target - entry->start));
        curvature += price / stretched;
    }
    if (!(gain > 0))
        return last->target;
    return dvfs_max(earliest, last->target - gain * length /
                                                 (decoder->instance->problem.platform.alpha *
                                                      curvature * length +
                                                  2 * gain));
}

static void start_job(const dvfs_decoder *decoder, size_t job, double length,
                      dvfs_decoder_state *state)
{
    const dvfs_job *own = &decoder->instance->problem.jobs[job];
    const dvfs_unit_cost unit = dvfs_instance_unit_cost(decoder->instance, job, length);
    const double size = (double)(uint32_t)own->size;
    const dvfs_running_job entry = {
        dvfs_min(state->now + length, own->deadline),         state->now,    size * unit.price,
        size * (own->work * unit.cost + unit.price * length), (uint32_t)job, (uint32_t)own->size};
    uint32_t at = state->count++;
    for (; at > 0 && state->running[at - 1].target > entry.target; at--)
        state->running[at] = state->running[at - 1];
    state->running[at] = entry;
    assert(entry.size <= state->free);
    state->free -= entry.size;
    state->area += size * decoder->instance->ideal[job];
}

/* Leave the job out, at a cost that the search will want to be rid of. */
static void pass_over(const dvfs_decoder *decoder, const dvfs_decoder_state *before, size_t job,
                      dvfs_decoder_state *after)
{
    const dvfs_instance *instance = decoder->instance;
    dvfs_running_job *running = after->running;
    *after = *before;
    after->running = memcpy(running, before->running, before->count * sizeof *running);
    const double penalty =
        decoder->penalty + dvfs_instance_cost(instance, job, instance->ideal[job] / 4);
    after->energy += penalty;
    after->waste += penalty;
    if (decoder->slots)
        decoder->slots[job] = (dvfs_slot){job, before->now, before->now};
}

static bool try_start(const dvfs_decoder *decoder, const dvfs_decoder_state *before, size_t job,
                      dvfs_decoder_state *after)
{
    const dvfs_instance *instance = decoder->instance;
    const dvfs_job *own = &instance->problem.jobs[job];
    uint32_t free;
    const uint64_t ending = choose_ending(decoder, before, (uint32_t)own->size, &free);
    double now = dvfs_max(before->now, own->release);
    if (ending) {
        const double latest =
            own->deadline - 0.5 * dvfs_min(instance->ideal[job], own->deadline - now);
        now = dvfs_max(now, dvfs_min(common_end(decoder, before, ending), latest));
    }
    if (free < own->size || !(now < own->deadline))
        return false;
    *after = (dvfs_decoder_state){now, before->energy, before->waste, before->area, free,
                                  0,   after->running};
    double taken = 0;
    for (uint32_t i = 0; i < before->count; i++) {
        const dvfs_running_job *entry = &before->running[i];
        if (i < 64 && ending >> i & 1) {
            if (!(entry->start < now))
                return false;
            end_job(decoder, entry, now, after);
        } else {
            taken += entry->size * dvfs_max(entry->target - now, 0);
            after->running[after->count++] = *entry;
        }
    }
    const double processors = (double)(uint32_t)instance->problem.platform.processors;
    start_job(decoder, job, target_length(decoder, job, before->area, now + taken / processors),
              after);
    const dvfs_running_job *any = &after->running[0];
    after->waste += any->price / any->size * before->free * (now - before->now);
    return true;
}

void dvfs_decoder_step(const dvfs_decoder *decoder, const dvfs_decoder_state *before, size_t job,
                       dvfs_decoder_state *after)
{
    if (!try_start(decoder, before, job, after))
        pass_over(decoder, before, job, after);
}

double dvfs_decoder_finish(const dvfs_decoder *decoder, const dvfs_decoder_state *last)
{
    dvfs_decoder_state total = *last;
    for (uint32_t i = 0; i < last->count; i++)
        end_job(decoder, &last->running[i], deadline_of(decoder, &last->running[i]), &total);
    return total.energy;
}
