#include "sweep/present/heat_map.h"

#define PANELS_TOP 48
#define NO_VALUE_COLOUR "#eef1f5"

static double value_at(const Layout *layout, const Subject *subject, size_t panel, size_t tile)
{
    const size_t point = layout->panels.cells[panel] + layout->x.cells[tile % layout->x.count] +
                         layout->series.cells[tile / layout->x.count];
    return means_estimate(layout->findings, point, subject->metric).mean;
}

static Scale colour_scale(const Layout *layout, const Subject *subject)
{
    Extent extent = EXTENT_EMPTY;
    for (size_t panel = 0; panel < layout->panels.count; panel++)
        for (size_t tile = 0; tile < layout->x.count * layout->series.count; tile++)
            extent_add(&extent, value_at(layout, subject, panel, tile));
    return scale_over(extent, extent_wants_log(extent));
}

/* With `label_width`, that of the widest label, all tiles show their number or none does. */
static void draw_tile(GString *svg, Box tile, double value, const Scale *colours,
                      double label_width)
{
    const double share = scale_at(colours, value);
    const ColourText colour = colour_text(colour_ramp(share));
    svg_rect(svg, tile, isnan(value) ? NO_VALUE_COLOUR : colour.text);
    if (tile.height < 14 || label_width > tile.width)
        return;
    g_autofree char *style =
        g_strdup_printf(TEXT_MIDDLE " font-size='11' fill='%s'",
                        isnan(value) ? COLOUR_MUTED : colour_on_level(ramp_level(share)));
    svg_text(svg, tile.x + tile.width / 2, tile.y + tile.height / 2 + 4, style,
             number_brief(value).text);
}

static double widest_value(const Layout *layout, const Subject *subject, size_t panel)
{
    double width = 0;
    for (size_t tile = 0; tile < layout->x.count * layout->series.count; tile++)
        width =
            fmax(width, svg_text_width(number_brief(value_at(layout, subject, panel, tile)).text));
    return 0.85 * width + 2;
}

static void draw_axes(GString *svg, const Layout *layout, Box plot, Box tile)
{
    double widest = 0;
    for (size_t x = 0; x < layout->x.count; x++)
        widest = fmax(widest, svg_text_width(axis_label(layout->x_axis, layout->x.cells[x])));
    for (size_t x = 0; x < layout->x.count; x += (size_t)((widest + 6) / tile.width) + 1)
        svg_text(svg, plot.x + tile.width * ((double)x + 0.5), plot.y + plot.height + 18,
                 TEXT_MIDDLE TEXT_MUTED, axis_label(layout->x_axis, layout->x.cells[x]));
    for (size_t y = 0; y < layout->series.count; y += (size_t)(16 / tile.height) + 1)
        svg_text_within(
            svg, plot.x - 7, plot.y + plot.height - tile.height * ((double)y + 0.5) + 4.5,
            TEXT_END TEXT_MUTED, axis_label(layout->series_axis, layout->series.cells[y]), 52);
    svg_x_title(svg, plot, layout->x_axis->key);
    svg_y_title(svg, plot, layout->series_axis->key);
}

static void draw_panel(GString *svg, const Layout *layout, const Subject *subject, size_t panel,
                       Box plot, const Scale *colours)
{
    const double label_width = widest_value(layout, subject, panel);
    Box tile = {.width = plot.width / (double)layout->x.count,
                .height = plot.height / (double)layout->series.count};
    put(svg, "<g class='tiles' shape-rendering='crispEdges'>\n");
    for (size_t y = 0; y < layout->series.count; y++)
        for (size_t x = 0; x < layout->x.count; x++) {
            tile.x = plot.x + tile.width * (double)x;
            tile.y = plot.y + plot.height - tile.height * (double)(y + 1);
            draw_tile(svg, tile, value_at(layout, subject, panel, y * layout->x.count + x), colours,
                      label_width);
        }
    put(svg, "</g>\n");
    layout_draw_panel_title(svg, layout, panel, plot);
    draw_axes(svg, layout, plot, tile);
}

GString *heat_map_draw(const Layout *layout, const Subject *subject)
{
    const Scale colours = colour_scale(layout, subject);
    const double height = 80 + CLAMP(40 * (double)layout->series.count, 160, 340);
    GString *svg = svg_create(layout_bottom(layout, PANELS_TOP, height), subject->title);
    svg_colour_bar(svg, colours, subject->axis_title);
    for (size_t panel = 0; panel < layout->panels.count; panel++) {
        const Box plot = layout_plot(layout, panel, PANELS_TOP, height);
        draw_panel(svg, layout, subject, panel, plot, &colours);
    }
    return svg;
}
