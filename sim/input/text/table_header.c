#include "input/text/table_header.h"

#include <string.h>

#include "common/spelling.h"

typedef enum {
    MATCH_NONE,
    MATCH_SYNONYM,
    MATCH_NAME,
} Match;

/* A header cell in small letters and digits, split from the unit in brackets after it. */
typedef struct {
    char name[64];
    char unit[24];
} Label;

static void keep_letters(char *out, size_t size, const char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length && kept + 1 < size; i++)
        if (g_ascii_isalnum(text[i]))
            out[kept++] = g_ascii_tolower(text[i]);
    out[kept] = '\0';
}

static Label label_of(const char *cell)
{
    static const char *const seconds[] = {"s", "sec", "secs", "second", "seconds", NULL};
    Label label = {"", ""};
    size_t length = strcspn(cell, "([");
    const char *underscore = strrchr(cell, '_');
    if (!cell[length] && underscore && g_strv_contains(seconds, underscore + 1))
        length = (size_t)(underscore - cell);
    keep_letters(label.name, sizeof label.name, cell, length);
    keep_letters(label.unit, sizeof label.unit, cell + length, strlen(cell + length));
    if (g_strv_contains(seconds, label.unit))
        label.unit[0] = '\0';
    return label;
}

static Match match(const Column *column, const char *cell)
{
    const Label label = label_of(cell);
    if (strcmp(label.name, label_of(column->name).name) == 0)
        return MATCH_NAME;
    g_autofree char *word = g_strconcat(" ", label.name, " ", NULL);
    g_autofree char *words = g_strconcat(" ", column->synonyms, " ", NULL);
    return label.name[0] && strstr(words, word) ? MATCH_SYNONYM : MATCH_NONE;
}

/* The cell that names the column best, and in `rival` another that does so as well. */
static size_t find_cell(const Column *column, const GPtrArray *cells, size_t *rival)
{
    size_t found = *rival = NO_CELL;
    Match best = MATCH_NONE;
    for (size_t i = 0; i < cells->len; i++) {
        const Match quality = match(column, cells->pdata[i]);
        if (quality > best) {
            best = quality;
            found = i;
            *rival = NO_CELL;
        } else if (quality == best && quality != MATCH_NONE) {
            *rival = i;
        }
    }
    return found;
}

size_t header_score(const Column *columns, size_t count, const GPtrArray *cells)
{
    size_t score = 0;
    size_t rival = NO_CELL;
    for (size_t c = 0; c < count; c++)
        score += columns[c].required && find_cell(&columns[c], cells, &rival) != NO_CELL;
    return score;
}

static bool check_units(const Column *columns, size_t count, const GPtrArray *cells,
                        Location location, const size_t *cell_of, GError **error)
{
    const char *first = NULL;
    for (size_t c = 0; c < count; c++) {
        if (!columns[c].is_time || cell_of[c] == NO_CELL)
            continue;
        const char *cell = cells->pdata[cell_of[c]];
        first = first ? first : cell;
        if (strcmp(label_of(first).unit, label_of(cell).unit) != 0)
            return fail_at(error, location,
                           "the columns '%.80s' and '%.80s' are in different units; convert them "
                           "to one",
                           first, cell);
    }
    return true;
}

/* A misspelt deadline column would otherwise leave every job with the default. */
static const Column *find_misspelt(const Column *columns, size_t count, const size_t *cell_of,
                                   const char *cell)
{
    const Label label = label_of(cell);
    for (size_t c = 0; c < count; c++) {
        const Label known = label_of(columns[c].name);
        const size_t length = strlen(known.name);
        const bool near = spelling_distance(label.name, known.name) <= (length > 5 ? 2 : 1) ||
                          g_str_has_prefix(label.name, known.name);
        if (cell_of[c] == NO_CELL && length > 3 && near)
            return &columns[c];
    }
    return NULL;
}

static bool check_leftovers(const Column *columns, size_t count, const GPtrArray *cells,
                            Location location, const size_t *cell_of, GPtrArray *warnings,
                            GError **error)
{
    g_autoptr(GString) ignored = g_string_new(NULL);
    for (size_t i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        bool used = *cell == '\0';
        for (size_t c = 0; c < count; c++)
            used |= cell_of[c] == i;
        const Column *meant = used ? NULL : find_misspelt(columns, count, cell_of, cell);
        if (meant)
            return fail_at(error, location,
                           "unknown column '%.80s'; name it '%s' if it is that, or else rename it",
                           cell, meant->name);
        if (!used)
            g_string_append_printf(ignored, "%s'%.80s'", ignored->len ? ", " : "", cell);
    }
    if (ignored->len)
        warn(warnings, "ignored the CSV columns %.400s", ignored->str);
    return true;
}

bool header_bind(const Column *columns, size_t count, const GPtrArray *cells, Location location,
                 size_t *cell_of, GPtrArray *warnings, GError **error)
{
    for (size_t c = 0; c < count; c++) {
        size_t rival = NO_CELL;
        cell_of[c] = find_cell(&columns[c], cells, &rival);
        if (cell_of[c] == NO_CELL && columns[c].required)
            return fail_at(error, location, "the header has no column '%s', nor any of: %s",
                           columns[c].name, columns[c].synonyms);
        if (rival != NO_CELL)
            return fail_at(error, location, "the columns '%.80s' and '%.80s' could both be '%s'",
                           (const char *)cells->pdata[cell_of[c]],
                           (const char *)cells->pdata[rival], columns[c].name);
    }
    return check_units(columns, count, cells, location, cell_of, error) &&
           check_leftovers(columns, count, cells, location, cell_of, warnings, error);
}
