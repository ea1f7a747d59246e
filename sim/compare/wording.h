/* What the terminal and the report both say of a comparison. */
#ifndef DVFSIM_COMPARE_WORDING_H
#define DVFSIM_COMPARE_WORDING_H

#include "common/number.h"
#include "compare/comparison.h"

/* "*" for an unbeaten row, "+" for one that only hindsight beats, and otherwise " ". */
const char *wording_mark(const Row *row);

/* What the marks that occur mean. It is not to be freed. */
const char *wording_marks_key(const Comparison *comparison);

/* The jobs, the machine and the horizon. The caller frees it. */
char *wording_subject(const Comparison *comparison);

/* The sentences on what any scheduler could save. The caller frees the array. */
GPtrArray *wording_bounds(const Comparison *comparison);

/* The bound for schedules that meet every deadline, or NAN if it would read as the other does. */
double wording_deadline_bound(const Comparison *comparison);

/* "kWh"; "J" when all is under a watt-hour; NULL when the platform is not in watts. */
const char *wording_energy_unit(const Comparison *comparison);

/* In that unit. */
double wording_energy(const Comparison *comparison, double joules);

/* With a unit if the platform is in watts. */
NumberText wording_duration(const Comparison *comparison, double seconds);

/* Such as "15.4%". */
NumberText wording_percent(double share);

/* The saving that a bound on the energy allows, such as "15.4%"; rounded up, so that it stays true.
 */
NumberText wording_greatest_saving(const Comparison *comparison, double bound);

typedef enum {
    COLUMN_ENERGY,
    COLUMN_SAVING,
    COLUMN_MEAN_WAIT,
    COLUMN_SLOWDOWN,
    COLUMN_MISSES,
    COLUMN_UNFINISHED, /* only when some row has any */
    COLUMN_COUNT,
} TableColumn;

/* The column after the last one to show. */
TableColumn wording_columns_end(const Comparison *comparison);

/* The table's columns of numbers. The first tells of a row that did not run. */
const char *wording_head(const Comparison *comparison, TableColumn column);
NumberText wording_cell(const Comparison *comparison, const Row *row, TableColumn column);

#endif
