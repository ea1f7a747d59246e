#include "output/report/scale.h"

#include <glib.h>

#include "output/report/markup.h"

#define LOG_SPREAD 30
#define LARGEST_DRAWN 1e290 /* leaves room to round outward */
#define SMALLEST_SPAN 1e-290

void extent_add(Extent *extent, double value)
{
    if (!isfinite(value))
        return;
    value = CLAMP(value, -LARGEST_DRAWN, LARGEST_DRAWN);
    extent->low = fmin(extent->low, value);
    extent->high = fmax(extent->high, value);
}

bool extent_is_wider(Extent extent, double factor)
{
    return extent.low > SMALLEST_SPAN && extent.high > factor * extent.low;
}

bool extent_wants_log(Extent extent)
{
    return extent_is_wider(extent, LOG_SPREAD);
}

Scale scale_over(Extent extent, bool log)
{
    const double size = fmax(fabs(extent.low), fabs(extent.high));
    if (extent.low > extent.high || size < SMALLEST_SPAN)
        return (Scale){.high = 1, .to = 1};
    const bool widened = extent.high - extent.low < 1e-8 * size;
    if (widened)
        extent = (Extent){extent.low - size / 10, extent.high + size / 10};
    log = log && extent.low > SMALLEST_SPAN;
    return (Scale){.low = extent.low, .high = extent.high, .to = 1, .log = log, .widened = widened};
}

/* The 1, 2 or 5 times a power of ten that is nearest to `rough`. */
static double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough)));
    const double lead = rough / power;
    return power * (lead < 1.5 ? 1 : lead < 3.2 ? 2 : lead < 7.1 ? 5 : 10);
}

void scale_round_out(Scale *scale)
{
    if (scale->log) {
        scale->low /= 1.25;
        scale->high *= 1.25;
        return;
    }
    const double step = round_step((scale->high - scale->low) / 6);
    scale->low = floor(scale->low / step + 1e-6) * step;
    scale->high = ceil(scale->high / step - 1e-6) * step;
}

double scale_at(const Scale *scale, double value)
{
    value = fmin(fmax(value, scale->low), scale->high);
    const double share = scale->log
                             ? (log(value) - log(scale->low)) / (log(scale->high) - log(scale->low))
                             : (value - scale->low) / (scale->high - scale->low);
    return scale->from + share * (scale->to - scale->from);
}

/* With the prefix that suits `size`, so that an axis keeps to one. */
static NumberText tick_label(double value, double size)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T"};
    const bool prefixed = value != 0 && size >= 1e4 && size < 1e15;
    const int thousands = prefixed ? MIN((int)(log10(size) / 3 + 1e-9), 4) : 0;
    NumberText label;
    g_ascii_formatd(label.text, sizeof label.text, "%.11g", value / pow(1000, thousands) + 0.0);
    g_strlcat(label.text, prefixes[thousands], sizeof label.text);
    return label;
}

static void add_tick(Ticks *ticks, const Scale *scale, double value, double size)
{
    const double slack = 1e-9 * (scale->log ? value : scale->high - scale->low);
    if (ticks->count == MAX_TICKS || value < scale->low - slack || value > scale->high + slack)
        return;
    ticks->values[ticks->count] = value;
    ticks->labels[ticks->count++] = tick_label(value, size);
}

static void add_log_ticks(Ticks *ticks, const Scale *scale, double wanted)
{
    const double decades = log10(scale->high) - log10(scale->low);
    const int stride = (int)ceil(decades / (wanted + 1));
    const int first = stride * (int)floor(log10(scale->low) / stride);
    for (int exponent = first; exponent <= (int)ceil(log10(scale->high)); exponent += stride) {
        const double power = pow(10, exponent);
        const double size = power == 1000 && scale->high >= 1e4 ? 1e4 : power; /* 5k beside 10k */
        add_tick(ticks, scale, power, size);
        if (3 * decades > wanted + 3)
            continue;
        add_tick(ticks, scale, 2 * power, size);
        if (4 * decades <= wanted)
            add_tick(ticks, scale, 3 * power, size);
        add_tick(ticks, scale, 5 * power, size);
    }
}

Ticks scale_ticks(const Scale *scale, double spacing)
{
    Ticks ticks = {0};
    const double wanted = fmax(fabs(scale->to - scale->from) / spacing, 2);
    if (scale->log) {
        add_log_ticks(&ticks, scale, wanted);
        return ticks;
    }
    const double step = fmax(round_step((scale->high - scale->low) / wanted), scale->whole ? 1 : 0);
    const double size = fmax(fabs(scale->low), fabs(scale->high));
    for (int i = 0; i <= MAX_TICKS; i++)
        add_tick(&ticks, scale, (floor(scale->low / step) + i) * step, size);
    return ticks;
}
