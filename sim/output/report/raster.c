#include "output/report/raster.h"

#include <png.h>
#include <string.h>

#define COVER_LEVELS 7
#define PALETTE_SIZE (1 + COVER_LEVELS * RAMP_LEVELS)
#define LEAST_IMAGE_ROWS 100 /* viewers blur an image of fewer, when they enlarge it */

typedef struct {
    double cover;
    double shade; /* weighted by cover */
} Pixel;

typedef struct {
    const void *colours; /* PALETTE_SIZE of them */
    png_uint_32 format;
} Palette;

/* The pixels hold second differences until they are drawn, so a box touches only its corners. */
struct Raster {
    size_t columns;
    size_t rows;
    size_t stride;
    Pixel *pixels;
};

Raster *raster_create(size_t columns, size_t rows)
{
    Raster *raster = g_new(Raster, 1);
    *raster = (Raster){columns, rows, columns + 2, g_new0(Pixel, (columns + 2) * (rows + 2))};
    return raster;
}

void raster_destroy(Raster *raster)
{
    if (raster)
        g_free(raster->pixels);
    g_free(raster);
}

static void add_to(Pixel *pixel, double cover, double shade)
{
    pixel->cover += cover;
    pixel->shade += cover * shade;
}

static void add_corner(Raster *raster, double x, double y, double sign, double shade)
{
    x = CLAMP(x, 0, 1) * (double)raster->columns;
    y = CLAMP(y, 0, 1) * (double)raster->rows;
    const size_t column = (size_t)x;
    const size_t row = (size_t)y;
    const double right = x - (double)column;
    const double below = y - (double)row;
    Pixel *pixel = &raster->pixels[row * raster->stride + column];
    add_to(pixel, sign * (1 - right) * (1 - below), shade);
    add_to(pixel + 1, sign * right * (1 - below), shade);
    add_to(pixel + raster->stride, sign * (1 - right) * below, shade);
    add_to(pixel + raster->stride + 1, sign * right * below, shade);
}

void raster_add(Raster *raster, Box box, double shade)
{
    add_corner(raster, box.x, box.y, 1, shade);
    add_corner(raster, box.x + box.width, box.y, -1, shade);
    add_corner(raster, box.x, box.y + box.height, -1, shade);
    add_corner(raster, box.x + box.width, box.y + box.height, 1, shade);
}

static uint8_t palette_index(Pixel pixel)
{
    if (pixel.cover < 1e-3)
        return 0;
    const size_t cover = (size_t)(CLAMP(pixel.cover * COVER_LEVELS, 1, COVER_LEVELS) - 0.5);
    return (uint8_t)(1 + cover * RAMP_LEVELS + ramp_level(pixel.shade / pixel.cover));
}

/* Turn a row's differences into amounts, given that the row above is done. */
static void resolve_row(Raster *raster, size_t row, uint8_t *indexes)
{
    Pixel *pixels = &raster->pixels[row * raster->stride];
    Pixel sum = {0, 0};
    for (size_t column = 0; column < raster->columns; column++) {
        sum = (Pixel){sum.cover + pixels[column].cover, sum.shade + pixels[column].shade};
        const Pixel above = row > 0 ? (pixels - raster->stride)[column] : (Pixel){0, 0};
        pixels[column] = (Pixel){sum.cover + above.cover, sum.shade + above.shade};
        indexes[column] = palette_index(pixels[column]);
    }
}

static uint8_t pale(uint8_t channel, size_t cover)
{
    return (uint8_t)(255 - (size_t)(255 - channel) * cover / COVER_LEVELS);
}

static void fill_palette(Rgb *palette)
{
    *palette++ = (Rgb){255, 255, 255};
    for (size_t cover = 1; cover <= COVER_LEVELS; cover++)
        for (size_t level = 0; level < RAMP_LEVELS; level++) {
            const Rgb full = colour_of_level(level);
            *palette++ =
                (Rgb){pale(full.red, cover), pale(full.green, cover), pale(full.blue, cover)};
        }
}

static char *encode(const uint8_t *indexes, size_t columns, size_t rows, Palette palette)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)columns,
                       .height = (png_uint_32)rows,
                       .format = palette.format,
                       .flags = PNG_IMAGE_FLAG_FAST,
                       .colormap_entries = PALETTE_SIZE};
    png_alloc_size_t size = 2 * columns * rows + 4096; /* ample, even if nothing compresses */
    g_autofree guchar *png = g_malloc(size);
    if (!png_image_write_to_memory(&image, png, &size, 0, indexes, 0, palette.colours))
        g_error("libpng: %s", image.message); /* only for lack of memory, as in g_malloc() */
    return g_base64_encode(png, size);
}

static void draw(Raster *raster, GString *svg, double width, double height, Palette palette)
{
    const size_t repeats = (LEAST_IMAGE_ROWS + raster->rows - 1) / raster->rows;
    g_autofree uint8_t *indexes = g_malloc(raster->columns * raster->rows * repeats);
    for (size_t row = 0; row < raster->rows; row++) {
        uint8_t *line = indexes + row * repeats * raster->columns;
        resolve_row(raster, row, line);
        for (size_t copy = 1; copy < repeats; copy++)
            memcpy(line + copy * raster->columns, line, raster->columns);
    }
    g_autofree char *png = encode(indexes, raster->columns, raster->rows * repeats, palette);
    put(svg,
        "<image width='%.0f' height='%.0f' preserveAspectRatio='none' "
        "xlink:href='data:image/png;base64,%s'/>\n",
        width, height, png);
}

void raster_draw(Raster *raster, GString *svg, double width, double height)
{
    Rgb colours[PALETTE_SIZE];
    fill_palette(colours);
    draw(raster, svg, width, height, (Palette){colours, PNG_FORMAT_RGB_COLORMAP});
}

void raster_draw_overlay(Raster *raster, GString *svg, double width, double height, Rgb colour)
{
    struct {
        Rgb colour;
        uint8_t opacity;
    } colours[PALETTE_SIZE];
    for (size_t index = 0; index < PALETTE_SIZE; index++) {
        const size_t cover = (index + RAMP_LEVELS - 1) / RAMP_LEVELS;
        colours[index].colour = colour;
        colours[index].opacity = (uint8_t)(255 * cover / COVER_LEVELS);
    }
    draw(raster, svg, width, height, (Palette){colours, PNG_FORMAT_RGBA_COLORMAP});
}
