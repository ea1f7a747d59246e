#include "schedule/retime/system.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

#include "support/arena.h"

/* An entry of the matrix is a sum's curvature, times a sign. LDL adds up repeated entries. */
typedef struct {
    int sum;
    int sign;
} source;

struct dvfs_system {
    int size;
    dvfs_sum *sums;
    size_t sum_count;
    int *place; /* of each variable in the order of elimination */
    /* The upper triangle by columns, each with its diagonal first. */
    int *starts, *rows;
    double *values;
    source *sources;
    /* The factor and LDL's work arrays. */
    int *factor_starts, *factor_rows, *parents, *counts, *flags, *pattern;
    double *factor, *diagonal, *scratch, *solution;
    double cost;
};

/* Counts each column's entries into `next`; or, when `fill`, lists them from there. */
static void visit_entries(dvfs_system *system, int *next, bool fill)
{
    for (size_t s = 0; s < system->sum_count; s++) {
        const dvfs_addend *addends = system->sums[s].addends;
        for (size_t i = 1; i < system->sums[s].count; i++) {
            for (size_t k = 0; k < i; k++) {
                const int a = system->place[addends[i].variable];
                const int b = system->place[addends[k].variable];
                const int at = next[a > b ? a : b]++;
                if (!fill)
                    continue;
                system->rows[at] = a > b ? b : a;
                system->sources[at] = (source){(int)s, addends[i].sign * addends[k].sign};
            }
        }
    }
}

static void lay_out(dvfs_system *system)
{
    int *next = system->flags;
    memset(next, 0, (size_t)system->size * sizeof *next);
    visit_entries(system, next, false);
    for (int column = 0; column < system->size; column++) {
        const int first = system->starts[column];
        system->starts[column + 1] = first + 1 + next[column];
        system->rows[first] = column;
        system->sources[first] = (source){0, 0};
        next[column] = first + 1;
    }
    visit_entries(system, next, true);
}

static bool allocate(dvfs_system *system, size_t size, dvfs_arena *arena)
{
    size_t entries = size;
    for (size_t s = 0; s < system->sum_count; s++)
        entries += system->sums[s].count * (system->sums[s].count - 1) / 2;
    int **lists[] = {&system->place,  &system->starts, &system->factor_starts, &system->parents,
                     &system->counts, &system->flags,  &system->pattern};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        *lists[i] = DVFS_NEW(arena, int, size + 1);
    system->rows = DVFS_NEW(arena, int, entries);
    system->values = DVFS_NEW(arena, double, entries);
    system->sources = DVFS_NEW(arena, source, entries);
    system->diagonal = DVFS_NEW(arena, double, size);
    system->scratch = DVFS_NEW(arena, double, size);
    system->solution = DVFS_NEW(arena, double, size);
    return !arena->failed;
}

dvfs_system *dvfs_system_create(size_t variables, dvfs_sum *sums, size_t sum_count,
                                dvfs_arena *arena)
{
    dvfs_system *system = DVFS_NEW(arena, dvfs_system, 1);
    if (!system)
        return NULL;
    const int size = (int)variables;
    *system = (dvfs_system){.size = size, .sums = sums, .sum_count = sum_count};
    if (!allocate(system, variables, arena))
        return NULL;
    for (int i = 0; i < size; i++)
        system->place[i] = i;
    lay_out(system);
    if (amd_order(size, system->starts, system->rows, system->pattern, NULL, NULL) < AMD_OK)
        return NULL;
    for (int i = 0; i < size; i++)
        system->place[system->pattern[i]] = i;
    lay_out(system);
    ldl_symbolic(size, system->starts, system->rows, system->factor_starts, system->parents,
                 system->counts, system->flags, NULL, NULL);
    for (int i = 0; i < size; i++)
        system->cost += (double)system->counts[i] * (system->counts[i] + 8) / 2;
    system->factor_rows = DVFS_NEW(arena, int, (size_t)system->factor_starts[size]);
    system->factor = DVFS_NEW(arena, double, (size_t)system->factor_starts[size]);
    return arena->failed ? NULL : system;
}

static void assemble(dvfs_system *system)
{
    for (int i = 0; i < system->starts[system->size]; i++) {
        const source from = system->sources[i];
        system->values[i] = from.sign ? from.sign * system->sums[from.sum].curvature : 0;
    }
    memset(system->solution, 0, (size_t)system->size * sizeof *system->solution);
    for (const dvfs_sum *sum = system->sums; sum < system->sums + system->sum_count; sum++) {
        /* A touch more on the diagonal than rounding can take off it. */
        const double diagonal = sum->curvature * (1 + 4e-15);
        for (size_t i = 0; i < sum->count; i++) {
            const int place = system->place[sum->addends[i].variable];
            system->values[system->starts[place]] += diagonal;
            system->solution[place] += sum->addends[i].sign * sum->pull;
        }
    }
}

bool dvfs_system_solve(dvfs_system *system, double *steps)
{
    const int size = system->size;
    assemble(system);
    if (ldl_numeric(size, system->starts, system->rows, system->values, system->factor_starts,
                    system->parents, system->counts, system->factor_rows, system->factor,
                    system->diagonal, system->scratch, system->pattern, system->flags, NULL,
                    NULL) != size)
        return false;
    ldl_lsolve(size, system->solution, system->factor_starts, system->factor_rows, system->factor);
    ldl_dsolve(size, system->solution, system->diagonal);
    ldl_ltsolve(size, system->solution, system->factor_starts, system->factor_rows, system->factor);
    bool sound = true;
    for (int i = 0; i < size; i++) {
        steps[i] = system->solution[system->place[i]];
        sound &= system->diagonal[i] > 0 && steps[i] * 0 == 0;
    }
    for (dvfs_sum *sum = system->sums; sum < system->sums + system->sum_count; sum++) {
        sum->step = 0;
        for (size_t i = 0; i < sum->count; i++)
            sum->step += sum->addends[i].sign * steps[sum->addends[i].variable];
    }
    return sound;
}

double dvfs_system_cost(const dvfs_system *system)
{
    return system->cost;
}
