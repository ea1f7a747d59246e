#include "input/text/rows.h"

#include <string.h>

#include "common/limits.h"

#define MAX_ROW_BYTES ((size_t)64 << 20)
#define BLANKS " \t"

const char *line_after(const char *line)
{
    const char *end = strchrnul(line, '\n');
    return end + (*end == '\n');
}

bool line_is_rule(const char *line)
{
    const size_t length = strspn(line, "-+| ");
    return (line[length] == '\n' || !line[length]) && memmem(line, length, "---", 3);
}

static int is_padding(unsigned char c)
{
    return c == ' ';
}

void rows_init(Rows *rows, const Text *text, TableStart start)
{
    *rows = (Rows){.text = text,
                   .start = start,
                   .layout = start.layout,
                   .rest = start.line,
                   .next_line = start.number,
                   .location = {text->path, 0},
                   .cells = g_ptr_array_new(),
                   .line = g_string_new(NULL),
                   .storage = g_string_chunk_new(1 << 12)};
    csv_init(&rows->parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&rows->parser, (unsigned char)start.delimiter);
    csv_set_blk_size(&rows->parser, 1 << 12);
    if (start.delimiter == '\t')
        csv_set_space_func(&rows->parser, is_padding);
}

void rows_clear(Rows *rows)
{
    csv_free(&rows->parser);
    g_ptr_array_unref(rows->cells);
    g_string_free(rows->line, TRUE);
    g_string_chunk_free(rows->storage);
}

static void add_cell(Rows *rows, char *cell)
{
    if (rows->cells->len <= MAX_COLUMNS)
        g_ptr_array_add(rows->cells, cell);
}

static void on_cell(void *bytes, size_t length, void *context)
{
    Rows *rows = context;
    add_cell(rows, g_string_chunk_insert_len(rows->storage, length ? bytes : "", (gssize)length));
}

static void on_row(int terminator G_GNUC_UNUSED, void *context)
{
    ((Rows *)context)->row_ended = true;
}

/* Returns the length of the line at `rest`, its end included. */
static size_t pass_line(Rows *rows)
{
    const char *line = rows->rest;
    rows->rest = line_after(line);
    rows->next_line++;
    return (size_t)(rows->rest - line);
}

/* libcsv is fed a line at a time, which is how a row's line is known. */
static bool split_quoted(Rows *rows)
{
    const char *first = rows->rest;
    bool sound = true;
    for (rows->row_ended = false; sound && !rows->row_ended && *rows->rest;) {
        const char *line = rows->rest;
        const size_t length = pass_line(rows);
        sound = (size_t)(rows->rest - first) <= MAX_ROW_BYTES &&
                csv_parse(&rows->parser, line, length, on_cell, on_row, rows) == length;
    }
    if (sound && !rows->row_ended)
        sound = csv_fini(&rows->parser, on_cell, on_row, rows) == 0;
    return sound;
}

/* g_strstrip() would measure and move each cell, which is a fifth of the time that a log takes. */
static void add_trimmed_cell(Rows *rows, char *cell, char *end)
{
    while (cell < end && g_ascii_isspace(*cell))
        cell++;
    while (end > cell && g_ascii_isspace(end[-1]))
        end--;
    *end = '\0';
    add_cell(rows, cell);
}

static void split_at_delimiters(Rows *rows)
{
    for (char *cell = rows->line->str, *next = NULL; cell; cell = next) {
        char *end = strchrnul(cell, rows->start.delimiter);
        next = *end ? end + 1 : NULL;
        add_trimmed_cell(rows, cell, end);
    }
}

/* A header is often written as a comment. */
static void split_at_blanks(Rows *rows)
{
    char *rest = NULL;
    for (char *cell =
             strtok_r(rows->line->str + strspn(rows->line->str, "#" BLANKS), BLANKS, &rest);
         cell; cell = strtok_r(NULL, BLANKS, &rest))
        add_cell(rows, cell);
}

/* Widths count the file's own bytes, each of which became a character if its encoding was guessed.
 */
static char *advance(const Rows *rows, char *text, size_t width)
{
    if (!rows->text->guessed_encoding)
        return text + strnlen(text, width);
    for (; width > 0 && *text; width--)
        text = g_utf8_next_char(text);
    return text;
}

/* A value too wide for its column pushes the rest of the row along, as sacct's 10-00:00:00 does. */
static void split_by_rule(Rows *rows)
{
    const char *rule = line_after(rows->start.line);
    char *cell = advance(rows, rows->line->str, strspn(rule, " "));
    for (rule += strspn(rule, " "); *rule == '-';) {
        const size_t width = strspn(rule, "-");
        const size_t gap = strspn(rule + width, " ");
        char *end = advance(rows, cell, width);
        end += strcspn(end, " ");
        char *next = advance(rows, end, gap);
        add_trimmed_cell(rows, cell, end);
        cell = next;
        rule += width + gap;
    }
}

static void split_line(Rows *rows)
{
    const char *line = rows->rest;
    const size_t length = pass_line(rows);
    g_string_append_len(g_string_truncate(rows->line, 0), line, (gssize)MIN(length, MAX_ROW_BYTES));
    *strchrnul(rows->line->str, '\n') = '\0';
    if (rows->layout == LAYOUT_BLANKS)
        split_at_blanks(rows);
    else if (rows->layout == LAYOUT_RULED)
        split_by_rule(rows);
    else
        split_at_delimiters(rows);
}

static bool check_size(const Rows *rows, const char *first, GError **error)
{
    return ((size_t)(rows->rest - first) <= MAX_ROW_BYTES && rows->cells->len <= MAX_COLUMNS) ||
           fail_at(error, rows->location, "the row is past the limit of %zu MiB or %zu cells",
                   MAX_ROW_BYTES >> 20, MAX_COLUMNS);
}

bool rows_next(Rows *rows, GError **error)
{
    g_ptr_array_set_size(rows->cells, 0);
    g_string_chunk_clear(rows->storage);
    rows->stored = 0;
    rows->location.line = rows->next_line;
    const char *first = rows->rest;
    if (rows->layout != LAYOUT_QUOTED) {
        split_line(rows);
        return check_size(rows, first, error);
    }
    const bool sound = split_quoted(rows);
    return check_size(rows, first, error) &&
           (sound || fail_at(error, rows->location,
                             "a quote is not closed, or stands inside a cell that is not quoted"));
}

bool rows_continue(Rows *rows, GError **error)
{
    const guint count = rows->cells->len;
    for (; rows->stored < count; rows->stored++)
        rows->cells->pdata[rows->stored] =
            g_string_chunk_insert(rows->storage, rows->cells->pdata[rows->stored]);
    const char *line = rows->rest;
    split_line(rows);
    if (!check_size(rows, line, error))
        return false;
    g_ptr_array_remove_index(rows->cells, count);
    return true;
}

void rows_join_cells(Rows *rows, size_t first, size_t count)
{
    g_autoptr(GString) joined = g_string_new(rows->cells->pdata[first]);
    for (size_t i = first + 1; i < first + count; i++)
        g_string_append(g_string_append_c(joined, rows->start.delimiter), rows->cells->pdata[i]);
    rows->cells->pdata[first] = g_string_chunk_insert(rows->storage, joined->str);
    g_ptr_array_remove_range(rows->cells, (guint)first + 1, (guint)count - 1);
}

void rows_skip_line(Rows *rows)
{
    pass_line(rows);
}
