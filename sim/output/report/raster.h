/* A Gantt chart with too many boxes to draw one by one, averaged into an image. */
#ifndef DVFSIM_OUTPUT_REPORT_RASTER_H
#define DVFSIM_OUTPUT_REPORT_RASTER_H

#include "output/report/svg.h"

typedef struct Raster Raster;

Raster *raster_create(size_t columns, size_t rows);
void raster_destroy(Raster *raster);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Raster, raster_destroy)

/* Cover `box`, within the unit square, with the ramp's colour at `shade`. Takes constant time. */
void raster_add(Raster *raster, Box box, double shade);

/* Draw it once, from (0, 0). A pixel has the mean shade of what covers it, and is paler the less
 * of it is covered. */
void raster_draw(Raster *raster, GString *svg, double width, double height);

/* Or else draw it in one colour, to lie over another image: clear where nothing covers a pixel. */
void raster_draw_overlay(Raster *raster, GString *svg, double width, double height, Rgb colour);

#endif
