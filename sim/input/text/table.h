/* CSV as people and spreadsheets write it: any usual delimiter, lines above the header, blank rows,
 * columns in any order and under other names, decimal commas. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_H
#define DVFSIM_INPUT_TEXT_TABLE_H

#include "common/error.h"
#include "input/text/table_header.h"
#include "input/text/text.h"

typedef struct Table Table;

typedef struct {
    const Column *columns;
    size_t column_count;
    bool (*read_row)(Table *table, void *context, GError **error);
    void *context;
    GPtrArray *warnings;
} TableReader;

bool table_read(const Text *text, const TableReader *reader, GError **error);

/* These look at the current row. `column` is an index into the reader's columns. */
Location table_location(const Table *table);

/* Empty when the cell is, or the column is absent. A spreadsheet guard is taken off. */
const char *table_text(const Table *table, size_t column);

/* NAN when the cell is empty or the column absent. */
bool table_number(Table *table, size_t column, double *value, GError **error);

#endif
