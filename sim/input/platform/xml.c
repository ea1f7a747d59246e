#include "input/platform/xml.h"

#include <math.h>
#include <string.h>

#include "common/error.h"
#include "common/limits.h"
#include "input/platform/host_kind.h"
#include "input/platform/xml_host.h"
#include "input/platform/xml_prepare.h"

#define MAX_HOST_KINDS 10000
#define FAULTS_SHOWN 4
#define MASTER_NAME "master_host"

/* The first few faulty hosts are named together, to save the user some rounds. */
typedef struct {
    GString *text;
    size_t count;
} Faults;

typedef struct {
    const Text *text;
    Machine *machine;
    Faults faults;
    Faults wattage_faults;
    bool has_wattages;
    bool has_master;
    /* The first host of which each warning is true. */
    const char *varying_idle;
    const char *speed_zero;
    const char *slow_start;
    const char *several_sleeps;
    const char *named_like_master;
} Conversion;

/* As in Batsim. */
static bool is_master(const HostRecord *host)
{
    return strcmp(host->name, MASTER_NAME) == 0 || strcmp(host->role, "master") == 0;
}

/* Digits count as numbers, so host2 comes before host10. */
static gint compare_names(gconstpointer left, gconstpointer right)
{
    return strverscmp(((const HostRecord *)left)->name, ((const HostRecord *)right)->name);
}

static void add_fault(Faults *faults, const Text *text, const char *host, const char *message)
{
    if (faults->count++ >= FAULTS_SHOWN)
        return;
    g_string_append_printf(faults->text, "%s%s", faults->text->len > 0 ? "\n" : "", text->path);
    const size_t line = xml_line_of_host(text, host);
    if (line > 0)
        g_string_append_printf(faults->text, ":%zu", line);
    g_string_append_printf(faults->text, ": the host '%.80s' %s", host, message);
}

static void keep_first(const char **first, bool applies, const char *name)
{
    if (applies && !*first)
        *first = name;
}

static bool add_host(Conversion *conversion, const HostRecord *record, GError **error)
{
    Machine *machine = conversion->machine;
    g_auto(XmlHost) host = {0};
    if (!xml_host_read(record, &host, error))
        return false;
    if (machine->kinds->len >= MAX_HOST_KINDS)
        return fail(error, "is past the limit of %d kinds of host", MAX_HOST_KINDS);
    const guint index = host_kind_find_or_add(machine, &host.kind);
    g_array_append_val(machine->kind_of, index);
    machine->cores = MAX(machine->cores, record->cores);
    if (host.wattage_fault)
        add_fault(&conversion->wattage_faults, conversion->text, record->name, host.wattage_fault);
    conversion->has_wattages |= *record->wattages != '\0';
    keep_first(&conversion->varying_idle, host.idle_varies, record->name);
    keep_first(&conversion->speed_zero, host.has_speed_zero, record->name);
    keep_first(&conversion->slow_start, host.starts_slow, record->name);
    keep_first(&conversion->several_sleeps, host.sleeps_in_several_ways, record->name);
    keep_first(&conversion->named_like_master, g_str_has_prefix(record->name, MASTER_NAME),
               record->name);
    return true;
}

static bool add_hosts(Conversion *conversion, const GArray *hosts, GError **error)
{
    for (guint i = 0; i < hosts->len && conversion->faults.count < FAULTS_SHOWN; i++) {
        const HostRecord *host = &g_array_index(hosts, HostRecord, i);
        g_autoptr(GError) fault = NULL;
        conversion->has_master |= is_master(host);
        if (!is_master(host) && strcmp(host->role, "storage") != 0 &&
            !add_host(conversion, host, &fault))
            add_fault(&conversion->faults, conversion->text, host->name, fault->message);
    }
    if (conversion->faults.count > 0)
        return fail(error, "%s", conversion->faults.text->str);
    return conversion->machine->kind_of->len > 0 ||
           fail(error, "%s: there is no computing host", conversion->text->path);
}

static void scale_to_fastest(Machine *machine)
{
    const HostKind *kinds = &g_array_index(machine->kinds, HostKind, 0);
    machine->flops = 0;
    machine->flops_known = true;
    for (guint k = 0; k < machine->kinds->len; k++)
        machine->flops = fmax(machine->flops, dvfs_platform_top_speed(&kinds[k].model));
    for (guint k = 0; k < machine->kinds->len; k++)
        for (size_t i = 0; i < kinds[k].model.pstate_count; i++)
            ((dvfs_pstate *)kinds[k].model.pstates)[i].speed /= machine->flops;
}

static HostList *load_hosts(const Text *text, HostLister *list_hosts, GError **error)
{
    g_autoptr(GError) fault = NULL;
    Location location = {text->path, 0};
    HostList *list = list_hosts(text->path, text->bytes, &location.line, &fault);
    if (list)
        return list;
    g_autofree char *element = xml_element_at(text, location.line);
    error_set(error, (SimErrorCode)fault->code, location, "%s%s%s", element ? element : "",
              element ? ": " : "", fault->message);
    return NULL;
}

static void warn_of_hosts(const Conversion *conversion, const LoadContext *context)
{
    GPtrArray *warnings = context->warnings;
    if (conversion->varying_idle)
        warn(warnings,
             "the idle wattage of hosts such as '%.80s' varies with the P-state; that of the "
             "initial P-state is used throughout",
             conversion->varying_idle);
    if (conversion->speed_zero)
        warn(warnings, "P-states of speed 0, as on the host '%.80s', are left out",
             conversion->speed_zero);
    if (conversion->slow_start)
        warn(warnings,
             "hosts such as '%.80s' do not start in their fastest P-state; Batsim would run jobs "
             "in the initial one, while here the scheduler chooses among all",
             conversion->slow_start);
    if (conversion->several_sleeps && context->sleep)
        warn(warnings,
             "hosts such as '%.80s' have several sleep states; the first in sleep_pstates is used",
             conversion->several_sleeps);
    if (conversion->named_like_master && !conversion->has_master)
        warn(warnings,
             "the host '%.80s' computes: as in Batsim, only one named exactly " MASTER_NAME
             ", or with the role 'master', is left out",
             conversion->named_like_master);
}

bool platform_xml_load(const char *path, const LoadContext *context, XmlPlatform *platform,
                       GError **error)
{
    g_autoptr(Text) text = text_load(path, MAX_FILE_BYTES, error);
    if (!text || !xml_prepare(text, context->warnings, error))
        return false;
    g_autoptr(HostList) list = load_hosts(text, context->list_hosts, error);
    if (!list)
        return false;
    g_array_sort(list->hosts, compare_names);
    g_autoptr(Machine) machine = machine_create();
    machine->kind_of = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GString) faults = g_string_new(NULL);
    g_autoptr(GString) wattage_faults = g_string_new(NULL);
    Conversion conversion = {.text = text,
                             .machine = machine,
                             .faults.text = faults,
                             .wattage_faults.text = wattage_faults};
    if (!add_hosts(&conversion, list->hosts, error))
        return false;
    scale_to_fastest(machine);
    warn_of_hosts(&conversion, context);
    *platform = (XmlPlatform){
        .machine = g_steal_pointer(&machine),
        .wattage_faults = wattage_faults->len > 0 ? g_strdup(wattage_faults->str) : NULL,
        .lacks_all_wattages = !conversion.has_wattages,
    };
    return true;
}
