#include "input/platform/xml_prepare.h"

#include <string.h>

#include "common/error.h"
#include "common/limits.h"
#include "common/processor_set.h"

static const struct {
    const char *opening;
    const char *closing;
    bool is_element;
} skipped[] = {
    {"<!--", "-->", false},         {"<?", "?>", false},          {"<!DOCTYPE", ">", false},
    {"<config", "</config>", true}, {"<actor", "</actor>", true}, {"<process", "</process>", true},
};

typedef struct {
    const char *sought; /* the name of a host, or NULL */
    size_t found_line;
    size_t sought_line;
    char *found_element;
    size_t hosts;
    bool has_profiles;
} Survey;

static char *end_of_skipped(char *at)
{
    for (size_t i = 0; i < G_N_ELEMENTS(skipped); i++) {
        if (!g_str_has_prefix(at, skipped[i].opening))
            continue;
        char *tag_end = strchr(at, '>');
        if (skipped[i].is_element && tag_end && tag_end[-1] == '/')
            return tag_end + 1;
        char *closing = strstr(at + strlen(skipped[i].opening), skipped[i].closing);
        return closing ? closing + strlen(skipped[i].closing) : NULL;
    }
    return at;
}

/* What is never closed is left for the survey to report. */
static void blank_skipped(char *xml)
{
    for (char *at = strchr(xml, '<'); at; at = strchr(at + 1, '<')) {
        const char *end = end_of_skipped(at);
        if (!end)
            return;
        for (char *c = at; c < end; c++)
            *c = *c == '\n' ? '\n' : ' ';
    }
}

static const char *attribute(const char **names, const char **values, const char *name)
{
    for (size_t i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return values[i];
    return "";
}

static bool in_radical(const char *radical, guint64 number)
{
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    processor_set_parse(radical, ranges);
    for (guint i = 0; i < ranges->len; i++) {
        const dvfs_range range = g_array_index(ranges, dvfs_range, i);
        if (number >= range.first && number - range.first < range.count)
            return true;
    }
    return false;
}

/* Clusters and cabinets name their hosts by a prefix, a number of their radical and a suffix. */
static bool declares(const char *element, const char **names, const char **values, const char *host)
{
    if (strcmp(element, "host") == 0 || strcmp(element, "peer") == 0)
        return strcmp(attribute(names, values, "id"), host) == 0;
    const char *prefix = attribute(names, values, "prefix");
    if (!g_str_has_prefix(host, prefix) || !g_ascii_isdigit(host[strlen(prefix)]))
        return false;
    char *rest = NULL;
    const guint64 number = g_ascii_strtoull(host + strlen(prefix), &rest, 10);
    return strcmp(rest, attribute(names, values, "suffix")) == 0 &&
           in_radical(attribute(names, values, "radical"), number);
}

static size_t line_of(GMarkupParseContext *context)
{
    gint line = 0;
    g_markup_parse_context_get_position(context, &line, NULL);
    return (size_t)line;
}

static void seek(Survey *survey, size_t line, const char *element, const char **names,
                 const char **values)
{
    if (survey->sought && !survey->found_line && declares(element, names, values, survey->sought))
        survey->found_line = line;
    const char *id = attribute(names, values, "id");
    if (*id && strcmp(element, "prop") != 0 && line <= survey->sought_line) {
        g_free(survey->found_element);
        survey->found_element = g_strdup_printf("%s '%.80s'", element, id);
    }
}

static void on_element(GMarkupParseContext *context, const char *element, const char **names,
                       const char **values, gpointer data, GError **error)
{
    static const char *const profiles[] = {"speed_file", "availability_file", "state_file"};
    Survey *survey = data;
    for (size_t i = 0; i < G_N_ELEMENTS(profiles); i++)
        survey->has_profiles |= *attribute(names, values, profiles[i]) != '\0';
    survey->has_profiles |= strcmp(element, "trace_connect") == 0;
    seek(survey, line_of(context), element, names, values);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    const char *radical = attribute(names, values, "radical");
    if (!processor_set_parse(radical, ranges)) {
        fail(error, "the radical '%.80s' is not a set of numbers such as 0-99,200", radical);
        return;
    }
    for (guint i = 0; i < ranges->len; i++)
        survey->hosts += g_array_index(ranges, dvfs_range, i).count;
    if (survey->hosts > MAX_PROCESSORS)
        fail(error, "more hosts than the limit of %zu", MAX_PROCESSORS);
    else if (g_slist_nth((GSList *)g_markup_parse_context_get_element_stack(context), MAX_NESTING))
        fail(error, "elements nest deeper than the limit of %zu", MAX_NESTING);
}

static bool survey_file(const Text *text, Survey *survey, GError **error)
{
    static const GMarkupParser parser = {.start_element = on_element};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, survey, NULL);
    g_autoptr(GError) problem = NULL;
    if (g_markup_parse_context_parse(context, text->bytes, (gssize)text->length, &problem) &&
        g_markup_parse_context_end_parse(context, &problem))
        return true;
    const char *after_place =
        problem->domain == G_MARKUP_ERROR ? strstr(problem->message, ": ") : NULL;
    return fail_at(error, ((Location){text->path, line_of(context)}), "%s%s",
                   after_place ? "not valid XML" : "",
                   after_place ? after_place : problem->message);
}

bool xml_prepare(Text *text, GPtrArray *warnings, GError **error)
{
    blank_skipped(text->bytes);
    Survey survey = {0};
    if (!survey_file(text, &survey, error))
        return false;
    if (survey.has_profiles)
        warn(warnings,
             "the platform's speed and state profiles are left out; use execution.events");
    return true;
}

size_t xml_line_of_host(const Text *text, const char *name)
{
    Survey survey = {.sought = name};
    survey_file(text, &survey, NULL);
    return survey.found_line;
}

char *xml_element_at(const Text *text, size_t line)
{
    Survey survey = {.sought_line = line};
    survey_file(text, &survey, NULL);
    return survey.found_element;
}
