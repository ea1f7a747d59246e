/* Labels for the points of a plot, placed so that they cover neither each other nor the points. */
#ifndef DVFSIM_OUTPUT_REPORT_LABELS_H
#define DVFSIM_OUTPUT_REPORT_LABELS_H

#include "output/report/svg.h"

typedef struct {
    GString *svg;
    Box plot;      /* labels stay within it */
    GArray *taken; /* of Box */
} Labels;

Labels labels_begin(GString *svg, Box plot);
void labels_clear(Labels *labels);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Labels, labels_clear)

/* Keep later labels off `box`. */
void labels_reserve(Labels *labels, Box box);

/* Draw `text` in the nearest free place beside (x, y), with a line to it if that is far. */
void labels_place(Labels *labels, double x, double y, const char *text, const char *attributes);

#endif
