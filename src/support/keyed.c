#include "support/keyed.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

enum {
    SHORT_LIST = 48
};

static bool precedes(dvfs_keyed a, dvfs_keyed b)
{
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static int compare(const void *left, const void *right)
{
    const dvfs_keyed *a = left;
    const dvfs_keyed *b = right;
    return precedes(*a, *b) ? -1 : precedes(*b, *a);
}

/* Most lists here are short or nearly in order. Gives up on one that is neither. */
static bool sort_by_insertion(dvfs_keyed *items, size_t count)
{
    size_t moves = 0;
    for (size_t i = 1; i < count; i++) {
        const dvfs_keyed item = items[i];
        size_t at = i;
        for (; at > 0 && precedes(item, items[at - 1]); at--)
            items[at] = items[at - 1];
        items[at] = item;
        moves += i - at;
        if (moves > SHORT_LIST * (size_t)SHORT_LIST + 8 * i)
            return false;
    }
    return true;
}

void dvfs_keyed_sort(dvfs_keyed *items, size_t count)
{
    if (!sort_by_insertion(items, count))
        qsort(items, count, sizeof *items, compare);
}

size_t dvfs_count_up_to(const double *values, size_t count, double limit)
{
    size_t low = 0;
    while (count > 0) {
        const size_t half = count / 2;
        const bool within = values[low + half] <= limit;
        low = within ? low + half + 1 : low;
        count = within ? count - half - 1 : half;
    }
    return low;
}

void dvfs_heap_push(dvfs_heap *heap, double key, size_t index)
{
    const dvfs_keyed item = {key, index};
    size_t at = heap->count++;
    for (; at > 0 && precedes(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
}

dvfs_keyed dvfs_heap_pop(dvfs_heap *heap)
{
    dvfs_keyed *items = heap->items;
    const dvfs_keyed least = items[0];
    const dvfs_keyed last = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        if (child + 1 < heap->count && precedes(items[child + 1], items[child]))
            child++;
        if (!precedes(items[child], last))
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return least;
}
