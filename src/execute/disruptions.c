#include "execute/disruptions.h"

#include "support/numeric.h"

void dvfs_disruptions_init(dvfs_execution *run)
{
    const size_t count = run->conditions.disruption_count;
    const size_t processors = run->problem->platform.processors;
    const size_t touchable = count > 0 ? processors : 0;
    dvfs_disruption_state *state = &run->disruptions;
    *state = (dvfs_disruption_state){.edges = DVFS_NEW(&run->arena, dvfs_keyed, 2 * count),
                                     .caps = DVFS_NEW(&run->arena, size_t, count),
                                     .touched = DVFS_NEW(&run->arena, dvfs_keyed, touchable),
                                     .is_touched = DVFS_NEW(&run->arena, bool, touchable),
                                     .all = {0, (uint32_t)processors}};
    if (run->arena.failed)
        return;
    for (size_t i = 0; i < count; i++) {
        state->edges[2 * i] = (dvfs_keyed){run->conditions.disruptions[i].at, 2 * i};
        state->edges[2 * i + 1] = (dvfs_keyed){run->conditions.disruptions[i].until, 2 * i + 1};
    }
    dvfs_keyed_sort(state->edges, 2 * count);
}

static dvfs_processor_set processors_of(const dvfs_execution *run,
                                        const dvfs_disruption *disruption)
{
    return disruption->processors.count > 0 ? disruption->processors
                                            : (dvfs_processor_set){&run->disruptions.all, 1};
}

double dvfs_disruptions_next(const dvfs_execution *run)
{
    const dvfs_disruption_state *state = &run->disruptions;
    return state->passed < 2 * run->conditions.disruption_count ? state->edges[state->passed].key
                                                                : INFINITY;
}

static void impose_cap(dvfs_execution *run, size_t index)
{
    const dvfs_disruption *disruption = &run->conditions.disruptions[index];
    const dvfs_processor_set set = processors_of(run, disruption);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        run->processors[p].cap = dvfs_min(run->processors[p].cap, disruption->max_speed);
}

static void lift_cap(dvfs_execution *run, size_t index)
{
    dvfs_disruption_state *state = &run->disruptions;
    const dvfs_processor_set set = processors_of(run, &run->conditions.disruptions[index]);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        run->processors[p].cap = INFINITY;
    size_t kept = 0;
    for (size_t i = 0; i < state->cap_count; i++)
        if (state->caps[i] != index) {
            impose_cap(run, state->caps[i]);
            state->caps[kept++] = state->caps[i];
        }
    state->cap_count = kept;
}

static void apply_edge(dvfs_execution *run, size_t edge)
{
    dvfs_disruption_state *state = &run->disruptions;
    const size_t index = edge / 2;
    const bool begins = edge % 2 == 0;
    const dvfs_disruption *disruption = &run->conditions.disruptions[index];
    const dvfs_processor_set set = processors_of(run, disruption);
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        if (disruption->down)
            run->processors[p].outages += begins ? 1U : -1U;
        if (!state->is_touched[p])
            state->touched[state->touched_count++] = (dvfs_keyed){p, p};
        state->is_touched[p] = true;
    }
    if (disruption->max_speed == 0 || isinf(disruption->max_speed))
        return;
    if (begins) {
        state->caps[state->cap_count++] = index;
        impose_cap(run, index);
    } else {
        lift_cap(run, index);
    }
}

void dvfs_disruptions_apply(dvfs_execution *run, double limit)
{
    dvfs_disruption_state *state = &run->disruptions;
    state->touched_count = 0;
    while (isfinite(dvfs_disruptions_next(run)) && dvfs_disruptions_next(run) <= limit) {
        run->now = dvfs_max(run->now, dvfs_disruptions_next(run));
        apply_edge(run, state->edges[state->passed++].index);
    }
    dvfs_keyed_sort(state->touched, state->touched_count);
    for (size_t i = 0; i < state->touched_count; i++)
        state->is_touched[state->touched[i].index] = false;
}

/* From the last end backwards, an outage that reaches a final one is part of it. */
void dvfs_disruptions_find_losses(const dvfs_execution *run, double *lost_at)
{
    for (size_t p = 0; p < run->problem->platform.processors; p++)
        lost_at[p] = INFINITY;
    for (size_t i = 2 * run->conditions.disruption_count; i-- > 0;) {
        const size_t edge = run->disruptions.edges[i].index;
        const dvfs_disruption *outage = &run->conditions.disruptions[edge / 2];
        if (edge % 2 == 0 || !outage->down)
            continue;
        const dvfs_processor_set set = processors_of(run, outage);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            if (outage->until >= lost_at[p])
                lost_at[p] = dvfs_min(lost_at[p], outage->at);
    }
}
