#include "engine/queues.h"

static gint compare_planned(gconstpointer left, gconstpointer right, gpointer segments)
{
    const dvfs_segment *a = (const dvfs_segment *)segments + *(const uint32_t *)left;
    const dvfs_segment *b = (const dvfs_segment *)segments + *(const uint32_t *)right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a->end > b->end) - (a->end < b->end);
}

/* GLib's sort is stable, so ties keep the order of the rows. */
static GArray *planned_order(const Execution *execution)
{
    const dvfs_schedule *schedule = &execution->schedule;
    GArray *order =
        g_array_sized_new(FALSE, FALSE, sizeof(uint32_t), (guint)schedule->segment_count);
    for (uint32_t s = 0; s < schedule->segment_count; s++)
        if (schedule->segments[s].job < execution->workload->count)
            g_array_append_val(order, s);
    g_array_sort_with_data(order, compare_planned, schedule->segments);
    return order;
}

/* Leaves each head at its queue's end, from where the queue is filled backwards. */
static void size_queues(Queues *queues, const GArray *order)
{
    for (guint i = 0; i < order->len; i++) {
        const ProcessorSet set =
            segment_processors(queues->execution, g_array_index(order, uint32_t, i));
        FOR_EACH_PROCESSOR (p, set)
            queues->end[p]++;
    }
    size_t total = 0;
    for (size_t p = 0; p < queues->execution->machine->platform.processors; p++)
        queues->head[p] = queues->end[p] = total += queues->end[p];
    queues->entries = g_new(uint32_t, total);
}

static void push_front(Queues *queues, uint32_t segment)
{
    const size_t job = queues->execution->schedule.segments[segment].job;
    const ProcessorSet set = segment_processors(queues->execution, segment);
    uint32_t obstacles = 1;
    FOR_EACH_PROCESSOR (p, set) {
        queues->entries[--queues->head[p]] = segment;
        obstacles++;
    }
    queues->obstacles[segment] = obstacles;
    queues->next[segment] = queues->current[job];
    queues->current[job] = segment;
}

static void clear_obstacle(Queues *queues, uint32_t segment, size_t job)
{
    if (segment != NO_SEGMENT && --queues->obstacles[segment] == 0)
        g_array_append_vals(queues->turns, &(Turn){segment, job}, 1);
}

static void promote_head(Queues *queues, size_t processor, size_t job)
{
    size_t *head = &queues->head[processor];
    while (*head < queues->end[processor] && queues->retired[queues->entries[*head]])
        ++*head;
    if (*head < queues->end[processor])
        clear_obstacle(queues, queues->entries[*head], job);
}

Queues queues_create(const Execution *execution)
{
    const size_t processors = execution->machine->platform.processors;
    const size_t segments = execution->schedule.segment_count;
    const size_t jobs = execution->workload->count;
    g_autoptr(GArray) order = planned_order(execution);
    Queues queues = {.execution = execution,
                     .head = g_new(size_t, processors),
                     .end = g_new0(size_t, processors),
                     .obstacles = g_new(uint32_t, segments),
                     .next = g_new(uint32_t, segments),
                     .retired = g_new0(bool, segments),
                     .current = g_new(uint32_t, jobs),
                     .remaining = order->len,
                     .turns = g_array_new(FALSE, FALSE, sizeof(Turn))};
    size_queues(&queues, order);
    for (size_t job = 0; job < jobs; job++)
        queues.current[job] = NO_SEGMENT;
    for (guint i = order->len; i-- > 0;)
        push_front(&queues, g_array_index(order, uint32_t, i));
    for (size_t p = 0; p < processors; p++)
        promote_head(&queues, p, 0);
    for (size_t job = 0; job < jobs; job++)
        clear_obstacle(&queues, queues.current[job], job);
    return queues;
}

void queues_clear(Queues *queues)
{
    g_free(queues->entries);
    g_free(queues->head);
    g_free(queues->end);
    g_free(queues->obstacles);
    g_free(queues->next);
    g_free(queues->retired);
    g_free(queues->current);
    g_array_unref(queues->turns);
}

static void retire_current(Queues *queues, size_t job)
{
    const uint32_t segment = queues->current[job];
    const ProcessorSet set = segment_processors(queues->execution, segment);
    queues->retired[segment] = true;
    queues->remaining--;
    queues->current[job] = queues->next[segment];
    FOR_EACH_PROCESSOR (p, set)
        if (queues->entries[queues->head[p]] == segment)
            promote_head(queues, p, job);
}

void queues_advance(Queues *queues, size_t job)
{
    retire_current(queues, job);
    clear_obstacle(queues, queues->current[job], job);
}

void queues_drop(Queues *queues, size_t job)
{
    while (queues->current[job] != NO_SEGMENT)
        retire_current(queues, job);
}
