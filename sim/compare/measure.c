/* The horizon must hold the row that ends last, and each row must be measured over all of it. So
 * the slowest queues, which are quick to simulate, run first and set it. Then every row runs.
 * Should one end later still, the horizon grows and they all run again. */
#include "compare/measure.h"

#include <math.h>

#include "common/number.h"
#include "compare/recipe.h"
#include "compare/tail.h"

#define MAX_ROUNDS 6
#define HORIZON_DIGITS 4
#define NEAR_SHARE 0.01 /* of the horizon */

/* One sweep. Its cells are `rows`, and perhaps then the cell of the bound. */
typedef struct {
    Experiment *experiment;
    GPtrArray *rows;
    char *activity;
    Store *store; /* of the cells' results, once they have been run */
} Round;

static Round round_begin(char *activity)
{
    Round round = {.experiment = experiment_create_listed(), .rows = g_ptr_array_new()};
    round.activity = activity;
    return round;
}

static void round_clear(Round *round)
{
    experiment_destroy(round->experiment);
    g_ptr_array_unref(round->rows);
    g_free(round->activity);
    g_clear_pointer(&round->store, store_destroy);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Round, round_clear)

static bool set_text(Node *tree, const char *key, const char *text, GError **error)
{
    return node_set(tree, key,
                    node_create(text ? NODE_SCALAR : NODE_NULL, text, (Location){"compare", 0}),
                    error);
}

/* Leaving out its bounds saves time, and changes none of a row's figures. */
static bool add_row(Round *round, const Comparison *comparison, Row *row, GError **error)
{
    g_autoptr(Node) tree = recipe_tree(comparison, row->changes, error);
    if (!tree || (row != comparison->freest && !set_text(tree, "scheduler.bound", "none", error)))
        return false;
    RunOptions options = comparison->request->run;
    options.scheduler_command = row->changes[0]->scheduler;
    experiment_append(round->experiment, row->name, g_steal_pointer(&tree), options);
    g_ptr_array_add(round->rows, row);
    return true;
}

static bool add_row_without_tail(Round *round, const Comparison *comparison, const Tail *tail,
                                 const Row *row, GError **error)
{
    g_autoptr(Node) tree = recipe_tree(comparison, row->changes, error);
    if (!tree || !set_text(tree, "scheduler.bound", "none", error) ||
        !set_text(tree, "execution.horizon", "last-finish", error) ||
        !set_text(tree, "execution.bill_until", number_format(tail->start).text, error))
        return false;
    experiment_append(round->experiment, row->name, g_steal_pointer(&tree), (RunOptions){0});
    return true;
}

/* With every job due at the horizon's end, the lower bound holds for every row, late or not. The
 * cell's scheduler only shows which work is really done. */
static bool add_bound_cell(Round *round, const Comparison *comparison, GError **error)
{
    const Change *const changes[] = {comparison->changes->pdata[0], comparison->freest->changes[1],
                                     NULL};
    g_autoptr(Node) tree = recipe_tree(comparison, changes, error);
    if (!tree ||
        !set_text(tree, "workload.deadline", number_format(comparison->horizon_end).text, error) ||
        !set_text(tree, "workload.allowance", NULL, error) ||
        !set_text(tree, "workload.slack", NULL, error) ||
        !set_text(tree, "scheduler.bound", "fluid", error))
        return false;
    experiment_append(round->experiment, "bound", g_steal_pointer(&tree), (RunOptions){0});
    return true;
}

static void collect(Comparison *comparison, const Round *round)
{
    for (guint cell = 0; cell < round->rows->len; cell++) {
        Row *row = round->rows->pdata[cell];
        sweep_row_clear(&row->result);
        row->result = store_get(round->store, cell);
    }
    if (round->experiment->space.cell_count == round->rows->len)
        return;
    g_auto(SweepRow) bound = store_get(round->store, round->rows->len);
    comparison->bound = bound.metrics[FIGURE_LOWER_BOUND];
    if (bound.status != CELL_OK)
        warn(comparison->warnings, "the bound could not be worked out: %s", bound.message);
}

static SupervisorOutcome run_cells(const Comparison *comparison, Round *round,
                                   const Identity *identity, GError **error)
{
    round->store = store_in_memory(round->experiment->space.cell_count, error);
    if (!round->store)
        return SUPERVISOR_FAILED;
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t cell = 0; cell < round->experiment->space.cell_count; cell++)
        g_array_append_val(cells, cell);
    const Sweep sweep = {.experiment = round->experiment,
                         .identity = identity,
                         .store = round->store,
                         .threads = comparison->request->run.threads,
                         .activity = round->activity};
    return supervisor_run(&sweep, cells, comparison->request->jobs, error);
}

static SupervisorOutcome run_round(Comparison *comparison, Round *round, const Identity *identity,
                                   GError **error)
{
    const SupervisorOutcome outcome = run_cells(comparison, round, identity, error);
    if (outcome != SUPERVISOR_FINISHED)
        return outcome;
    collect(comparison, round);
    const SweepRow *baseline = &comparison_row(comparison, 0)->result;
    if (baseline->status == CELL_OK)
        return SUPERVISOR_FINISHED;
    fail(error, "the baseline cannot be run: %s", baseline->message);
    return SUPERVISOR_FAILED;
}

static SupervisorOutcome run_slowest(Comparison *comparison, const Identity *identity,
                                     GError **error)
{
    g_auto(Round) round = round_begin(g_strdup("Finding the horizon"));
    for (guint i = 0; i < comparison->rows->len; i++) {
        Row *row = comparison_row(comparison, i);
        if (row->may_end_last && !add_row(&round, comparison, row, error))
            return SUPERVISOR_FAILED;
    }
    return run_round(comparison, &round, identity, error);
}

static gint searches_first(gconstpointer left, gconstpointer right)
{
    return (*(Row *const *)right)->searches - (*(Row *const *)left)->searches;
}

/* The long rows start first, so that the short ones fill the cores at the end. */
static SupervisorOutcome run_all(Comparison *comparison, const Identity *identity, GError **error)
{
    g_auto(Round) round =
        round_begin(g_strdup_printf("Comparing %u options", comparison->rows->len));
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    g_ptr_array_extend(rows, comparison->rows, NULL, NULL);
    g_ptr_array_sort(rows, searches_first);
    for (guint i = 0; i < rows->len; i++)
        if (!add_row(&round, comparison, rows->pdata[i], error))
            return SUPERVISOR_FAILED;
    if (!comparison->why_no_bound && !add_bound_cell(&round, comparison, error))
        return SUPERVISOR_FAILED;
    return run_round(comparison, &round, identity, error);
}

static SupervisorOutcome run_without_tail(Comparison *comparison, const Identity *identity,
                                          GError **error)
{
    const Tail tail = tail_find(comparison);
    if (!tail.sleeper)
        return SUPERVISOR_FINISHED;
    g_auto(Round) round = round_begin(g_strdup("Measuring sleep without the empty end"));
    if (!add_row_without_tail(&round, comparison, &tail, comparison_row(comparison, 0), error) ||
        !add_row_without_tail(&round, comparison, &tail, tail.sleeper, error))
        return SUPERVISOR_FAILED;
    const SupervisorOutcome outcome = run_cells(comparison, &round, identity, error);
    if (outcome != SUPERVISOR_FINISHED)
        return outcome;
    g_auto(SweepRow) awake = store_get(round.store, 0);
    g_auto(SweepRow) asleep = store_get(round.store, 1);
    tail_note_if_flattering(comparison, &tail,
                            1 - asleep.metrics[FIGURE_ENERGY] / awake.metrics[FIGURE_ENERGY]);
    return outcome;
}

/* To a whole second, or for a short horizon to a few digits of its length, so that it prints short.
 */
static double round_up(double start, double end)
{
    const double per_second = pow(10, fmax(HORIZON_DIGITS - 1 - floor(log10(end - start)), 0));
    const double rounded = ceil(end * per_second) / per_second;
    return rounded >= end ? rounded : end;
}

/* Returns whether some row ends after the horizon, which then grows to hold it. */
static bool widen_horizon(Comparison *comparison)
{
    const double start = comparison_row(comparison, 0)->result.metrics[FIGURE_HORIZON_START];
    double end = start;
    for (guint i = 0; i < comparison->rows->len; i++)
        end = fmax(end, comparison_row(comparison, i)->result.metrics[FIGURE_HORIZON_END]);
    if (end <= comparison->horizon_end + 1e-12 * fmax(end - start, fabs(end)))
        return false;
    /* Planners end jobs as late as their deadlines, so this often spares a long log a round. */
    if (comparison->last_deadline - end < NEAR_SHARE * (end - start))
        end = fmax(end, comparison->last_deadline);
    comparison->horizon_start = start;
    comparison->horizon_end = round_up(start, end);
    return true;
}

/* It is there to stop the comparison if an input file changes between rows. */
static Identity *identify(const Comparison *comparison, GError **error)
{
    const Change *const baseline[] = {comparison->changes->pdata[0], NULL};
    g_autoptr(Node) tree = recipe_tree(comparison, baseline, error);
    if (!tree || !set_text(tree, "sweep", NULL, error))
        return NULL;
    g_autoptr(GPtrArray) no_settings = g_ptr_array_new();
    g_autoptr(Experiment) single =
        experiment_create(tree, NULL, no_settings, (RunOptions){0}, error);
    return single ? identity_create(single, DVFSIM_VERSION, error) : NULL;
}

/* What the baseline warns of concerns the input. Other warnings name the first row that gave them.
 */
static void gather_warnings(Comparison *comparison)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < comparison->rows->len; i++) {
        const Row *row = comparison_row(comparison, i);
        for (char **warning = row->result.warnings; warning && *warning; warning++)
            if (g_hash_table_add(seen, *warning))
                warn(comparison->warnings, "%s%s%s", i > 0 ? row->name : "", i > 0 ? ": " : "",
                     *warning);
        if (row->result.status != CELL_OK)
            warn(comparison->warnings, "%s did not run: %s", row->name, row->result.message);
    }
}

static void conclude(Comparison *comparison)
{
    const double *freest = comparison->freest->result.metrics;
    /* The row's own bounds may leave out the end of the horizon, which the general one holds. */
    if (!comparison->why_no_bound && !isnan(freest[FIGURE_LOWER_BOUND]))
        comparison->deadline_bound =
            fmax(comparison->bound, fmax(freest[FIGURE_LOWER_BOUND], freest[FIGURE_TIGHT_BOUND]));
    if (comparison_row(comparison, 0)->result.metrics[FIGURE_DEADLINE_MISSES] > 0)
        warn(comparison->notes,
             "A queue orders jobs without regard to deadlines, so even the baseline misses some.");
    if (comparison_has_unfinished(comparison))
        warn(comparison->warnings,
             "some rows leave jobs unfinished; their energy, wait and slowdown "
             "leave out the work that was never done");
    gather_warnings(comparison);
    comparison_mark_unbeaten(comparison);
}

SupervisorOutcome comparison_measure(Comparison *comparison, GError **error)
{
    g_autoptr(Identity) identity = identify(comparison, error);
    SupervisorOutcome outcome =
        identity ? run_slowest(comparison, identity, error) : SUPERVISOR_FAILED;
    for (size_t round = 0; outcome == SUPERVISOR_FINISHED && widen_horizon(comparison); round++) {
        if (round == MAX_ROUNDS) {
            fail(error, "some row ends later each time that the horizon grows; choose one that "
                        "holds them all with --set execution.bill_until=TIME");
            return SUPERVISOR_FAILED;
        }
        outcome = run_all(comparison, identity, error);
    }
    if (outcome == SUPERVISOR_FINISHED)
        outcome = run_without_tail(comparison, identity, error);
    if (outcome == SUPERVISOR_FINISHED)
        conclude(comparison);
    return outcome;
}
