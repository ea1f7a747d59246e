#include "compare/recipe.h"

#include <math.h>
#include <string.h>

#include "common/number.h"
#include "input/text/yaml.h"
#include "output/shell_word.h"

#define ALGORITHM_SETTING "scheduler.algorithm="

static GPtrArray *common_settings(const Comparison *comparison)
{
    GPtrArray *settings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < comparison->common->settings->len; i++)
        g_ptr_array_add(settings, g_strdup(comparison->common->settings->pdata[i]));
    if (!isnan(comparison->horizon_end))
        g_ptr_array_add(settings, g_strconcat("execution.bill_until=",
                                              number_format(comparison->horizon_end).text, NULL));
    return settings;
}

static bool apply(Node *tree, const GPtrArray *settings, GError **error)
{
    for (guint i = 0; i < settings->len; i++) {
        g_auto(GStrv) sides = g_strsplit(settings->pdata[i], "=", 2);
        Node *value = node_parse(sides[1], "compare", error);
        if (!value || !node_set(tree, sides[0], value, error))
            return false;
    }
    return true;
}

Node *recipe_tree(const Comparison *comparison, const Change *const *changes, GError **error)
{
    g_autoptr(Node) tree = node_copy(comparison->request->tree);
    g_autoptr(GPtrArray) common = common_settings(comparison);
    bool sound = apply(tree, common, error);
    for (; sound && *changes; changes++)
        sound = apply(tree, (*changes)->settings, error);
    return sound ? g_steal_pointer(&tree) : NULL;
}

static void append_option(GString *words, const char *option, const char *value)
{
    g_autofree char *word = shell_word(value);
    g_string_append_printf(words, "%s%s %s", words->len ? " " : "", option, word);
}

static void append_settings(GString *words, const GPtrArray *settings)
{
    for (guint i = 0; i < settings->len; i++) {
        const char *setting = settings->pdata[i];
        if (g_str_has_prefix(setting, ALGORITHM_SETTING))
            append_option(words, "--algorithm", setting + strlen(ALGORITHM_SETTING));
        else
            append_option(words, "--set", setting);
    }
}

char *recipe_common_command(const Comparison *comparison)
{
    const Request *request = comparison->request;
    g_autofree char *input =
        g_strconcat(request->input[0] == '-' ? "./" : "", request->input, NULL);
    GString *words = g_string_new("dvfsim");
    append_option(words, "run", input);
    if (*request->arguments)
        g_string_append_printf(words, " %s", request->arguments);
    g_autoptr(GPtrArray) common = common_settings(comparison);
    append_settings(words, common);
    return g_string_free(words, FALSE);
}

char *recipe_change_words(const Change *change)
{
    GString *words = g_string_new(NULL);
    if (change->scheduler)
        append_option(words, "--scheduler", change->scheduler);
    append_settings(words, change->settings);
    return g_string_free(words, FALSE);
}

char *recipe_row_command(const Comparison *comparison, const Row *row)
{
    g_autofree char *common = recipe_common_command(comparison);
    GString *command = g_string_new(common);
    for (const Change *const *change = row->changes; *change; change++) {
        g_autofree char *words = recipe_change_words(*change);
        g_string_append_printf(command, " %s", words);
    }
    return g_string_free(command, FALSE);
}
