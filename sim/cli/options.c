#include "cli/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "input/scenario/scenario.h"
#include "input/text/yaml.h"
#include "output/shell_word.h"

#define SWEEP_PREFIX "sweep."

/* Options that are numbers, before they are read as such. */
typedef struct {
    char *jobs;
    char *threads;
    char *timeout;
} NumberTexts;

static void number_texts_clear(NumberTexts *texts)
{
    g_free(texts->jobs);
    g_free(texts->threads);
    g_free(texts->timeout);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NumberTexts, number_texts_clear)

static void destroy_setting(gpointer node)
{
    node_destroy(node);
}

static void add_setting(Options *options, const char *key, Node *value)
{
    value->key = g_strdup(key);
    g_ptr_array_add(options->settings, value);
}

static void keep_words(Options *options, const char *option, const char *text)
{
    g_autofree char *word = shell_word(text);
    g_ptr_array_add(options->setting_words, g_strconcat(option, " ", word, NULL));
}

static gboolean on_set(const char *option, const char *text, gpointer options, GError **error)
{
    const char *equals = strchr(text, '=');
    if (!equals)
        return fail(error, "--set takes KEY=VALUE, as in --set platform.alpha=2.5, not '%s'", text);
    g_autofree char *key = g_strndup(text, (gsize)(equals - text));
    g_autofree char *source = g_strconcat("--set ", g_strstrip(key), NULL);
    const char *scenario_key =
        g_str_has_prefix(key, SWEEP_PREFIX) ? key + strlen(SWEEP_PREFIX) : key;
    if (!scenario_key_check(scenario_key, (Location){"--set", 0}, error))
        return FALSE;
    Node *value = node_parse(equals + 1, source, error);
    if (!value)
        return FALSE;
    add_setting(options, key, value);
    keep_words(options, option, text);
    return TRUE;
}

/* Their values are taken as they stand, not as YAML. */
static gboolean on_short_form(const char *option, const char *text, gpointer options,
                              GError **error G_GNUC_UNUSED)
{
    static const char *const keys[][2] = {
        {"-m", "platform.processors"},          {"--processors", "platform.processors"},
        {"--alpha", "platform.alpha"},          {"--platform", "platform.from"},
        {"--algorithm", "scheduler.algorithm"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (strcmp(option, keys[i][0]) == 0)
            add_setting(options, keys[i][1],
                        node_create(NODE_SCALAR, text, (Location){keys[i][0], 0}));
    keep_words(options, option, text);
    return TRUE;
}

/* Marked as file names, their bytes come through unconverted in any locale. */
static void add_scenario_options(GOptionGroup *group, Options *options, NumberTexts *texts,
                                 const Command *command)
{
    const int raw = G_OPTION_FLAG_FILENAME;
    const GOptionArg call = G_OPTION_ARG_CALLBACK;
    const GOptionEntry entries[] = {
        {"set", 0, raw, call, on_set, "Set a scenario key, such as workload.slack=3; repeatable",
         "KEY=VALUE"},
        {"processors", 'm', raw, call, on_short_form, "The number of processors", "N"},
        {"alpha", 0, raw, call, on_short_form, "Power is speed^A", "A"},
        {"platform", 0, raw, call, on_short_form,
         "A shipped platform, or a YAML or SimGrid XML file", "NAME|FILE"},
        {"algorithm", 0, command->chooses_algorithm ? raw | G_OPTION_FLAG_HIDDEN : raw, call,
         on_short_form,
         "best, race, two-stage, two-stage-fit, migratory; online: fcfs, easy, sjbf, conservative, "
         "replan",
         "NAME"},
        {"threads", 0, 0, G_OPTION_ARG_FILENAME, &texts->threads,
         "Cores for one run (default: all, or 1 if several run at once)", "N"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &options->out, "Write the result files there", "DIR"},
        {0},
    };
    g_option_group_add_entries(group, entries);
}

static void add_scheduler_options(GOptionGroup *group, Options *options, NumberTexts *texts)
{
    const GOptionEntry entries[] = {
        {"scheduler", 0, 0, G_OPTION_ARG_FILENAME, &options->scheduler,
         "Let your own program schedule the jobs as they arrive", "'COMMAND'"},
        {"scheduler-timeout", 0, 0, G_OPTION_ARG_FILENAME, &texts->timeout,
         "How long it may take over one answer (default: 60; inf for ever)", "SECONDS"},
        {0},
    };
    g_option_group_add_entries(group, entries);
}

static GOptionContext *create_context(Options *options, NumberTexts *texts, const Command *command,
                                      const GOptionEntry *own)
{
    const GOptionEntry jobs[] = {
        {"jobs", 'j', 0, G_OPTION_ARG_FILENAME, &texts->jobs,
         "Runs to make at once (default: one for each core)", "N"},
        {0},
    };
    const GOptionEntry json[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &options->json, "Print JSON in place of the table", NULL},
        {0},
    };
    GOptionGroup *group = g_option_group_new(command->name, "", "", options, NULL);
    if (own)
        g_option_group_add_entries(group, own);
    if (command->takes_scenario)
        add_scenario_options(group, options, texts, command);
    if (command->takes_scheduler)
        add_scheduler_options(group, options, texts);
    if (command->takes_jobs)
        g_option_group_add_entries(group, jobs);
    if (command->takes_json)
        g_option_group_add_entries(group, json);
    GOptionContext *context = g_option_context_new(command->operand);
    g_autofree char *examples = g_strconcat("Examples:\n", command->examples, NULL);
    g_option_context_set_main_group(context, group);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, examples);
    g_option_context_set_help_enabled(context, FALSE);
    return context;
}

/* GLib's own --help prints through the locale, and garbles its ellipsis in the C one. */
static void print_help(GOptionContext *context)
{
    g_autofree char *text = g_option_context_get_help(context, TRUE, NULL);
    g_autoptr(GString) help = g_string_new(text);
    g_string_replace(help, "\u2026", "...", 0);
    g_string_replace(help, "Application Options", "Options", 0);
    fputs(help->str, stdout);
}

static bool asks_for_help(int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return false;
}

static bool read_timeout(Options *options, const char *text, GError **error)
{
    if (!text)
        return true;
    if (!options->scheduler)
        return fail(error, "--scheduler-timeout needs --scheduler");
    if (strcmp(text, "inf") == 0 || strcmp(text, ".inf") == 0)
        options->scheduler_timeout = INFINITY;
    else if (!number_parse(text, &options->scheduler_timeout) || options->scheduler_timeout <= 0)
        return fail(error, "--scheduler-timeout takes positive seconds, or inf, not '%s'", text);
    return true;
}

static bool check_scheduler(const Options *options, GError **error)
{
    if (!options->scheduler)
        return true;
    if (options->scheduler[strspn(options->scheduler, " \t\n")] == '\0')
        return fail(error, "--scheduler takes a command, such as 'python3 fcfs.py'");
    return !options_set_key(options, "scheduler.algorithm") ||
           fail(error, "--scheduler takes the place of the algorithm; give only one of the two");
}

bool options_parse(Options *options, const Command *command, const GOptionEntry *own, int argc,
                   char **argv, GError **error)
{
    *options = (Options){.settings = g_ptr_array_new_with_free_func(destroy_setting),
                         .setting_words = g_ptr_array_new_with_free_func(g_free)};
    g_autofree char *name = g_strconcat("dvfsim ", command->name, NULL);
    g_set_prgname(name);
    g_auto(NumberTexts) texts = {0};
    g_autoptr(GOptionContext) context = create_context(options, &texts, command, own);
    if (asks_for_help(argc, argv)) {
        print_help(context);
        exit(STATUS_DONE);
    }
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    const int first = argc > 1 && strcmp(argv[1], "--") == 0 ? 2 : 1;
    if (argc != first + 1)
        return fail(error, "%s takes one %s, not %d; see '%s --help'", command->name,
                    command->operand, argc - first, name);
    options->operand = g_strdup(argv[first]);
    return cores_parse(texts.jobs, texts.threads, &options->cores, error) &&
           read_timeout(options, texts.timeout, error) && check_scheduler(options, error);
}

bool options_set_key(const Options *options, const char *key)
{
    for (guint i = 0; i < options->settings->len; i++)
        if (g_str_equal(((const Node *)options->settings->pdata[i])->key, key))
            return true;
    return false;
}

char *options_words_without(const Options *options, const char *key)
{
    GString *words = g_string_new(NULL);
    for (guint i = 0; i < options->settings->len; i++)
        if (!g_str_equal(((const Node *)options->settings->pdata[i])->key, key))
            g_string_append_printf(words, "%s%s", words->len ? " " : "",
                                   (const char *)options->setting_words->pdata[i]);
    return g_string_free(words, FALSE);
}

RunOptions options_for_run(const Options *options, size_t runs)
{
    return (RunOptions){.scheduler_command = options->scheduler,
                        .scheduler_timeout = options->scheduler_timeout,
                        .threads = cores_share(options->cores, runs).threads};
}

/* The keys of `sweep` have dots of their own. */
static bool apply_setting(Node *tree, const Node *setting, GError **error)
{
    if (!g_str_has_prefix(setting->key, SWEEP_PREFIX))
        return node_set(tree, setting->key, node_copy(setting), error);
    const Node *sweep = node_get(tree, "sweep");
    if (!sweep || sweep->kind != NODE_MAP)
        node_put(tree, "sweep", node_create(NODE_MAP, NULL, setting->location));
    node_put(node_get(tree, "sweep"), setting->key + strlen(SWEEP_PREFIX), node_copy(setting));
    return true;
}

Node *options_scenario_tree(const Options *options, GError **error)
{
    g_autoptr(Node) tree = scenario_tree_load(options->operand, error);
    for (guint i = 0; tree && i < options->settings->len; i++)
        if (!apply_setting(tree, options->settings->pdata[i], error))
            return NULL;
    return g_steal_pointer(&tree);
}

void options_clear(Options *options)
{
    g_free(options->operand);
    g_free(options->out);
    g_free(options->scheduler);
    if (options->settings)
        g_ptr_array_unref(options->settings);
    if (options->setting_words)
        g_ptr_array_unref(options->setting_words);
}
