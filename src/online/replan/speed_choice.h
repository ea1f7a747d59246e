/* From the time that a plan gives a job to the speed that its processors take. */
#ifndef DVFS_ONLINE_REPLAN_SPEED_CHOICE_H
#define DVFS_ONLINE_REPLAN_SPEED_CHOICE_H

#include <stdbool.h>

#include "dvfsched/model.h"

typedef struct {
    dvfs_job left; /* with some work */
    double time;   /* from when its processors are ready */
    double rounding;
    double price;
    double top_speed;
    double present_speed; /* that takes no switch; 0 when there is none */
    double present_time;  /* that the job takes at it */
    double stall;         /* before any other speed */
} dvfs_speed_request;

typedef struct {
    double speed;
    double duration; /* after which a slower P-state will do, or INFINITY */
} dvfs_speed_choice;

/* The job's cheapest speed when each second of a processor is charged `price` too. */
double dvfs_priced_cheapest_speed(const dvfs_platform *platform, const dvfs_job *job, double price);

/* The cheapest way to end in time, switches counted, or else the fastest. Of two P-states the
 * faster comes first, which keeps slack for news. False when out of memory. */
bool dvfs_choose_speed(const dvfs_platform *platform, const dvfs_speed_request *request,
                       dvfs_speed_choice *choice);

#endif
