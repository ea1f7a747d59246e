/* The curves and bars inside one panel of a sweep's chart. */
#ifndef DVFSIM_SWEEP_PRESENT_CHART_MARKS_H
#define DVFSIM_SWEEP_PRESENT_CHART_MARKS_H

#include "sweep/present/layout.h"

#define DASHED " fill='none' stroke-width='1.5' stroke-dasharray='6 4'"

typedef struct {
    GString *svg;
    const Layout *layout;
    const Subject *subject;
    bool has_values[SERIES_COLOURS];
    bool has_hollow;
    bool has_reference;
    bool reference_is_shared; /* by all the series, so it is drawn in ink */
    size_t panel;
    Scale x;
    Scale y;
} Chart;

/* At place `x` of the current panel. NAN for NO_METRIC. */
Estimate chart_estimate(const Chart *chart, size_t series, size_t x, size_t metric);

/* Energy that was saved by missing deadlines must not look like the rest. */
bool chart_is_hollow(const Chart *chart, size_t series, size_t x);

double chart_x(const Chart *chart, size_t x);

/* Whether they would look the same; so do two NANs. */
bool references_agree(double one, double other);

/* Shapes tell the series apart in grey print, too. */
void chart_draw_marker(GString *svg, size_t shape, double x, double y, const char *colour,
                       bool hollow);

void chart_draw_curves(const Chart *chart);
void chart_draw_bars(const Chart *chart);

#endif
