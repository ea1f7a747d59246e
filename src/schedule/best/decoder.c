#include "schedule/best/decoder.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/instance.h"
#include "schedule/best/tariff.h"
#include "schedule/placement/slots.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double NEIGHBOURS = 8; /* jobs over which the pace is smoothed, and a lead is spent */
static const double EVENING = 0.7;  /* how far the pace is drawn toward an even one */
static const double MOST_SCALE = 1.05; /* a slot longer than this only filled a hole */
static const double IDLE_WORTH = 0.5;  /* of a busy processor's price, for one that waits */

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

/* Where the earlier schedule hurried to meet a deadline, a list that hurried less would gain
 * nothing at that schedule's pace. So the pace is drawn toward an even one. */
static void even_out(dvfs_pace *pace, double ideal_time)
{
    double mean = 0;
    for (size_t i = 0; i < DVFS_PACE_POINTS; i++)
        mean += pace->scales[i] / DVFS_PACE_POINTS;
    double delay = 0;
    for (size_t i = 0; i < DVFS_PACE_POINTS + 2; i++) {
        const double change = EVENING * (mean - pace->scales[i]);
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
    const double origin = frontier;
    size_t filled = 0;
    heap->count = 0;
    for (size_t i = 0; i < problem->job_count; i++) {
        const dvfs_slot slot = slots[order[i].index];
        const double ideal = instance->ideal[slot.job];
        const double points = (double)problem->jobs[slot.job].size * ideal * pace->points_per_area;
        const double next = frontier_after(problem, slot, heap);
        add_sample(&scales, point + points / 2, DVFS_PACE_POINTS * NEIGHBOURS / count,
                   dvfs_min((slot.end - slot.start) / ideal, MOST_SCALE), points);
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
    pace->gain = dvfs_max(count / NEIGHBOURS, 1) / (frontier - origin);
}

static double wished_length(const dvfs_decoder *decoder, size_t job, double area, double frontier)
{
    const dvfs_pace *pace = &decoder->pace;
    const double point = area * pace->points_per_area;
    const int below = (int)point;
    const double *marks = &pace->frontiers[below];
    const double ahead = marks[0] + (point - below) * (marks[1] - marks[0]) - frontier;
    return decoder->instance->ideal[job] * pace->scales[below] *
           dvfs_clamp(1 + pace->gain * ahead, 0.5, 1.5);
}

static double deadline_of(const dvfs_decoder *decoder, const dvfs_runner *runner)
{
    return decoder->instance->problem.jobs[runner->job].deadline;
}

static void end_runner(const dvfs_decoder *decoder, const dvfs_runner *runner, double time,
                       dvfs_stage *stage)
{
    const double end = dvfs_min(time, deadline_of(decoder, runner));
    const double cost = dvfs_instance_cost(decoder->instance, runner->job, end - runner->start);
    stage->energy += cost;
    stage->waste += cost + runner->price * (time - runner->start) - runner->base;
    if (decoder->slots)
        decoder->slots[runner->job] = (dvfs_slot){runner->job, runner->start, end};
}

/* The runners that must end to free `size`, as bits: those due first, less any not needed. */
static uint64_t choose_ending(const dvfs_decoder *decoder, const dvfs_stage *stage, uint32_t size,
                              uint32_t *free)
{
    uint32_t count = 0;
    for (*free = stage->free; *free < size && count < 63; count++)
        *free += stage->runners[count].size;
    uint64_t ending = ((uint64_t)1 << count) - 1;
    for (uint32_t i = count - 1; count > 1 && *free > size && i-- > 0;) {
        const dvfs_runner *runner = &stage->runners[i];
        if (runner->size <= *free - size &&
            deadline_of(decoder, runner) > stage->runners[count - 1].target) {
            *free -= runner->size;
            ending ^= (uint64_t)1 << i;
        }
    }
    return ending;
}

/* When the ending runners had best end: one damped Newton step back from the last of them. */
static double meet(const dvfs_decoder *decoder, const dvfs_stage *stage, uint64_t ending)
{
    const dvfs_runner *last = &stage->runners[63 - __builtin_clzll(ending)];
    const double length = last->target - last->start;
    double haste = IDLE_WORTH * last->price * stage->free / last->size;
    double stiffness = last->price / length;
    double earliest = last->start;
    for (; ending & (ending - 1); ending &= ending - 1) {
        const dvfs_runner *runner = &stage->runners[__builtin_ctzll(ending)];
        const double stretched = last->target - runner->start;
        const double price =
            last->target > deadline_of(decoder, runner)
                ? 0
                : runner->size *
                      dvfs_instance_rate(decoder->instance, runner->job, stretched).price;
        haste += runner->price - price;
        earliest = dvfs_max(earliest, runner->start + 0.8 * (runner->target - runner->start));
        stiffness += price / stretched;
    }
    if (!(haste > 0))
        return last->target;
    return dvfs_max(earliest,
                    last->target -
                        haste * length /
                            (decoder->instance->curve->alpha * stiffness * length + 2 * haste));
}

static void add_runner(const dvfs_decoder *decoder, size_t job, double length, dvfs_stage *stage)
{
    const dvfs_job *own = &decoder->instance->problem.jobs[job];
    const dvfs_rate rate = dvfs_instance_rate(decoder->instance, job, length);
    const double size = (double)(uint32_t)own->size;
    const dvfs_runner runner = {
        dvfs_min(stage->now + length, own->deadline),         stage->now,    size * rate.price,
        size * (own->work * rate.cost + rate.price * length), (uint32_t)job, (uint32_t)own->size};
    uint32_t at = stage->count++;
    for (; at > 0 && stage->runners[at - 1].target > runner.target; at--)
        stage->runners[at] = stage->runners[at - 1];
    stage->runners[at] = runner;
    stage->free -= runner.size;
    stage->area += size * decoder->instance->ideal[job];
}

/* Leave the job out, at a cost that the search will want to be rid of. */
static void pass_over(const dvfs_decoder *decoder, const dvfs_stage *before, size_t job,
                      dvfs_stage *after)
{
    const dvfs_instance *instance = decoder->instance;
    dvfs_runner *runners = after->runners;
    *after = *before;
    after->runners = memcpy(runners, before->runners, before->count * sizeof *runners);
    const double fine = decoder->fine + dvfs_instance_cost(instance, job, instance->ideal[job] / 4);
    after->energy += fine;
    after->waste += fine;
    if (decoder->slots)
        decoder->slots[job] = (dvfs_slot){job, before->now, before->now};
}

static bool try_start(const dvfs_decoder *decoder, const dvfs_stage *before, size_t job,
                      dvfs_stage *after)
{
    const dvfs_instance *instance = decoder->instance;
    const dvfs_job *own = &instance->problem.jobs[job];
    uint32_t free;
    const uint64_t ending = choose_ending(decoder, before, (uint32_t)own->size, &free);
    double now = dvfs_max(before->now, own->release);
    if (ending) {
        const double latest =
            own->deadline - 0.5 * dvfs_min(instance->ideal[job], own->deadline - now);
        now = dvfs_max(now, dvfs_min(meet(decoder, before, ending), latest));
    }
    if (free < own->size || !(now < own->deadline))
        return false;
    *after =
        (dvfs_stage){now, before->energy, before->waste, before->area, free, 0, after->runners};
    double taken = 0;
    for (uint32_t i = 0; i < before->count; i++) {
        const dvfs_runner *runner = &before->runners[i];
        if (i < 64 && ending >> i & 1) {
            if (!(runner->start < now))
                return false;
            end_runner(decoder, runner, now, after);
        } else {
            taken += runner->size * dvfs_max(runner->target - now, 0);
            after->runners[after->count++] = *runner;
        }
    }
    const double processors = (double)(uint32_t)instance->problem.platform.processors;
    add_runner(decoder, job, wished_length(decoder, job, before->area, now + taken / processors),
               after);
    const dvfs_runner *any = &after->runners[0];
    after->waste += any->price / any->size * before->free * (now - before->now);
    return true;
}

void dvfs_decoder_step(const dvfs_decoder *decoder, const dvfs_stage *before, size_t job,
                       dvfs_stage *after)
{
    if (!try_start(decoder, before, job, after))
        pass_over(decoder, before, job, after);
}

double dvfs_decoder_finish(const dvfs_decoder *decoder, const dvfs_stage *last)
{
    dvfs_stage total = *last;
    for (uint32_t i = 0; i < last->count; i++)
        end_runner(decoder, &last->runners[i], deadline_of(decoder, &last->runners[i]), &total);
    return total.energy;
}
