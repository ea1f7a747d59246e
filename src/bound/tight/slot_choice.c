/* The cost of a slot, by the intervals in which it starts and ends, is a Monge array: energy is
 * convex in the slot's length, and so is a price for running throughout a span. The best end never
 * moves back as the start moves on, so divide and conquer needs O(K log K) of the K^2 entries. */
#include "bound/tight/slot_choice.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/tight/relaxation.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct dvfs_slot_interval {
    double price;
    double length;
    double duration;    /* that the job would choose at this price; NAN until it is needed */
    double paid_before; /* for all of the earlier intervals */
    uint32_t starting;  /* lists of the spans with a price that start here, and that end before */
    uint32_t ending;
} interval;

/* Spans count from 1, so that 0 ends a list. */
typedef struct dvfs_slot_span {
    double price;
    uint32_t first;
    uint32_t end;
    uint32_t next_starting;
    uint32_t next_ending;
} span;

typedef struct {
    size_t first; /* the intervals in which it starts and ends */
    size_t last;
    double in_first; /* its time in them */
    double in_last;
    double duration;
    double cost;
} slot;

typedef struct {
    const dvfs_priced_job *job;
    const double *times;
    interval *intervals;
    const span *spans;
    size_t first; /* the entry in view */
    size_t last;
    double for_spans; /* what it pays for those that lie between `first` and `last` */
    slot best;
} search;

bool dvfs_slot_choice_init(dvfs_slot_choice *choice, const dvfs_relaxation *relaxation,
                           dvfs_arena *arena)
{
    choice->intervals = DVFS_NEW(arena, interval, relaxation->most_intervals);
    choice->spans = DVFS_NEW(arena, span, relaxation->most_spans + 1);
    return !arena->failed;
}

/* The spans that start in interval `first` and end by the start of the last in view. */
static double price_starting(const search *s, size_t first)
{
    double sum = 0;
    for (uint32_t i = s->intervals[first].starting; i; i = s->spans[i].next_starting)
        sum += s->spans[i].end <= s->last ? s->spans[i].price : 0;
    return sum;
}

/* The spans that end where interval `last` starts, and start after the first in view. */
static double price_ending(const search *s, size_t last)
{
    double sum = 0;
    for (uint32_t i = s->intervals[last].ending; i; i = s->spans[i].next_ending)
        sum += s->spans[i].first > s->first ? s->spans[i].price : 0;
    return sum;
}

static void move_view(search *s, size_t first, size_t last)
{
    while (s->last > last)
        s->for_spans -= price_ending(s, s->last--);
    while (s->first < first)
        s->for_spans -= price_starting(s, ++s->first);
    while (s->first > first)
        s->for_spans += price_starting(s, s->first--);
    while (s->last < last)
        s->for_spans += price_ending(s, ++s->last);
}

/* Lengthen the slot within an interval for as long as that pays, and return by how much. */
static double extend(const search *s, interval *within, slot *found)
{
    if (isnan(within->duration))
        within->duration = dvfs_priced_job_duration(s->job, within->price);
    const double added = dvfs_clamp(within->duration - found->duration, 0, within->length);
    found->duration += added;
    found->cost += added * within->price;
    return added;
}

/* The cheapest slot of the entry in view. It uses up the cheaper of its two intervals first. */
static slot cheapest_in_view(const search *s)
{
    interval *first = &s->intervals[s->first];
    interval *last = &s->intervals[s->last];
    slot found = {.first = s->first, .last = s->last};
    if (first < last) {
        found.duration = s->times[s->last] - s->times[s->first + 1];
        found.cost = s->for_spans + (last->paid_before - first[1].paid_before);
    }
    if (last->price < first->price)
        found.in_last = extend(s, last, &found);
    found.in_first = extend(s, first, &found);
    if (first < last && last->price >= first->price)
        found.in_last = extend(s, last, &found);
    found.cost += dvfs_priced_job_energy(s->job, found.duration);
    return found;
}

/* `times` are the job's own. */
static bool holds_slot(const dvfs_priced_job *job, const double *times, size_t first, size_t last)
{
    return first <= last && times[last + 1] - times[first] >= job->shortest;
}

bool dvfs_slot_exists(const double *times, const dvfs_priced_job *job)
{
    return holds_slot(job, times + job->first, job->edges[DVFS_SLOT_START].allowed.first,
                      job->edges[DVFS_SLOT_END].allowed.end - 1);
}

/* No slot of these entries has more time than the longest, or pays less than the shortest. */
static bool may_improve(search *s, size_t first, size_t end, size_t low, size_t high)
{
    double least = dvfs_priced_job_energy(s->job, s->times[high + 1] - s->times[first]);
    if (end < low) {
        move_view(s, end - 1, low);
        least += s->for_spans + (s->intervals[low].paid_before - s->intervals[end].paid_before);
    }
    return least < s->best.cost;
}

/* Starts from `first` to before `end`, whose best ends lie from `low` to `high`. */
static void search_starts(search *s, size_t first, size_t end, size_t low, size_t high)
{
    if (first == end || !may_improve(s, first, end, low, high))
        return;
    const size_t middle = first + (end - first) / 2;
    size_t last = dvfs_max_size(low, middle);
    while (last < high && !holds_slot(s->job, s->times, middle, last))
        last++;
    size_t best_last = high;
    for (double least = INFINITY; last <= high; last++) {
        move_view(s, middle, last);
        const slot found = cheapest_in_view(s);
        if (found.cost < least) {
            least = found.cost;
            best_last = last;
        }
        if (found.cost < s->best.cost)
            s->best = found;
    }
    search_starts(s, first, middle, low, best_last);
    search_starts(s, middle + 1, end, best_last, high);
}

/* Returns the sum of all that the job could pay. */
static double lay_out_prices(const dvfs_slot_choice *choice, const double *times,
                             const dvfs_priced_job *job)
{
    double total = 0;
    for (size_t k = 0; k < job->interval_count; k++) {
        const double price = job->multipliers[k].price;
        const double length = times[k + 1] - times[k];
        choice->intervals[k] =
            (interval){.price = price, .length = length, .duration = NAN, .paid_before = total};
        total += price * length;
    }
    for (uint32_t i = 0; i < job->span_count; i++) {
        const double price = job->multipliers[job->interval_count + i].price;
        const dvfs_interval_range at = job->spans[i];
        if (price == 0)
            continue;
        total += price;
        choice->spans[i + 1] = (span){price, at.first, at.end, choice->intervals[at.first].starting,
                                      choice->intervals[at.end].ending};
        choice->intervals[at.first].starting = choice->intervals[at.end].ending = i + 1;
    }
    return total;
}

static void record_demands(const interval *intervals, slot chosen, dvfs_priced_job *job)
{
    for (size_t k = 0; k < job->interval_count; k++)
        job->multipliers[k].demand = k > chosen.first && k < chosen.last ? 1.0F : 0.0F;
    job->multipliers[chosen.last].demand = (float)(chosen.in_last / intervals[chosen.last].length);
    job->multipliers[chosen.first].demand =
        (float)(chosen.in_first / intervals[chosen.first].length);
    for (size_t i = 0; i < job->span_count; i++) {
        const dvfs_interval_range at = job->spans[i];
        job->multipliers[job->interval_count + i].demand =
            chosen.first < at.first && at.end <= chosen.last ? 1.0F : 0.0F;
    }
}

static bool holds(dvfs_interval_range range, size_t k)
{
    return k >= range.first && k < range.end;
}

void dvfs_slot_choose(const dvfs_slot_choice *choice, const double *times, dvfs_priced_job *job)
{
    search s = {.job = job,
                .times = times + job->first,
                .intervals = choice->intervals,
                .spans = choice->spans,
                .best = {.cost = INFINITY}};
    const double total = lay_out_prices(choice, s.times, job);
    const dvfs_interval_range starts = job->edges[DVFS_SLOT_START].allowed;
    const dvfs_interval_range ends = job->edges[DVFS_SLOT_END].allowed;
    size_t end = starts.first + 1;
    while (end < starts.end && holds_slot(job, s.times, end, ends.end - 1))
        end++;
    /* The last choice is likely to be good still, and lets much be passed over. */
    const size_t first = job->edges[DVFS_SLOT_START].chosen;
    const size_t last = job->edges[DVFS_SLOT_END].chosen;
    if (holds(starts, first) && holds(ends, last) && holds_slot(job, s.times, first, last)) {
        move_view(&s, first, last);
        s.best = cheapest_in_view(&s);
    }
    search_starts(&s, starts.first, end, ends.first, ends.end - 1);
    record_demands(s.intervals, s.best, job);
    job->edges[DVFS_SLOT_START].chosen = (uint32_t)s.best.first;
    job->edges[DVFS_SLOT_END].chosen = (uint32_t)s.best.last;
    job->duration = s.best.duration;
    job->value = s.best.cost;
    job->magnitude = total + fabs(s.best.cost);
}
