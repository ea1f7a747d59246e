/* The C interface builds no hosts, so the platform goes through XML. */
#include "engine/simgrid/platform.h"

#include <math.h>
#include <simgrid/host.h>
#include <simgrid/plugins/energy.h>
#include <string.h>

#include "engine/simgrid/child.h"

#define FRACTION_BITS 52
#define EXPONENT_BIAS 1023

/* In hexadecimal, which is exact, and which both sides convert far faster than decimal. */
static void append_number(GString *xml, double value)
{
    if (!isnormal(value)) {
        g_string_append_c(xml, '0');
        return;
    }
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    char text[32] = "0x1";
    char *end = text + strlen("0x1");
    int exponent = (int)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
    for (bits <<= 64 - FRACTION_BITS; bits != 0; bits <<= 4, exponent -= 4)
        *end++ = "0123456789abcdef"[bits >> 60];
    *end++ = 'p';
    if (exponent < 0)
        *end++ = '-';
    for (int unit = 1000; unit > 0; unit /= 10)
        if (abs(exponent) >= unit || unit == 1)
            *end++ = (char)('0' + abs(exponent) / unit % 10);
    g_string_append_len(xml, text, end - text);
}

/* A host that never works still needs a P-state to idle in. */
static uint32_t working_pstate_count(const SpeedList *list)
{
    return MAX(list->count, 1);
}

uint32_t simgrid_platform_pstate(const SpeedList *list, dvfs_power_state state)
{
    return state == DVFS_AWAKE ? 0 : working_pstate_count(list) + (state - DVFS_GOING_DOWN);
}

typedef struct {
    double speed;
    double idle_power;
    double busy_power;
} Pstate;

static Pstate pstate_at(const dvfs_platform *model, const SpeedList *list, uint32_t index)
{
    if (index < list->count)
        return (Pstate){list->speeds[index], model->idle_power,
                        dvfs_busy_power(model, list->speeds[index])};
    const uint32_t first_sleeping = simgrid_platform_pstate(list, DVFS_GOING_DOWN);
    const dvfs_power_state state =
        index < first_sleeping ? DVFS_AWAKE : DVFS_GOING_DOWN + (index - first_sleeping);
    return (Pstate){1, dvfs_state_power(model, state), dvfs_state_power(model, state)};
}

static void write_host(FILE *file, const HostKind *kind, const SpeedList *list, uint32_t processor)
{
    const uint32_t count = kind->model.sleep ? simgrid_platform_pstate(list, DVFS_COMING_UP) + 1
                                             : working_pstate_count(list);
    g_autoptr(GString) speeds = g_string_new(NULL);
    g_autoptr(GString) wattages = g_string_new(NULL);
    for (uint32_t i = 0; i < count; i++) {
        const Pstate pstate = pstate_at(&kind->model, list, i);
        append_number(g_string_append_c(speeds, ','), pstate.speed);
        g_string_append_c(speeds, 'f');
        append_number(g_string_append_c(wattages, ','), pstate.idle_power);
        append_number(g_string_append_c(wattages, ':'), pstate.busy_power);
    }
    fprintf(file, "<host id=\"%u\" speed=\"%s\"><prop id=\"wattage_per_state\" value=\"%s\"/>",
            processor, speeds->str + 1, wattages->str + 1);
    if (kind->off_power > 0) {
        append_number(g_string_truncate(wattages, 0), kind->off_power);
        fprintf(file, "<prop id=\"wattage_off\" value=\"%s\"/>", wattages->str);
    }
    fputs("</host>\n", file);
}

static void write_platform(FILE *file, const Machine *machine, const SpeedList *lists, Share share)
{
    fputs("<platform version=\"4.1\"><zone id=\"machine\" routing=\"None\">\n"
          "<host id=\"" CONTROL_HOST "\" speed=\"1f\">"
          "<prop id=\"wattage_per_state\" value=\"0:0\"/></host>\n",
          file);
    for (uint32_t p = share.first; p < share.end; p++)
        write_host(file, machine_host(machine, p), &lists[p - share.first], p);
    fputs("</zone></platform>\n", file);
}

sg_host_t *simgrid_platform_load(const Machine *machine, const SpeedList *lists, Share share)
{
    child_start_simgrid();
    sg_host_energy_plugin_init();
    FILE *file = child_open_platform();
    write_platform(file, machine, lists, share);
    child_load_platform(file);
    sg_host_t *hosts = g_new(sg_host_t, share_size(share));
    for (uint32_t p = share.first; p < share.end; p++) {
        char name[24];
        snprintf(name, sizeof name, "%u", p);
        hosts[p - share.first] = sg_host_by_name(name);
    }
    return hosts;
}
