/* Frames: the time that each job has been given, as segments with processors but no speeds. Each
 * call returns false when out of memory. */
#ifndef DVFS_BEST_FRAME_H
#define DVFS_BEST_FRAME_H

#include <stdbool.h>

#include "dvfsched/schedule.h"
#include "schedule/best/instance.h"

/* Fill `lengths`, per job, and return the energy by the tariff; INFINITY if a job has no time. */
double dvfs_frame_measure(const dvfs_instance *instance, const dvfs_schedule *frame,
                          double *lengths);

/* Drop slivers, join a job's segments where nothing runs between them, and retime. */
bool dvfs_frame_polish(const dvfs_instance *instance, dvfs_schedule *frame, double tolerance,
                       dvfs_effort_meter *meter);

#endif
