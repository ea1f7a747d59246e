/* Tables as people, spreadsheets and programs write them: any usual delimiter or fixed widths,
 * lines above the header, blank rows, columns in any order and under other names, decimal commas,
 * dates and units. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_H
#define DVFSIM_INPUT_TEXT_TABLE_H

#include "common/error.h"
#include "input/text/rows.h"
#include "input/text/table_header.h"
#include "input/text/text.h"

typedef struct Table Table;

typedef bool RowReader(Table *table, void *context, GError **error);

/* Stands in for rows_next(). A row that it leaves without cells is passed over. */
typedef bool RowSplitter(Rows *rows, void *context, GError **error);

/* Find the table and its header. The columns' items must outlive the table; their needs may be
 * changed in the light of the header. */
Table *table_open(const Text *text, Columns columns, GError **error);
void table_close(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_close)

/* The header's cells, which are empty when the table has no header. */
const GPtrArray *table_header(const Table *table);

bool table_has_header(const Table *table);

TableStart table_start(const Table *table);

void table_split_rows_by(Table *table, RowSplitter *split, void *context);

/* Times that state no unit are in `unit`. Warns of those that it turns into seconds. */
bool table_bind(Table *table, UnitOfTime unit, GPtrArray *warnings, GError **error);

/* See header_check_leftovers(). */
bool table_check_leftovers(const Table *table, GPtrArray *warnings, GError **error);

/* From here on, `column` is an index into the columns, which must have been bound. */
const Binding *table_binding(const Table *table, size_t column);

static inline bool table_has(const Table *table, size_t column)
{
    return table_binding(table, column)->cell != NO_CELL;
}

/* The column's name in the header; empty when it is absent. */
const char *table_title(const Table *table, size_t column);

/* See header_advice(). */
char *table_advice(const Table *table, size_t column);

bool table_read_rows(Table *table, RowReader *read, void *context, GError **error);

/* These look at the current row. */
Location table_location(const Table *table);

/* Empty when the cell is, or the column is absent. A spreadsheet guard is taken off. */
const char *table_text(const Table *table, size_t column);

/* The same by its place in the header. */
const char *table_cell(const Table *table, size_t cell);

/* A time is in seconds. NAN when the cell is empty or the column absent, and for an auxiliary
 * column that was not chosen also when the cell cannot be read. */
bool table_number(Table *table, size_t column, double *value, GError **error);

/* Whether a plain number has been read from a time column that states no unit. */
bool table_used_default_unit(const Table *table);

/* Whether a date without a zone has been read. */
bool table_has_local_dates(const Table *table);

#endif
