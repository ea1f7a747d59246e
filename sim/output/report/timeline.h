/* What a run's charts share: the time axis, and the colours of speeds. */
#ifndef DVFSIM_OUTPUT_REPORT_TIMELINE_H
#define DVFSIM_OUTPUT_REPORT_TIMELINE_H

#include "model/results.h"
#include "output/report/svg.h"

#define PLOT_LEFT 76
#define PLOT_WIDTH 860

/* For a stroke inside a timeline_open_layer(). */
#define UNSTRETCHED " vector-effect='non-scaling-stroke'"

typedef struct {
    Scale time;    /* from the input's times to 0..PLOT_WIDTH */
    double origin; /* the time that the axis calls 0 */
    Scale speed;   /* to 0..1 on the ramp */
    bool speeds_clipped;
} Timeline;

Timeline timeline_of(const Results *results);

void timeline_draw_axis(GString *svg, const Timeline *timeline, Box box);

/* Open an element that the page's script stretches to zoom. It has (0, 0) at the box's corner. */
void timeline_open_layer(GString *svg, Box box);

/* A schedule from another tool may hold segments that are not. */
static inline bool segment_is_drawable(const dvfs_segment *segment)
{
    return isfinite(segment->start) && isfinite(segment->end) && segment->end > segment->start;
}

#endif
