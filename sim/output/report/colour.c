#include "output/report/colour.h"

#include <glib.h>
#include <math.h>

ColourText colour_of_series(size_t series)
{
    static const ColourText palette[SERIES_COLOURS] = {{"#0072b2"}, {"#d55e00"}, {"#009e73"},
                                                       {"#cc79a7"}, {"#e69f00"}, {"#56b4e9"},
                                                       {"#000000"}, {"#999999"}};
    return palette[series % SERIES_COLOURS];
}

static uint8_t blend(uint8_t from, uint8_t to, double share)
{
    return (uint8_t)lround(from + (to - from) * share);
}

Rgb colour_ramp(double share)
{
    static const Rgb stops[] = {{68, 1, 84},    {71, 45, 123},  {59, 82, 139},
                                {44, 114, 142}, {33, 145, 140}, {40, 174, 128},
                                {94, 201, 98},  {173, 220, 48}, {253, 231, 37}};
    const size_t last = G_N_ELEMENTS(stops) - 1;
    const double place = fmin(fmax(share, 0), 1) * (double)last;
    const size_t stop = MIN((size_t)place, last - 1);
    const double rest = place - (double)stop;
    return (Rgb){blend(stops[stop].red, stops[stop + 1].red, rest),
                 blend(stops[stop].green, stops[stop + 1].green, rest),
                 blend(stops[stop].blue, stops[stop + 1].blue, rest)};
}

ColourText colour_text(Rgb colour)
{
    ColourText text;
    g_snprintf(text.text, sizeof text.text, "#%02x%02x%02x", colour.red, colour.green, colour.blue);
    return text;
}

size_t ramp_level(double share)
{
    /* The nudge keeps values that differ only by rounding on one side of a step. */
    return (size_t)fmin(fmax(share * RAMP_LEVELS + 1e-4, 0), RAMP_LEVELS - 1);
}

Rgb colour_of_level(size_t level)
{
    return colour_ramp((double)level / (RAMP_LEVELS - 1));
}

const char *colour_on_level(size_t level)
{
    return level < RAMP_LEVELS * 9 / 16 ? "#fff" : COLOUR_INK;
}
