#include "output/platform_view.h"

#include <math.h>

#include "common/plural.h"
#include "common/processor_set.h"
#include "dvfsched/sleep.h"
#include "input/keys/keys.h"
#include "input/platform/platform.h"
#include "model/power_fit.h"
#include "output/summary.h"

/* The formula where it gives the powers, else the fit of the table. */
static PowerFit curve_of(const Machine *machine)
{
    const dvfs_platform *model = &machine->platform;
    if (machine_host(machine, 0)->measured)
        return power_fit(model->pstates, model->pstate_count);
    return (PowerFit){model->alpha, model->coefficient, model->static_power, NAN};
}

static void put_pstates(FILE *file, const dvfs_platform *model)
{
    const double cheapest = dvfs_platform_cheapest_speed(model);
    fprintf(file, "\n  %-12s %-12s %s\n", "speed", "power", "energy per work, above idle");
    for (size_t i = 0; i < model->pstate_count; i++) {
        const dvfs_pstate *pstate = &model->pstates[i];
        const char *remark = dvfs_platform_pstate_dominated(model, i) ? "dominated"
                             : pstate->speed == cheapest              ? "cheapest"
                                                                      : "";
        fprintf(file, "  %-12.6g %-12.6g %-*.6g%s\n", pstate->speed, pstate->power,
                *remark ? 13 : 0, (pstate->power - model->idle_power) / pstate->speed, remark);
    }
    fputc('\n', file);
}

static char *processors_of_kind(const Machine *machine, guint kind)
{
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    for (uint32_t p = 0; p < machine->kind_of->len; p++)
        if (g_array_index(machine->kind_of, guint, p) == kind)
            g_array_append_vals(ranges, (&(dvfs_range){p, 1}), 1);
    processor_set_merge(ranges);
    GString *text = g_string_new(NULL);
    processor_set_append(text, (const dvfs_range *)ranges->data, ranges->len);
    return g_string_free(text, FALSE);
}

static void put_kinds(FILE *file, const Machine *machine)
{
    fputs("The hosts are unequal; the figures above are the slowest one's.\n", file);
    for (guint k = 0; k < machine->kinds->len; k++) {
        const HostKind *kind = &g_array_index(machine->kinds, HostKind, k);
        g_autofree char *processors = processors_of_kind(machine, k);
        g_autofree char *name = printable(kind->example);
        fprintf(file, "  processors %s, like %s: top speed %g, at power %g\n", processors, name,
                dvfs_platform_top_speed(&kind->model),
                kind->model.pstates[kind->model.pstate_count - 1].power);
    }
}

static void put_curve(FILE *file, PowerFit curve)
{
    if (isnan(curve.alpha))
        fputs("  fitted curve    none: it takes three P-states of unequal power\n", file);
    else if (isnan(curve.rms_error))
        fprintf(file, "  power curve     %g + %g s^%g\n", curve.static_power, curve.coefficient,
                curve.alpha);
    else
        fprintf(file, "  fitted curve    %.4g + %.4g s^%.4g (least squares, rms error %.2g)\n",
                curve.static_power, curve.coefficient, curve.alpha, curve.rms_error);
}

/* What follows from letting the machine sleep. Both are NAN when it has no figures for that. */
typedef struct {
    double break_even;
    double cheapest_speed;
} SleepFacts;

static SleepFacts sleep_facts(const Machine *machine)
{
    if (!host_kind_can_sleep(machine->slowest))
        return (SleepFacts){NAN, NAN};
    dvfs_platform model = machine->platform;
    model.sleep = &machine->slowest->sleep;
    return (SleepFacts){dvfs_sleep_break_even(&model), dvfs_platform_cheapest_speed(&model)};
}

static void put_sleep(FILE *file, const Machine *machine)
{
    const dvfs_sleep *sleep = &machine->slowest->sleep;
    const SleepFacts facts = sleep_facts(machine);
    fprintf(file, "  asleep          %g; going down takes %g s at %g, and coming up %g s at %g\n",
            sleep->power, sleep->down_time, sleep->down_power, sleep->up_time, sleep->up_power);
    if (isinf(facts.break_even))
        fputs("  with sleep      no gap is cheaper asleep\n", file);
    else
        fprintf(file, "  with sleep      gaps over %g s pay, and the cheapest speed is %g\n",
                facts.break_even, facts.cheapest_speed);
}

void platform_write_table(FILE *file, const Machine *machine)
{
    const dvfs_platform *model = &machine->platform;
    g_autofree char *name = printable(machine->from);
    if (model->processors > 0)
        fprintf(file, "%s: %zu processor%s\n", name, model->processors, plural(model->processors));
    else
        fprintf(file, "%s: as many processors as -m or the workload's header says\n", name);
    if (model->pstate_count > 0)
        put_pstates(file, model);
    else
        fprintf(file, "  speeds          any from %g to %g\n", model->min_speed, model->max_speed);
    put_curve(file, curve_of(machine));
    fprintf(file, "  idle, off       %g, %g\n", model->idle_power, machine->off_power);
    if (model->switch_time > 0 || model->switch_energy > 0)
        fprintf(file, "  a switch        time %g, energy %g\n", model->switch_time,
                model->switch_energy);
    const double cheapest = dvfs_platform_cheapest_speed(model);
    fprintf(file, "  cheapest speed  %g%s\n", cheapest,
            cheapest == 0 ? " (slower is always cheaper)" : "");
    if (host_kind_can_sleep(machine->slowest))
        put_sleep(file, machine);
    if (machine->kind_of)
        put_kinds(file, machine);
}

void platform_write_json(FILE *file, const Machine *machine, const GPtrArray *warnings)
{
    const dvfs_platform *model = &machine->platform;
    const PowerFit curve = curve_of(machine);
    json_t *object = platform_to_json(machine);
    json_t *dominated = json_array();
    for (size_t i = 0; i < model->pstate_count; i++)
        if (dvfs_platform_pstate_dominated(model, i))
            json_array_append_new(dominated, json_real(model->pstates[i].speed));
    json_t *notes = json_array();
    for (guint i = 0; i < warnings->len; i++)
        json_array_append_new(notes, json_text_or_null(warnings->pdata[i]));
    const SleepFacts facts = sleep_facts(machine);
    json_object_set_new(object, "break_even", json_number_or_null(facts.break_even));
    json_object_set_new(object, "cheapest_speed_with_sleep",
                        json_number_or_null(facts.cheapest_speed));
    json_object_update_new(
        object,
        json_pack("{so so so so so so si so}", "alpha", json_number_or_null(curve.alpha),
                  "coefficient", json_number_or_null(curve.coefficient), "static_power",
                  json_number_or_null(curve.static_power), "fit_rms_error",
                  json_number_or_null(curve.rms_error), "dominated_speeds", dominated,
                  "cheapest_speed", json_number_or_null(dvfs_platform_cheapest_speed(model)),
                  "host_kinds", (int)machine->kinds->len, "warnings", notes));
    json_write(file, object);
}
