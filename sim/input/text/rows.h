/* Splits a text into rows of cells, counting lines. */
#ifndef DVFSIM_INPUT_TEXT_ROWS_H
#define DVFSIM_INPUT_TEXT_ROWS_H

#include <csv.h>

#include "common/error.h"
#include "input/text/text.h"

typedef enum {
    LAYOUT_QUOTED,   /* CSV: a delimiter, and quotes around the cells that need them */
    LAYOUT_UNQUOTED, /* a delimiter, and a quote is a character like any other */
    LAYOUT_BLANKS,   /* any run of spaces and tabs ends a cell */
    LAYOUT_RULED,    /* fixed widths, which a line of dashes below the header shows */
} Layout;

/* Where a table begins, and how it is written. */
typedef struct {
    const char *line;
    size_t number;
    Layout layout;
    char delimiter;
} TableStart;

typedef struct {
    const Text *text;
    TableStart start;
    Layout layout; /* may be changed between rows */
    const char *rest;
    size_t next_line;
    Location location;     /* of the row's first line */
    GPtrArray *cells;      /* they may be written to, and last until the next row */
    GString *line;         /* holds the cells of a line without quotes */
    GStringChunk *storage; /* holds the others */
    guint stored;          /* how many cells a continued row has moved there */
    struct csv_parser parser;
    bool row_ended;
} Rows;

void rows_init(Rows *rows, const Text *text, TableStart start);
void rows_clear(Rows *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)

/* Split the row at `rest`. */
bool rows_next(Rows *rows, GError **error);

void rows_skip_line(Rows *rows);

/* In a layout without quotes: the row's last cell held a line break, and goes on in the next line.
 */
bool rows_continue(Rows *rows, GError **error);

/* Make one cell of `count` cells from `first` on, with the delimiters that stood between them. */
void rows_join_cells(Rows *rows, size_t first, size_t count);

/* The line after the one that `line` is in, or the text's end. */
const char *line_after(const char *line);

/* Whether the line is dashes, with nothing but spaces, '+' and '|' between them. */
bool line_is_rule(const char *line);

#endif
