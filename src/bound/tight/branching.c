/* One tree for a whole log would need a leaf for every combination of choices that are far apart.
 * So the jobs and constraints are shared out among regions of time. A region moves only the prices
 * between its own jobs and constraints, which makes the regions' gains add up. */
#include "bound/tight/branching.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/tight/ascent.h"
#include "bound/tight/relaxation.h"
#include "bound/tight/slot_choice.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double LEAST_WAVERING = 1e-3; /* of a job's duration; less is no reason to branch */

static const dvfs_ascent_plan NODE_PLAN = {.rule = DVFS_UNBROKEN,
                                           .rounds = 100,
                                           .first_step = 0.15,
                                           .last_step = 0.003,
                                           .enough = INFINITY};

/* The slots of `job` whose `side` lies before interval `at`, and the others. */
typedef struct {
    size_t job;
    dvfs_slot_side side;
    uint32_t at;
    double score; /* about the energy at stake; 0 if there is nothing to branch on */
} choice;

/* A leaf of a region's tree, with the state of the region's jobs in turn. */
typedef struct {
    double bound;
    choice next;
    double *prices;
    dvfs_interval_range *allowed;
} node;

typedef struct {
    dvfs_ascent *ascent;
    dvfs_relaxation *relaxation;
    dvfs_scope region;
    choice *choices; /* per job, as they were at first */
    bool *job_taken;
    bool *constraint_taken;
} brancher;

static choice choice_for(const dvfs_relaxation *r, size_t index)
{
    const dvfs_priced_job *job = &r->jobs[index];
    const bool start = job->edges[DVFS_SLOT_START].variance > job->edges[DVFS_SLOT_END].variance;
    choice found = {.job = index, .side = start ? DVFS_SLOT_START : DVFS_SLOT_END};
    const dvfs_slot_edge *edge = &job->edges[found.side];
    const double wavering = dvfs_min(sqrt(edge->variance), job->fluid_duration);
    found.at = (uint32_t)dvfs_count_up_to(r->times + job->first, job->interval_count, edge->mean);
    if (found.at > edge->allowed.first && found.at < edge->allowed.end &&
        wavering > LEAST_WAVERING * job->fluid_duration)
        found.score = job->price_unit * wavering;
    return isfinite(found.score) ? found : (choice){0};
}

static void store(const brancher *b, node *n)
{
    double *price = n->prices;
    n->next = (choice){0};
    for (size_t i = 0; i < b->region.job_count; i++) {
        const dvfs_priced_job *job = &b->relaxation->jobs[b->region.jobs[i]];
        for (size_t m = 0; m < job->interval_count + job->span_count; m++)
            *price++ = job->multipliers[m].price;
        for (dvfs_slot_side side = 0; side < DVFS_SLOT_SIDES; side++)
            n->allowed[DVFS_SLOT_SIDES * i + side] = job->edges[side].allowed;
        const choice own = choice_for(b->relaxation, b->region.jobs[i]);
        n->next = own.score > n->next.score ? own : n->next;
    }
}

static void restore(const brancher *b, const node *n)
{
    const double *price = n->prices;
    for (size_t i = 0; i < b->region.job_count; i++) {
        dvfs_priced_job *job = &b->relaxation->jobs[b->region.jobs[i]];
        for (size_t m = 0; m < job->interval_count + job->span_count; m++)
            job->multipliers[m].price = *price++;
        for (dvfs_slot_side side = 0; side < DVFS_SLOT_SIDES; side++)
            job->edges[side].allowed = n->allowed[DVFS_SLOT_SIDES * i + side];
    }
}

/* Make `child` the part of `parent` in which the chosen side lies in `part`. They may be one. */
static void solve_child(const brancher *b, const node *parent, dvfs_interval_range part,
                        node *child)
{
    dvfs_priced_job *job = &b->relaxation->jobs[parent->next.job];
    restore(b, parent);
    dvfs_interval_range *allowed = &job->edges[parent->next.side].allowed;
    allowed->first = part.first > allowed->first ? part.first : allowed->first;
    allowed->end = part.end < allowed->end ? part.end : allowed->end;
    if (!dvfs_slot_exists(b->relaxation->times, job)) {
        child->bound = INFINITY;
        child->next = (choice){0};
        return;
    }
    child->bound = dvfs_max(parent->bound, dvfs_ascend(b->ascent, &b->region, NODE_PLAN).best);
    store(b, child);
}

static node *lowest(node *leaves, size_t count)
{
    node *found = leaves;
    for (node *n = leaves; n < leaves + count; n++)
        found = n->bound < found->bound ? n : found;
    return found;
}

static bool node_init(const brancher *b, node *n, dvfs_arena *arena)
{
    n->prices = DVFS_NEW(arena, double, dvfs_scope_steps(b->relaxation, &b->region));
    n->allowed = DVFS_NEW(arena, dvfs_interval_range, DVFS_SLOT_SIDES * b->region.job_count);
    return !arena->failed;
}

/* Split the lowest leaf until there are `most` of them. The prices are then put back. */
static bool search_region(const brancher *b, size_t most, double *gain, dvfs_arena *arena)
{
    node root;
    node *leaves = DVFS_NEW(arena, node, most);
    if (!leaves || !node_init(b, &root, arena) || !node_init(b, leaves, arena))
        return false;
    store(b, &root);
    store(b, leaves);
    dvfs_ascent_plan once = NODE_PLAN;
    once.rounds = 1;
    leaves->bound = root.bound = dvfs_ascend(b->ascent, &b->region, once).last;
    size_t count = 1;
    for (node *n = leaves; count < most && n->next.score > 0; n = lowest(leaves, ++count)) {
        if (!node_init(b, &leaves[count], arena))
            return false;
        solve_child(b, n, (dvfs_interval_range){n->next.at, UINT32_MAX}, &leaves[count]);
        solve_child(b, n, (dvfs_interval_range){0, n->next.at}, n);
    }
    restore(b, &root);
    if (isfinite(root.bound))
        *gain += lowest(leaves, count)->bound - root.bound;
    return true;
}

/* The time in which the job has lately been put. */
static void usual_time(const dvfs_priced_job *job, double *from, double *to)
{
    const dvfs_slot_edge *start = &job->edges[DVFS_SLOT_START];
    const dvfs_slot_edge *end = &job->edges[DVFS_SLOT_END];
    *from = start->mean - sqrt(start->variance);
    *to = end->mean + sqrt(end->variance);
}

/* Take what no other region has of the window of job `centre`. Returns the sum of
 * the scores of the jobs taken. */
static double take_region(brancher *b, size_t centre)
{
    const dvfs_relaxation *r = b->relaxation;
    const dvfs_job *own = r->jobs[centre].job;
    double score = 0;
    b->region.job_count = b->region.constraint_count = 0;
    for (size_t j = 0; j < r->job_count; j++) {
        double first;
        double last;
        usual_time(&r->jobs[j], &first, &last);
        if (!b->job_taken[j] && first < own->deadline && last >= own->release) {
            b->job_taken[j] = true;
            b->region.jobs[b->region.job_count++] = j;
            score += b->choices[j].score;
        }
    }
    for (size_t c = 0; c < r->constraint_count; c++) {
        const dvfs_constraint *constraint = &r->constraints[c];
        if (!b->constraint_taken[c] && r->times[constraint->first] < own->deadline &&
            r->times[constraint->end] > own->release) {
            b->constraint_taken[c] = true;
            b->region.constraints[b->region.constraint_count++] = c;
        }
    }
    return score;
}

/* Regions form around the jobs with the most at stake, and get steps in proportion to that. */
static bool search_regions(brancher *b, dvfs_keyed *order, dvfs_branching_limits limits,
                           double *gain)
{
    double score_left = 0;
    for (size_t j = 0; j < b->relaxation->job_count; j++) {
        b->choices[j] = choice_for(b->relaxation, j);
        order[j] = (dvfs_keyed){-b->choices[j].score, j};
        score_left += b->choices[j].score;
    }
    dvfs_keyed_sort(order, b->relaxation->job_count);
    const double last_step = b->ascent->steps + limits.steps;
    bool ok = true;
    for (size_t i = 0; ok && i < b->relaxation->job_count && order[i].key < 0; i++) {
        if (b->job_taken[order[i].index])
            continue;
        const double score = take_region(b, order[i].index);
        const double steps = (last_step - b->ascent->steps) * score / dvfs_max(score_left, score);
        const size_t per_leaf = 2 * NODE_PLAN.rounds * dvfs_scope_steps(b->relaxation, &b->region);
        const double leaves = dvfs_min(1.5 + steps / (double)per_leaf, (double)limits.most_nodes);
        score_left -= score;
        dvfs_arena arena = {0};
        ok = leaves < 2 || search_region(b, (size_t)leaves, gain, &arena);
        dvfs_arena_clear(&arena);
    }
    return ok;
}

bool dvfs_branch(dvfs_ascent *ascent, dvfs_branching_limits limits, double *gain)
{
    dvfs_relaxation *r = ascent->relaxation;
    dvfs_arena arena = {0};
    brancher b = {.ascent = ascent,
                  .relaxation = r,
                  .region = {.jobs = DVFS_NEW(&arena, size_t, r->job_count),
                             .constraints = DVFS_NEW(&arena, size_t, r->constraint_count)},
                  .choices = DVFS_NEW(&arena, choice, r->job_count),
                  .job_taken = DVFS_NEW(&arena, bool, r->job_count),
                  .constraint_taken = DVFS_NEW(&arena, bool, r->constraint_count)};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, r->job_count);
    *gain = 0;
    const bool ok = !arena.failed && search_regions(&b, order, limits, gain);
    dvfs_arena_clear(&arena);
    return ok;
}
