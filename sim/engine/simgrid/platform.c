/* The C interface builds no hosts, so the platform goes through XML. */
#include "engine/simgrid/platform.h"

#include <math.h>
#include <simgrid/host.h>
#include <simgrid/plugins/energy.h>
#include <string.h>

#include "engine/pace.h"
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

static void append_wattages(GString *xml, const Machine *machine, size_t processor, SpeedList list)
{
    for (uint32_t i = 0; i < list.count; i++) {
        const double power = pace_pstate(machine, processor, list.speeds[i]).power;
        if (!isfinite(power)) {
            g_autofree char *message =
                g_strdup_printf("speed^alpha overflows at the speed %g", list.speeds[i]);
            child_refuse(SIM_ERROR_INPUT, message);
        }
        if (i > 0)
            g_string_append_c(xml, ',');
        append_number(xml, machine_host(machine, processor)->model.idle_power);
        append_number(g_string_append_c(xml, ':'), power);
    }
}

static void describe_host(GString *xml, const Machine *machine, size_t processor, SpeedList list)
{
    double any_speed = 1;
    if (list.count == 0)
        list = (SpeedList){&any_speed, 1, 1};
    g_string_printf(xml, "<host id=\"%zu\" speed=\"", processor);
    for (uint32_t i = 0; i < list.count; i++) {
        append_number(xml, list.speeds[i]);
        g_string_append(xml, i + 1 < list.count ? "f," : "f");
    }
    g_string_append(xml, "\"><prop id=\"wattage_per_state\" value=\"");
    append_wattages(xml, machine, processor, list);
    if (machine_host(machine, processor)->off_power > 0) {
        g_string_append(xml, "\"/><prop id=\"wattage_off\" value=\"");
        append_number(xml, machine_host(machine, processor)->off_power);
    }
    g_string_append(xml, "\"/></host>\n");
}

static void write_platform(FILE *file, const Machine *machine, const SpeedList *lists)
{
    fputs("<platform version=\"4.1\"><zone id=\"machine\" routing=\"None\">\n"
          "<host id=\"" CONDUCTOR_HOST "\" speed=\"1f\">"
          "<prop id=\"wattage_per_state\" value=\"0:0\"/></host>\n",
          file);
    g_autoptr(GString) xml = g_string_new(NULL);
    for (size_t p = 0; p < machine->platform.processors; p++) {
        describe_host(xml, machine, p, lists[p]);
        fwrite(xml->str, 1, xml->len, file);
    }
    fputs("</zone></platform>\n", file);
}

sg_host_t *simgrid_platform_load(const Machine *machine, const SpeedList *lists)
{
    child_start_simgrid();
    sg_host_energy_plugin_init();
    FILE *file = child_open_platform();
    write_platform(file, machine, lists);
    child_load_platform(file);
    sg_host_t *hosts = g_new(sg_host_t, machine->platform.processors);
    for (size_t p = 0; p < machine->platform.processors; p++) {
        char name[24];
        snprintf(name, sizeof name, "%zu", p);
        hosts[p] = sg_host_by_name(name);
    }
    return hosts;
}
