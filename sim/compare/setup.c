#include "compare/setup.h"

#include "compare/recipe.h"
#include "compare/recorded.h"
#include "compare/rows.h"
#include "input/workload/load.h"
#include "output/units.h"
#include "study/load.h"
#include "study/run.h"

/* Each job may then take twice as long, which is about as slow as real processors go. */
#define DEFAULT_ALLOWANCE "1"

/* Real logs lack the start of a job here and there. */
#define LEAST_SHARE_OF_STARTS 0.9

typedef struct {
    Scenario *scenario;
    Workload *workload;
} Input;

static void input_clear(Input *input)
{
    workload_destroy(g_steal_pointer(&input->workload));
    scenario_destroy(g_steal_pointer(&input->scenario));
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)

/* As the baseline will read it, with the common settings chosen so far. */
static bool input_load(Input *input, const Comparison *comparison, GError **error)
{
    input_clear(input);
    const Change *const baseline[] = {comparison->changes->pdata[0], NULL};
    g_autoptr(Node) tree = recipe_tree(comparison, baseline, error);
    input->scenario = tree ? scenario_create(tree, error) : NULL;
    if (!input->scenario)
        return false;
    for (guint i = 0; i < input->scenario->input_files->len; i++) {
        const char *path = input->scenario->input_files->pdata[i];
        if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return fail(error, "compare reads %s many times, so it must be a plain file", path);
    }
    input->workload = workload_load(&input->scenario->workload, input->scenario->planned, error);
    g_autoptr(Results) fitted =
        input->workload ? run_create(input->scenario, input->workload, error) : NULL;
    return fitted != NULL;
}

static void choose_estimates(Comparison *comparison, const Input *input)
{
    bool requested = input->scenario->workload.work == WORK_REQUESTED;
    if (!request_gives(comparison->request, "workload.work") &&
        input->workload->requested_times > 0) {
        change_set(comparison->common, "workload.work", "requested");
        requested = true;
    }
    warn(comparison->notes, "Online schedulers see %s; best has hindsight.",
         requested ? "the log's requested times" : "each job's work at its release");
}

static bool has_own_deadlines(const Comparison *comparison, const Input *input)
{
    return input->workload->given_deadlines > 0 ||
           request_gives(comparison->request, "workload.deadline") ||
           request_gives(comparison->request, "workload.slack") ||
           request_gives(comparison->request, "workload.generate.window");
}

static void explain_deadlines(Comparison *comparison, const Input *input)
{
    const WorkloadSpec *spec = &input->scenario->workload;
    g_autofree char *factor =
        spec->allowance == 1 ? g_strdup("")
                             : g_strconcat(number_format(spec->allowance).text, " times ", NULL);
    warn(comparison->notes,
         "The input has no deadlines, so each job is due when %s, plus %sits %s.",
         spec->deadline_rule == DEADLINES_RECORDED ? "it really ended" : "race would end it",
         factor, spec->work == WORK_REQUESTED ? "requested time" : "run time");
}

static bool load_with_deadlines(Input *input, Comparison *comparison, const char *rule,
                                GError **error)
{
    change_set(comparison->common, "workload.deadline", rule);
    if (!request_gives(comparison->request, "workload.allowance"))
        change_set(comparison->common, "workload.allowance", DEFAULT_ALLOWANCE);
    /* An empty machine is not to be billed until a deadline that was only made up. */
    if (!request_gives(comparison->request, "execution.horizon"))
        change_set(comparison->common, "execution.horizon", "last-finish");
    return input_load(input, comparison, error);
}

/* The log's own finishes come first: race, which idles out every estimate, can end jobs weeks later
 * than any scheduler that users would accept. `input` is read again, with what was chosen. */
static bool choose_deadlines(Input *input, Comparison *comparison, GError **error)
{
    if (has_own_deadlines(comparison, input)) {
        warn(comparison->notes, "The deadlines are those that the input or the options give.");
        return input_load(input, comparison, error);
    }
    GPtrArray *settings = comparison->common->settings;
    const guint without_deadlines = settings->len;
    const bool has_starts = (double)input->workload->given_starts >=
                            LEAST_SHARE_OF_STARTS * (double)input->workload->count;
    if (has_starts && !load_with_deadlines(input, comparison, "recorded", error))
        return false;
    if (!has_starts || !recorded_starts_fit(input->workload, &input->scenario->planned->platform)) {
        g_ptr_array_set_size(settings, (gint)without_deadlines);
        if (!load_with_deadlines(input, comparison, "baseline", error))
            return false;
    }
    explain_deadlines(comparison, input);
    return true;
}

static const char *why_no_bound(const Scenario *scenario)
{
    if (scenario->planned->kind_of)
        return "the hosts are unequal";
    if (node_count(scenario->execution.platform) > 0)
        return "the machine that runs is not the one that is planned for";
    for (guint i = 0; i < scenario->execution.events->len; i++)
        if (g_array_index(scenario->execution.events, PlatformEvent, i).down)
            return "processors fail";
    return NULL;
}

static void describe(Comparison *comparison, const Input *input)
{
    const Scenario *scenario = input->scenario;
    comparison->workload_name = g_strdup(input->workload->name);
    comparison->machine_name = g_strdup(scenario->planned->from);
    comparison->job_count = input->workload->count;
    comparison->processors = input->workload->processors;
    const dvfs_problem jobs = {.jobs = input->workload->jobs, .job_count = input->workload->count};
    comparison->last_deadline = dvfs_problem_span(&jobs).deadline;
    comparison->in_watts = summary_is_in_watts(scenario);
    comparison->why_no_bound = why_no_bound(scenario);
    for (guint i = 0; i < scenario->input_files->len; i++)
        g_ptr_array_add(comparison->input_files, g_strdup(scenario->input_files->pdata[i]));
    if (node_count(node_get(scenario->tree, "sweep")) > 0)
        warn(comparison->warnings, "compare does not run the scenario's sweep section");
    if (request_gives(comparison->request, "scheduler.margin") &&
        scenario->execution.on_overrun == DVFS_OVERRUN_KILL)
        warn(comparison->warnings,
             "best kills a job only once it has used up its margin too, while the online rows "
             "kill it at its estimate, so the rows may not do the same work");
}

/* An allowance is an error until there are deadlines for it to follow. */
static bool load_as_given(Input *input, Comparison *comparison, GError **error)
{
    if (request_gives(comparison->request, "workload.allowance") &&
        !request_gives(comparison->request, "workload.deadline"))
        change_set(comparison->common, "workload.deadline", "baseline");
    const bool loaded = input_load(input, comparison, error);
    g_ptr_array_set_size(comparison->common->settings, 0);
    return loaded;
}

Comparison *comparison_set_up(const Request *request, GError **error)
{
    g_autoptr(Comparison) comparison = comparison_create(request);
    g_auto(Input) input = {0};
    rows_add_baseline(comparison);
    if (!load_as_given(&input, comparison, error))
        return NULL;
    choose_estimates(comparison, &input);
    if (!choose_deadlines(&input, comparison, error))
        return NULL;
    describe(comparison, &input);
    rows_add_others(comparison, input.scenario, input.workload);
    return g_steal_pointer(&comparison);
}
