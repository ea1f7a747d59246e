/* Matching the cells of a table's header to the columns that a reader knows. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_HEADER_H
#define DVFSIM_INPUT_TEXT_TABLE_HEADER_H

#include "common/error.h"
#include "model/workload_spec.h"

#define NO_CELL ((size_t)-1)

typedef enum {
    COLUMN_REQUIRED,
    COLUMN_OPTIONAL,
    COLUMN_AUXILIARY, /* a help where it is plain; no reason to refuse a table where it is not */
} ColumnNeed;

typedef enum {
    COLUMN_PLAIN, /* text, or a number that is no time */
    COLUMN_DURATION,
    COLUMN_MOMENT,
} ColumnKind;

typedef struct {
    const char *name;
    ColumnNeed need;
    ColumnKind kind;
    /* Words in small letters and digits. A '|' ends a rank: those before it win over those after,
     * and two of one rank in a header are ambiguous. */
    const char *synonyms;
    const char *clues; /* parts of a name that make a message suggest it; may be NULL */
    /* The user's choice, or NULL: a name or a place from 1, and perhaps a unit in brackets. */
    const char *chosen;
} Column;

typedef struct {
    const Column *items;
    size_t count;
    const char *option; /* the key through which the user chooses columns, or NULL */
} Columns;

/* Where a column is in one table. */
typedef struct {
    size_t cell; /* or NO_CELL */
    bool has_unit;
    UnitOfTime unit;
} Binding;

/* A name in small letters and digits, less any unit in brackets after it. */
typedef struct {
    char name[64];
    char unit[24];
} Label;

Label label_of(const char *cell);

/* The place from 0 that `chosen` gives by number, or NO_CELL. */
size_t column_place(const Column *column);

/* Whether one of the cells names the column. */
bool header_names(const GPtrArray *cells, const Column *column);

/* The cell whose label comes first among the words, or NO_CELL. */
size_t header_find(const GPtrArray *cells, const char *words);

static inline bool header_has_any(const GPtrArray *cells, const char *words)
{
    return header_find(cells, words) != NO_CELL;
}

/* Fill a binding for each column. Fails where a choice or a required column is not there, or two
 * cells could be one column. */
bool header_bind(Columns columns, const GPtrArray *cells, Location location, Binding *bindings,
                 GError **error);

/* Fail if a cell that is not bound looks like a missing column misspelt; else warn of such cells.
 */
bool header_check_leftovers(Columns columns, const GPtrArray *cells, Location location,
                            const Binding *bindings, GPtrArray *warnings, GError **error);

/* For the end of a message: the header's cells, and the option that would choose one for `column`
 * in place of the cell `not_this`. The caller frees it. */
char *header_advice(Columns columns, size_t column, const GPtrArray *cells, size_t not_this);

#endif
