/* A lower bound, at alpha 3, that sees what the fluid bound leaves out; docs/quality.md explains
 * it. It reads "size work release deadline" lines and prints two bounds: for schedules that may
 * preempt and migrate, and for those that may do neither.
 *
 * Each job buys its cheapest slot at given prices, and the machine sells to the most valuable set
 * of jobs that fits. What the jobs pay, less what the machine takes, is a bound at any prices that
 * are not negative. Subgradient steps then look for good prices. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"

enum {
    MOST_JOBS = 2000,
    MOST_PROCESSORS = 1024
};

/* A job's dealings in one market. */
typedef struct {
    double price;
    double bought; /* from 0 to 1 */
    double sold;
    double trend; /* a running mean of bought less sold */
} deal;

/* An interval, whose price is per unit of time; or a job's window, in which that job must run at
 * some moment, so that jobs whose slots hold all of it must leave room. */
typedef struct {
    size_t first; /* intervals */
    size_t end;
    size_t room;
    double length; /* 1 for a window */
} market;

typedef struct {
    dvfs_problem problem;
    dvfs_grid grid;
    market *markets; /* the intervals, and then the windows by falling start */
    size_t market_count;
    deal *deals;     /* job by job, market by market */
    double *lengths; /* per job: a running mean of its slot's */
    double *tolls;   /* room for a number per interval */
    double *wishes;  /* likewise */
} economy;

typedef struct {
    double start;
    double end;
    size_t first; /* the intervals in which they lie */
    size_t last;
    double cost;
} slot;

static deal *deal_of(const economy *e, size_t job, size_t market_index)
{
    return &e->deals[job * e->market_count + market_index];
}

static bool trades_in(const economy *e, size_t job, size_t at)
{
    const size_t margin = at >= e->grid.interval_count;
    return e->grid.first[job] + margin <= e->markets[at].first &&
           e->markets[at].end + margin <= e->grid.end[job];
}

static double energy_of(const dvfs_job *job, double length)
{
    return (double)job->size * job->work * job->work * job->work / (length * length);
}

/* The length at which more time saves just what it costs. */
static double wished_length(const dvfs_job *job, double price)
{
    return price > 0 ? job->work * cbrt(2 * (double)job->size / price) : INFINITY;
}

/* The cheapest slot that starts in interval `first` and ends in `last`, less `paid` for what lies
 * between them. The cheaper of the two is used up first. */
static slot cheapest_between(const economy *e, size_t job, size_t first, size_t last, double paid)
{
    const double *times = e->grid.times;
    slot s = {times[first + 1], first == last ? times[first + 1] : times[last], first, last, paid};
    const bool early_first = deal_of(e, job, first)->price <= deal_of(e, job, last)->price;
    for (int turn = 0; turn < (first == last ? 1 : 2); turn++) {
        const bool early = early_first == (turn == 0);
        const size_t k = early ? first : last;
        const double added = dvfs_clamp(e->wishes[k] - (s.end - s.start), 0, e->markets[k].length);
        *(early ? &s.start : &s.end) += early ? -added : added;
        s.cost += added * deal_of(e, job, k)->price;
    }
    s.cost += energy_of(&e->problem.jobs[job], s.end - s.start);
    return s;
}

static slot cheapest_slot(const economy *e, size_t job)
{
    const dvfs_grid *grid = &e->grid;
    const dvfs_job *own = &e->problem.jobs[job];
    slot best = {.cost = INFINITY};
    size_t window = grid->interval_count;
    for (size_t first = grid->end[job]; first-- > grid->first[job];) {
        e->wishes[first] = wished_length(own, deal_of(e, job, first)->price);
        e->tolls[first] = 0;
        for (; window < e->market_count && e->markets[window].first > first; window++)
            if (trades_in(e, job, window))
                e->tolls[e->markets[window].end] += deal_of(e, job, window)->price;
        const double least = energy_of(own, own->deadline - grid->times[first]);
        double paid = 0;
        for (size_t last = first; last < grid->end[job] && paid + least < best.cost; last++) {
            paid += e->tolls[last];
            if (paid + energy_of(own, grid->times[last + 1] - grid->times[first]) < best.cost) {
                const slot s = cheapest_between(e, job, first, last, paid);
                best = s.cost < best.cost ? s : best;
            }
            paid += last > first ? deal_of(e, job, last)->price * e->markets[last].length : 0;
        }
    }
    return best;
}

static double buy_slot(economy *e, size_t job)
{
    const double *times = e->grid.times;
    const slot s = cheapest_slot(e, job);
    for (size_t k = e->grid.first[job]; k < e->grid.end[job]; k++)
        deal_of(e, job, k)->bought =
            dvfs_max(dvfs_min(s.end, times[k + 1]) - dvfs_max(s.start, times[k]), 0) /
            e->markets[k].length;
    for (size_t at = e->grid.interval_count; at < e->market_count; at++)
        deal_of(e, job, at)->bought =
            s.first < e->markets[at].first && e->markets[at].end <= s.last;
    return s.cost;
}

/* For a job that may take its time in pieces, and pays one price throughout. */
static double buy_pieces(economy *e, size_t job)
{
    const dvfs_job *own = &e->problem.jobs[job];
    const double price = deal_of(e, job, e->grid.first[job])->price;
    e->lengths[job] = dvfs_min(wished_length(own, price), own->deadline - own->release);
    return energy_of(own, e->lengths[job]) + price * e->lengths[job];
}

/* A knapsack. */
static double sell(economy *e, size_t at)
{
    static bool takes[MOST_JOBS][MOST_PROCESSORS + 1];
    size_t bidders[MOST_JOBS];
    double values[MOST_PROCESSORS + 1];
    size_t room = e->markets[at].room;
    size_t count = 0;
    memset(values, 0, (room + 1) * sizeof *values);
    for (size_t job = 0; job < e->problem.job_count; job++) {
        if (!trades_in(e, job, at))
            continue;
        const size_t size = e->problem.jobs[job].size;
        const double price = deal_of(e, job, at)->price;
        memset(takes[count], 0, room + 1);
        for (size_t r = room; r >= size; r--) {
            takes[count][r] = values[r - size] + price >= values[r];
            values[r] = dvfs_max(values[r], values[r - size] + price);
        }
        bidders[count++] = job;
    }
    const double takings = values[room] * e->markets[at].length;
    while (count-- > 0) {
        deal_of(e, bidders[count], at)->sold = takes[count][room];
        room -= takes[count][room] ? e->problem.jobs[bidders[count]].size : 0;
    }
    return takings;
}

static void adjust_one_price(economy *e, size_t job, double step)
{
    const dvfs_job *own = &e->problem.jobs[job];
    double sold = 0;
    for (size_t k = e->grid.first[job]; k < e->grid.end[job]; k++)
        sold += deal_of(e, job, k)->sold * e->markets[k].length;
    deal *first = deal_of(e, job, e->grid.first[job]);
    first->trend += 0.1 * (dvfs_max(1 - sold / e->lengths[job], -100) - first->trend);
    const double window = own->deadline - own->release;
    const double price =
        dvfs_max(first->price * exp(step * first->trend), 2 * energy_of(own, window) / window);
    for (size_t k = e->grid.first[job]; k < e->grid.end[job]; k++)
        deal_of(e, job, k)->price = price;
}

static void adjust_each_price(economy *e, size_t job, double step)
{
    const double energy = energy_of(&e->problem.jobs[job], e->lengths[job]);
    for (size_t at = 0; at < e->market_count; at++) {
        if (!trades_in(e, job, at))
            continue;
        deal *own = deal_of(e, job, at);
        const double unit =
            at < e->grid.interval_count ? own->price + energy / e->lengths[job] : 0.3 * energy;
        own->trend += 0.1 * (own->bought - own->sold - own->trend);
        own->price = dvfs_max(own->price + step * unit * own->trend, 0);
    }
}

/* The best bound met while the step falls from `step` to a hundredth of it. */
static double trade(economy *e, bool in_pieces, int rounds, double step)
{
    double best = 0;
    for (int round = 0; round < rounds; round++) {
        double bound = 0;
        for (size_t job = 0; job < e->problem.job_count; job++)
            bound += (in_pieces ? buy_pieces : buy_slot)(e, job);
        for (size_t at = 0; at < e->market_count; at++)
            bound -= sell(e, at);
        best = dvfs_max(best, bound);
        for (size_t job = 0; job < e->problem.job_count; job++)
            (in_pieces ? adjust_one_price
                       : adjust_each_price)(e, job, step * pow(0.01, (double)round / rounds));
    }
    return best;
}

/* A window says nothing new if a job at least as wide has one inside it. */
static bool is_telling(const economy *e, size_t job)
{
    const dvfs_grid *grid = &e->grid;
    size_t around = e->problem.jobs[job].size;
    for (size_t other = 0; other < e->problem.job_count; other++) {
        const size_t size = e->problem.jobs[other].size;
        if (grid->first[other] > grid->first[job] && grid->end[other] <= grid->end[job] &&
            size >= e->problem.jobs[job].size)
            return false;
        around +=
            grid->first[other] < grid->first[job] && grid->end[other] > grid->end[job] ? size : 0;
    }
    return around > e->problem.platform.processors;
}

static bool open_markets(economy *e, dvfs_arena *arena)
{
    const size_t count = e->problem.job_count;
    const size_t processors = e->problem.platform.processors;
    const dvfs_grid *grid = &e->grid;
    e->markets = DVFS_NEW(arena, market, 3 * count);
    e->lengths = DVFS_NEW(arena, double, count);
    e->tolls = DVFS_NEW(arena, double, 2 * count);
    e->wishes = DVFS_NEW(arena, double, 2 * count);
    const dvfs_problem problem = e->problem;
    if (!dvfs_grid_init(&e->grid, &problem, arena))
        return false;
    for (size_t k = 0; k < grid->interval_count; k++)
        e->markets[e->market_count++] =
            (market){k, k + 1, processors, grid->times[k + 1] - grid->times[k]};
    for (size_t i = count; i-- > 0;) {
        const size_t job = grid->by_release[i];
        if (is_telling(e, job))
            e->markets[e->market_count++] = (market){grid->first[job], grid->end[job],
                                                     processors - e->problem.jobs[job].size, 1};
    }
    e->deals = DVFS_NEW(arena, deal, count * e->market_count);
    return !arena->failed;
}

static size_t read_jobs(dvfs_job *jobs)
{
    char line[256];
    size_t count = 0;
    while (count < MOST_JOBS && fgets(line, sizeof line, stdin)) {
        char *at = line;
        dvfs_job *job = &jobs[count++];
        job->size = strtoul(at, &at, 10);
        job->work = strtod(at, &at);
        job->release = strtod(at, &at);
        job->deadline = strtod(at, &at);
    }
    return feof(stdin) ? count : 0;
}

int main(int count, char **arguments)
{
    static dvfs_job jobs[MOST_JOBS];
    const size_t processors = count == 2 ? strtoul(arguments[1], NULL, 10) : 0;
    economy e = {
        .problem = {jobs, processors ? read_jobs(jobs) : 0, dvfs_platform_default(processors), 0}};
    if (!e.problem.job_count || processors > MOST_PROCESSORS ||
        dvfs_problem_validate(&e.problem, NULL) != DVFS_OK) {
        fprintf(stderr, "usage: stronger_bound PROCESSORS < JOBS (under %d, on at most %d)\n",
                MOST_JOBS, MOST_PROCESSORS);
        return 2;
    }
    dvfs_arena arena = {0};
    const bool ok = open_markets(&e, &arena);
    if (ok) {
        /* With few intervals each round is cheap, but tells little about each job. */
        const double deals = (double)(e.problem.job_count * e.market_count);
        const double rounds = dvfs_clamp(5e7 / deals, 1500, 3e5);
        const double migrating = trade(&e, true, (int)rounds, 0.2 * sqrt(1500 / rounds));
        printf("%.17g %.17g\n", migrating, dvfs_max(migrating, trade(&e, false, 2000, 0.2)));
    }
    dvfs_arena_clear(&arena);
    return ok ? 0 : 3;
}
