#include "execute/time_queue.h"

dvfs_time_queue dvfs_time_queue_create(size_t limit, dvfs_arena *arena)
{
    return (dvfs_time_queue){.heap = DVFS_NEW(arena, dvfs_keyed, limit),
                             .places = DVFS_NEW(arena, uint32_t, limit)};
}

static bool precedes(dvfs_keyed a, dvfs_keyed b)
{
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static void put(dvfs_time_queue *queue, size_t place, dvfs_keyed item)
{
    queue->heap[place] = item;
    queue->places[item.index] = (uint32_t)place + 1;
}

/* Move the hole at `place` up or down to where `item` belongs. */
static void fill(dvfs_time_queue *queue, size_t place, dvfs_keyed item)
{
    const dvfs_keyed *heap = queue->heap;
    for (; place > 0 && precedes(item, heap[(place - 1) / 2]); place = (place - 1) / 2)
        put(queue, place, heap[(place - 1) / 2]);
    for (size_t child = 2 * place + 1; child < queue->count; child = 2 * place + 1) {
        if (child + 1 < queue->count && precedes(heap[child + 1], heap[child]))
            child++;
        if (!precedes(heap[child], item))
            break;
        put(queue, place, heap[child]);
        place = child;
    }
    put(queue, place, item);
}

void dvfs_time_queue_set(dvfs_time_queue *queue, uint32_t number, double time)
{
    const size_t place = queue->places[number] > 0 ? queue->places[number] - 1 : queue->count++;
    fill(queue, place, (dvfs_keyed){time, number});
}

void dvfs_time_queue_remove(dvfs_time_queue *queue, uint32_t number)
{
    if (queue->places[number] == 0)
        return;
    const size_t place = queue->places[number] - 1;
    queue->places[number] = 0;
    if (place < --queue->count)
        fill(queue, place, queue->heap[queue->count]);
}
