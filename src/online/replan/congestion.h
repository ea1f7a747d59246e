/* What a busy processor costs the jobs that have not arrived yet, as judged from those that have.
 */
#ifndef DVFS_ONLINE_REPLAN_CONGESTION_H
#define DVFS_ONLINE_REPLAN_CONGESTION_H

#include <stddef.h>

#include "dvfsched/model.h"

typedef struct {
    double power; /* that the top speed adds to a resting processor; 0 turns the price off */
    double processors;
    size_t count;
    double first, last, volume, recent, rate, window;
    double hist[129], slow[129];
} dvfs_congestion;

dvfs_congestion dvfs_congestion_none(const dvfs_platform *platform);

void dvfs_congestion_note(dvfs_congestion *congestion, const dvfs_job *arrival, size_t free);

/* In watts, for each processor of a job that has this much left to do. */
double dvfs_congestion_price(const dvfs_congestion *congestion, const dvfs_job *left, double now);

#endif
