/* The only file that knows the solver, GLPK. That keeps its state per thread, and aborts on an
 * error unless a hook jumps out, so every call that can fail is made under one setjmp(). */
#include "lp/linear_program.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "support/arena.h"
#include "support/numeric.h"

enum {
    SETUP_PIVOTS = 10 /* about what it costs to start a solve */
};

typedef struct {
    dvfs_lp_column given; /* its entries are in the program's list */
    size_t first_entry;
    double value;
} column;

struct dvfs_lp {
    glp_prob *solver;
    bool owns_environment; /* false if the calling program uses GLPK itself, with its own hooks */
    bool out_of_memory;
    jmp_buf escape;
    size_t row_count;
    double *limits;
    double *prices;
    int *indices; /* room for a column as GLPK takes it, counted from 1 */
    double *coefficients;
    column *columns;
    size_t column_count;
    size_t column_room;
    dvfs_lp_entry *entries;
    size_t entry_count;
    size_t entry_room;
    dvfs_arena arena;
};

dvfs_lp *dvfs_lp_create(const double *limits, size_t row_count)
{
    dvfs_lp *lp = calloc(1, sizeof *lp);
    if (!lp)
        return NULL;
    lp->row_count = row_count;
    lp->limits = DVFS_NEW(&lp->arena, double, row_count);
    lp->prices = DVFS_NEW(&lp->arena, double, row_count);
    lp->indices = DVFS_NEW(&lp->arena, int, row_count + 1);
    lp->coefficients = DVFS_NEW(&lp->arena, double, row_count + 1);
    if (lp->arena.failed) {
        dvfs_lp_free(lp);
        return NULL;
    }
    memcpy(lp->limits, limits, row_count * sizeof *limits);
    return lp;
}

void dvfs_lp_free(dvfs_lp *lp)
{
    if (!lp)
        return;
    if (lp->owns_environment)
        glp_free_env();
    else if (lp->solver)
        glp_delete_prob(lp->solver);
    free(lp->columns);
    free(lp->entries);
    dvfs_arena_clear(&lp->arena);
    free(lp);
}

bool dvfs_lp_add(dvfs_lp *lp, dvfs_lp_column added)
{
    column *columns =
        dvfs_grow(lp->columns, &lp->column_room, lp->column_count + 1, sizeof *columns);
    if (!columns)
        return false;
    lp->columns = columns;
    dvfs_lp_entry *entries = dvfs_grow(lp->entries, &lp->entry_room,
                                       lp->entry_count + added.entry_count, sizeof *entries);
    if (!entries)
        return false;
    lp->entries = entries;
    columns[lp->column_count++] = (column){added, lp->entry_count, 0};
    memcpy(&entries[lp->entry_count], added.entries, added.entry_count * sizeof *entries);
    lp->entry_count += added.entry_count;
    return true;
}

/* Keeps GLPK from printing. Its message is the only sign of what an error was. */
static int read_message(void *context, const char *message)
{
    dvfs_lp *lp = context;
    lp->out_of_memory |= strstr(message, "memory") != NULL;
    return 1;
}

static void escape(void *context)
{
    dvfs_lp *lp = context;
    longjmp(lp->escape, 1);
}

static bool open_solver(dvfs_lp *lp)
{
    const int state = glp_init_env();
    if (state > 1)
        return false;
    lp->owns_environment = state == 0;
    if (lp->owns_environment) {
        glp_term_hook(read_message, lp);
        glp_error_hook(escape, lp);
    }
    lp->solver = glp_create_prob();
    glp_add_rows(lp->solver, (int)lp->row_count);
    for (size_t i = 0; i < lp->row_count; i++)
        glp_set_row_bnds(lp->solver, (int)i + 1, GLP_UP, 0, lp->limits[i]);
    return true;
}

static void pass_column(dvfs_lp *lp, const column *added)
{
    const dvfs_lp_column *given = &added->given;
    const int index = glp_add_cols(lp->solver, 1);
    for (size_t i = 0; i < given->entry_count; i++) {
        lp->indices[i + 1] = (int)lp->entries[added->first_entry + i].row + 1;
        lp->coefficients[i + 1] = lp->entries[added->first_entry + i].value;
    }
    glp_set_mat_col(lp->solver, index, (int)given->entry_count, lp->indices, lp->coefficients);
    glp_set_obj_coef(lp->solver, index, given->cost);
    glp_set_col_bnds(lp->solver, index, isinf(given->upper) ? GLP_LO : GLP_DB, 0, given->upper);
}

static void read_optimum(dvfs_lp *lp)
{
    for (size_t i = 0; i < lp->row_count; i++)
        lp->prices[i] = dvfs_max(-glp_get_row_dual(lp->solver, (int)i + 1), 0);
    for (size_t i = 0; i < lp->column_count; i++)
        lp->columns[i].value = glp_get_col_prim(lp->solver, (int)i + 1);
}

static dvfs_lp_outcome run_simplex(dvfs_lp *lp, double *steps)
{
    if (!lp->solver && !open_solver(lp))
        return DVFS_LP_NO_MEMORY;
    for (size_t i = (size_t)glp_get_num_cols(lp->solver); i < lp->column_count; i++)
        pass_column(lp, &lp->columns[i]);
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.tol_bnd = 1e-9;
    const double pivot_steps = (double)(lp->entry_count + lp->row_count);
    options.it_lim = (int)dvfs_clamp(*steps / pivot_steps, 0, 1e9);
    glp_set_it_cnt(lp->solver, 0);
    const int failure = glp_simplex(lp->solver, &options);
    *steps -= pivot_steps * (glp_get_it_cnt(lp->solver) + SETUP_PIVOTS);
    if (failure || glp_get_status(lp->solver) != GLP_OPT)
        return DVFS_LP_UNSOLVED;
    read_optimum(lp);
    return DVFS_LP_OPTIMAL;
}

dvfs_lp_outcome dvfs_lp_solve(dvfs_lp *lp, double *steps)
{
    if (setjmp(lp->escape))
        return lp->out_of_memory ? DVFS_LP_NO_MEMORY : DVFS_LP_UNSOLVED;
    return run_simplex(lp, steps);
}

double dvfs_lp_value(const dvfs_lp *lp, size_t index)
{
    return lp->columns[index].value;
}

double dvfs_lp_price(const dvfs_lp *lp, size_t row)
{
    return lp->prices[row];
}
