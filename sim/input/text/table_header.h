/* Matching the cells of a CSV header to the columns that a reader knows. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_HEADER_H
#define DVFSIM_INPUT_TEXT_TABLE_HEADER_H

#include "common/error.h"

#define NO_CELL ((size_t)-1)

typedef struct {
    const char *name;
    const char *synonyms; /* between spaces, in small letters and digits only */
    bool required;
    bool is_time; /* all such columns must be in one unit */
} Column;

/* How many of the required columns the cells name. */
size_t header_score(const Column *columns, size_t count, const GPtrArray *cells);

/* Set cell_of[column] to its cell's index or NO_CELL. Fails where taking the header as it stands
 * could give wrong numbers, and warns of the columns that it leaves out. */
bool header_bind(const Column *columns, size_t count, const GPtrArray *cells, Location location,
                 size_t *cell_of, GPtrArray *warnings, GError **error);

#endif
