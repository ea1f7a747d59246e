/* A sweep's metric as curves over a numeric key, or as bars over any other. */
#ifndef DVFSIM_SWEEP_PRESENT_CHART_H
#define DVFSIM_SWEEP_PRESENT_CHART_H

#include "sweep/present/layout.h"

/* The caller closes the figure with page_add_figure(). */
GString *chart_draw(const Layout *layout, const Subject *subject);

#endif
