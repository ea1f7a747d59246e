/* Changes to a board that keep it within capacity and every job within its window. */
#ifndef DVFS_BEST_FIT_H
#define DVFS_BEST_FIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/best/board.h"
#include "schedule/placement/slots.h"

/* The part of its window that is within reach of where the job is. The reach, in events, bounds
 * the cost of a change where windows are very long. */
dvfs_slot dvfs_fit_reach(const dvfs_board *board, size_t job);

/* The longest time within reach that has room for the job, where it is or elsewhere; maybe none. */
dvfs_slot dvfs_fit_longest_gap(const dvfs_board *board, size_t job);

/* A slot of `length`, or all that is within reach, often against an edge or an event. An `elastic`
 * one may be somewhat shorter, to meet events at both ends. */
dvfs_slot dvfs_fit_random_slot(const dvfs_board *board, size_t job, double length, bool elastic);

/* The part of `around` about `time` that no job of at least `width` enters or leaves. */
dvfs_slot dvfs_fit_clearing(const dvfs_board *board, dvfs_slot around, double time, size_t width);

/* Put the job in `gap`, or in as much of its early or its late end as `most`. */
void dvfs_fit_into(dvfs_board *board, dvfs_slot gap, double most, bool late);

/* How far from event `at` toward `limit` there is room for `size` more. */
double dvfs_fit_room(const dvfs_board *board, size_t at, double limit, uint32_t size);

/* The furthest out that one end of the job is allowed and useful. */
double dvfs_fit_limit(const dvfs_board *board, size_t job, bool end);

/* Move one end of a job outward, as far as there is room and use for it. */
void dvfs_fit_grow(dvfs_board *board, size_t job, bool end);

/* Grow every job that can into the time that changes `first` onward have given up. */
void dvfs_fit_regrow(dvfs_board *board, size_t first);

#endif
