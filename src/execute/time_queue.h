/* Numbered things by the time at which each is due: a binary heap that can withdraw any of them. */
#ifndef DVFS_EXECUTE_TIME_QUEUE_H
#define DVFS_EXECUTE_TIME_QUEUE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/keyed.h"

typedef struct {
    dvfs_keyed *heap;
    uint32_t *places; /* by number: one more than its index in the heap, or 0 */
    size_t count;
} dvfs_time_queue;

/* For numbers below `limit`. The arena says whether memory ran out. */
dvfs_time_queue dvfs_time_queue_create(size_t limit, dvfs_arena *arena);

/* Make `number` due at `time`, in place of any other time. */
void dvfs_time_queue_set(dvfs_time_queue *queue, uint32_t number, double time);

/* `number` need not be in the queue. */
void dvfs_time_queue_remove(dvfs_time_queue *queue, uint32_t number);

/* When `number`, which is in the queue, is due. */
static inline double dvfs_time_queue_due(const dvfs_time_queue *queue, uint32_t number)
{
    return queue->heap[queue->places[number] - 1].key;
}

/* The earliest time, or INFINITY. */
static inline double dvfs_time_queue_next(const dvfs_time_queue *queue)
{
    return queue->count > 0 ? queue->heap[0].key : INFINITY;
}

/* The lowest number that is due then. The queue must not be empty. */
static inline uint32_t dvfs_time_queue_first(const dvfs_time_queue *queue)
{
    return (uint32_t)queue->heap[0].index;
}

#endif
