#include "execute/cluster/free_processors.h"

#include <stdlib.h>

#include "execute/power_states.h"
#include "execute/speeds.h"
#include "support/numeric.h"

enum {
    WORD_BITS = 64,
    GROUP_COUNT = 4,
    NOT_FREE = GROUP_COUNT,
};

/* Free processors are grouped by state, and the groups are numbered by how soon they are awake. */
static const uint8_t GROUP_OF_STATE[] = {[DVFS_AWAKE] = 0,
                                         [DVFS_COMING_UP] = 1,
                                         [DVFS_ASLEEP] = 2,
                                         [DVFS_GOING_DOWN] = 3,
                                         [DVFS_FAILED] = NOT_FREE};

typedef struct {
    uint64_t *words; /* a bit for each processor */
    size_t count;
    size_t first_word; /* those before it are empty */
} group;

typedef struct {
    uint32_t processor;
    double ready;
    double cap;
    dvfs_offer offer; /* of this processor with all that rank before it */
} candidate;

struct dvfs_free_processors {
    const dvfs_execution *run;
    group groups[GROUP_COUNT];
    uint8_t *group_of; /* by processor */
    size_t count;
    /* The ranking is made only as far as it is asked for, and holds until anything changes. */
    candidate *ranking;
    size_t ranked;
    double ranked_at;
    size_t next_group;
    size_t next_word;
    size_t taken_from_group;
    dvfs_keyed *chosen;
    dvfs_range *ranges;
};

dvfs_free_processors *dvfs_free_processors_create(dvfs_execution *run)
{
    const size_t processors = run->problem->platform.processors;
    dvfs_arena *arena = &run->arena;
    dvfs_free_processors *pool = DVFS_NEW(arena, dvfs_free_processors, 1);
    if (!pool)
        return NULL;
    *pool = (dvfs_free_processors){.run = run,
                                   .group_of = DVFS_NEW(arena, uint8_t, processors),
                                   .ranking = DVFS_NEW(arena, candidate, processors),
                                   .chosen = DVFS_NEW(arena, dvfs_keyed, processors),
                                   .ranges = DVFS_NEW(arena, dvfs_range, processors)};
    for (size_t i = 0; i < GROUP_COUNT; i++)
        pool->groups[i].words = DVFS_NEW(arena, uint64_t, processors / WORD_BITS + 1);
    if (arena->failed)
        return NULL;
    for (uint32_t p = 0; p < processors; p++) {
        pool->group_of[p] = NOT_FREE;
        dvfs_free_processors_update(pool, p);
    }
    return pool;
}

void dvfs_free_processors_update(dvfs_free_processors *pool, uint32_t processor)
{
    const dvfs_processor *own = &pool->run->processors[processor];
    const size_t word = processor / WORD_BITS;
    const uint64_t bit = (uint64_t)1 << processor % WORD_BITS;
    if (pool->group_of[processor] != NOT_FREE) {
        group *from = &pool->groups[pool->group_of[processor]];
        from->words[word] &= ~bit;
        from->count--;
        pool->count--;
    }
    pool->group_of[processor] = own->gang ? NOT_FREE : GROUP_OF_STATE[own->state];
    if (pool->group_of[processor] != NOT_FREE) {
        group *to = &pool->groups[pool->group_of[processor]];
        to->words[word] |= bit;
        to->first_word = dvfs_min_size(to->first_word, word);
        to->count++;
        pool->count++;
    }
    pool->ranked_at = NAN;
}

size_t dvfs_free_processors_count(const dvfs_free_processors *pool)
{
    return pool->count;
}

static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left;
    const candidate *b = right;
    if (a->ready != b->ready)
        return a->ready < b->ready ? -1 : 1;
    if (a->cap != b->cap)
        return a->cap > b->cap ? -1 : 1;
    return a->processor < b->processor ? -1 : a->processor > b->processor;
}

static bool speeds_are_alike(const dvfs_execution *run)
{
    return run->disruptions.cap_count == 0 && !run->conditions.processor_platforms;
}

/* Append the processors of the present group's next word that has any. */
static void take_word(dvfs_free_processors *pool)
{
    group *from = &pool->groups[pool->next_group];
    size_t word = dvfs_max_size(pool->next_word, from->first_word);
    while (from->words[word] == 0)
        word++;
    if (pool->taken_from_group == 0)
        from->first_word = word;
    for (uint64_t bits = from->words[word]; bits != 0; bits &= bits - 1) {
        const uint32_t p = (uint32_t)(word * WORD_BITS) + (uint32_t)__builtin_ctzll(bits);
        pool->ranking[pool->ranked++] = (candidate){.processor = p,
                                                    .ready = dvfs_power_ready(pool->run, p),
                                                    .cap = pool->run->processors[p].cap};
        pool->taken_from_group++;
    }
    pool->next_word = word + 1;
}

static void accumulate_offers(dvfs_free_processors *pool, size_t first)
{
    const dvfs_execution *run = pool->run;
    for (size_t i = first; i < pool->ranked; i++) {
        candidate *next = &pool->ranking[i];
        dvfs_offer offer = i > 0 ? next[-1].offer : (dvfs_offer){run->now, INFINITY};
        offer.ready = dvfs_max(offer.ready, next->ready);
        if (i == 0 || !speeds_are_alike(run))
            offer.top_speed =
                dvfs_min(offer.top_speed,
                         dvfs_speed_top_under(dvfs_platform_of(run, next->processor), next->cap));
        next->offer = offer;
    }
}

/* Where a group's members are all alike, their numbers are their order, and a few will do. */
static void rank_more(dvfs_free_processors *pool)
{
    while (pool->taken_from_group == pool->groups[pool->next_group].count) {
        pool->next_group++;
        pool->next_word = pool->taken_from_group = 0;
    }
    const bool is_steady = pool->next_group == GROUP_OF_STATE[DVFS_AWAKE] ||
                           pool->next_group == GROUP_OF_STATE[DVFS_ASLEEP];
    const size_t first = pool->ranked;
    take_word(pool);
    if (!is_steady || !speeds_are_alike(pool->run)) {
        while (pool->taken_from_group < pool->groups[pool->next_group].count)
            take_word(pool);
        qsort(pool->ranking + first, pool->ranked - first, sizeof(candidate), compare_candidates);
    }
    accumulate_offers(pool, first);
}

static void rank(dvfs_free_processors *pool, size_t size)
{
    if (pool->ranked_at != pool->run->now) {
        pool->ranked_at = pool->run->now;
        pool->ranked = pool->next_group = pool->next_word = pool->taken_from_group = 0;
    }
    while (pool->ranked < size)
        rank_more(pool);
}

dvfs_offer dvfs_free_processors_offer(dvfs_free_processors *pool, size_t size)
{
    const bool all_awake = size <= pool->groups[GROUP_OF_STATE[DVFS_AWAKE]].count;
    if (all_awake && speeds_are_alike(pool->run))
        return (dvfs_offer){pool->run->now,
                            dvfs_speed_top_under(pool->run->conditions.platform, INFINITY)};
    rank(pool, size);
    return pool->ranking[size - 1].offer;
}

dvfs_processor_set dvfs_free_processors_choose(dvfs_free_processors *pool, size_t size)
{
    rank(pool, size);
    for (size_t i = 0; i < size; i++)
        pool->chosen[i] = (dvfs_keyed){pool->ranking[i].processor, pool->ranking[i].processor};
    dvfs_keyed_sort(pool->chosen, size);
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        if (i > 0 && pool->chosen[i].index == pool->chosen[i - 1].index + 1)
            pool->ranges[count - 1].count++;
        else
            pool->ranges[count++] = (dvfs_range){(uint32_t)pool->chosen[i].index, 1};
    }
    return (dvfs_processor_set){pool->ranges, count};
}
