#include "input/platform/xml_host.h"

#include <math.h>

#include "common/error.h"
#include "common/limits.h"
#include "common/number.h"

/* What a host draws in one P-state: idle, at the least load, and with all cores busy. */
typedef struct {
    double idle;
    double epsilon;
    double busy;
} Wattage;

/* One entry of Batsim's `sleep_pstates`: the indices of three P-states. */
enum {
    ASLEEP,
    GOING_DOWN,
    COMING_UP,
    SLEEP_ENTRY_LENGTH
};

static bool read_watts(char *text, double *watts)
{
    return number_parse(g_strstrip(text), watts) && *watts <= MAX_MAGNITUDE &&
           (*watts == 0 || *watts >= MIN_MAGNITUDE);
}

/* "idle:busy" or "idle:epsilon:all cores". */
static bool read_wattage(const char *entry, Wattage *wattage)
{
    g_auto(GStrv) values = g_strsplit(entry, ":", -1);
    const guint count = g_strv_length(values);
    return (count == 2 || count == 3) && read_watts(values[0], &wattage->idle) &&
           read_watts(values[count - 2], &wattage->epsilon) &&
           read_watts(values[count - 1], &wattage->busy);
}

static bool read_wattages(const HostRecord *record, XmlHost *host, Wattage *wattages,
                          GError **error)
{
    g_auto(GStrv) entries = g_strsplit(record->wattages, ",", -1);
    if (!entries[0])
        host->wattage_fault =
            g_strdup("has no wattage_per_state property, so its power is unknown");
    else if (g_strv_length(entries) != record->pstate_count)
        host->wattage_fault = g_strdup_printf("has %zu speeds but %u wattages in wattage_per_state",
                                              record->pstate_count, g_strv_length(entries));
    for (size_t i = 0; i < record->pstate_count; i++) {
        wattages[i] = (Wattage){.idle = 0, .epsilon = NAN, .busy = NAN};
        if (!host->wattage_fault && !read_wattage(entries[i], &wattages[i]))
            return fail(error,
                        "has the wattage '%.80s', not idle:busy or idle:epsilon:busy in watts",
                        g_strstrip(entries[i]));
    }
    g_autofree char *off = g_strdup(*record->off_wattage ? record->off_wattage : "0");
    return read_watts(off, &host->kind.off_power) ||
           fail(error, "has the wattage_off '%.40s', not a number of watts", off);
}

/* Append the indices of "asleep:going down:coming up, ..." to an array of size_t. */
static bool read_sleep_indices(const HostRecord *record, GArray *indices, GError **error)
{
    g_auto(GStrv) numbers = g_strsplit_set(record->sleep_pstates, ":, \t\n", -1);
    for (size_t i = 0; numbers[i]; i++) {
        guint64 number = 0;
        if (!*numbers[i])
            continue;
        if (!g_ascii_string_to_unsigned(numbers[i], 10, 0, record->pstate_count - 1, &number, NULL))
            return fail(error, "has '%.40s' in sleep_pstates, which is not one of its %zu P-states",
                        numbers[i], record->pstate_count);
        const size_t index = number;
        g_array_append_val(indices, index);
    }
    return true;
}

/* Batsim makes a transition by computing one flop, on one core, in the transition's P-state. */
static double transition_time(const HostRecord *record, size_t pstate)
{
    return (double)record->cores / record->flops[pstate];
}

static double transition_power(const HostRecord *record, Wattage wattage)
{
    if (record->cores == 1)
        return wattage.busy;
    return wattage.epsilon + (wattage.busy - wattage.epsilon) / (double)record->cores;
}

static void take_sleep(const HostRecord *record, const Wattage *wattages, const GArray *indices,
                       XmlHost *host)
{
    if (host->wattage_fault || indices->len == 0 || indices->len % SLEEP_ENTRY_LENGTH != 0)
        return;
    const size_t *entry = &g_array_index(indices, size_t, 0);
    const dvfs_sleep sleep = {
        .power = wattages[entry[ASLEEP]].idle,
        .down_time = transition_time(record, entry[GOING_DOWN]),
        .down_power = transition_power(record, wattages[entry[GOING_DOWN]]),
        .up_time = transition_time(record, entry[COMING_UP]),
        .up_power = transition_power(record, wattages[entry[COMING_UP]]),
    };
    if (sleep.down_time <= MAX_MAGNITUDE && sleep.up_time <= MAX_MAGNITUDE)
        host->kind.sleep = sleep;
    host->sleeps_in_several_ways = indices->len > SLEEP_ENTRY_LENGTH;
}

/* An idle host draws what it does in the P-state that it starts in. */
static bool take_pstates(const HostRecord *record, const Wattage *wattages,
                         const GArray *sleep_indices, XmlHost *host, GError **error)
{
    g_autofree bool *for_sleep = g_new0(bool, record->pstate_count);
    for (guint i = 0; i < sleep_indices->len; i++)
        for_sleep[g_array_index(sleep_indices, size_t, i)] = true;
    double *idle_power = &host->kind.model.idle_power;
    for (size_t i = 0; i < record->pstate_count; i++) {
        const dvfs_pstate pstate = {.speed = record->flops[i], .power = wattages[i].busy};
        if (!isfinite(pstate.speed) || pstate.speed < 0)
            return fail(error, "has the speed %g", pstate.speed);
        host->has_speed_zero |= !for_sleep[i] && pstate.speed == 0;
        if (for_sleep[i] || pstate.speed == 0)
            continue;
        host->starts_slow |= pstate.speed > record->flops[record->initial_pstate];
        host->idle_varies |= host->pstates->len > 0 && wattages[i].idle != *idle_power;
        if (host->pstates->len == 0 || i == record->initial_pstate)
            *idle_power = wattages[i].idle;
        g_array_append_val(host->pstates, pstate);
    }
    return host->pstates->len > 0 || fail(error, "has no P-state that computes");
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

bool xml_host_read(const HostRecord *record, XmlHost *host, GError **error)
{
    *host = (XmlHost){.kind = host_kind_ideal(),
                      .pstates = g_array_new(FALSE, FALSE, sizeof(dvfs_pstate))};
    if (record->pstate_count > MAX_PSTATES)
        return fail(error, "has more P-states than the limit of %zu", MAX_PSTATES);
    g_autofree Wattage *wattages = g_new0(Wattage, record->pstate_count);
    g_autoptr(GArray) sleep_indices = g_array_new(FALSE, FALSE, sizeof(size_t));
    if (!read_wattages(record, host, wattages, error) ||
        !read_sleep_indices(record, sleep_indices, error) ||
        !take_pstates(record, wattages, sleep_indices, host, error))
        return false;
    take_sleep(record, wattages, sleep_indices, host);
    drop_repeated_speeds(host->pstates);
    host->kind.model.pstates = (const dvfs_pstate *)host->pstates->data;
    host->kind.model.pstate_count = host->pstates->len;
    host->kind.measured = !host->wattage_fault;
    host->kind.example = (char *)record->name;
    return true;
}

void xml_host_clear(XmlHost *host)
{
    g_clear_pointer(&host->pstates, g_array_unref);
    g_clear_pointer(&host->wattage_fault, g_free);
}
