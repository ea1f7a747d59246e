#include "output/report/svg.h"

#define TITLE_LIMIT 110
#define TICK_LENGTH 4

GString *svg_create(double height, const char *title)
{
    GString *svg = g_string_new(NULL);
    put(svg,
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "
        "width='%d' height='%.0f' viewBox='0 0 %d %.0f' role='img' "
        "font-family='Helvetica, Arial, sans-serif' font-size='13' fill='" COLOUR_INK
        "' aria-label='",
        FIGURE_WIDTH, height, FIGURE_WIDTH, height);
    put_text(svg, title, TITLE_LIMIT);
    put(svg, "'>\n");
    svg_rect(svg, (Box){0, 0, FIGURE_WIDTH, height}, "#fff");
    svg_text(svg, 12, 26, " font-size='16' font-weight='bold'", title);
    return svg;
}

void svg_text_within(GString *svg, double x, double y, const char *attributes, const char *text,
                     double width)
{
    put(svg, "<text x='%.1f' y='%.1f'%s>", x, y, attributes);
    put_text(svg, text, (size_t)fmax(width / CHARACTER_WIDTH + 0.5, 1));
    put(svg, "</text>\n");
}

void svg_text(GString *svg, double x, double y, const char *attributes, const char *text)
{
    svg_text_within(svg, x, y, attributes, text, FIGURE_WIDTH);
}

double svg_text_width(const char *text)
{
    return CHARACTER_WIDTH * (double)g_utf8_strlen(text, -1);
}

void svg_rect(GString *svg, Box box, const char *fill)
{
    put(svg, "<rect x='%.2f' y='%.2f' width='%.2f' height='%.2f' fill='%s'/>\n", box.x, box.y,
        box.width, box.height, fill);
}

static void svg_line(GString *svg, double x1, double y1, double x2, double y2, const char *colour)
{
    put(svg, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>\n", x1, y1, x2, y2, colour);
}

void svg_tick(GString *svg, double x, double y, const char *label, double width)
{
    svg_line(svg, x, y, x, y + TICK_LENGTH, COLOUR_MUTED);
    svg_text_within(svg, x, y + 18, TEXT_MIDDLE TEXT_MUTED, label, width);
}

static void draw_ticks_below(GString *svg, const Scale *scale, double y, double spacing)
{
    const Ticks ticks = scale_ticks(scale, spacing);
    for (size_t i = 0; i < ticks.count; i++)
        svg_tick(svg, scale_at(scale, ticks.values[i]), y, ticks.labels[i].text, FIGURE_WIDTH);
}

void svg_x_ticks(GString *svg, Box box, const Scale *scale)
{
    draw_ticks_below(svg, scale, box.y + box.height, box.width < FIGURE_WIDTH / 2.0 ? 65 : 95);
}

void svg_x_title(GString *svg, Box box, const char *title)
{
    svg_text_within(svg, box.x + box.width / 2, box.y + box.height + 39,
                    TEXT_MIDDLE " class='x-title'", title, box.width);
}

void svg_y_ticks(GString *svg, Box box, const Scale *scale, bool grid)
{
    const Ticks ticks = scale_ticks(scale, 45);
    for (size_t i = 0; i < ticks.count; i++) {
        const double y = scale_at(scale, ticks.values[i]);
        if (grid)
            svg_line(svg, box.x, y, box.x + box.width, y, COLOUR_GRID);
        svg_line(svg, box.x - TICK_LENGTH, y, box.x, y, COLOUR_MUTED);
        svg_text(svg, box.x - 8, y + 4.5, TEXT_END TEXT_MUTED, ticks.labels[i].text);
    }
}

void svg_y_title(GString *svg, Box box, const char *title)
{
    put(svg, "<g transform='translate(%.1f %.1f) rotate(-90)'>", box.x - 58,
        box.y + box.height / 2);
    svg_text_within(svg, 0, 0, TEXT_MIDDLE, title, box.height + 70);
    put(svg, "</g>\n");
}

void svg_frame(GString *svg, Box box)
{
    put(svg, "<path d='M%.1f %.1fv%.1fh%.1f' fill='none' stroke='" COLOUR_MUTED "'/>\n", box.x,
        box.y, box.height, box.width);
}

void svg_mean_line(GString *svg, Box plot, double y, const char *label)
{
    const double key = plot.x + plot.width - svg_text_width(label) - 22;
    put(svg,
        "<path d='M%.1f %.1fh%.0fM%.1f 22h22' stroke='" COLOUR_INK "' stroke-dasharray='6 3'/>\n",
        plot.x, y, plot.width, key);
    svg_text(svg, key + 28, 26, TEXT_MUTED, label);
}

static void draw_only_colour(GString *svg, double value, const char *title)
{
    g_autofree char *label = g_strdup_printf("%s %s", title, number_brief(value).text);
    const double x = FIGURE_WIDTH - 24 - svg_text_width(label);
    svg_rect(svg, (Box){x - 22, 16, 16, 11}, colour_text(colour_of_level(ramp_level(0.5))).text);
    svg_text(svg, x, 26, TEXT_START, label);
}

void svg_colour_bar(GString *svg, Scale scale, const char *title)
{
    if (scale.widened) {
        draw_only_colour(svg, (scale.low + scale.high) / 2, title);
        return;
    }
    const Box bar = {FIGURE_WIDTH - 24 - 256, 12, 256, 11};
    const double step = bar.width / RAMP_LEVELS;
    put(svg, "<g shape-rendering='crispEdges'>\n");
    for (size_t level = 0; level < RAMP_LEVELS; level++)
        svg_rect(svg, (Box){bar.x + step * (double)level, bar.y, step, bar.height},
                 colour_text(colour_of_level(level)).text);
    put(svg, "</g>\n");
    scale.from = bar.x;
    scale.to = bar.x + bar.width;
    draw_ticks_below(svg, &scale, bar.y + bar.height, 62);
    svg_text(svg, bar.x - 10, bar.y + 10, TEXT_END, title);
}
