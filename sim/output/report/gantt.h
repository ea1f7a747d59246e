/* A Gantt chart: processors by time, coloured by speed, with the misses marked. */
#ifndef DVFSIM_OUTPUT_REPORT_GANTT_H
#define DVFSIM_OUTPUT_REPORT_GANTT_H

#include "output/report/timeline.h"

typedef struct {
    const Results *results;
    const Timeline *timeline;
    const dvfs_schedule *schedule;
    bool executed;
    bool *late; /* by job of the workload */
    bool any_late;
} Gantt;

/* Of the plan, or of what was `executed`, which needs a measurement. */
Gantt *gantt_create(const Results *results, const Timeline *timeline, bool executed);
void gantt_destroy(Gantt *gantt);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Gantt, gantt_destroy)

/* Whether it has too many boxes to draw each, and is an image of averages. */
bool gantt_is_averaged(const Gantt *gantt);

bool gantt_is_late(const Gantt *gantt, size_t job);

GString *gantt_draw(const Gantt *gantt);

#endif
