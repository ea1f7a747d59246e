#include "engine/speed_lists.h"

#include <stdlib.h>

/* A list is sorted when it is full, and then gets room for this many times its speeds. */
#define GROWTH 4

static int compare_speeds(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static void keep_distinct(SpeedList *list, size_t *total)
{
    if (list->count < 2)
        return;
    qsort(list->speeds, list->count, sizeof(double), compare_speeds);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < list->count; i++)
        if (list->speeds[i] != list->speeds[kept - 1])
            list->speeds[kept++] = list->speeds[i];
    *total -= list->count - kept;
    list->count = kept;
}

static void note_speed(SpeedList *list, double speed, size_t *total)
{
    if (list->count > 0 && list->speeds[list->count - 1] == speed)
        return;
    if (list->count == list->capacity) {
        keep_distinct(list, total);
        list->capacity = MAX(list->capacity, GROWTH * list->count + 2);
        list->speeds = g_renew(double, list->speeds, list->capacity);
    }
    list->speeds[list->count++] = speed;
    ++*total;
}

SpeedList *speed_lists_create(const dvfs_schedule *schedule, Share share, size_t most)
{
    SpeedList *lists = g_new0(SpeedList, share_size(share));
    size_t total = 0;
    size_t s = 0;
    for (; s < schedule->segment_count && total / GROWTH <= most; s++) {
        const dvfs_processor_set set = dvfs_segment_processors(schedule, &schedule->segments[s]);
        FOR_EACH_IN_SHARE (p, set, share)
            note_speed(&lists[p - share.first], schedule->segments[s].speed, &total);
    }
    for (size_t i = 0; i < share_size(share); i++)
        keep_distinct(&lists[i], &total);
    if (s == schedule->segment_count && total <= most)
        return lists;
    speed_lists_destroy(lists, share);
    return NULL;
}

void speed_lists_destroy(SpeedList *lists, Share share)
{
    for (size_t i = 0; i < share_size(share); i++)
        g_free(lists[i].speeds);
    g_free(lists);
}

uint32_t speed_list_find(const SpeedList *list, double speed)
{
    uint32_t low = 0;
    for (uint32_t count = list->count; count > 1; count -= count / 2)
        low += list->speeds[low + count / 2] <= speed ? count / 2 : 0;
    return low;
}
