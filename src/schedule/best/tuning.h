/* The tuning constants of `best`. They trade time for quality, and no value can make a plan
 * invalid. Effort is counted in steps of about two nanoseconds; what each operation costs in steps
 * is written where it is done. tests/bench/quality.py measures the effect of a change. */
#ifndef DVFS_SCHEDULE_BEST_TUNING_H
#define DVFS_SCHEDULE_BEST_TUNING_H

#include <stddef.h>

#include "dvfsched/settings.h"

/* Steps for n jobs: base + per_job * n, and at most per_pair * n * n, since a few jobs have few
 * schedules. While they gain enough, up to `further` more are taken. */
static const struct {
    double base;
    double per_job;
    double per_pair;
    double further;
} EFFORTS[] = {
    [DVFS_QUICK] = {4e7, 8e3, 2e4, 0},
    [DVFS_NORMAL] = {9e8, 2e5, 3e5, 4.8e9},
    [DVFS_THOROUGH] = {8e9, 2e6, 3e6, 2e10},
};

/* Shares of the effort, by phase. */
static const double STALL_EFFORT = 0.4;        /* the search that leaves room for stalls */
static const double SINGLE_SPEED_EFFORT = 0.3; /* the search for one speed, on top */
static const double PREEMPT_EFFORT = 0.4;      /* the search with preemption, on top */
static const double PACKING_EFFORT = 0.65;     /* the search for a perfect packing */
static const double MAJOR_EFFORT = 0.4;        /* annealing the major jobs alone */

static const double IDLE_EFFORT = 0.4;              /* the search for few and long gaps */
static const double LATE_EFFORT = 0.8;              /* the search for few late jobs, on top */
static const double UNLIMITED_EFFORT = 0.3;         /* each of two such searches, with no limit */
static const double OVERLOADED_ENERGY_EFFORT = 0.4; /* lowering the energy, if jobs are late */
static const double LONGER_HORIZON_EFFORT = 0.2;    /* a second try, past the end of `race` */

static const double COMPROMISE_EFFORT = 0.3; /* each plan between `race` and the least late */

/* best.c and top_speed.c */
static const double MEMORY_BOUND_HEADROOM = 64; /* the search's top speed, over the fluid peak */
static const double OVERLOAD_SHARE = 0.05; /* of late jobs, at which the energy gets least effort */
static const double COMPROMISES[] = {0.15, 0.3, 0.5, 1}; /* misses saved per job that moves */
enum {
    LONGER_HORIZON_JOBS = 500 /* beyond which overload gets no second try */
};

/* search/solve.c */
enum {
    SEARCH_STRETCH = 1000, /* jobs of a long group that are searched together */
    FURTHER_STRETCH = 400, /* likewise, in the further passes */
    FURTHER_PATIENCE = 2,  /* of those in a row that gain too little, after which they stop */
};
static const double FURTHER_FULL_JOBS = 860; /* fewer get less of them, by the cube */
static const double FURTHER_STRICT = 2.2; /* times as many, and as patient, against a top speed */
static const double FURTHER_PASS_EFFORT = 0.5; /* of each */
static const double FURTHER_LEAST_GAP = 0.02;  /* above the fluid energy, for one to be tried */
static const double FURTHER_LEAST_GAIN = 3e-4; /* of that energy, below which it gains too little */
static const double SECOND_PASS_EFFORT = 0.3;  /* over the stretches */
static const double SECOND_PASS_REHEAT = 0.1;
static const double SOLVE_TOLERANCE = 1e-11;  /* of the last retiming of a group */
static const double STRETCH_TOLERANCE = 1e-7; /* and of a stretch, of which there are many */

/* problem/ */
enum {
    MOST_COST_TABLES = 48, /* for jobs that differ in memory_bound */
    COARSE_TIME_BITS = 11, /* kept of a time, relative to its job's window */
    COARSE_WORK_BITS = 12, /* kept of a work or a length */
};
static const double COARSE_SPEED_MARGIN = 2e-3; /* added to the top speed, to cover that rounding */

/* profile/: limits on the cost of one change. */
enum {
    REACH_EVENTS = 1024,      /* how far a job may move at once */
    EVICTION_CHOICES = 24,    /* running jobs among which a victim is chosen */
    EVICTION_FEW_CHOICES = 2, /* that will do, if they free enough, */
    EVICTION_NEAR_EVENTS = 8, /* once so many events on each side have been seen */
    EVICTION_FEW_STRICT = 6,  /* likewise, against a top speed */
    ADMIT_MOST_CHANGES = 32,  /* jobs that one admission may disturb */
    BALANCE_MOST_TIED = 32,   /* events at one moment that move together */
};
static const double EVICTION_RISK = 1; /* share of its cost, for a victim that must move */

static const double EVICTION_PERSISTENCE = 0.5;     /* chance to evict a job that cannot give way */
static const double EVICTION_EXPECTED_LENGTH = 0.6; /* share that a victim may keep elsewhere */

/* search/construct.c: the most that each round of backfilling shortens a job. It is gentle, since a
 * job may be late only because it was blocked, and shortening is not undone. */
static const double CONSTRUCT_SHRINKING[] = {1.04, 1.06, 1.08, 1};
static const double CONSTRUCT_GOOD_GAP = 0.3; /* below it, no further construction is tried */

/* search/search.c. The gap is how far a schedule lies above the fluid energy, relatively. */
static const double SEARCH_DONE_GAP = 2e-6;       /* nothing is left to find */
static const double SEARCH_FLOOR_MARGIN = 4e-4;   /* covers the rounding of the fluid lengths */
static const double SEARCH_TOLERANCE = 1e-5;      /* of retiming during the search */
static const double ANNEAL_FULL_GAP = 0.1;        /* a smaller gap lowers the temperature */
static const double ANNEAL_RETIMING_STEPS = 5e4;  /* per job, with fewer of which none is retimed */
static const double MAJOR_ENERGY_LEFT_OUT = 0.02; /* share of the energy in the minor jobs */
static const double MAJOR_WIDTH = 0.25;           /* share of the machine that makes a job major */
static const double MAJOR_HEAT = 5;               /* enough for the largest jobs to change places */
static const double MAJOR_REHEAT = 0.3;           /* once the minor jobs have been put back */

/* A temperature is the typical loss that a move may make, as a share of a job's energy. */
typedef struct {
    double first;
    double last;
    double ample; /* steps per job; a run with fewer starts cooler */
} dvfs_cooling;

/* search/slot_moves.c */
static const dvfs_cooling SLOT_COOLING = {0.6, 0.008, 4e5};
enum {
    SLOT_MOST_EVICTED = 24, /* by the job that moves */
    SLOT_MOST_CHANGES = 64, /* by the whole move */
    SLOT_MOST_CHAINED = 3,  /* victims of one move that may evict others in their turn */
    SLOT_VICTIM_TRIES = 4,  /* slots that such a victim compares */
};
static const double SLOT_RUN_STEPS = 6e3;     /* per job and each of up to 50 others, for one run */
static const double SLOT_ROUND_STEPS = 1e4;   /* per job, between looks for a new best schedule */
static const double SLOT_EXTENSIONS = 0.5;    /* share of the moves; the rest are jumps */
static const double SLOT_JUMPS_TO_GAPS = 0.8; /* share of the jumps that go between wide jobs */
static const double SLOT_PUSHES =
    0.8; /* chance that a victim with no gap pushes on its neighbours */
static const double SLOT_SHORTEST_JUMP = 0.7;   /* share of the job's length */
static const double SLOT_SHORTEST_VICTIM = 0.3; /* likewise, for a victim that evicts */

/* search/order_moves.c and decoder.c */
static const dvfs_cooling ORDER_COOLING = {0.5, 0.008, 1.5e6};
enum {
    ORDER_STRETCH = 400,         /* jobs that are reordered together */
    ORDER_LONGEST_STRETCH = 500, /* rather than leave a short one after it */
    ORDER_AFFECTED = 3,          /* places after a change that it is likely to affect */
    ORDER_EXCHANGE_TRIES = 20,   /* at finding a run to exchange with */
    ORDER_LONGEST_RUN = 9,       /* of jobs that move together */
};
static const double ORDER_EXCHANGES = 0.6;    /* share of the moves */
static const double ORDER_RUN_MOVES = 0.2;    /* likewise; the rest move one job */
static const double ORDER_PAIRS = 0.2;        /* share of the exchanged runs that have two jobs */
static const double ORDER_SAME_TIMES = 2e-3;  /* of a job's length: not worth following */
static const double ORDER_ROUND_STEPS = 5e4;  /* per job, between retimings, which renew the pace */
static const double PACE_NEIGHBOURS = 8;      /* jobs over which the pace is smoothed */
static const double PACE_EVENING = 0.7;       /* how far the pace is drawn toward an even one */
static const double PACE_MOST_SCALE = 1.05;   /* a slot longer than this only filled a hole */
static const double DECODER_IDLE_PRICE = 0.5; /* of a waiting processor, over a busy one's */

/* search/perfect_packing.c */
enum {
    PACKING_MOST_TICKS = 1024,
    PACKING_MOST_JOBS = 512,
    PACKING_NODES = 200,       /* without reaching a later moment, before an attempt is given up */
    PACKING_FEW_LEFT = 25,     /* jobs, from when on the next limit holds instead */
    PACKING_LAST_NODES = 5000, /* likewise */
    PACKING_RESTART = 15,      /* attempts, after which the priorities start afresh */
};
static const double PACKING_NOISE = 0.3;       /* in each attempt's priorities */
static const double PACKING_PROMOTION = 0.3;   /* of a job that an attempt left over */
static const double PACKING_SKIP_RAGGED = 0.6; /* chance, for a job that would end alone */

/* late/: a temperature is a number of late jobs. */
typedef struct {
    double first;
    double last;
    double weight; /* of lateness by a mean job's length, where being late at all is 1 */
} dvfs_late_annealing;

typedef struct {
    enum {
        DVFS_BY_EVICTION,
        DVFS_BY_OVERLAPS,
        DVFS_BY_LIST
    } method;
    size_t stretch; /* jobs that are searched together */
    double effort;
    dvfs_late_annealing annealing; /* by eviction */
} dvfs_late_pass;

/* Overlaps are tried only where every deadline might be met, and their effort comes on top. */
static const dvfs_late_pass LATE_PASSES[] = {
    {DVFS_BY_EVICTION, 1000, 0.15, {0.5, 0.3, 0.003}},
    {DVFS_BY_OVERLAPS, 200, .effort = 0.8},
    {DVFS_BY_EVICTION, 1000, 0.35, {0.4, 0.2, 0.003}},
    {DVFS_BY_OVERLAPS, 200, .effort = 0.8},
    {DVFS_BY_LIST, 150, .effort = 0.3},
    {DVFS_BY_EVICTION, 1000, 0.2, {0.2, 0.1, 0.003}},
};
static const double LATE_EXCESS_WEIGHT = 20; /* of lateness beyond the limit */

/* late/eviction_moves.c */
enum {
    EXCHANGE_ROUNDS = 8,        /* of cooling, each ending in a look for a new best schedule */
    EXCHANGE_MOST_CHANGES = 48, /* by one move */
    EXCHANGE_MOST_CHAINED = 4,  /* victims of one move that may evict others in their turn */
};
static const double EXCHANGE_LATE_MOVERS = 0.6; /* share of the moves that begin with a late job */
static const double EXCHANGE_MOVERS_ON_TIME =
    0.8; /* chance that the first job aims to be on time */
static const double EXCHANGE_VICTIMS_ON_TIME = 0.3; /* likewise, for a victim that finds no gap */
static const double EXCHANGE_INSISTING = 0.6; /* chance that a victim evicts rather than be late */
static const double EXCHANGE_UNSEEN_GAIN = 1.5; /* that the vacated time may yet bring */

/* late/list_moves.c. Runs alternate between the two ways to anneal. */
static const dvfs_late_annealing LIST_BY_LATENESS = {3, 0.5, 8};
static const dvfs_late_annealing LIST_BY_COUNT = {0.4, 0.1, 0.05};
enum {
    LIST_ROUNDS = 20,    /* of cooling */
    LIST_LOOKBACK = 16,  /* a job starts no earlier than the one so many places before it */
    LIST_LOOKAHEAD = 16, /* places whose lateness a change might yet remove */
};
static const double LIST_RUN_STEPS = 5e5;   /* per job */
static const double LIST_NEAR_LATE = 0.7;   /* share of the moves that are made before a late job */
static const double LIST_MEAN_BACK = 8;     /* places before it */
static const double LIST_MEAN_DISTANCE = 4; /* places that a job moves */

/* late/overlap_search.c */
enum {
    OVERLAP_CELLS_PER_JOB = 4, /* of time, each with a weight */
    OVERLAP_NEIGHBOURS = 14,   /* events on each side, among which a second job to move is drawn */
};
static const double OVERLAP_RUN_STEPS = 1.5e6; /* per job, before the weights start afresh */
static const double OVERLAP_IDLE_MOVES = 0.3;  /* chance that a job which overlaps none moves */
static const double OVERLAP_GROWTH = 1.15;     /* of a cell's weight, for each round with overlap */
static const double OVERLAP_DECAY = 0.997;     /* of every weight, in each round */
static const double OVERLAP_MOST_WEIGHT = 1e9;
static const double OVERLAP_SAME_COST = 1e-6; /* in processors times cells */

/* idle/ */
enum {
    IDLE_FEW_JOBS = 24,  /* up to which many orders are tried, each with a retiming */
    IDLE_MOST_TRIES = 4, /* at getting below the energy of `race` */
    IDLE_WALK = 4, /* orders that follow from one another, before the best is taken up again */
    IDLE_LEAST_EFFORT_JOBS = 8, /* fewer jobs get the effort of so many */
};
static const double IDLE_ROUND_STEPS = 1e3;        /* per job, of moves for each such order */
static const double IDLE_PERTURBATION_STEPS = 3e3; /* that lead to the next order */
static const double IDLE_PERTURBATION_TEMPERATURE = 3;
static const double IDLE_MOST_BOLDNESS = 30; /* see dvfs_retime_priced() */
static const double IDLE_TEMPERATURE = 0.3;  /* of a gap's cost, for each of the job's processors */
static const double IDLE_SAME_LENGTH = 0.7;  /* share of the moves that keep the job's length */

/* late/choose_late.c and reduce_lateness.c */
enum {
    LATE_SCAN_EVENTS = 8192, /* that a late job looks through before it goes to the very end */
    LATE_ROUNDS = 4,         /* of overtaking and closing gaps */
};

/* preemptive/: the shares of all jobs to try as urgent, the most promising first. */
static const double PREEMPT_URGENT_SHARES[] = {0.55, 0, 0.1, 0.68, 0.35};
static const double PREEMPT_STARVED = 0.4; /* a job left with less of its slot becomes urgent */
enum {
    PREEMPT_PROMOTION_ROUNDS = 6, /* of that */
    PREEMPT_EDF_JOBS = 200,       /* up to which earliest deadline first is tried too */
};

/* speeds/ */
static const double SWITCH_FLOORS[] = {0, 0.5, 0.9, 1}; /* see dvfs_switch_rules */
static const double SINGLE_SPEED_ALPHA = 8; /* of the steep curve that levels the speeds */
enum {
    SINGLE_SPEED_BISECTIONS = 60,
    SWITCH_INHERITED_SPEEDS = 8, /* of earlier jobs, that a job considers keeping */
};

#endif
