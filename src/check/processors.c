#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "check/checker.h"
#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/numeric.h"
#include "support/range_map.h"

static int compare_blocks(const void *left, const void *right)
{
    const dvfs_block *a = left;
    const dvfs_block *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

static void merge_blocks(dvfs_block_set *set)
{
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++) {
        const dvfs_block block = set->blocks[i];
        if (!kept || block.first > set->blocks[kept - 1].end) {
            set->blocks[kept++] = block;
            continue;
        }
        dvfs_block *last = &set->blocks[kept - 1];
        if (block.first < last->end)
            set->repeated = block.first;
        last->end = dvfs_max_size(last->end, block.end);
    }
    set->count = kept;
}

void dvfs_checker_read_set(const dvfs_checker *checker, size_t segment, dvfs_block_set *set)
{
    const dvfs_schedule *schedule = checker->schedule;
    const dvfs_segment *run = &schedule->segments[segment];
    set->count = 0;
    set->repeated = DVFS_NONE;
    if (run->first_range > schedule->range_count ||
        run->range_count > schedule->range_count - run->first_range)
        return;
    bool rising = true;
    for (size_t i = 0; i < run->range_count; i++) {
        const dvfs_range range = schedule->ranges[run->first_range + i];
        rising &= !set->count || set->blocks[set->count - 1].first <= range.first;
        if (range.count)
            set->blocks[set->count++] =
                (dvfs_block){range.first, (size_t)range.first + range.count};
    }
    if (!rising)
        qsort(set->blocks, set->count, sizeof *set->blocks, compare_blocks);
    merge_blocks(set);
}

void dvfs_checker_test_overlap(dvfs_checker *checker, size_t earlier, size_t later,
                               double processor)
{
    const dvfs_segment *a = &checker->schedule->segments[earlier];
    const dvfs_segment *b = &checker->schedule->segments[later];
    if (a->end <= b->start || checker->overlapping[later])
        return;
    const dvfs_job *jobs = checker->problem->jobs;
    const double tolerance = fmin(dvfs_checker_tolerance(checker, &jobs[a->job]),
                                  dvfs_checker_tolerance(checker, &jobs[b->job]));
    if (a->end - b->start <= tolerance || b->end - a->start <= tolerance)
        return;
    checker->overlapping[later] = true;
    dvfs_checker_blame(checker, DVFS_OVERLAP, later, earlier, b->start, processor, NAN);
}

/* `holders` gives, for each processor, the segment so far that ends last. */
static void occupy(dvfs_checker *checker, dvfs_range_map *holders, dvfs_block block, size_t segment)
{
    const dvfs_segment *segments = checker->schedule->segments;
    dvfs_range_map_cut(holders, block.first);
    dvfs_range_map_cut(holders, block.end);
    size_t neighbour = DVFS_NONE;
    for (size_t first = block.first; first < block.end;
         first = dvfs_range_map_next(holders, first)) {
        size_t *holder = &holders->values[first];
        if (*holder != DVFS_NONE)
            dvfs_checker_test_overlap(checker, *holder, segment, (double)first);
        if (*holder == DVFS_NONE || segments[*holder].end <= segments[segment].end)
            *holder = segment;
        if (*holder == neighbour)
            dvfs_range_map_join(holders, first);
        neighbour = *holder;
    }
}

void dvfs_check_processors(dvfs_checker *checker)
{
    const size_t processors = checker->problem->platform.processors;
    dvfs_range_map holders;
    if (!dvfs_range_map_init(&holders, processors, DVFS_NONE, &checker->arena))
        return;
    dvfs_block_set *set = &checker->sets[0];
    for (size_t i = 0; i < checker->order_count; i++) {
        const size_t segment = checker->order[i].index;
        dvfs_checker_read_set(checker, segment, set);
        for (size_t b = 0; b < set->count && set->blocks[b].first < processors; b++) {
            const dvfs_block block = {set->blocks[b].first,
                                      dvfs_min_size(set->blocks[b].end, processors)};
            occupy(checker, &holders, block, segment);
        }
    }
}
