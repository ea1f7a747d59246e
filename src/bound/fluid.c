/* The decomposition algorithm for convex programs on a polymatroid. Ask for one level for all jobs.
 * If a maximum flow cannot meet that, its cut parts the jobs that must be faster from the rest, and
 * each block goes to one side; the two sides are then programs of their own. */
#include "bound/fluid.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "bound/blocks.h"
#include "bound/flow.h"
#include "bound/price_levels.h"
#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/progress.h"

static const double ROUNDING = 1e-12;

typedef struct {
    dvfs_subproblem sub;
    double low; /* its level lies between these */
    double high;
} task;

typedef struct {
    dvfs_fluid *fluid;
    const dvfs_fluid_options *options;
    dvfs_flow flow;
    task *tasks; /* a ring, first in first out, so that an early stop is even-handed */
    size_t task_room;
    size_t taken;
    size_t added;
    dvfs_subproblem_job *spare_jobs;
    dvfs_time_block *spare_blocks;
    double *usage; /* per block of a subproblem */
    size_t open_jobs;
    bool failed;
} solver;

static double overlap(const dvfs_subproblem_job *job, const dvfs_time_block *block)
{
    return dvfs_time_block_overlap(block, job->release, job->deadline);
}

static void report_share(solver *s, const dvfs_subproblem_job *job, const dvfs_time_block *block,
                         double time)
{
    const dvfs_fluid_options *options = s->options;
    if (options->share && time > 0 && !s->failed)
        s->failed = !options->share(options->context, job->index, block->id, time);
}

static void find_blocks(dvfs_subproblem_job *job, const dvfs_subproblem *sub)
{
    job->first = (uint32_t)dvfs_time_blocks_after(sub->blocks, sub->block_count, job->release);
    job->end = (uint32_t)dvfs_time_blocks_before(sub->blocks, sub->block_count, job->deadline);
    job->time_inside = 0;
    for (size_t k = job->first; k < job->end; k++)
        job->time_inside += overlap(job, &sub->blocks[k]);
}

/* Make a task of each group of jobs that share blocks. Jobs with none have their answer. */
static void add_tasks(solver *s, task whole)
{
    task *open = NULL;
    size_t kept = 0;
    uint32_t origin = 0;
    for (size_t j = 0; j < whole.sub.job_count; j++) {
        dvfs_subproblem_job job = whole.sub.jobs[j];
        if (job.first >= job.end) {
            if (job.time_outside > 0)
                s->fluid->job_levels[job.index] = job.time_outside / job.work;
            continue;
        }
        if (!open || job.first >= origin + open->sub.block_count) {
            origin = job.first;
            open = &s->tasks[s->added++ % s->task_room];
            *open = whole;
            open->sub = (dvfs_subproblem){&whole.sub.jobs[kept], 0, &whole.sub.blocks[origin], 0};
        }
        job.first -= origin;
        job.end -= origin;
        open->sub.block_count = dvfs_max_size(open->sub.block_count, job.end);
        open->sub.job_count++;
        whole.sub.jobs[kept++] = job;
    }
    s->open_jobs += kept;
}

/* Set the demands for `level`; returns their sum, and its slope. */
static double demand_at(const dvfs_subproblem *sub, double level, double *slope)
{
    double total = 0;
    *slope = 0;
    for (size_t j = 0; j < sub->job_count; j++) {
        dvfs_subproblem_job *job = &sub->jobs[j];
        const double wanted = level * job->work - job->time_outside;
        job->demand = job->size * dvfs_clamp(wanted, 0, job->time_inside);
        total += job->demand;
        *slope += wanted > 0 && wanted < job->time_inside ? job->size * job->work : 0;
    }
    return total;
}

/* The level at which the demands add up to the capacity: Newton's method within a bracket. */
static double balance_speeds(const task *t, double capacity)
{
    double volume = 0;
    double highest = 0;
    for (size_t j = 0; j < t->sub.job_count; j++) {
        const dvfs_subproblem_job *job = &t->sub.jobs[j];
        volume += job->size * job->work;
        highest = dvfs_max(highest, (job->time_outside + job->time_inside) / job->work);
    }
    double high = dvfs_clamp(highest, t->low, t->high);
    double low = dvfs_clamp(capacity / volume, t->low, high);
    double level = low;
    for (int round = 0;; round++) {
        double slope;
        const double shortfall = capacity - demand_at(&t->sub, level, &slope);
        if (shortfall > 0)
            low = level;
        else
            high = level;
        if (fabs(shortfall) <= 1e-14 * capacity || high - low <= 1e-15 * high || round == 100)
            return level;
        level = slope > 0 ? level + shortfall / slope : low;
        if (!(level > low && level < high))
            level = sqrt(low) * sqrt(high);
    }
}

/* Set demands that add up to the capacity, and return their level. */
static double balance_level(const dvfs_fluid *fluid, const task *t)
{
    double capacity = 0;
    for (size_t k = 0; k < t->sub.block_count; k++)
        capacity += t->sub.blocks[k].capacity;
    if (fluid->by_price)
        return dvfs_price_levels_balance(fluid->by_price, &t->sub, capacity, t->low, t->high);
    return balance_speeds(t, capacity);
}

static void record_level(dvfs_fluid *fluid, const dvfs_subproblem *sub, double level)
{
    for (size_t k = 0; k < sub->block_count; k++)
        fluid->block_levels[sub->blocks[k].id] = level;
    for (size_t j = 0; j < sub->job_count; j++) {
        const dvfs_subproblem_job *job = &sub->jobs[j];
        const double own =
            fluid->by_price ? (job->time_outside + job->demand / job->size) / job->work : level;
        fluid->job_levels[job->index] = dvfs_clamp(
            own, job->time_outside / job->work, (job->time_outside + job->time_inside) / job->work);
    }
}

/* Put the bottleneck's jobs first, keeping the order on each side; returns how many they are. */
static size_t partition_jobs(solver *s, const dvfs_subproblem *sub)
{
    size_t bottleneck = 0;
    size_t others = 0;
    for (size_t j = 0; j < sub->job_count; j++) {
        if (dvfs_flow_in_bottleneck(&s->flow, j))
            sub->jobs[bottleneck++] = sub->jobs[j];
        else
            s->spare_jobs[others++] = sub->jobs[j];
    }
    memcpy(&sub->jobs[bottleneck], s->spare_jobs, others * sizeof *sub->jobs);
    return bottleneck;
}

static bool overfull(const solver *s, const dvfs_subproblem *sub, size_t k)
{
    return s->usage[k] > sub->blocks[k].capacity * (1 + ROUNDING);
}

/* The bottleneck's jobs get all that they can use of each block that they cannot overfill. */
static void grant_blocks(solver *s, const dvfs_subproblem *sub, size_t bottleneck)
{
    memset(s->usage, 0, sub->block_count * sizeof *s->usage);
    for (dvfs_subproblem_job *job = sub->jobs; job < sub->jobs + bottleneck; job++)
        for (size_t k = job->first; k < job->end; k++)
            s->usage[k] += job->size * overlap(job, &sub->blocks[k]);
    for (dvfs_subproblem_job *job = sub->jobs; job < sub->jobs + bottleneck; job++) {
        for (size_t k = job->first; k < job->end; k++) {
            const double time = overfull(s, sub, k) ? 0 : overlap(job, &sub->blocks[k]);
            job->time_outside += time;
            report_share(s, job, &sub->blocks[k], time);
        }
    }
}

static void split(solver *s, const task *t, double level)
{
    const dvfs_subproblem *sub = &t->sub;
    const size_t bottleneck = partition_jobs(s, sub);
    grant_blocks(s, sub, bottleneck);
    size_t full = 0;
    size_t others = 0;
    for (size_t k = 0; k < sub->block_count; k++) {
        dvfs_time_block block = sub->blocks[k];
        if (overfull(s, sub, k)) {
            sub->blocks[full++] = block;
        } else if (s->usage[k] < block.capacity * (1 - ROUNDING)) {
            block.capacity -= s->usage[k];
            s->spare_blocks[others++] = block;
        }
    }
    memcpy(&sub->blocks[full], s->spare_blocks, others * sizeof *sub->blocks);
    const task sides[] = {
        {{sub->jobs, bottleneck, sub->blocks, full}, t->low, level},
        {{sub->jobs + bottleneck, sub->job_count - bottleneck, sub->blocks + full, others},
         level,
         t->high},
    };
    for (size_t j = 0; j < sub->job_count; j++)
        find_blocks(&sub->jobs[j], &sides[j >= bottleneck].sub);
    add_tasks(s, sides[0]);
    add_tasks(s, sides[1]);
}

/* What a job still lacks is negligible to the blocks, but may be all that a tiny job has. */
static void report_flow(solver *s, const dvfs_subproblem *sub)
{
    const double *amounts = s->flow.amounts;
    for (const dvfs_subproblem_job *job = sub->jobs; job < sub->jobs + sub->job_count; job++) {
        double deficit = job->demand;
        for (size_t i = 0; i < job->end - job->first; i++)
            deficit -= amounts[i];
        deficit = dvfs_max(deficit, 0);
        for (size_t k = job->first; k < job->end; k++, amounts++) {
            const double added =
                dvfs_clamp(job->size * overlap(job, &sub->blocks[k]) - *amounts, 0, deficit);
            report_share(s, job, &sub->blocks[k], (*amounts + added) / job->size);
            deficit -= added;
        }
    }
}

static bool has_one_price(const dvfs_curve *curve, const task *t)
{
    return curve && t->low * curve->top > 1 &&
           dvfs_curve_price(curve, 1 / t->low) == dvfs_curve_price(curve, 1 / t->high);
}

static void run_tasks(solver *s, size_t job_count)
{
    double steps = s->options->steps;
    while (s->taken < s->added && !s->failed) {
        const task t = s->tasks[s->taken++ % s->task_room];
        const double level = balance_level(s->fluid, &t);
        record_level(s->fluid, &t.sub, level);
        s->fluid->gave_up |= level < s->options->least_level;
        const bool open =
            steps > 0 && !s->fluid->gave_up && !has_one_price(s->options->priced_curve, &t);
        const dvfs_flow_outcome outcome =
            open ? dvfs_flow_solve(&s->flow, &t.sub, &steps) : DVFS_FLOW_STOPPED;
        s->open_jobs -= t.sub.job_count;
        if (outcome == DVFS_FLOW_CUT)
            split(s, &t, level);
        else if (outcome == DVFS_FLOW_MET && s->options->share)
            report_flow(s, &t.sub);
        if (t.sub.job_count >= 1000)
            dvfs_progress(s->options->settings, "bounding",
                          dvfs_max(1 - steps / s->options->steps,
                                   1 - (double)s->open_jobs / (double)job_count));
    }
}

static void add_first_tasks(solver *s, const dvfs_problem *problem, const dvfs_grid *grid,
                            dvfs_subproblem sub)
{
    memcpy(sub.blocks, s->fluid->blocks.items, sub.block_count * sizeof *sub.blocks);
    for (size_t j = 0; j < sub.job_count; j++) {
        const dvfs_job *given = &problem->jobs[grid->by_release[j]];
        dvfs_subproblem_job *job = &sub.jobs[j];
        *job = (dvfs_subproblem_job){.index = grid->by_release[j],
                                     .size = (double)given->size,
                                     .work = given->work,
                                     .release = given->release,
                                     .deadline = given->deadline};
        find_blocks(job, &sub);
        /* Summing the gaps, since window less room would cancel. */
        double from = job->release;
        for (size_t k = job->first; k < job->end; from = sub.blocks[k++].end)
            job->time_outside += dvfs_max(sub.blocks[k].start - from, 0);
        job->time_outside += dvfs_max(job->deadline - from, 0);
    }
    add_tasks(s, (task){sub, 0, INFINITY});
}

bool dvfs_fluid_solve(dvfs_fluid *fluid, const dvfs_problem *problem, const dvfs_grid *grid,
                      const dvfs_fluid_options *options, dvfs_arena *arena)
{
    const size_t jobs = problem->job_count;
    const size_t blocks = fluid->blocks.count;
    fluid->job_levels = DVFS_NEW(arena, double, jobs);
    fluid->block_levels = DVFS_NEW(arena, double, blocks);
    dvfs_arena scratch = {0};
    solver s = {.fluid = fluid,
                .options = options,
                .tasks = DVFS_NEW(&scratch, task, dvfs_min_size(jobs, blocks) + 1),
                .task_room = dvfs_min_size(jobs, blocks) + 1,
                .spare_jobs = DVFS_NEW(&scratch, dvfs_subproblem_job, jobs),
                .spare_blocks = DVFS_NEW(&scratch, dvfs_time_block, blocks),
                .usage = DVFS_NEW(&scratch, double, blocks)};
    const dvfs_subproblem all = {DVFS_NEW(&scratch, dvfs_subproblem_job, jobs), jobs,
                                 DVFS_NEW(&scratch, dvfs_time_block, blocks), blocks};
    s.failed = !dvfs_flow_init(&s.flow, jobs, &fluid->blocks, &scratch) || arena->failed;
    if (!s.failed) {
        add_first_tasks(&s, problem, grid, all);
        run_tasks(&s, jobs);
    }
    dvfs_arena_clear(&scratch);
    return !s.failed;
}
