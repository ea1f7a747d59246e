/* A sweep's metric as colours over two numeric keys. */
#ifndef DVFSIM_SWEEP_PRESENT_HEAT_MAP_H
#define DVFSIM_SWEEP_PRESENT_HEAT_MAP_H

#include "sweep/present/layout.h"

/* The caller closes the figure with page_add_figure(). */
GString *heat_map_draw(const Layout *layout, const Subject *subject);

#endif
