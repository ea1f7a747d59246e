/* How a sweep's axes are spread over a figure: along x, over series or rows, and over panels. */
#ifndef DVFSIM_SWEEP_PRESENT_LAYOUT_H
#define DVFSIM_SWEEP_PRESENT_LAYOUT_H

#include "output/report/svg.h"
#include "sweep/findings/means.h"

#define MAX_PANELS 12
#define NO_METRIC METRIC_COUNT

/* What a figure shows. */
typedef struct {
    size_t metric;
    const char *name; /* of the figure's file */
    const char *title;
    const char *axis_title;
    size_t reference; /* a metric to draw dashed beside it, or NO_METRIC */
    const char *reference_name;
} Subject;

/* Some of the combinations of some axes, in the order to draw them. */
typedef struct {
    AxisSet axes;
    size_t count;
    size_t total;  /* combinations there are; more than `count` when they would not all fit */
    size_t *cells; /* as space_cell() gives them */
} Dimension;

typedef struct {
    const Findings *findings;
    const Axis *x_axis;      /* NULL when only seeds vary */
    const Axis *series_axis; /* NULL for one series */
    bool numeric_x;
    Dimension x;
    Dimension series; /* a heat map's rows */
    Dimension panels;
} Layout;

/* For curves over a numeric key, or else for bars. */
Layout layout_for_chart(const Findings *findings);

/* False, and nothing to clear, unless two numeric keys vary. */
bool layout_for_heat_map(const Findings *findings, Layout *layout);

void layout_clear(Layout *layout);

/* The plot of a panel, when panels begin at `top` and are `height` high with their labels. */
Box layout_plot(const Layout *layout, size_t panel, double top, double height);

/* Where the last of those panels ends. */
double layout_bottom(const Layout *layout, double top, double height);

/* Above its plot, the values that the panel is for. */
void layout_draw_panel_title(GString *svg, const Layout *layout, size_t panel, Box plot);

#endif
