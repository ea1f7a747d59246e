/* Push-relabel in waves. Each wave labels the claims by their distance from spare capacity; then,
 * farthest first, a claim that lacks time takes it from claims that are one step nearer. */
#include "bound/flow.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/blocks.h"
#include "support/arena.h"
#include "support/numeric.h"

static const uint32_t UNREACHED = UINT32_MAX;
static const double NEGLIGIBLE = 1e-12; /* of a demand or a capacity */

typedef struct dvfs_flow_claim {
    double lack;
    size_t base; /* plus a block, the index of its amount there; wraps around */
    uint32_t label;
} claim_state;

typedef struct dvfs_flow_block {
    double spare;
    size_t first_member;
    size_t cursor; /* members before it have nothing more to give in this wave */
    uint32_t label;
} block_state;

bool dvfs_flow_init(dvfs_flow *flow, size_t claims, const dvfs_time_blocks *blocks,
                    dvfs_arena *arena)
{
    *flow = (dvfs_flow){.amounts = DVFS_NEW(arena, double, blocks->pairs),
                        .members = DVFS_NEW(arena, uint32_t, blocks->pairs),
                        .claims = DVFS_NEW(arena, claim_state, claims),
                        .blocks = DVFS_NEW(arena, block_state, blocks->count + 1),
                        .queue = DVFS_NEW(arena, uint32_t, claims)};
    return !arena->failed;
}

/* Returns the number of pairs. */
static size_t connect(dvfs_flow *flow, const dvfs_part *part)
{
    block_state *blocks = flow->blocks;
    for (size_t k = 0; k <= part->block_count; k++)
        blocks[k] = (block_state){.spare = k < part->block_count ? part->blocks[k].capacity : 0};
    for (size_t c = 0; c < part->claim_count; c++) {
        blocks[part->claims[c].first].cursor++;
        blocks[part->claims[c].end].cursor--;
    }
    for (size_t k = 0, crowd = 0, listed = 0; k <= part->block_count; k++, listed += crowd) {
        crowd += blocks[k].cursor;
        blocks[k].first_member = blocks[k].cursor = listed;
    }
    size_t pairs = 0;
    for (size_t c = 0; c < part->claim_count; c++) {
        const dvfs_claim *claim = &part->claims[c];
        flow->claims[c] = (claim_state){.lack = claim->demand, .base = pairs - claim->first};
        for (size_t k = claim->first; k < claim->end; k++) {
            flow->members[blocks[k].cursor++] = (uint32_t)c;
            flow->amounts[pairs++] = 0;
        }
    }
    return pairs;
}

/* What more the claim can use of block k; 0 when that is negligible. */
static double headroom(const dvfs_flow *flow, const dvfs_part *part, size_t c, size_t k)
{
    const dvfs_claim *claim = &part->claims[c];
    const double limit =
        claim->size * dvfs_time_block_overlap(&part->blocks[k], claim->release, claim->deadline);
    const double left = limit - flow->amounts[flow->claims[c].base + k];
    return left > NEGLIGIBLE * limit ? left : 0;
}

static size_t reach_block(dvfs_flow *flow, const dvfs_part *part, size_t k, uint32_t label,
                          size_t queued)
{
    block_state *block = &flow->blocks[k];
    block->label = label;
    block->cursor = block->first_member;
    for (size_t i = block->first_member; i < block[1].first_member; i++) {
        const uint32_t c = flow->members[i];
        if (flow->claims[c].label == UNREACHED && headroom(flow, part, c, k) > 0) {
            flow->claims[c].label = label;
            flow->queue[queued++] = c;
        }
    }
    return queued;
}

/* Returns how many claims can reach spare capacity; the queue lists them, nearest first. */
static size_t label_all(dvfs_flow *flow, const dvfs_part *part)
{
    for (size_t c = 0; c < part->claim_count; c++)
        flow->claims[c].label = UNREACHED;
    size_t queued = 0;
    for (size_t k = 0; k < part->block_count; k++) {
        flow->blocks[k].label = UNREACHED;
        if (flow->blocks[k].spare > NEGLIGIBLE * part->blocks[k].capacity)
            queued = reach_block(flow, part, k, 0, queued);
    }
    for (size_t i = 0; i < queued && queued < part->claim_count; i++) {
        const dvfs_claim *claim = &part->claims[flow->queue[i]];
        const claim_state *state = &flow->claims[flow->queue[i]];
        for (size_t k = claim->first; k < claim->end; k++)
            if (flow->blocks[k].label == UNREACHED &&
                flow->amounts[state->base + k] > NEGLIGIBLE * part->blocks[k].capacity)
                queued = reach_block(flow, part, k, state->label + 1, queued);
    }
    return queued;
}

/* Free up to `wanted` of block k, and return how much. */
static double vacate(dvfs_flow *flow, size_t k, double wanted)
{
    block_state *block = &flow->blocks[k];
    double missing = wanted - dvfs_min(wanted, block->spare);
    block->spare -= dvfs_min(wanted, block->spare);
    while (block->label > 0 && missing > 0 && block->cursor < block[1].first_member) {
        claim_state *donor = &flow->claims[flow->members[block->cursor]];
        if (donor->label == block->label - 1) {
            double *amount = &flow->amounts[donor->base + k];
            const double taken = dvfs_min(missing, *amount);
            *amount -= taken;
            donor->lack += taken;
            missing -= taken;
        }
        block->cursor += missing > 0;
    }
    return wanted - missing;
}

static bool lacks(const dvfs_flow *flow, const dvfs_part *part, size_t c)
{
    return flow->claims[c].lack > NEGLIGIBLE * part->claims[c].demand;
}

/* Late blocks first, which suits claims that come by falling release. Returns whether it lacked. */
static bool serve(dvfs_flow *flow, const dvfs_part *part, size_t c)
{
    if (!lacks(flow, part, c))
        return false;
    claim_state *state = &flow->claims[c];
    for (size_t k = part->claims[c].end; k-- > part->claims[c].first && state->lack > 0;) {
        if (flow->blocks[k].label != state->label)
            continue;
        const double got = vacate(flow, k, dvfs_min(state->lack, headroom(flow, part, c, k)));
        flow->amounts[state->base + k] += got;
        state->lack -= got;
    }
    return true;
}

dvfs_flow_outcome dvfs_flow_solve(dvfs_flow *flow, const dvfs_part *part, double *steps)
{
    const double wave_cost = (double)(connect(flow, part) + 4 * part->claim_count);
    for (size_t c = part->claim_count; c-- > 0;)
        serve(flow, part, c);
    for (*steps -= wave_cost; *steps > 0;) {
        *steps -= wave_cost;
        const size_t reached = label_all(flow, part);
        bool moved = false;
        for (size_t i = reached; i-- > 0;)
            moved |= serve(flow, part, flow->queue[i]);
        if (moved)
            continue;
        bool met = true;
        for (size_t c = 0; c < part->claim_count; c++)
            met &= !lacks(flow, part, c);
        return met || reached == 0 ? DVFS_FLOW_MET : DVFS_FLOW_CUT;
    }
    return DVFS_FLOW_STOPPED;
}

bool dvfs_flow_starved(const dvfs_flow *flow, size_t claim)
{
    return flow->claims[claim].label == UNREACHED;
}
