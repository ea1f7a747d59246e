#include "output/report/labels.h"

#define FONT_SIZE 11
#define LINE_HEIGHT 13.0
#define WIDTH_SHARE 0.76 /* of svg_text_width(), which is for the larger font and generous */
#define GAP 7.0
#define MAX_HALF_LINES 64

Labels labels_begin(GString *svg, Box plot)
{
    return (Labels){svg, plot, g_array_new(FALSE, FALSE, sizeof(Box))};
}

void labels_clear(Labels *labels)
{
    g_array_unref(labels->taken);
}

void labels_reserve(Labels *labels, Box box)
{
    g_array_append_val(labels->taken, box);
}

static bool overlap(Box a, Box b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

static bool is_free(const Labels *labels, Box box)
{
    const Box plot = labels->plot;
    if (box.x < plot.x || box.x + box.width > plot.x + plot.width || box.y < plot.y - LINE_HEIGHT ||
        box.y + box.height > plot.y + plot.height)
        return false;
    for (guint i = 0; i < labels->taken->len; i++)
        if (overlap(box, g_array_index(labels->taken, Box, i)))
            return false;
    return true;
}

/* Right of the point, then left; at its height, then ever further above and below. */
static Box find_place(const Labels *labels, double x, double y, double width)
{
    for (int step = 0; step <= 2 * MAX_HALF_LINES; step++) {
        const int half_lines = step % 2 == 1 ? -(step + 1) / 2 : step / 2;
        const double gap = GAP + fmin(3.0 * MAX(ABS(half_lines) - 1, 0), 30);
        const Box right = {x + gap, y + (half_lines - 1) * LINE_HEIGHT / 2, width, LINE_HEIGHT};
        const Box left = {x - gap - width, right.y, width, LINE_HEIGHT};
        if (is_free(labels, right))
            return right;
        if (is_free(labels, left))
            return left;
    }
    return (Box){x + GAP, y - LINE_HEIGHT / 2, width, LINE_HEIGHT};
}

void labels_place(Labels *labels, double x, double y, const char *text, const char *attributes)
{
    const Box box = find_place(labels, x, y, WIDTH_SHARE * svg_text_width(text));
    const bool is_right = box.x > x;
    const double near_x = is_right ? box.x : box.x + box.width;
    const double middle = box.y + box.height / 2;
    labels_reserve(labels, box);
    if (fabs(middle - y) > 0.75 * LINE_HEIGHT)
        put(labels->svg,
            "<path d='M%.1f %.1fL%.1f %.1f' stroke='" COLOUR_MUTED "' stroke-width='.5'/>\n", x, y,
            near_x, middle);
    g_autofree char *style = g_strdup_printf(" font-size='%d'%s%s", FONT_SIZE,
                                             is_right ? TEXT_START : TEXT_END, attributes);
    svg_text(labels->svg, near_x, middle + 4, style, text);
}
