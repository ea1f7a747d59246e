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
#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/progress.h"

static const double ROUNDING = 1e-12;

typedef struct {
    dvfs_part part;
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
    dvfs_claim *spare_claims;
    dvfs_time_block *spare_blocks;
    double *usage; /* per block of a part */
    size_t open_claims;
    bool failed;
} solver;

static double overlap(const dvfs_claim *claim, const dvfs_time_block *block)
{
    return dvfs_time_block_overlap(block, claim->release, claim->deadline);
}

static void report_share(solver *s, const dvfs_claim *claim, const dvfs_time_block *block,
                         double time)
{
    const dvfs_fluid_options *options = s->options;
    if (options->share && time > 0 && !s->failed)
        s->failed = !options->share(options->context, claim->job, block->id, time);
}

static void find_blocks(dvfs_claim *claim, const dvfs_part *part)
{
    claim->first =
        (uint32_t)dvfs_time_blocks_after(part->blocks, part->block_count, claim->release);
    claim->end =
        (uint32_t)dvfs_time_blocks_before(part->blocks, part->block_count, claim->deadline);
    claim->room = 0;
    for (size_t k = claim->first; k < claim->end; k++)
        claim->room += overlap(claim, &part->blocks[k]);
}

/* Make a task of each group of claims that share blocks. Claims with none have their answer. */
static void add_tasks(solver *s, task whole)
{
    task *open = NULL;
    size_t kept = 0;
    uint32_t origin = 0;
    for (size_t c = 0; c < whole.part.claim_count; c++) {
        dvfs_claim claim = whole.part.claims[c];
        if (claim.first >= claim.end) {
            if (claim.granted > 0)
                s->fluid->job_levels[claim.job] = claim.granted / claim.work;
            continue;
        }
        if (!open || claim.first >= origin + open->part.block_count) {
            origin = claim.first;
            open = &s->tasks[s->added++ % s->task_room];
            *open = whole;
            open->part = (dvfs_part){&whole.part.claims[kept], 0, &whole.part.blocks[origin], 0};
        }
        claim.first -= origin;
        claim.end -= origin;
        open->part.block_count = dvfs_max_size(open->part.block_count, claim.end);
        open->part.claim_count++;
        whole.part.claims[kept++] = claim;
    }
    s->open_claims += kept;
}

/* Set the demands for `level`; returns their sum, and its slope. */
static double demand_at(const dvfs_part *part, double level, double *slope)
{
    double total = 0;
    *slope = 0;
    for (size_t c = 0; c < part->claim_count; c++) {
        dvfs_claim *claim = &part->claims[c];
        const double wanted = level * claim->work - claim->granted;
        claim->demand = claim->size * dvfs_clamp(wanted, 0, claim->room);
        total += claim->demand;
        *slope += wanted > 0 && wanted < claim->room ? claim->size * claim->work : 0;
    }
    return total;
}

/* The level at which the demands add up to the capacity: Newton's method within a bracket. */
static double fill(const task *t)
{
    double capacity = 0;
    for (size_t k = 0; k < t->part.block_count; k++)
        capacity += t->part.blocks[k].capacity;
    double volume = 0;
    double highest = 0;
    for (size_t c = 0; c < t->part.claim_count; c++) {
        const dvfs_claim *claim = &t->part.claims[c];
        volume += claim->size * claim->work;
        highest = dvfs_max(highest, (claim->granted + claim->room) / claim->work);
    }
    double high = dvfs_clamp(highest, t->low, t->high);
    double low = dvfs_clamp(capacity / volume, t->low, high);
    double level = low;
    for (int round = 0;; round++) {
        double slope;
        const double shortfall = capacity - demand_at(&t->part, level, &slope);
        *(shortfall > 0 ? &low : &high) = level;
        if (fabs(shortfall) <= 1e-14 * capacity || high - low <= 1e-15 * high || round == 100)
            return level;
        level = slope > 0 ? level + shortfall / slope : low;
        if (!(level > low && level < high))
            level = sqrt(low) * sqrt(high);
    }
}

static void record_level(dvfs_fluid *fluid, const dvfs_part *part, double level)
{
    for (size_t k = 0; k < part->block_count; k++)
        fluid->block_levels[part->blocks[k].id] = level;
    for (size_t c = 0; c < part->claim_count; c++) {
        const dvfs_claim *claim = &part->claims[c];
        fluid->job_levels[claim->job] = dvfs_clamp(level, claim->granted / claim->work,
                                                   (claim->granted + claim->room) / claim->work);
    }
}

/* Put the starved claims first, keeping the order on each side; returns how many they are. */
static size_t part_claims(solver *s, const dvfs_part *part)
{
    size_t starved = 0;
    size_t others = 0;
    for (size_t c = 0; c < part->claim_count; c++) {
        if (dvfs_flow_starved(&s->flow, c))
            part->claims[starved++] = part->claims[c];
        else
            s->spare_claims[others++] = part->claims[c];
    }
    memcpy(&part->claims[starved], s->spare_claims, others * sizeof *part->claims);
    return starved;
}

static bool overfull(const solver *s, const dvfs_part *part, size_t k)
{
    return s->usage[k] > part->blocks[k].capacity * (1 + ROUNDING);
}

/* Starved claims get all that they can use of each block that they cannot overfill. */
static void grant_blocks(solver *s, const dvfs_part *part, size_t starved)
{
    memset(s->usage, 0, part->block_count * sizeof *s->usage);
    for (dvfs_claim *claim = part->claims; claim < part->claims + starved; claim++)
        for (size_t k = claim->first; k < claim->end; k++)
            s->usage[k] += claim->size * overlap(claim, &part->blocks[k]);
    for (dvfs_claim *claim = part->claims; claim < part->claims + starved; claim++) {
        for (size_t k = claim->first; k < claim->end; k++) {
            const double time = overfull(s, part, k) ? 0 : overlap(claim, &part->blocks[k]);
            claim->granted += time;
            report_share(s, claim, &part->blocks[k], time);
        }
    }
}

static void split(solver *s, const task *t, double level)
{
    const dvfs_part *part = &t->part;
    const size_t starved = part_claims(s, part);
    grant_blocks(s, part, starved);
    size_t full = 0;
    size_t others = 0;
    for (size_t k = 0; k < part->block_count; k++) {
        dvfs_time_block block = part->blocks[k];
        if (overfull(s, part, k)) {
            part->blocks[full++] = block;
        } else if (s->usage[k] < block.capacity * (1 - ROUNDING)) {
            block.capacity -= s->usage[k];
            s->spare_blocks[others++] = block;
        }
    }
    memcpy(&part->blocks[full], s->spare_blocks, others * sizeof *part->blocks);
    const task sides[] = {
        {{part->claims, starved, part->blocks, full}, t->low, level},
        {{part->claims + starved, part->claim_count - starved, part->blocks + full, others},
         level,
         t->high},
    };
    for (size_t c = 0; c < part->claim_count; c++)
        find_blocks(&part->claims[c], &sides[c >= starved].part);
    add_tasks(s, sides[0]);
    add_tasks(s, sides[1]);
}

/* What a claim still lacks is negligible to the blocks, but may be all that a tiny job has. */
static void report_flow(solver *s, const dvfs_part *part)
{
    const double *amounts = s->flow.amounts;
    for (const dvfs_claim *claim = part->claims; claim < part->claims + part->claim_count;
         claim++) {
        double lack = claim->demand;
        for (size_t i = 0; i < claim->end - claim->first; i++)
            lack -= amounts[i];
        lack = dvfs_max(lack, 0);
        for (size_t k = claim->first; k < claim->end; k++, amounts++) {
            const double added =
                dvfs_clamp(claim->size * overlap(claim, &part->blocks[k]) - *amounts, 0, lack);
            report_share(s, claim, &part->blocks[k], (*amounts + added) / claim->size);
            lack -= added;
        }
    }
}

static void run_tasks(solver *s, size_t job_count)
{
    double steps = s->options->steps;
    while (s->taken < s->added && !s->failed) {
        const task t = s->tasks[s->taken++ % s->task_room];
        const double level = fill(&t);
        record_level(s->fluid, &t.part, level);
        const dvfs_flow_outcome outcome =
            steps > 0 ? dvfs_flow_solve(&s->flow, &t.part, &steps) : DVFS_FLOW_STOPPED;
        s->open_claims -= t.part.claim_count;
        if (outcome == DVFS_FLOW_CUT)
            split(s, &t, level);
        else if (outcome == DVFS_FLOW_MET && s->options->share)
            report_flow(s, &t.part);
        if (t.part.claim_count >= 1000)
            dvfs_progress(s->options->settings, "bounding",
                          dvfs_max(1 - steps / s->options->steps,
                                   1 - (double)s->open_claims / (double)job_count));
    }
}

static void add_first_tasks(solver *s, const dvfs_problem *problem, const dvfs_grid *grid,
                            dvfs_part part)
{
    memcpy(part.blocks, s->fluid->blocks.items, part.block_count * sizeof *part.blocks);
    for (size_t c = 0; c < part.claim_count; c++) {
        const dvfs_job *job = &problem->jobs[grid->by_release[c]];
        dvfs_claim *claim = &part.claims[c];
        *claim = (dvfs_claim){.job = grid->by_release[c],
                              .size = (double)job->size,
                              .work = job->work,
                              .release = job->release,
                              .deadline = job->deadline};
        find_blocks(claim, &part);
        /* Summing the gaps, since window less room would cancel. */
        double from = job->release;
        for (size_t k = claim->first; k < claim->end; from = part.blocks[k++].end)
            claim->granted += dvfs_max(part.blocks[k].start - from, 0);
        claim->granted += dvfs_max(job->deadline - from, 0);
    }
    add_tasks(s, (task){part, 0, INFINITY});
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
                .spare_claims = DVFS_NEW(&scratch, dvfs_claim, jobs),
                .spare_blocks = DVFS_NEW(&scratch, dvfs_time_block, blocks),
                .usage = DVFS_NEW(&scratch, double, blocks)};
    const dvfs_part all = {DVFS_NEW(&scratch, dvfs_claim, jobs), jobs,
                           DVFS_NEW(&scratch, dvfs_time_block, blocks), blocks};
    s.failed = !dvfs_flow_init(&s.flow, jobs, &fluid->blocks, &scratch) || arena->failed;
    if (!s.failed) {
        add_first_tasks(&s, problem, grid, all);
        run_tasks(&s, jobs);
    }
    dvfs_arena_clear(&scratch);
    return !s.failed;
}
