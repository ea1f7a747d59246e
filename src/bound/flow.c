/* Push-relabel in waves. Each wave labels the jobs by their distance from spare capacity; then,
 * farthest first, a job that lacks time takes it from jobs that are one step nearer. */
#include "bound/flow.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "bound/blocks.h"
#include "support/arena.h"
#include "support/numeric.h"

static const uint32_t UNREACHED = UINT32_MAX;
/* A job that could not reach spare capacity in one wave never will, and is not looked at again. */
static const uint32_t CUT_OFF = UINT32_MAX - 1;
static const double NEGLIGIBLE = 1e-12; /* of a demand or a capacity */

typedef struct dvfs_flow_job {
    double deficit;
    size_t base; /* plus a block, the index of its amount there; wraps around */
    uint32_t label;
} job_state;

typedef struct dvfs_flow_block {
    double spare;
    size_t first_member;
    size_t cursor; /* members before it have nothing more to give in this wave */
    uint32_t label;
} block_state;

bool dvfs_flow_init(dvfs_flow *flow, size_t jobs, const dvfs_time_blocks *blocks, dvfs_arena *arena)
{
    *flow = (dvfs_flow){.amounts = DVFS_NEW(arena, double, blocks->pairs),
                        .members = DVFS_NEW(arena, uint32_t, blocks->pairs),
                        .jobs = DVFS_NEW(arena, job_state, jobs),
                        .blocks = DVFS_NEW(arena, block_state, blocks->count + 1),
                        .queue = DVFS_NEW(arena, uint32_t, jobs)};
    return !arena->failed;
}

/* Returns the number of pairs. */
static size_t build_network(dvfs_flow *flow, const dvfs_subproblem *sub)
{
    block_state *blocks = flow->blocks;
    for (size_t k = 0; k <= sub->block_count; k++)
        blocks[k] = (block_state){.spare = k < sub->block_count ? sub->blocks[k].capacity : 0};
    for (size_t j = 0; j < sub->job_count; j++) {
        blocks[sub->jobs[j].first].cursor++;
        blocks[sub->jobs[j].end].cursor--;
    }
    for (size_t k = 0, crowd = 0, listed = 0; k <= sub->block_count; k++, listed += crowd) {
        crowd += blocks[k].cursor;
        blocks[k].first_member = blocks[k].cursor = listed;
    }
    size_t pairs = 0;
    for (size_t j = 0; j < sub->job_count; j++) {
        const size_t first = sub->jobs[j].first;
        const size_t end = sub->jobs[j].end;
        flow->jobs[j] = (job_state){.deficit = sub->jobs[j].demand, .base = pairs - first};
        for (size_t k = first; k < end; k++)
            flow->members[blocks[k].cursor++] = (uint32_t)j;
        pairs += end - first;
    }
    memset(flow->amounts, 0, pairs * sizeof *flow->amounts);
    return pairs;
}

/* What more the job can use of block k; 0 when that is negligible. */
static double residual(const dvfs_flow *flow, const dvfs_subproblem *sub, size_t j, size_t k)
{
    const dvfs_subproblem_job *job = &sub->jobs[j];
    const double limit =
        job->size * dvfs_time_block_overlap(&sub->blocks[k], job->release, job->deadline);
    const double left = limit - flow->amounts[flow->jobs[j].base + k];
    return left > NEGLIGIBLE * limit ? left : 0;
}

static size_t reach_block(dvfs_flow *flow, const dvfs_subproblem *sub, size_t k, uint32_t label,
                          size_t queued)
{
    block_state *block = &flow->blocks[k];
    block->label = label;
    block->cursor = block->first_member;
    for (size_t i = block->first_member; i < block[1].first_member; i++) {
        const uint32_t j = flow->members[i];
        if (flow->jobs[j].label == UNREACHED && residual(flow, sub, j, k) > 0) {
            flow->jobs[j].label = label;
            flow->queue[queued++] = j;
        }
    }
    return queued;
}

/* Returns how many jobs can reach spare capacity; the queue lists them, nearest first. */
static size_t label_all(dvfs_flow *flow, const dvfs_subproblem *sub)
{
    for (job_state *job = flow->jobs; job < flow->jobs + sub->job_count; job++)
        job->label = job->label >= CUT_OFF ? CUT_OFF : UNREACHED;
    size_t queued = 0;
    for (size_t k = 0; k < sub->block_count; k++) {
        flow->blocks[k].label = UNREACHED;
        if (flow->blocks[k].spare > NEGLIGIBLE * sub->blocks[k].capacity)
            queued = reach_block(flow, sub, k, 0, queued);
    }
    for (size_t i = 0; i < queued && queued < sub->job_count; i++) {
        const dvfs_subproblem_job *job = &sub->jobs[flow->queue[i]];
        const job_state *state = &flow->jobs[flow->queue[i]];
        for (size_t k = job->first; k < job->end; k++)
            if (flow->blocks[k].label == UNREACHED &&
                flow->amounts[state->base + k] > NEGLIGIBLE * sub->blocks[k].capacity)
                queued = reach_block(flow, sub, k, state->label + 1, queued);
    }
    return queued;
}

/* Free up to `wanted` of block k, and return how much. */
static double free_capacity(dvfs_flow *flow, size_t k, double wanted)
{
    block_state *block = &flow->blocks[k];
    double missing = wanted - dvfs_min(wanted, block->spare);
    block->spare -= dvfs_min(wanted, block->spare);
    while (block->label > 0 && missing > 0 && block->cursor < block[1].first_member) {
        job_state *donor = &flow->jobs[flow->members[block->cursor]];
        if (donor->label == block->label - 1) {
            double *amount = &flow->amounts[donor->base + k];
            const double taken = dvfs_min(missing, *amount);
            *amount -= taken;
            donor->deficit += taken;
            missing -= taken;
        }
        block->cursor += missing > 0;
    }
    return wanted - missing;
}

static bool has_deficit(const dvfs_flow *flow, const dvfs_subproblem *sub, size_t j)
{
    return flow->jobs[j].deficit > NEGLIGIBLE * sub->jobs[j].demand;
}

/* Late blocks first, which suits jobs that come by falling release. Returns whether it lacked. */
static bool discharge(dvfs_flow *flow, const dvfs_subproblem *sub, size_t j)
{
    if (!has_deficit(flow, sub, j))
        return false;
    job_state *state = &flow->jobs[j];
    for (size_t k = sub->jobs[j].end; k-- > sub->jobs[j].first && state->deficit > 0;) {
        if (flow->blocks[k].label != state->label)
            continue;
        const double got =
            free_capacity(flow, k, dvfs_min(state->deficit, residual(flow, sub, j, k)));
        flow->amounts[state->base + k] += got;
        state->deficit -= got;
    }
    return true;
}

dvfs_flow_outcome dvfs_flow_solve(dvfs_flow *flow, const dvfs_subproblem *sub, double *steps)
{
    const double wave_cost = (double)(build_network(flow, sub) + 4 * sub->job_count);
    for (size_t j = sub->job_count; j-- > 0;)
        discharge(flow, sub, j);
    for (*steps -= wave_cost; *steps > 0;) {
        *steps -= wave_cost;
        const size_t reached = label_all(flow, sub);
        bool moved = false;
        for (size_t i = reached; i-- > 0;)
            moved |= discharge(flow, sub, flow->queue[i]);
        if (moved)
            continue;
        bool met = true;
        for (size_t j = 0; j < sub->job_count; j++)
            met &= !has_deficit(flow, sub, j);
        return met || reached == 0 ? DVFS_FLOW_MET : DVFS_FLOW_CUT;
    }
    return DVFS_FLOW_STOPPED;
}

bool dvfs_flow_in_bottleneck(const dvfs_flow *flow, size_t job)
{
    return flow->jobs[job].label >= CUT_OFF;
}
