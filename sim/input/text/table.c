#include "input/text/table.h"

#include <csv.h>
#include <math.h>
#include <string.h>

#include "common/formula_guard.h"
#include "common/limits.h"
#include "input/text/table_numbers.h"

#define DELIMITERS ",;\t|"
#define HEADER_SEARCH_LINES 200
#define MAX_CELL_BYTES ((size_t)64 << 20)

/* Splits text into rows of cells, counting lines. */
typedef struct {
    struct csv_parser parser;
    const char *rest;
    Location location; /* of the row's first line */
    size_t next_line;
    GPtrArray *cells; /* they live in `storage` */
    GStringChunk *storage;
    bool row_ended;
} Splitter;

struct Table {
    const TableReader *reader;
    Splitter splitter;
    GPtrArray *header;
    size_t *cell_of;
    size_t cells_needed;
    Notation notation;
};

typedef struct {
    const char *line;
    size_t number;
    char delimiter;
    size_t score;
} HeaderPlace;

static int is_padding(unsigned char c)
{
    return c == ' ';
}

static void splitter_init(Splitter *splitter, const char *path, const HeaderPlace *place)
{
    *splitter = (Splitter){.rest = place->line,
                           .location = {path, 0},
                           .next_line = place->number,
                           .cells = g_ptr_array_new(),
                           .storage = g_string_chunk_new(1 << 12)};
    csv_init(&splitter->parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_delim(&splitter->parser, (unsigned char)place->delimiter);
    csv_set_blk_size(&splitter->parser, 1 << 12);
    if (place->delimiter == '\t')
        csv_set_space_func(&splitter->parser, is_padding);
}

static void splitter_clear(Splitter *splitter)
{
    csv_free(&splitter->parser);
    g_ptr_array_unref(splitter->cells);
    g_string_chunk_free(splitter->storage);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Splitter, splitter_clear)

static void on_cell(void *bytes, size_t length, void *context)
{
    Splitter *splitter = context;
    if (splitter->cells->len <= MAX_COLUMNS)
        g_ptr_array_add(
            splitter->cells,
            g_string_chunk_insert_len(splitter->storage, length ? bytes : "", (gssize)length));
}

static void on_row(int terminator G_GNUC_UNUSED, void *context)
{
    ((Splitter *)context)->row_ended = true;
}

/* libcsv is fed a line at a time, which is how a row's line is known. */
static bool split_row(Splitter *splitter, GError **error)
{
    g_ptr_array_set_size(splitter->cells, 0);
    g_string_chunk_clear(splitter->storage);
    splitter->location.line = splitter->next_line;
    const char *first = splitter->rest;
    bool sound = true;
    for (splitter->row_ended = false; sound && !splitter->row_ended && *splitter->rest;) {
        size_t length = strcspn(splitter->rest, "\n");
        length += splitter->rest[length] == '\n';
        sound = (size_t)(splitter->rest - first) + length <= MAX_CELL_BYTES &&
                csv_parse(&splitter->parser, splitter->rest, length, on_cell, on_row, splitter) ==
                    length;
        splitter->rest += length;
        splitter->next_line++;
    }
    if (sound && !splitter->row_ended)
        sound = csv_fini(&splitter->parser, on_cell, on_row, splitter) == 0;
    if ((size_t)(splitter->rest - first) > MAX_CELL_BYTES || splitter->cells->len > MAX_COLUMNS)
        return fail_at(error, splitter->location,
                       "the row is past the limit of %zu MiB or %zu cells", MAX_CELL_BYTES >> 20,
                       MAX_COLUMNS);
    return sound || fail_at(error, splitter->location,
                            "a quote is not closed, or stands inside a cell that is not quoted");
}

static size_t score_line(const TableReader *reader, const HeaderPlace *place)
{
    g_autofree char *line = g_strndup(place->line, MIN(strcspn(place->line, "\n"), 1 << 18));
    g_auto(Splitter) splitter;
    splitter_init(&splitter, "", &(HeaderPlace){line, 1, place->delimiter, 0});
    if (!split_row(&splitter, NULL))
        return 0;
    return header_score(reader->columns, reader->column_count, splitter.cells);
}

/* The first line, with its delimiter, that names the most required columns. */
static HeaderPlace find_header(const Text *text, const TableReader *reader)
{
    size_t required = 0;
    for (size_t c = 0; c < reader->column_count; c++)
        required += reader->columns[c].required;
    HeaderPlace best = {text->bytes, 1, ',', 0};
    HeaderPlace place = best;
    while (*place.line && place.number <= HEADER_SEARCH_LINES && best.score < required) {
        for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
            place.delimiter = *delimiter;
            place.score = score_line(reader, &place);
            best = place.score > best.score ? place : best;
        }
        place.line += strcspn(place.line, "\n");
        place.line += *place.line == '\n';
        place.number++;
    }
    return best;
}

static bool fail_without_header(const Table *table, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t c = 0; c < table->reader->column_count; c++)
        if (table->reader->columns[c].required)
            g_string_append_printf(names, "%s%s", names->len ? "," : "",
                                   table->reader->columns[c].name);
    return fail_at(error, ((Location){table->splitter.location.source, 1}),
                   "found no CSV header; it needs at least the columns %s", names->str);
}

static bool read_header(Table *table, GError **error)
{
    const TableReader *reader = table->reader;
    const GPtrArray *cells = table->splitter.cells;
    if (!split_row(&table->splitter, error) ||
        !header_bind(reader->columns, reader->column_count, cells, table->splitter.location,
                     table->cell_of, reader->warnings, error))
        return false;
    for (guint i = 0; i < cells->len; i++)
        g_ptr_array_add(table->header, g_strdup(cells->pdata[i]));
    for (size_t c = 0; c < reader->column_count; c++)
        if (table->cell_of[c] != NO_CELL)
            table->cells_needed = MAX(table->cells_needed, table->cell_of[c] + 1);
    return true;
}

static size_t count_up_to_last_filled(const GPtrArray *cells)
{
    size_t count = cells->len;
    while (count > 0 && *(const char *)cells->pdata[count - 1] == '\0')
        count--;
    return count;
}

static bool repeats_header(const Table *table)
{
    const GPtrArray *cells = table->splitter.cells;
    for (guint i = 0; i < table->header->len; i++)
        if (i >= cells->len || strcmp(cells->pdata[i], table->header->pdata[i]) != 0)
            return false;
    return true;
}

/* A row that begins with '#' is a comment only when it is too short to be data. */
static bool read_row(Table *table, GError **error)
{
    const GPtrArray *cells = table->splitter.cells;
    const size_t filled = count_up_to_last_filled(cells);
    const bool too_short = filled == 1 || cells->len < table->cells_needed;
    if (filled == 0 || repeats_header(table) ||
        (too_short && *(const char *)cells->pdata[0] == '#'))
        return true;
    if (filled > count_up_to_last_filled(table->header) || cells->len < table->cells_needed)
        return fail_at(error, table_location(table),
                       "the row has %u cells, but the header has %zu%s", cells->len,
                       count_up_to_last_filled(table->header),
                       cells->len < table->cells_needed ? "" : "; is there a decimal comma in it?");
    return table->reader->read_row(table, table->reader->context, error);
}

static bool read_rows(Table *table, GError **error)
{
    while (*table->splitter.rest)
        if (!split_row(&table->splitter, error) || !read_row(table, error))
            return false;
    return true;
}

bool table_read(const Text *text, const TableReader *reader, GError **error)
{
    const HeaderPlace place = find_header(text, reader);
    g_autoptr(GPtrArray) header = g_ptr_array_new_with_free_func(g_free);
    g_autofree size_t *cell_of = g_new(size_t, reader->column_count);
    Table table = {.reader = reader, .header = header, .cell_of = cell_of};
    splitter_init(&table.splitter, text->path, &place);
    const bool read = (place.score > 0 || fail_without_header(&table, error)) &&
                      read_header(&table, error) && read_rows(&table, error) &&
                      notation_check(&table.notation, place.delimiter, error);
    splitter_clear(&table.splitter);
    return read;
}

Location table_location(const Table *table)
{
    return table->splitter.location;
}

const char *table_text(const Table *table, size_t column)
{
    const size_t cell = table->cell_of[column];
    return cell == NO_CELL ? "" : formula_unguard(table->splitter.cells->pdata[cell]);
}

/* In place, and of Unicode's spaces too, which pasting from a page leaves behind. */
static const char *trim(char *cell)
{
    while (g_unichar_isspace(g_utf8_get_char(cell)))
        cell = g_utf8_next_char(cell);
    char *end = cell + strlen(cell);
    while (end > cell && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    *end = '\0';
    return cell;
}

bool table_number(Table *table, size_t column, double *value, GError **error)
{
    const size_t index = table->cell_of[column];
    const char *cell = index == NO_CELL ? "" : trim(table->splitter.cells->pdata[index]);
    *value = NAN;
    return !*cell || notation_read(&table->notation, cell, table->reader->columns[column].name,
                                   table_location(table), value, error);
}
