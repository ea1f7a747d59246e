/* Dynamic programming on the room used. Its table has a limit, so in a large problem only the
 * widest items take part, and the others are treated as divisible. */
#include "bound/knapsack.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

enum {
    TABLE_LIMIT = 1 << 16
};

bool dvfs_knapsack_init(dvfs_knapsack *knapsack, size_t most_items, size_t processors,
                        dvfs_arena *arena)
{
    const size_t rows = dvfs_min_size(most_items + 1, TABLE_LIMIT);
    const size_t room =
        dvfs_min_size(rows * dvfs_min_size(processors + 1, TABLE_LIMIT), TABLE_LIMIT);
    *knapsack = (dvfs_knapsack){.items = DVFS_NEW(arena, dvfs_knapsack_item, most_items),
                                .order = DVFS_NEW(arena, dvfs_keyed, most_items),
                                .table = DVFS_NEW(arena, double, room),
                                .table_room = room};
    return !arena->failed;
}

static dvfs_knapsack_item *item_at(const dvfs_knapsack *k, size_t place)
{
    return &k->items[k->order[place].index];
}

static void add_row(const double *restrict above, double *restrict row, size_t room,
                    const dvfs_knapsack_item *item)
{
    const size_t size = item->size;
    const double value = item->value;
    memcpy(row, above, size * sizeof *row);
    for (size_t r = size; r <= room; r++)
        row[r] = dvfs_max(above[r], above[r - size] + value);
}

/* Row i has, for each room, the best value of the first i items in order. Returns the last row. */
static const double *fill_table(dvfs_knapsack *k, size_t whole, size_t room)
{
    double *row = k->table;
    memset(row, 0, (room + 1) * sizeof *row);
    for (size_t i = 0; i < whole; i++, row += room + 1)
        add_row(row, row + room + 1, room, item_at(k, i));
    return row;
}

static void take_from_table(dvfs_knapsack *k, size_t whole, size_t room, size_t allowed)
{
    for (size_t i = whole; i-- > 0;) {
        const double *above = &k->table[i * (room + 1)];
        if (above[room + 1 + allowed] > above[allowed]) {
            item_at(k, i)->taken = 1;
            allowed -= item_at(k, i)->size;
        }
    }
}

/* How much room to give the divisible items, which are those from `whole` to `count` in order. */
static size_t divide_room(const dvfs_knapsack *k, const double *best, size_t whole, size_t count,
                          size_t room)
{
    size_t chosen = 0;
    double most = best[room];
    double before = 0;
    for (size_t i = whole, given = 0; i < count && given < room; i++) {
        const dvfs_knapsack_item *item = item_at(k, i);
        const double density = item->value / (double)item->size;
        for (size_t part = 1; part <= item->size && given < room; part++) {
            const double value = before + density * (double)part + best[room - ++given];
            chosen = value > most ? given : chosen;
            most = dvfs_max(most, value);
        }
        before += item->value;
    }
    return chosen;
}

static void take_densest(dvfs_knapsack *k, size_t whole, size_t count, size_t room)
{
    for (size_t i = whole; i < count && room > 0; i++) {
        dvfs_knapsack_item *item = item_at(k, i);
        const size_t part = dvfs_min_size(item->size, room);
        item->taken = (double)part / (double)item->size;
        room -= part;
    }
}

/* Choose among the first `count` items in order, which do not all fit. */
static void choose(dvfs_knapsack *k, size_t count, size_t room)
{
    const size_t rows = k->table_room / (room + 1);
    const size_t whole = dvfs_min_size(count, rows ? rows - 1 : 0);
    if (whole < count) {
        dvfs_keyed_sort(k->order, count);
        for (size_t i = whole; i < count; i++)
            k->order[i].key = -item_at(k, i)->value / (double)item_at(k, i)->size;
        dvfs_keyed_sort(k->order + whole, count - whole);
    }
    const size_t divided =
        whole ? divide_room(k, fill_table(k, whole, room), whole, count, room) : room;
    take_from_table(k, whole, room, room - divided);
    take_densest(k, whole, count, divided);
}

/* Returns the value of what is taken. */
static double fill_up(dvfs_knapsack *k, size_t room)
{
    double value = 0;
    double left = (double)room;
    for (const dvfs_knapsack_item *item = k->items; item < k->items + k->count; item++) {
        value += item->taken * item->value;
        left -= item->taken * (double)item->size;
    }
    for (dvfs_knapsack_item *item = k->items; item < k->items + k->count; item++) {
        if (item->value == 0 && (double)item->size <= left) {
            item->taken = 1;
            left -= (double)item->size;
        }
    }
    return value;
}

double dvfs_knapsack_solve(dvfs_knapsack *knapsack, size_t room)
{
    size_t count = 0;
    size_t total = 0;
    for (size_t i = 0; i < knapsack->count; i++) {
        dvfs_knapsack_item *item = &knapsack->items[i];
        item->taken = 0;
        if (item->value > 0 && item->size <= room) {
            knapsack->order[count++] = (dvfs_keyed){-(double)item->size, i};
            total += item->size;
        }
    }
    if (total > room)
        choose(knapsack, count, room);
    else
        take_densest(knapsack, 0, count, room);
    return fill_up(knapsack, room);
}
