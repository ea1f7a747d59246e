/* Colours that readers with any common colour blindness can tell apart. */
#ifndef DVFSIM_OUTPUT_REPORT_COLOUR_H
#define DVFSIM_OUTPUT_REPORT_COLOUR_H

#include <stddef.h>
#include <stdint.h>

#define COLOUR_INK "#1f2933"
#define COLOUR_MUTED "#5f6b76"
#define COLOUR_GRID "#e4e7eb"
#define COLOUR_MISS "#e4002b"

/* Greys and browns, which the ramp of speeds lacks. */
#define COLOUR_ASLEEP "#b8c0cc"
#define COLOUR_ASLEEP_RGB ((Rgb){0xb8, 0xc0, 0xcc})
#define COLOUR_SLEEP_CHANGE "#b5651d" /* going down, or coming up */

#define SERIES_COLOURS 8
#define RAMP_LEVELS 32

typedef struct {
    uint8_t red;
    uint8_t green;
    uint8_t blue;
} Rgb;

typedef struct {
    char text[8];
} ColourText;

/* Okabe and Ito's palette, for things that have no order. */
ColourText colour_of_series(size_t series);

/* Viridis (van der Walt and Smith), for amounts: dark at 0, light at 1. */
Rgb colour_ramp(double share);
ColourText colour_text(Rgb colour);

/* The ramp in steps, so that a figure has few colours. */
size_t ramp_level(double share);
Rgb colour_of_level(size_t level);

/* White or ink, whichever reads on that level. */
const char *colour_on_level(size_t level);

#endif
