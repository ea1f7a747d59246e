#include "input/text/table_start.h"

#include <string.h>

#define SEARCHED_LINES 200
#define SEARCHED_BYTES (1 << 18) /* of one line, and before its beginning */

/* A comma comes last among the delimiters, since cells hold it most often. A space stands for any
 * blanks, which also separate the words of a title. */
#define DELIMITERS "\t|;,"
#define ANY_DELIMITER DELIMITERS " "

static TableStart first_line(const Text *text)
{
    return (TableStart){text->bytes, 1, LAYOUT_QUOTED, ','};
}

static bool is_searched(const Text *text, TableStart start)
{
    return *start.line && start.number <= SEARCHED_LINES &&
           start.line - text->bytes < SEARCHED_BYTES;
}

static TableStart next_line(TableStart start)
{
    start.line = line_after(start.line);
    start.number++;
    return start;
}

static TableStart delimited_by(TableStart start, char delimiter)
{
    start.delimiter = delimiter;
    start.layout = delimiter == ' ' ? LAYOUT_BLANKS : LAYOUT_QUOTED;
    return start;
}

/* Copies of the line's cells. One whose quotes are unsound is split as if it had none. */
static GPtrArray *cells_at(const Text *text, TableStart start)
{
    g_autofree char *line = g_strndup(start.line, MIN(strcspn(start.line, "\n"), SEARCHED_BYTES));
    start.line = line;
    g_auto(Rows) rows;
    rows_init(&rows, text, start);
    if (!rows_next(&rows, NULL) && start.layout == LAYOUT_QUOTED) {
        start.layout = LAYOUT_UNQUOTED;
        return cells_at(text, start);
    }
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < rows.cells->len; i++)
        g_ptr_array_add(cells, g_strdup(rows.cells->pdata[i]));
    return cells;
}

static bool is_sought_by_name(const Column *column)
{
    return column->need == COLUMN_REQUIRED && column_place(column) == NO_CELL;
}

static size_t count_sought(Columns columns)
{
    size_t count = 0;
    for (size_t c = 0; c < columns.count; c++)
        count += is_sought_by_name(&columns.items[c]);
    return count;
}

/* A required column counts for more than all others together. */
static size_t score_header(const Text *text, Columns columns, TableStart start)
{
    g_autoptr(GPtrArray) cells = cells_at(text, start);
    size_t score = 0;
    for (size_t c = 0; cells->len > 1 && c < columns.count; c++)
        if (header_names(cells, &columns.items[c]))
            score += is_sought_by_name(&columns.items[c]) ? columns.count : 1;
    return score;
}

/* The first line that names all the required columns, or else the one that names the most. */
static size_t find_header(const Text *text, Columns columns, const char *delimiters,
                          TableStart *best)
{
    const size_t complete = count_sought(columns) * columns.count;
    size_t best_score = 0;
    for (TableStart line = first_line(text); is_searched(text, line) && best_score < complete;
         line = next_line(line)) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            const size_t score = score_header(text, columns, delimited_by(line, *delimiter));
            if (score > best_score) {
                best_score = score;
                *best = delimited_by(line, *delimiter);
            }
        }
    }
    return best_score;
}

static size_t count_places(Columns columns)
{
    size_t count = 0;
    for (size_t c = 0; c < columns.count; c++)
        if (column_place(&columns.items[c]) != NO_CELL)
            count = MAX(count, column_place(&columns.items[c]) + 1);
    return count;
}

/* A header has a word wherever a required column is, and a row a number or nothing. */
static bool is_header(Columns columns, const GPtrArray *cells)
{
    for (size_t c = 0; c < columns.count; c++) {
        const Column *column = &columns.items[c];
        const char *cell =
            column->need == COLUMN_REQUIRED ? cells->pdata[column_place(column)] : "a";
        if (!g_unichar_isalpha(g_utf8_get_char(cell)))
            return false;
    }
    return true;
}

/* The first row that has all the chosen places, or the header just above it. */
static bool find_by_places(const Text *text, Columns columns, const char *delimiters,
                           TableStart *start, bool *has_header)
{
    *has_header = false;
    for (TableStart line = first_line(text); is_searched(text, line); line = next_line(line)) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            g_autoptr(GPtrArray) cells = cells_at(text, delimited_by(line, *delimiter));
            if (cells->len < MAX(count_places(columns), 2) || line_is_rule(line.line))
                continue;
            if (is_header(columns, cells)) {
                *start = delimited_by(line, *delimiter);
                *has_header = true;
            } else if (*line.line != '#') {
                *has_header = *has_header && start->delimiter == *delimiter;
                *start = *has_header ? *start : delimited_by(line, *delimiter);
                return true;
            }
            break;
        }
    }
    return false;
}

static bool fail_without_header(const Text *text, Columns columns, GError **error)
{
    TableStart line = first_line(text);
    while (is_searched(text, line) && strchr("#\n", *line.line))
        line = next_line(line);
    if (text->length == 0)
        return fail_at(error, ((Location){text->path, 0}), "the file is empty");
    g_autoptr(GString) found = g_string_new(NULL);
    for (const char *delimiter = ANY_DELIMITER; *delimiter && !found->len; delimiter++) {
        g_autoptr(GPtrArray) cells = cells_at(text, delimited_by(line, *delimiter));
        for (guint i = 0; cells->len > 1 && i < cells->len; i++)
            g_string_append_printf(found, "%s'%.80s'", i ? ", " : "; this line has ",
                                   (const char *)cells->pdata[i]);
    }
    g_autoptr(GString) names = g_string_new(NULL);
    g_autoptr(GString) options = g_string_new(NULL);
    for (size_t c = 0; c < columns.count; c++) {
        const Column *column = &columns.items[c];
        if (column->need != COLUMN_REQUIRED)
            continue;
        g_string_append_printf(names, "%s%.80s", names->len ? "," : "",
                               column->chosen ? column->chosen : column->name);
        if (columns.option)
            g_string_append_printf(
                options, "%s --set %s.%s=COLUMN",
                options->len ? "" : "; choose columns by name, or by place from 1, with",
                columns.option, column->name);
    }
    return fail_at(error, ((Location){text->path, line.number}),
                   "found no header or row with the columns %s%.1500s%s", names->str, found->str,
                   options->str);
}

bool table_start_find(const Text *text, Columns columns, TableStart *start, bool *has_header,
                      GError **error)
{
    *has_header = true;
    bool found = false;
    if (count_sought(columns) == 0) {
        found = find_by_places(text, columns, DELIMITERS, start, has_header) ||
                find_by_places(text, columns, " ", start, has_header);
    } else {
        const size_t score = find_header(text, columns, DELIMITERS, start);
        TableStart spaced = first_line(text);
        const size_t spaced_score =
            score < columns.count ? find_header(text, columns, " ", &spaced) : 0;
        *start = spaced_score > score ? spaced : *start;
        found = MAX(score, spaced_score) > 1;
    }
    if (found && *has_header && start->layout == LAYOUT_BLANKS &&
        line_is_rule(line_after(start->line)) &&
        memchr(line_after(start->line), ' ', strcspn(line_after(start->line), "\n")))
        start->layout = LAYOUT_RULED;
    return found || fail_without_header(text, columns, error);
}
