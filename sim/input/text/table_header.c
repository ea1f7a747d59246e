#include "input/text/table_header.h"

#include <string.h>

#include "common/limits.h"
#include "common/spelling.h"
#include "input/text/time_text.h"
#include "input/text/words.h"

#define NO_RANK ((size_t)-1)
#define LONGEST_LIST 1500

static void keep_letters(char *out, size_t size, const char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length && kept + 1 < size; i++) {
        if (g_ascii_isalnum(text[i]))
            out[kept++] = g_ascii_tolower(text[i]);
        else if (g_str_has_prefix(text + i, "\u00b5") || g_str_has_prefix(text + i, "\u03bc"))
            out[kept++] = 'u'; /* of microseconds */
    }
    out[kept] = '\0';
}

static Label split_label(const char *cell, size_t length)
{
    Label label = {"", ""};
    keep_letters(label.name, sizeof label.name, cell, length);
    keep_letters(label.unit, sizeof label.unit, cell + length, strlen(cell + length));
    return label;
}

Label label_of(const char *cell)
{
    return split_label(cell, strcspn(cell, "(["));
}

/* "runtime_ms", "RuntimeMs" and "runtime in ms" have a unit too, as their last word. */
static Label time_label_of(const char *cell)
{
    const Label bracketed = label_of(cell);
    size_t last = strlen(cell);
    while (last > 0 && g_ascii_isalpha(cell[last - 1]) &&
           !(g_ascii_isupper(cell[last]) && g_ascii_islower(cell[last - 1])))
        last--;
    Label label = split_label(cell, last);
    UnitOfTime unit = UNIT_SECONDS;
    if (bracketed.unit[0] || !label.name[0] || !time_unit_parse(label.unit, &unit))
        return bracketed;
    if (last > 4 && !g_ascii_isalpha(cell[last - 4]) && g_str_has_suffix(label.name, "in"))
        label.name[strlen(label.name) - strlen("in")] = '\0';
    return label;
}

static Label label_for(const Column *column, const char *cell)
{
    return column->kind == COLUMN_PLAIN ? label_of(cell) : time_label_of(cell);
}

size_t column_place(const Column *column)
{
    guint64 place = 0;
    if (!column->chosen || !g_ascii_isdigit(*column->chosen) ||
        !g_ascii_string_to_unsigned(label_of(column->chosen).name, 10, 1, MAX_COLUMNS, &place,
                                    NULL))
        return NO_CELL;
    return (size_t)place - 1;
}

static size_t rank_of_choice(const char *chosen, const char *cell)
{
    if (strcmp(chosen, cell) == 0)
        return 0;
    const Label label = label_of(cell);
    return label.name[0] && strcmp(label.name, label_of(chosen).name) == 0 ? 1 : NO_RANK;
}

/* Most cells that are looked at in the search for a header are numbers. */
static bool has_letter(const char *cell)
{
    while (*cell && !g_ascii_isalpha(*cell))
        cell++;
    return *cell != '\0';
}

/* The lower, the better the cell names the column. */
static size_t rank_of(const Column *column, const char *cell)
{
    if (column->chosen)
        return rank_of_choice(column->chosen, cell);
    if (!has_letter(cell))
        return NO_RANK;
    const Label label = label_for(column, cell);
    if (strcmp(label.name, label_of(column->name).name) == 0)
        return 0;
    const char *synonym = words_find(column->synonyms, label.name);
    if (!synonym)
        return NO_RANK;
    size_t rank = 1;
    for (const char *c = column->synonyms; c < synonym; c++)
        rank += *c == '|';
    return rank;
}

bool header_names(const GPtrArray *cells, const Column *column)
{
    for (guint i = 0; i < cells->len; i++)
        if (rank_of(column, cells->pdata[i]) != NO_RANK)
            return true;
    return false;
}

size_t header_find(const GPtrArray *cells, const char *words)
{
    size_t found = NO_CELL;
    const char *best = NULL;
    for (guint i = 0; i < cells->len; i++) {
        const char *word = words_find(words, label_of(cells->pdata[i]).name);
        if (word && (!best || word < best)) {
            best = word;
            found = i;
        }
    }
    return found;
}

static bool is_bound(Columns columns, const Binding *bindings, size_t cell)
{
    for (size_t c = 0; c < columns.count; c++)
        if (bindings[c].cell == cell)
            return true;
    return false;
}

static char *list_cells(const GPtrArray *cells, const bool *left_out)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < cells->len && list->len < LONGEST_LIST; i++)
        if (*(const char *)cells->pdata[i] && !(left_out && left_out[i]))
            g_string_append_printf(list, "%s'%.80s'", list->len ? ", " : "",
                                   (const char *)cells->pdata[i]);
    return g_string_free(list, FALSE);
}

char *header_advice(Columns columns, size_t column, const GPtrArray *cells, size_t not_this)
{
    const Column *wanted = &columns.items[column];
    const char *likely = NULL;
    for (guint i = 0; wanted->clues && !likely && i < cells->len; i++)
        if (i != not_this && words_occur_in(wanted->clues, label_of(cells->pdata[i]).name))
            likely = cells->pdata[i];
    g_autofree char *list = list_cells(cells, NULL);
    GString *advice = g_string_new(NULL);
    if (*list)
        g_string_append_printf(advice, "; the file's columns are %s", list);
    if (columns.option)
        g_string_append_printf(advice, "; choose one with --set %s.%s=%.80s", columns.option,
                               wanted->name,
                               likely  ? likely
                               : *list ? "NAME"
                                       : "NUMBER");
    return g_string_free(advice, FALSE);
}

/* The cell that names the column best, and in `rival` another that does so as well. A cell that the
 * user chose for another column is not guessed to be this one. */
static size_t find_cell(Columns columns, size_t column, const GPtrArray *cells, const bool *taken,
                        size_t *rival)
{
    const Column *wanted = &columns.items[column];
    size_t found = *rival = NO_CELL;
    size_t best = NO_RANK;
    if (column_place(wanted) != NO_CELL)
        return column_place(wanted) < cells->len ? column_place(wanted) : NO_CELL;
    for (size_t i = 0; i < cells->len; i++) {
        const size_t rank =
            taken[i] && !wanted->chosen ? NO_RANK : rank_of(wanted, cells->pdata[i]);
        if (rank < best) {
            best = rank;
            found = i;
            *rival = NO_CELL;
        } else if (rank == best && rank != NO_RANK) {
            *rival = i;
        }
    }
    return found;
}

static bool bind_column(Columns columns, size_t column, const GPtrArray *cells, const bool *taken,
                        Location location, Binding *binding, GError **error)
{
    const Column *wanted = &columns.items[column];
    size_t rival = NO_CELL;
    *binding = (Binding){.cell = find_cell(columns, column, cells, taken, &rival)};
    const bool missing = binding->cell == NO_CELL;
    if (!missing && rival == NO_CELL)
        return true;
    if (!wanted->chosen && wanted->need >= (missing ? COLUMN_OPTIONAL : COLUMN_AUXILIARY)) {
        binding->cell = NO_CELL;
        return true;
    }
    g_autofree char *advice = header_advice(columns, column, cells, NO_CELL);
    if (missing)
        return fail_at(error, location, "there is no column '%.80s'%s",
                       wanted->chosen ? wanted->chosen : wanted->name, advice);
    return fail_at(error, location, "the columns '%.80s' and '%.80s' could both be '%s'%s",
                   (const char *)cells->pdata[binding->cell], (const char *)cells->pdata[rival],
                   wanted->name, advice);
}

/* The unit as written: empty if there is none, or if the brackets only tell how dates are written.
 */
static Label unit_of(const Column *column, const char *cell)
{
    Label label = label_of(column->chosen ? column->chosen : "");
    if (!label.unit[0])
        label = time_label_of(cell);
    if (words_contain("utc gmt local date iso iso8601 epoch unix hhmmss dhhmmss ddhhmmss",
                      label.unit))
        label.unit[0] = '\0';
    return label;
}

/* A unit that is not known will do if every time has it. */
static bool bind_units(Columns columns, const GPtrArray *cells, Location location,
                       Binding *bindings, GError **error)
{
    size_t first = NO_CELL;
    for (size_t c = 0; c < columns.count; c++) {
        const Column *column = &columns.items[c];
        if (column->kind == COLUMN_PLAIN || bindings[c].cell == NO_CELL)
            continue;
        const char *cell = cells->pdata[bindings[c].cell];
        const Label label = unit_of(column, cell);
        bindings[c].has_unit = time_unit_parse(label.unit, &bindings[c].unit);
        first = first == NO_CELL ? c : first;
        const char *first_cell = cells->pdata[bindings[first].cell];
        const Label other = unit_of(&columns.items[first], first_cell);
        if (strcmp(label.unit, other.unit) == 0 || ((bindings[c].has_unit || !label.unit[0]) &&
                                                    (bindings[first].has_unit || !other.unit[0])))
            continue;
        if (column->need != COLUMN_AUXILIARY || column->chosen)
            return fail_at(
                error, location,
                "the columns '%.80s' and '%.80s' are in different units, and not both in "
                "a known one (ns, us, ms, s, min, h, d)",
                first_cell, cell);
        bindings[c] = (Binding){.cell = NO_CELL};
    }
    return true;
}

bool header_bind(Columns columns, const GPtrArray *cells, Location location, Binding *bindings,
                 GError **error)
{
    g_autofree bool *taken = g_new0(bool, cells->len + 1);
    for (size_t c = 0; c < columns.count; c++) {
        size_t rival = NO_CELL;
        const size_t cell =
            columns.items[c].chosen ? find_cell(columns, c, cells, taken, &rival) : NO_CELL;
        if (cell != NO_CELL)
            taken[cell] = true;
    }
    for (size_t c = 0; c < columns.count; c++)
        if (!bind_column(columns, c, cells, taken, location, &bindings[c], error))
            return false;
    return bind_units(columns, cells, location, bindings, error);
}

/* A misspelt deadline column would otherwise leave every job with the default. */
static const Column *find_misspelt(Columns columns, const Binding *bindings, const char *cell)
{
    const Label label = label_of(cell);
    for (size_t c = 0; c < columns.count; c++) {
        const Label known = label_of(columns.items[c].name);
        const size_t length = strlen(known.name);
        const bool near = spelling_distance(label.name, known.name) <= (length > 5 ? 2 : 1) ||
                          g_str_has_prefix(label.name, known.name);
        if (bindings[c].cell == NO_CELL && columns.items[c].need == COLUMN_OPTIONAL && length > 3 &&
            near)
            return &columns.items[c];
    }
    return NULL;
}

bool header_check_leftovers(Columns columns, const GPtrArray *cells, Location location,
                            const Binding *bindings, GPtrArray *warnings, GError **error)
{
    g_autofree bool *used = g_new0(bool, cells->len + 1);
    for (size_t i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        used[i] = is_bound(columns, bindings, i);
        const Column *meant = used[i] ? NULL : find_misspelt(columns, bindings, cell);
        if (!meant)
            continue;
        g_autofree char *option =
            columns.option
                ? g_strdup_printf(", or --set '%s.%s=%.80s',", columns.option, meant->name, cell)
                : g_strdup("");
        return fail_at(error, location,
                       "unknown column '%.80s'; name it '%s'%s if it is that, or else rename it",
                       cell, meant->name, option);
    }
    g_autofree char *ignored = list_cells(cells, used);
    if (*ignored)
        warn(warnings, "ignored the CSV columns %.400s", ignored);
    return true;
}
