#include "input/platform/xml.h"

#include <math.h>
#include <string.h>

#include "common/error.h"
#include "common/limits.h"
#include "common/number.h"
#include "input/platform/host_kind.h"
#include "input/platform/xml_prepare.h"

#define MAX_HOST_KINDS 10000
#define FAULTS_SHOWN 4

/* One computing host's table, with speeds in flop/s. */
typedef struct {
    GArray *pstates;
    double idle_power;
    double off_power;
    bool idle_varies;
    bool has_speed_zero;
} HostTable;

typedef struct {
    const Text *text;
    Machine *machine;
    const char *varying_idle; /* the first host that has each oddity */
    const char *speed_zero;
} Conversion;

static bool computes(const HostRecord *host)
{
    const bool named_master = g_str_has_prefix(host->name, "master_host") &&
                              !host->name[strspn(host->name, "master_host0123456789")];
    return !named_master && strcmp(host->role, "master") != 0 && strcmp(host->role, "storage") != 0;
}

/* Digits count as numbers, so host2 comes before host10. */
static gint compare_names(gconstpointer left, gconstpointer right)
{
    return strverscmp(((const HostRecord *)left)->name, ((const HostRecord *)right)->name);
}

static bool read_watts(char *text, double *watts)
{
    return number_parse(g_strstrip(text), watts) && *watts <= MAX_MAGNITUDE &&
           (*watts == 0 || *watts >= MIN_MAGNITUDE);
}

/* "idle:busy" or "idle:epsilon:all cores". */
static bool read_wattage(const char *entry, double *idle, double *busy)
{
    g_auto(GStrv) values = g_strsplit(entry, ":", -1);
    const guint count = g_strv_length(values);
    return (count == 2 || count == 3) && read_watts(values[0], idle) &&
           read_watts(values[1], busy) && read_watts(values[count - 1], busy);
}

/* Batsim lists them as "asleep:falling asleep:waking, ...". */
static bool mark_sleep_states(const HostRecord *host, bool *sleeps, GError **error)
{
    g_auto(GStrv) numbers = g_strsplit_set(host->sleep_pstates, ":, \t\n", -1);
    for (size_t i = 0; numbers[i]; i++) {
        guint64 index = 0;
        if (!*numbers[i])
            continue;
        if (!g_ascii_string_to_unsigned(numbers[i], 10, 0, host->pstate_count - 1, &index, NULL))
            return fail(error, "has '%.40s' in sleep_pstates, which is not one of its %zu P-states",
                        numbers[i], host->pstate_count);
        sleeps[index] = true;
    }
    return true;
}

/* An idle host draws what it does in the P-state that it starts in. */
static bool read_pstates(const HostRecord *host, char **entries, const bool *sleeps,
                         HostTable *table, GError **error)
{
    for (size_t i = 0; i < host->pstate_count; i++) {
        double idle = 0;
        dvfs_pstate pstate = {host->flops[i], 0};
        if (!read_wattage(entries[i], &idle, &pstate.power))
            return fail(error,
                        "has the wattage '%.80s', not idle:busy or idle:epsilon:busy in watts",
                        g_strstrip(entries[i]));
        if (!isfinite(pstate.speed) || pstate.speed < 0)
            return fail(error, "has the speed %g", pstate.speed);
        table->has_speed_zero |= !sleeps[i] && pstate.speed == 0;
        if (sleeps[i] || pstate.speed == 0)
            continue;
        table->idle_varies |= table->pstates->len > 0 && idle != table->idle_power;
        if (table->pstates->len == 0 || i == host->initial_pstate)
            table->idle_power = idle;
        g_array_append_val(table->pstates, pstate);
    }
    return table->pstates->len > 0 || fail(error, "has no P-state that computes");
}

/* Of two P-states of one speed, the cheaper is kept. */
static void drop_repeated_speeds(GArray *pstates)
{
    pstates_sort(pstates);
    for (guint i = pstates->len; i-- > 1;)
        if (g_array_index(pstates, dvfs_pstate, i).speed ==
            g_array_index(pstates, dvfs_pstate, i - 1).speed)
            g_array_remove_index(pstates, i);
}

static bool read_table(const HostRecord *host, HostTable *table, GError **error)
{
    g_auto(GStrv) entries = g_strsplit(host->wattages, ",", -1);
    g_autofree char *off = g_strdup(*host->off_wattage ? host->off_wattage : "0");
    g_autofree bool *sleeps = g_new0(bool, host->pstate_count);
    if (!entries[0])
        return fail(error, "has no wattage_per_state property, so its power is unknown");
    if (g_strv_length(entries) != host->pstate_count)
        return fail(error, "has %zu speeds but %u wattages in wattage_per_state",
                    host->pstate_count, g_strv_length(entries));
    if (host->pstate_count > MAX_PSTATES)
        return fail(error, "has more P-states than the limit of %zu", MAX_PSTATES);
    if (!read_watts(off, &table->off_power))
        return fail(error, "has the wattage_off '%.40s', not a number of watts", off);
    if (!mark_sleep_states(host, sleeps, error) ||
        !read_pstates(host, entries, sleeps, table, error))
        return false;
    drop_repeated_speeds(table->pstates);
    return true;
}

static bool add_host(Conversion *conversion, const HostRecord *host, GError **error)
{
    g_autoptr(GArray) pstates = g_array_new(FALSE, FALSE, sizeof(dvfs_pstate));
    HostTable table = {.pstates = pstates};
    if (!read_table(host, &table, error))
        return false;
    if (conversion->machine->kinds->len >= MAX_HOST_KINDS)
        return fail(error, "is past the limit of %d kinds of host", MAX_HOST_KINDS);
    HostKind kind = {.model = dvfs_platform_default(0),
                     .off_power = table.off_power,
                     .measured = true,
                     .example = (char *)host->name};
    kind.model.pstates = (const dvfs_pstate *)pstates->data;
    kind.model.pstate_count = pstates->len;
    kind.model.idle_power = table.idle_power;
    const guint index = host_kind_find_or_add(conversion->machine, &kind);
    g_array_append_val(conversion->machine->kind_of, index);
    if (table.idle_varies && !conversion->varying_idle)
        conversion->varying_idle = host->name;
    if (table.has_speed_zero && !conversion->speed_zero)
        conversion->speed_zero = host->name;
    return true;
}

/* The first few faulty hosts are named together, to save the user some rounds. */
static bool add_hosts(Conversion *conversion, const GArray *hosts, GError **error)
{
    g_autoptr(GString) faults = g_string_new(NULL);
    size_t fault_count = 0;
    for (guint i = 0; i < hosts->len && fault_count < FAULTS_SHOWN; i++) {
        const HostRecord *host = &g_array_index(hosts, HostRecord, i);
        g_autoptr(GError) fault = NULL;
        if (!computes(host) || add_host(conversion, host, &fault))
            continue;
        g_string_append_printf(faults, "%s%s:%zu: the host '%.80s' %s", fault_count++ ? "\n" : "",
                               conversion->text->path,
                               xml_line_of_host(conversion->text, host->name), host->name,
                               fault->message);
    }
    if (fault_count > 0)
        return fail(error, "%s", faults->str);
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

Machine *platform_xml_load(const char *path, HostLister *list_hosts, GPtrArray *warnings,
                           GError **error)
{
    g_autoptr(Text) text = text_load(path, MAX_FILE_BYTES, error);
    if (!text || !xml_prepare(text, warnings, error))
        return NULL;
    g_autoptr(HostList) list = load_hosts(text, list_hosts, error);
    if (!list)
        return NULL;
    g_array_sort(list->hosts, compare_names);
    g_autoptr(Machine) machine = machine_create();
    machine->kind_of = g_array_new(FALSE, FALSE, sizeof(guint));
    Conversion conversion = {text, machine, NULL, NULL};
    if (!add_hosts(&conversion, list->hosts, error))
        return NULL;
    scale_to_fastest(machine);
    if (conversion.varying_idle)
        warn(warnings,
             "the idle wattage of hosts such as '%.80s' varies with the P-state; that of the "
             "initial P-state is used throughout",
             conversion.varying_idle);
    if (conversion.speed_zero)
        warn(warnings, "P-states of speed 0, as on the host '%.80s', are left out",
             conversion.speed_zero);
    return g_steal_pointer(&machine);
}
