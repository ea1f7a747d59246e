/* Indices ordered by a number: sorting, searching and a heap. No key may be NaN. */
#ifndef DVFS_SUPPORT_KEYED_H
#define DVFS_SUPPORT_KEYED_H

#include <stddef.h>

/* Ordered by key, then by index, so that no result depends on how ties fall. */
typedef struct {
    double key;
    size_t index;
} dvfs_keyed;

void dvfs_keyed_sort(dvfs_keyed *items, size_t count);

/* How many of the rising `values` are at most `limit`. */
size_t dvfs_count_up_to(const double *values, size_t count, double limit);

/* items[0] is the least. The caller provides room for all that it will hold. */
typedef struct {
    dvfs_keyed *items;
    size_t count;
} dvfs_heap;

void dvfs_heap_push(dvfs_heap *heap, double key, size_t index);
dvfs_keyed dvfs_heap_pop(dvfs_heap *heap);

#endif
