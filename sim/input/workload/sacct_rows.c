#include "input/workload/sacct_rows.h"

#include <math.h>
#include <string.h>

#include "common/number.h"
#include "common/plural.h"
#include "input/text/time_text.h"
#include "input/text/words.h"
#include "input/workload/sacct_values.h"

#define MOST_SURPLUS_CELLS 1000

#define FREE_TEXT_FIELDS                                                                           \
    "jobname comment admincomment systemcomment constraints submitline workdir extra stdin "       \
    "stdout stderr container licenses wckey"
#define LIST_FIELDS "alloctres reqtres allocgres reqgres nodelist partition flags"

typedef bool CellTest(const char *text);

typedef struct {
    CellTest *fits; /* NULL when any text does */
    bool is_free;   /* it may hold delimiters and line breaks */
    bool is_read;
} Field;

struct SacctRows {
    Field *fields;
    size_t count;
    size_t first_free;      /* `count` when no field is free text */
    bool ends_in_delimiter; /* as with --parsable; the last field is then always empty */
    bool is_quoted;         /* a program other than sacct may have written the table */
    bool has_row;
    /* For each field and for the row's end: how many surplus cells come before it, at the least and
     * at the most. */
    size_t *least;
    size_t *most;
};

static bool is_empty(const char *text)
{
    return !*text;
}

static bool is_id(const char *text)
{
    return g_ascii_isdigit(*text) && !strchr(text, ' ');
}

static bool is_size(const char *text)
{
    double size = 0;
    return sacct_parse_size(text, &size);
}

static bool is_count(const char *text)
{
    return !strchr(text, '=') && is_size(text);
}

static bool is_duration(const char *text)
{
    double seconds = 0;
    return sacct_parse_duration(text, &seconds) || duration_parse(text, &seconds) ||
           sacct_is_no_time(text);
}

static bool is_duration_or_number(const char *text)
{
    return !isnan(sacct_seconds(text));
}

/* Steps have none. */
static bool lacks_limit(const char *text)
{
    return !*text || sacct_is_no_time(text);
}

static bool is_limit(const char *text)
{
    return lacks_limit(text) || is_duration(text);
}

static bool is_raw_limit(const char *text)
{
    return lacks_limit(text) || is_count(text);
}

static bool is_moment(const char *text)
{
    double seconds = 0;
    return number_parse(text, &seconds) || date_parse(text, &seconds) != DATE_NONE ||
           words_contain("Unknown None", text);
}

static bool is_state(const char *text)
{
    return g_ascii_isupper(text[0]) && g_ascii_isupper(text[1]);
}

static bool is_resource_list(const char *text)
{
    return !*text || strchr(text, '=');
}

static const struct {
    const char *names;
    CellTest *fits;
} field_forms[] = {
    {"jobid jobidraw", is_id},
    {"alloccpus ncpus reqcpus allocnodes nnodes reqnodes elapsedraw cputimeraw", is_count},
    {"elapsed cputime totalcpu suspended", is_duration},
    {"timelimit", is_limit},
    {"timelimitraw", is_raw_limit},
    {"submit eligible start end", is_moment},
    {"state", is_state},
    {"alloctres reqtres", is_resource_list},
};

/* For the columns that the user chose by their places. */
static CellTest *const chosen_forms[FIELD_COUNT] = {
    [FIELD_SIZE] = is_size,      [FIELD_WORK] = is_duration_or_number,
    [FIELD_RELEASE] = is_moment, [FIELD_START] = is_moment,
    [FIELD_END] = is_moment,
};

static Field field_named(const char *title, char delimiter)
{
    const Label label = label_of(title);
    const bool is_list =
        words_contain(LIST_FIELDS, label.name) || g_str_has_prefix(label.name, "tresusage");
    Field field = {.is_free = words_contain(FREE_TEXT_FIELDS, label.name) ||
                              (is_list && delimiter == ',')};
    for (size_t i = 0; i < G_N_ELEMENTS(field_forms); i++)
        if (words_contain(field_forms[i].names, label.name))
            field.fits = field_forms[i].fits;
    field.is_read = field.fits && !is_list;
    return field;
}

SacctRows *sacct_rows_create(const Table *table)
{
    const GPtrArray *header = table_header(table);
    const TableStart start = table_start(table);
    const char *line_end = strchrnul(start.line, '\n');
    SacctRows *layout = g_new(SacctRows, 1);
    *layout = (SacctRows){
        .fields = g_new(Field, header->len),
        .count = header->len,
        .ends_in_delimiter = table_has_header(table) && line_end[-1] == start.delimiter,
        .is_quoted = start.delimiter != '|' || (table_has_header(table) && *start.line == '"'),
        .least = g_new(size_t, header->len + 1),
        .most = g_new(size_t, header->len + 1),
    };
    for (size_t i = 0; i < layout->count; i++)
        layout->fields[i] = field_named(header->pdata[i], start.delimiter);
    Field *last = &layout->fields[layout->count - 1];
    last->fits = layout->ends_in_delimiter ? is_empty : last->fits;
    /* Those who drop the header put the job's name last, for just this reason. */
    last->is_free |= !table_has_header(table);
    for (JobField column = FIELD_SIZE; column < FIELD_COUNT; column++) {
        if (!table_has(table, column))
            continue;
        Field *field = &layout->fields[table_binding(table, column)->cell];
        field->is_read = true;
        if (!table_has_header(table))
            *field = (Field){.fits = chosen_forms[column], .is_read = true};
    }
    while (layout->first_free < layout->count && !layout->fields[layout->first_free].is_free)
        layout->first_free++;
    return layout;
}

void sacct_rows_destroy(SacctRows *layout)
{
    if (!layout)
        return;
    g_free(layout->fields);
    g_free(layout->least);
    g_free(layout->most);
    g_free(layout);
}

/* Fields that no free text separates, and that are so shifted alike. The row's end counts as a
 * field after the last. */
typedef struct {
    size_t first;
    size_t last;
} Run;

static Run run_around(const SacctRows *layout, size_t field)
{
    Run run = {field, field};
    while (run.first > 0 && !layout->fields[run.first - 1].is_free)
        run.first--;
    while (run.last < layout->count && !layout->fields[run.last].is_free)
        run.last++;
    return run;
}

/* If the run fits when it is `shift` cells on, note that in `shifts`. */
static bool try_shift(const SacctRows *layout, const GPtrArray *cells, Run run, size_t shift,
                      size_t *shifts)
{
    if ((run.first == 0 && shift > 0) ||
        (run.last == layout->count && layout->count + shift != cells->len))
        return false;
    for (size_t i = run.first; i <= run.last && i < layout->count; i++)
        if (layout->fields[i].fits && !layout->fields[i].fits(cells->pdata[i + shift]))
            return false;
    for (size_t i = run.first; i <= run.last; i++)
        shifts[i] = shift;
    return true;
}

static bool find_least_shifts(SacctRows *layout, const GPtrArray *cells)
{
    size_t shift = 0;
    for (size_t next = 0; next <= layout->count;) {
        const Run run = run_around(layout, next);
        while (!try_shift(layout, cells, run, shift, layout->least))
            if (layout->count + ++shift > cells->len)
                return false;
        next = run.last + 1;
    }
    return true;
}

/* Each run fits at its least shift, so the search ends there at the latest. */
static void find_most_shifts(SacctRows *layout, const GPtrArray *cells)
{
    size_t shift = cells->len - layout->count;
    for (size_t after = layout->count + 1; after > 0;) {
        const Run run = run_around(layout, after - 1);
        while (!try_shift(layout, cells, run, shift, layout->most))
            shift--;
        after = run.first;
    }
}

static bool join_surplus(SacctRows *layout, Rows *rows, GError **error)
{
    char *const *cells = (char *const *)rows->cells->pdata;
    find_most_shifts(layout, rows->cells);
    for (size_t i = 0; i < layout->count; i++)
        if (layout->fields[i].is_read &&
            strcmp(cells[i + layout->least[i]], cells[i + layout->most[i]]) != 0)
            return fail_at(error, rows->location,
                           "a field holds the delimiter, and the row can be read in two ways; run "
                           "sacct without fields of free text, such as JobName");
    for (size_t i = 0; i < layout->count; i++)
        if (layout->most[i + 1] > layout->most[i])
            rows_join_cells(rows, i, 1 + layout->most[i + 1] - layout->most[i]);
    return true;
}

/* Every line passes through here. The compiler turns a block of fixed size into vector code. */
static size_t count_cells(const char *line, char delimiter)
{
    enum {
        BLOCK = 16
    };
    const char *end = strchrnul(line, '\n');
    size_t count = 1;
    for (; end - line >= BLOCK; line += BLOCK) {
        unsigned char in_block = 0;
        for (size_t i = 0; i < BLOCK; i++)
            in_block = (unsigned char)(in_block + (line[i] == delimiter));
        count += in_block;
    }
    for (; line < end; line++)
        count += *line == delimiter;
    return count;
}

bool sacct_rows_is_plain(const SacctRows *layout, const Rows *rows)
{
    const char *next = line_after(rows->rest);
    return !layout->is_quoted && count_cells(rows->rest, rows->start.delimiter) == layout->count &&
           (layout->first_free == layout->count ||
            count_cells(next, rows->start.delimiter) == layout->count);
}

static const char *next_filled_line(const Rows *rows)
{
    return rows->rest + strspn(rows->rest, "\n");
}

/* Whether the row so far can end in free text, and a line follows. */
static bool may_go_on(const SacctRows *layout, const Rows *rows)
{
    const size_t cells = rows->cells->len;
    return *next_filled_line(rows) && layout->first_free < MIN(cells, layout->count) &&
           cells < layout->count + MOST_SURPLUS_CELLS;
}

static bool short_line_follows(const SacctRows *layout, const Rows *rows)
{
    return may_go_on(layout, rows) &&
           count_cells(next_filled_line(rows), rows->start.delimiter) < layout->count;
}

/* A row that was cut short must not swallow the next one. A single cell is the beginning of a first
 * field of free text. */
static bool next_line_continues(const SacctRows *layout, const Rows *rows)
{
    const char *next = next_filled_line(rows);
    const bool lacks_id = layout->fields[0].fits == is_id && !g_ascii_isdigit(*next);
    return short_line_follows(layout, rows) ||
           (may_go_on(layout, rows) && (rows->cells->len == 1 || lacks_id));
}

/* After a line break in the last field, the further lines of that field look like short rows. */
static bool continues_last_row(const SacctRows *layout, const Rows *rows)
{
    if (!layout->has_row || rows->cells->len >= layout->count ||
        !layout->fields[layout->count - 1].is_free || layout->fields[0].is_free ||
        rows->rest[-1] != '\n')
        return false;
    for (size_t i = 0; i < rows->cells->len; i++)
        if (layout->fields[i].fits)
            return !layout->fields[i].fits(rows->cells->pdata[i]);
    return rows->cells->len == 1;
}

static bool can_place(SacctRows *layout, const GPtrArray *cells)
{
    return cells->len >= layout->count && cells->len <= layout->count + MOST_SURPLUS_CELLS &&
           find_least_shifts(layout, cells);
}

/* The first line of a broken row can have the right number of cells by chance. */
static bool is_whole(SacctRows *layout, const Rows *rows)
{
    const GPtrArray *cells = rows->cells;
    if (cells->len == layout->count)
        return !short_line_follows(layout, rows) || can_place(layout, cells);
    return layout->ends_in_delimiter && cells->len == layout->count - 1 &&
           !layout->fields[cells->len - 1].is_free && !short_line_follows(layout, rows);
}

static bool mend_row(SacctRows *layout, Rows *rows, GError **error)
{
    const guint first_cells = rows->cells->len;
    for (guint tried = 0; tried == rows->cells->len || !can_place(layout, rows->cells);) {
        tried = rows->cells->len;
        if (!next_line_continues(layout, rows))
            return fail_at(error, rows->location,
                           "the line that begins '%.40s' has %u cell%s for %zu fields; is it cut "
                           "short, or not sacct's?",
                           (const char *)rows->cells->pdata[0], first_cells, plural(first_cells),
                           layout->count);
        while (*rows->rest == '\n')
            rows_skip_line(rows);
        if (!rows_continue(rows, error))
            return false;
    }
    return join_surplus(layout, rows, error);
}

bool sacct_rows_next(SacctRows *layout, Rows *rows, GError **error)
{
    rows->layout = layout->is_quoted ? LAYOUT_QUOTED : LAYOUT_UNQUOTED;
    if (!rows_next(rows, error))
        return false;
    if (layout->is_quoted)
        return rows->cells->len <= layout->count || !can_place(layout, rows->cells) ||
               join_surplus(layout, rows, error);
    const bool is_blank = rows->cells->len == 1 && is_empty(rows->cells->pdata[0]);
    if (is_blank || continues_last_row(layout, rows)) {
        g_ptr_array_set_size(rows->cells, 0);
        return true;
    }
    layout->has_row = true;
    return is_whole(layout, rows) || mend_row(layout, rows, error);
}
