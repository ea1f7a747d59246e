/* A window is the part of what is known that one decision plans: some running jobs, and the most
 * urgent waiting ones. Its times count from now. */
#ifndef DVFS_ONLINE_REPLAN_WINDOW_H
#define DVFS_ONLINE_REPLAN_WINDOW_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"

typedef enum {
    DVFS_TASK_WAITING,
    DVFS_TASK_RUNNING,
    DVFS_TASK_LENDER,   /* it is paused, and keeps its processors; see claims.h */
    DVFS_TASK_BORROWER, /* it runs on a lender's processors */
} dvfs_task_role;

/* A job of the window. At pace p, which is 1 / speed, it takes `fixed` + p * `compute`. */
typedef struct {
    size_t job;
    dvfs_task_role role;
    size_t width;   /* its processors, less those that it has borrowed */
    dvfs_job left;  /* `work` is what is left of the estimate */
    double fixed;   /* waiting for memory, for a boot and for a stall */
    double compute; /* 0 for a job whose end no speed can change */
    double least_pace;
    double most_pace;    /* finite, and at least `least_pace` */
    double late_pace;    /* once it cannot meet its deadline */
    double chain_weight; /* size^(1/alpha); it is used only on a continuum of speeds */
    bool has_top_speed;
    double due;
    double tolerance; /* of `due` */
    double promise;   /* by when it should end even if it is late */
    bool is_pinned;   /* it holds its processors from now until it ends */
    bool is_overdue;  /* it has waited past its promise, and goes before all that are not pinned */
    /* In the previous plan, or NAN. */
    double planned_start;
    double planned_length;
} dvfs_task;

/* The task `lender` cannot resume before the task `borrower` has ended. */
typedef struct {
    size_t borrower;
    size_t lender;
} dvfs_loan;

typedef struct {
    dvfs_task *tasks;
    size_t count;
    size_t capacity;
    dvfs_loan *loans;
    size_t loan_count;
    size_t loan_capacity;
    size_t processors;             /* that are free, or held by its jobs */
    const dvfs_platform *platform; /* with only the P-states that are worth using */
    double resting_power;
    double price;    /* watts that a busy processor is charged, for the sake of later jobs */
    double rounding; /* times that are nearer than this are the same */
} dvfs_window;

/* A plan for a window. The arrays are by task, but for `order`. */
typedef struct {
    size_t *order; /* the tasks, in the order in which they were placed */
    double *starts;
    double *lengths;
    bool *is_late;
    size_t late_count;
    double cost; /* energy above a resting machine, and the price */
} dvfs_draft;

static inline double dvfs_task_length(const dvfs_task *task, double pace)
{
    return task->fixed + task->compute * pace;
}

/* Whether the task misses its deadline if it ends at `end`. */
static inline bool dvfs_task_misses(const dvfs_task *task, double end)
{
    return end > task->due + task->tolerance;
}

#endif
