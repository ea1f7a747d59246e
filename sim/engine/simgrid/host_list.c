#include "engine/simgrid/host_list.h"

#include <simgrid/host.h>
#include <string.h>
#include <unistd.h>

#include "engine/simgrid/child.h"

typedef struct {
    const char *path;
    const char *xml;
} Request;

/* A host crosses over as this, its speeds, and its texts, padded to keep the next one aligned. */
typedef struct {
    size_t cores;
    size_t initial_pstate;
    size_t pstate_count;
    size_t text_bytes;
} Preamble;

static void append_property(GString *texts, const_sg_host_t host, const char *name,
                            const char *old_name)
{
    const char *value = sg_host_get_property_value(host, name);
    if (!value && old_name)
        value = sg_host_get_property_value(host, old_name);
    g_string_append_c(g_string_append(texts, value ? value : ""), '\0');
}

static void send_host(Child *child, const_sg_host_t host)
{
    g_autoptr(GString) texts = g_string_append_c(g_string_new(sg_host_get_name(host)), '\0');
    append_property(texts, host, "role", NULL);
    append_property(texts, host, "wattage_per_state", "watt_per_state");
    append_property(texts, host, "wattage_off", "watt_off");
    append_property(texts, host, "sleep_pstates", NULL);
    while (texts->len % sizeof(double) != 0)
        g_string_append_c(texts, '\0');
    const Preamble preamble = {.cores = (size_t)sg_host_core_count(host),
                               .initial_pstate = sg_host_get_pstate(host),
                               .pstate_count = sg_host_get_nb_pstates(host),
                               .text_bytes = texts->len};
    child_write(child, &preamble, sizeof preamble);
    for (size_t i = 0; i < preamble.pstate_count; i++) {
        const double flops = sg_host_get_pstate_speed(host, i) * sg_host_core_count(host);
        child_write(child, &flops, sizeof flops);
    }
    child_write(child, texts->str, texts->len);
}

/* The energy plugin stays off: it aborts on faults that can be explained instead. */
static void list_hosts(Child *child, const void *context)
{
    const Request *request = context;
    g_autofree char *folder = g_path_get_dirname(request->path);
    if (chdir(folder) != 0) /* files that it refers to are beside it */
        child_refuse(SIM_ERROR_INPUT, "cannot enter its folder");
    child_start_simgrid();
    FILE *xml = child_open_platform();
    fputs(request->xml, xml);
    child_load_platform(xml);
    const size_t count = sg_host_count();
    sg_host_t *hosts = count > 0 ? sg_host_list() : NULL;
    for (size_t i = 0; i < count; i++)
        send_host(child, hosts[i]);
    child_answer(child);
}

static const char *take_text(const char **cursor)
{
    const char *text = *cursor;
    *cursor += strlen(text) + 1;
    return text;
}

static const char *receive_host(const char *cursor, GArray *hosts)
{
    const Preamble *preamble = (const void *)cursor;
    HostRecord host = {.cores = preamble->cores,
                       .initial_pstate = preamble->initial_pstate,
                       .pstate_count = preamble->pstate_count,
                       .flops = (const void *)(preamble + 1)};
    cursor = (const char *)(host.flops + host.pstate_count);
    const char *end = cursor + preamble->text_bytes;
    host.name = take_text(&cursor);
    host.role = take_text(&cursor);
    host.wattages = take_text(&cursor);
    host.off_wattage = take_text(&cursor);
    host.sleep_pstates = take_text(&cursor);
    g_array_append_val(hosts, host);
    return end;
}

/* SimGrid names the copy in memory, of which only the line is of use. */
static size_t take_line(GError *error)
{
    g_autoptr(GRegex) place =
        g_regex_new("(?:Parse error at )?/proc/self/fd/\\d+(?::(\\d+))?:? ?", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) found = NULL;
    g_autofree char *message = error->message;
    g_autofree char *line =
        g_regex_match(place, message, 0, &found) ? g_match_info_fetch(found, 1) : NULL;
    error->message = g_regex_replace_literal(place, message, -1, 0, "", 0, NULL);
    return line ? g_ascii_strtoull(line, NULL, 10) : 0;
}

HostList *host_list_load(const char *path, const char *xml, size_t *fault_line, GError **error)
{
    g_autoptr(Child) child = child_start(list_hosts, &(Request){path, xml}, error);
    GBytes *answer = child ? child_wait(child, NULL, SIM_ERROR_INPUT, error) : NULL;
    if (!answer) {
        *fault_line = take_line(*error);
        return NULL;
    }
    HostList *list = g_new(HostList, 1);
    *list = (HostList){g_array_new(FALSE, FALSE, sizeof(HostRecord)), answer};
    gsize size = 0;
    const char *first = g_bytes_get_data(answer, &size);
    for (const char *cursor = first; (size_t)(cursor - first) < size;)
        cursor = receive_host(cursor, list->hosts);
    return list;
}
