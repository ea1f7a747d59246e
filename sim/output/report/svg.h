/* The parts of a figure. They use attributes and no style sheet, which every editor reads. */
#ifndef DVFSIM_OUTPUT_REPORT_SVG_H
#define DVFSIM_OUTPUT_REPORT_SVG_H

#include <glib.h>

#include "output/report/colour.h"
#include "output/report/markup.h"
#include "output/report/scale.h"

#define FIGURE_WIDTH 960
#define CHARACTER_WIDTH 7.6 /* a generous mean, since the reader's font is unknown */

#define TEXT_START ""
#define TEXT_MIDDLE " text-anchor='middle'"
#define TEXT_END " text-anchor='end'"
#define TEXT_MUTED " fill='" COLOUR_MUTED "'"

typedef struct {
    double x;
    double y;
    double width;
    double height;
} Box;

/* Open a figure with its title at the top left. page_add_figure() closes it. */
GString *svg_create(double height, const char *title);

/* `attributes` is markup with a leading space, such as TEXT_MIDDLE. */
void svg_text(GString *svg, double x, double y, const char *attributes, const char *text);

/* The same, cut to about `width`. */
void svg_text_within(GString *svg, double x, double y, const char *attributes, const char *text,
                     double width);

double svg_text_width(const char *text);

void svg_rect(GString *svg, Box box, const char *fill);

/* One tick below (x, y), with a label of at most `width`. */
void svg_tick(GString *svg, double x, double y, const char *label, double width);

/* Ticks and their labels below the box. */
void svg_x_ticks(GString *svg, Box box, const Scale *scale);
void svg_x_title(GString *svg, Box box, const char *title);

/* Labels left of the box, with lines across it if `grid`. */
void svg_y_ticks(GString *svg, Box box, const Scale *scale, bool grid);
void svg_y_title(GString *svg, Box box, const char *title);

void svg_frame(GString *svg, Box box);

/* A dashed line across the plot at `y`, and its key at the top right. */
void svg_mean_line(GString *svg, Box plot, double y, const char *label);

/* The ramp's legend, at the top right of the figure. */
void svg_colour_bar(GString *svg, Scale scale, const char *title);

#endif
