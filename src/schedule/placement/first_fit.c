#include "schedule/placement/first_fit.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/numeric.h"

bool dvfs_first_fit_init(dvfs_first_fit *list, size_t count, dvfs_arena *arena)
{
    list->leaves = 1;
    while (list->leaves < count)
        list->leaves *= 2;
    list->least = DVFS_NEW(arena, double, 2 * list->leaves);
    if (arena->failed)
        return false;
    for (size_t node = 0; node < 2 * list->leaves; node++)
        list->least[node] = INFINITY;
    return true;
}

void dvfs_first_fit_set(dvfs_first_fit *list, size_t place, double value)
{
    for (size_t node = list->leaves + place; node > 0 && list->least[node] != value; node /= 2) {
        list->least[node] = value;
        value = dvfs_min(value, list->least[node ^ 1]);
    }
}

size_t dvfs_first_fit_find(const dvfs_first_fit *list, double limit)
{
    if (list->least[1] > limit)
        return SIZE_MAX;
    size_t node = 1;
    while (node < list->leaves)
        node = 2 * node + (list->least[2 * node] > limit);
    return node - list->leaves;
}
