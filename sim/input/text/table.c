#include "input/text/table.h"

#include <math.h>
#include <string.h>

#include "common/formula_guard.h"
#include "input/text/table_numbers.h"
#include "input/text/table_start.h"
#include "input/text/time_text.h"

struct Table {
    Columns columns;
    Rows rows;
    GPtrArray *header;
    size_t width; /* the header's, less any empty cells at its end */
    bool has_header;
    Binding *bindings;
    size_t cells_needed;
    Notation notation;
    bool used_default_unit;
    RowSplitter *split; /* or NULL */
    void *split_context;
};

static size_t count_up_to_last_filled(const GPtrArray *cells)
{
    size_t count = cells->len;
    while (count > 0 && *(const char *)cells->pdata[count - 1] == '\0')
        count--;
    return count;
}

/* Without a header, the first row shows how many cells there are. */
static bool read_header(Table *table, const Text *text, TableStart start, GError **error)
{
    g_auto(Rows) first;
    rows_init(&first, text, start);
    if (!rows_next(&first, error))
        return false;
    for (guint i = 0; i < first.cells->len; i++)
        g_ptr_array_add(table->header, g_strdup(table->has_header ? first.cells->pdata[i] : ""));
    table->width = table->has_header ? count_up_to_last_filled(first.cells) : first.cells->len;
    table->rows.location = first.location;
    if (table->has_header) {
        table->rows.rest = first.rest;
        table->rows.next_line = first.next_line;
    }
    return true;
}

Table *table_open(const Text *text, Columns columns, GError **error)
{
    TableStart start = {0};
    bool has_header = false;
    if (!table_start_find(text, columns, &start, &has_header, error))
        return NULL;
    g_autoptr(Table) table = g_new(Table, 1);
    *table = (Table){.columns = columns,
                     .header = g_ptr_array_new_with_free_func(g_free),
                     .has_header = has_header,
                     .bindings = g_new0(Binding, columns.count)};
    rows_init(&table->rows, text, start);
    return read_header(table, text, start, error) ? g_steal_pointer(&table) : NULL;
}

void table_close(Table *table)
{
    if (!table)
        return;
    rows_clear(&table->rows);
    g_ptr_array_unref(table->header);
    g_free(table->bindings);
    g_free(table);
}

const GPtrArray *table_header(const Table *table)
{
    return table->header;
}

bool table_has_header(const Table *table)
{
    return table->has_header;
}

TableStart table_start(const Table *table)
{
    return table->rows.start;
}

void table_split_rows_by(Table *table, RowSplitter *split, void *context)
{
    table->split = split;
    table->split_context = context;
}

static void warn_of_units(const Table *table, GPtrArray *warnings)
{
    g_autoptr(GString) converted = g_string_new(NULL);
    g_autoptr(GString) assumed = g_string_new(NULL);
    for (size_t c = 0; c < table->columns.count; c++) {
        const Binding *binding = &table->bindings[c];
        const char *name = table->has_header ? table_title(table, c) : table->columns.items[c].name;
        if (table->columns.items[c].kind == COLUMN_PLAIN || binding->cell == NO_CELL)
            continue;
        if (binding->has_unit && binding->unit != UNIT_SECONDS)
            g_string_append_printf(converted, "%s'%.80s' from %s", converted->len ? ", " : "", name,
                                   time_unit_name(binding->unit));
        else if (!binding->has_unit)
            g_string_append_printf(assumed, "; a number in '%.80s' is taken to be in %s", name,
                                   time_unit_name(binding->unit));
    }
    if (converted->len)
        warn(warnings, "times were turned into seconds: %s%s", converted->str, assumed->str);
}

bool table_bind(Table *table, UnitOfTime unit, GPtrArray *warnings, GError **error)
{
    if (!header_bind(table->columns, table->header, table_location(table), table->bindings, error))
        return false;
    for (size_t c = 0; c < table->columns.count; c++) {
        Binding *binding = &table->bindings[c];
        binding->unit = binding->has_unit ? binding->unit : unit;
        if (binding->cell != NO_CELL && table->columns.items[c].need != COLUMN_AUXILIARY)
            table->cells_needed = MAX(table->cells_needed, binding->cell + 1);
    }
    warn_of_units(table, warnings);
    return true;
}

bool table_check_leftovers(const Table *table, GPtrArray *warnings, GError **error)
{
    return header_check_leftovers(table->columns, table->header, table_location(table),
                                  table->bindings, warnings, error);
}

const Binding *table_binding(const Table *table, size_t column)
{
    return &table->bindings[column];
}

const char *table_title(const Table *table, size_t column)
{
    return table_has(table, column) ? table->header->pdata[table->bindings[column].cell] : "";
}

char *table_advice(const Table *table, size_t column)
{
    return header_advice(table->columns, column, table->header, table->bindings[column].cell);
}

static bool repeats_header(const Table *table)
{
    const GPtrArray *cells = table->rows.cells;
    for (guint i = 0; i < table->header->len; i++)
        if (i >= cells->len || strcmp(cells->pdata[i], table->header->pdata[i]) != 0)
            return false;
    return true;
}

/* A line that begins with '#' is a comment only when it is too short to be data. That is judged
 * before it is split, since the quotes of a comment need not be sound. */
static bool is_comment(const Table *table, const char *line)
{
    if (line[strspn(line, " ")] != '#')
        return false;
    const char delimiters[] = {table->rows.start.delimiter, '\n', '\0'};
    size_t cells = 1;
    const char *second = line + strcspn(line, delimiters);
    for (const char *c = second; *c && *c != '\n'; c++)
        cells += *c == *delimiters;
    second += strspn(second, (char[]){*delimiters, ' ', '\0'});
    return *delimiters == ' ' || cells < table->cells_needed || *second == '\n' || !*second;
}

static bool check_width(const Table *table, GError **error)
{
    const GPtrArray *cells = table->rows.cells;
    const bool too_few =
        cells->len < (table->rows.layout == LAYOUT_QUOTED ? table->cells_needed : table->width);
    return (!too_few && count_up_to_last_filled(cells) <= table->width) ||
           fail_at(error, table_location(table), "the row has %u cells, but the %s has %zu%s",
                   cells->len, table->has_header ? "header" : "first", table->width,
                   too_few || table->split ? "" : "; is there a decimal comma in it?");
}

bool table_read_rows(Table *table, RowReader *read, void *context, GError **error)
{
    Rows *rows = &table->rows;
    while (*rows->rest) {
        if (is_comment(table, rows->rest) || line_is_rule(rows->rest)) {
            rows_skip_line(rows);
            continue;
        }
        if (!(table->split ? table->split(rows, table->split_context, error)
                           : rows_next(rows, error)))
            return false;
        const size_t filled = count_up_to_last_filled(rows->cells);
        if (filled == 0 || (filled == 1 && *(const char *)rows->cells->pdata[0] == '#') ||
            repeats_header(table))
            continue;
        if (!check_width(table, error) || !read(table, context, error))
            return false;
    }
    return notation_check(&table->notation, rows->start.delimiter, error);
}

Location table_location(const Table *table)
{
    return table->rows.location;
}

static char *cell_at(const Table *table, size_t cell)
{
    return cell < table->rows.cells->len ? table->rows.cells->pdata[cell] : NULL;
}

const char *table_cell(const Table *table, size_t cell)
{
    const char *text = cell_at(table, cell);
    return text ? formula_unguard(text) : "";
}

const char *table_text(const Table *table, size_t column)
{
    return table_cell(table, table->bindings[column].cell);
}

/* In place, and of Unicode's spaces too, which pasting from a page leaves behind. */
static const char *trim(char *cell)
{
    if (g_ascii_isdigit(*cell) && g_ascii_isdigit(cell[strlen(cell) - 1]))
        return cell;
    while (g_unichar_isspace(g_utf8_get_char(cell)))
        cell = g_utf8_next_char(cell);
    char *end = cell + strlen(cell);
    while (end > cell && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    *end = '\0';
    return cell;
}

static bool read_value(Table *table, size_t column, const char *text, Notation *notation,
                       double *value, GError **error)
{
    const Column *wanted = &table->columns.items[column];
    const Binding *binding = &table->bindings[column];
    const Cell cell = {text, wanted->name, table_location(table)};
    if (wanted->kind != COLUMN_PLAIN && !notation_is_number(text))
        return wanted->kind == COLUMN_MOMENT ? notation_read_moment(notation, cell, value, error)
                                             : notation_read_duration(cell, value, error);
    if (!notation_read(notation, cell, value, error))
        return false;
    if (wanted->kind == COLUMN_PLAIN)
        return true;
    table->used_default_unit |= !binding->has_unit;
    *value = time_in_seconds(*value, binding->unit);
    return wanted->kind != COLUMN_MOMENT || notation_note_number(notation, cell, *value, error);
}

bool table_number(Table *table, size_t column, double *value, GError **error)
{
    const Column *wanted = &table->columns.items[column];
    char *cell = cell_at(table, table->bindings[column].cell);
    const char *text = cell ? trim(cell) : "";
    *value = NAN;
    if (!*text)
        return true;
    if (wanted->need != COLUMN_AUXILIARY || wanted->chosen)
        return read_value(table, column, text, &table->notation, value, error);
    Notation scratch = table->notation;
    if (!read_value(table, column, text, &scratch, value, NULL))
        *value = NAN;
    return true;
}

bool table_used_default_unit(const Table *table)
{
    return table->used_default_unit;
}

bool table_has_local_dates(const Table *table)
{
    return table->notation.local_date.location.line > 0;
}
