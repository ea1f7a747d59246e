/* The ways to save energy on one workload and machine, side by side. */
#ifndef DVFSIM_COMPARE_COMPARISON_H
#define DVFSIM_COMPARE_COMPARISON_H

#include "model/scenario.h"
#include "sweep/findings/findings.h"

/* What the user asked for. Everything is borrowed. */
typedef struct {
    const char *input;     /* as it was named */
    const Node *tree;      /* its scenario, with the command line's settings applied */
    const char *arguments; /* those settings, as words for a shell */
    RunOptions run;        /* with an outside scheduler, that is one more row */
    size_t jobs;           /* how many rows run at once */
} Request;

/* Whether the user gave the dotted `key` a value. */
bool request_gives(const Request *request, const char *key);

/* A named change to the scenario, such as "sleep". */
typedef struct {
    char *name;
    GPtrArray *settings;   /* texts of the form KEY=VALUE, as --set takes them */
    const char *scheduler; /* the command of an outside scheduler, or NULL */
} Change;

#define MAX_ROW_CHANGES 3

/* One way to run the workload: a scheduler, and perhaps a speed and a rule for sleep. */
typedef struct {
    char *name;
    const Change *changes[MAX_ROW_CHANGES + 1]; /* NULL-terminated; the scheduler first */
    bool sleeps;
    bool has_hindsight;
    bool searches;     /* it takes far longer than a queue does */
    bool may_end_last; /* it is among the slowest, so it is run early to find the horizon */
    SweepRow result;
    bool unbeaten; /* no other row is as good in both energy and slowdown, and better in one */
    bool unbeaten_online; /* it has no hindsight, and no other such row beats it */
} Row;

typedef struct {
    const Request *request;
    char *workload_name;
    char *machine_name; /* NULL when the scenario spells the machine out */
    size_t job_count;
    size_t processors;
    bool in_watts;
    GPtrArray *input_files;

    Change *common;     /* what every row adds to the request; the horizon is not among it */
    GPtrArray *changes; /* of Change: those that rows use, in the order to list them */
    GPtrArray *rows;    /* of Row; the first is the baseline */
    const Row *freest;  /* has hindsight, and sleeps if any row does, so its bounds hold for all */
    GPtrArray *notes;   /* sentences on what was assumed or left out */
    char *caution;      /* a sentence to read with the savings, or NULL */
    GPtrArray *warnings;
    const char *why_no_bound; /* NULL when the bounds hold for what is measured */

    double last_deadline;
    double horizon_start;
    double horizon_end;    /* NAN until it is known */
    double bound;          /* on the energy of any schedule within the horizon, or NAN */
    double deadline_bound; /* on that of any schedule that also meets every deadline, or NAN */
} Comparison;

/* With no rows yet. */
Comparison *comparison_create(const Request *request);
void comparison_destroy(Comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Comparison, comparison_destroy)

/* Append a change with no settings yet, which the comparison owns. */
Change *comparison_add_change(Comparison *comparison, const char *name_format, ...)
    G_GNUC_PRINTF(2, 3);
void change_set(Change *change, const char *key, const char *value);

/* Append a row. `speed` and `sleep` may be NULL. */
Row *comparison_add_row(Comparison *comparison, const Change *scheduler, const Change *speed,
                        const Change *sleep);

static inline Row *comparison_row(const Comparison *comparison, size_t index)
{
    return comparison->rows->pdata[index];
}

/* 1 less `energy` over the baseline's. */
double comparison_saving(const Comparison *comparison, double energy);

/* Whether some row left jobs undone, as failures can make it. */
bool comparison_has_unfinished(const Comparison *comparison);

/* Say which rows are unbeaten, once the results are there. */
void comparison_mark_unbeaten(Comparison *comparison);

#endif
