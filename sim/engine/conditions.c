#include "engine/conditions.h"

#include <math.h>

#include "common/processor_set.h"

typedef struct {
    double time;
    bool begins;
    const PlatformEvent *event;
} Edge;

static ProcessorSet event_processors(const Conditions *conditions, const PlatformEvent *event)
{
    if (event->processors->len == 0)
        return (ProcessorSet){&conditions->everyone, 1};
    return (ProcessorSet){(const dvfs_range *)event->processors->data, event->processors->len};
}

static gint compare_edges(gconstpointer left, gconstpointer right)
{
    const Edge *a = left;
    const Edge *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

/* From the last end backwards, an outage that reaches a final one is part of it. */
static void find_losses(Conditions *conditions)
{
    for (guint i = conditions->edges->len; i-- > 0;) {
        const Edge *edge = &g_array_index(conditions->edges, Edge, i);
        if (edge->begins || !edge->event->down)
            continue;
        const double at = edge->event->at - conditions->execution->origin;
        const ProcessorSet set = event_processors(conditions, edge->event);
        FOR_EACH_PROCESSOR (p, set)
            if (edge->time >= conditions->lost_at[p])
                conditions->lost_at[p] = fmin(conditions->lost_at[p], at);
    }
}

Conditions conditions_create(const Execution *execution)
{
    const size_t processors = execution->machine->platform.processors;
    Conditions conditions = {.execution = execution,
                             .edges = g_array_new(FALSE, FALSE, sizeof(Edge)),
                             .active_caps = g_ptr_array_new(),
                             .everyone = {0, (uint32_t)processors},
                             .outages = g_new0(uint32_t, processors),
                             .caps = g_new(double, processors),
                             .lost_at = g_new(double, processors)};
    for (size_t p = 0; p < processors; p++)
        conditions.caps[p] = conditions.lost_at[p] = INFINITY;
    for (guint i = 0; i < execution->spec->events->len; i++) {
        const PlatformEvent *event = &g_array_index(execution->spec->events, PlatformEvent, i);
        const Edge edges[] = {{event->at - execution->origin, true, event},
                              {event->until - execution->origin, false, event}};
        g_array_append_vals(conditions.edges, edges, G_N_ELEMENTS(edges));
    }
    g_array_sort(conditions.edges, compare_edges);
    find_losses(&conditions);
    return conditions;
}

void conditions_clear(Conditions *conditions)
{
    g_array_unref(conditions->edges);
    g_ptr_array_unref(conditions->active_caps);
    g_free(conditions->outages);
    g_free(conditions->caps);
    g_free(conditions->lost_at);
}

double conditions_next_change(const Conditions *conditions)
{
    if (conditions->next_edge == conditions->edges->len)
        return INFINITY;
    return g_array_index(conditions->edges, Edge, conditions->next_edge).time;
}

static void impose_cap(Conditions *conditions, const PlatformEvent *event)
{
    const ProcessorSet set = event_processors(conditions, event);
    FOR_EACH_PROCESSOR (p, set)
        conditions->caps[p] = fmin(conditions->caps[p], event->max_speed);
}

static void lift_cap(Conditions *conditions, const PlatformEvent *event)
{
    const ProcessorSet set = event_processors(conditions, event);
    g_ptr_array_remove_fast(conditions->active_caps, (gpointer)event);
    FOR_EACH_PROCESSOR (p, set)
        conditions->caps[p] = INFINITY;
    for (guint i = 0; i < conditions->active_caps->len; i++)
        impose_cap(conditions, conditions->active_caps->pdata[i]);
}

static void apply_edge(Conditions *conditions, const Edge *edge)
{
    const ProcessorSet set = event_processors(conditions, edge->event);
    if (edge->event->down)
        FOR_EACH_PROCESSOR (p, set)
            conditions->outages[p] = conditions->outages[p] + (edge->begins ? 1U : -1U);
    if (isinf(edge->event->max_speed))
        return;
    if (edge->begins) {
        g_ptr_array_add(conditions->active_caps, (gpointer)edge->event);
        impose_cap(conditions, edge->event);
    } else {
        lift_cap(conditions, edge->event);
    }
}

void conditions_apply(Conditions *conditions, double time, GArray *touched)
{
    g_array_set_size(touched, 0);
    while (conditions_next_change(conditions) <= time) {
        const Edge *edge = &g_array_index(conditions->edges, Edge, conditions->next_edge++);
        const ProcessorSet set = event_processors(conditions, edge->event);
        apply_edge(conditions, edge);
        g_array_append_vals(touched, set.ranges, (guint)set.count);
    }
    processor_set_merge(touched);
}
