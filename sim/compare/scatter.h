/* The figure of a comparison: each row as a point of energy against slowdown. */
#ifndef DVFSIM_COMPARE_SCATTER_H
#define DVFSIM_COMPARE_SCATTER_H

#include "compare/comparison.h"

/* The caller closes the figure with page_add_figure(). */
GString *scatter_draw(const Comparison *comparison);

#endif
