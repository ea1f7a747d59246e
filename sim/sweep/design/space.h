/* The parameter space of a sweep: the cross product of its axes. Cells are numbered as the rows of
 * results.csv, from 0, with the last axis changing fastest. */
#ifndef DVFSIM_SWEEP_DESIGN_SPACE_H
#define DVFSIM_SWEEP_DESIGN_SPACE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define MAX_SWEEP_AXES 32

typedef struct {
    char *key;
    GPtrArray *labels; /* of each value, its text */
    size_t stride;     /* from a cell to the one with the next value */
} Axis;

typedef struct {
    Axis axes[MAX_SWEEP_AXES];
    size_t axis_count;
    size_t cell_count;
} Space;

/* Bit i stands for axis i. */
typedef uint64_t AxisSet;
#define AXIS_BIT(axis) ((AxisSet)1 << (axis))
#define ALL_AXES (~(AxisSet)0)

/* No axes, and so one cell. */
#define SPACE_EMPTY ((Space){.cell_count = 1})

/* Takes `labels`, even when it fails because the space would be too large. */
bool space_add_axis(Space *space, const char *key, GPtrArray *labels, GError **error);
void space_clear(Space *space);

/* The axes whose key is `section` or lies within it. */
AxisSet space_axes_in(const Space *space, const char *section);

/* The axes whose values make replications of one experiment. */
AxisSet space_seed_axes(const Space *space);

/* How many combinations of values these axes have. */
size_t space_count(const Space *space, AxisSet axes);

/* The cell with that combination of `axes`, and the first value of the others. The cells of sets
 * that share no axis add up to the cell with the values of both. */
size_t space_cell(const Space *space, AxisSet axes, size_t combination);

/* "key=value, key=value" for those axes. The caller frees it. */
char *space_describe(const Space *space, AxisSet axes, size_t cell);

/* Which of the axis's values the cell has. */
size_t axis_index(const Axis *axis, size_t cell);
const char *axis_label(const Axis *axis, size_t cell);

/* The cell's value, or NAN when it is no number. */
double axis_number(const Axis *axis, size_t cell);
bool axis_is_numeric(const Axis *axis);

#endif
