/* What processors draw, and what a record costs by arithmetic. */
#include <math.h>
#include <stdlib.h>

#include "dvfsched/execute.h"
#include "execute/state.h"
#include "support/fail.h"

double dvfs_busy_power(const dvfs_platform *platform, double speed)
{
    if (platform->pstate_count == 0)
        return platform->static_power + platform->coefficient * pow(speed, platform->alpha);
    size_t slower;
    size_t faster;
    dvfs_platform_neighbours(platform, speed, &slower, &faster);
    return platform->pstates[faster].power;
}

double dvfs_state_power(const dvfs_platform *platform, dvfs_power_state state)
{
    if (!platform->sleep || state == DVFS_AWAKE)
        return platform->idle_power;
    if (state == DVFS_ASLEEP)
        return platform->sleep->power;
    return state == DVFS_GOING_DOWN ? platform->sleep->down_power : platform->sleep->up_power;
}

typedef struct {
    double power;
    double since;
    double energy; /* until then */
} account;

typedef struct {
    const dvfs_conditions *conditions; /* its platform is never NULL */
    account *accounts;                 /* by processor */
} ledger;

static const dvfs_platform *platform_of(const ledger *books, uint32_t processor)
{
    const dvfs_platform *const *each = books->conditions->processor_platforms;
    return each ? each[processor] : books->conditions->platform;
}

static void draw(account *own, double time, double power)
{
    *own = (account){power, time, own->energy + own->power * (time - own->since)};
}

static void enter_state(ledger *books, dvfs_processor_set set, dvfs_power_state state, double time)
{
    const double *off_powers = books->conditions->off_powers;
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        const double off_power = off_powers ? off_powers[p] : 0;
        draw(&books->accounts[p], time,
             state == DVFS_FAILED ? off_power : dvfs_state_power(platform_of(books, p), state));
    }
}

static void start_work(ledger *books, dvfs_processor_set set, double speed, double time)
{
    const dvfs_platform *priced = NULL;
    double power = 0;
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        if (platform_of(books, p) != priced) {
            priced = platform_of(books, p);
            power = dvfs_busy_power(priced, speed);
        }
        draw(&books->accounts[p], time, power);
    }
}

static void book_step(ledger *books, const dvfs_schedule *schedule, const dvfs_step *step)
{
    if (step->type == DVFS_STEP_CHANGE) {
        enter_state(books, (dvfs_processor_set){&step->processors, 1}, step->state, step->time);
        return;
    }
    const dvfs_segment *segment = &schedule->segments[step->segment];
    const dvfs_processor_set set = dvfs_segment_processors(schedule, segment);
    if (step->type == DVFS_STEP_START)
        start_work(books, set, segment->speed, step->time);
    else
        enter_state(books, set, DVFS_AWAKE, step->time);
}

dvfs_status dvfs_record_energy(const dvfs_problem *problem, const dvfs_conditions *conditions,
                               const dvfs_record *record, double *energy, dvfs_error *error)
{
    dvfs_conditions real = conditions ? *conditions : (dvfs_conditions){0};
    real.platform = real.platform ? real.platform : &problem->platform;
    const dvfs_range all = {0, (uint32_t)problem->platform.processors};
    ledger books = {&real, calloc(all.count, sizeof(account))};
    if (!books.accounts)
        return dvfs_fail_memory(error);
    enter_state(&books, (dvfs_processor_set){&all, 1}, DVFS_AWAKE, record->horizon_start);
    for (size_t i = 0; i < record->step_count; i++)
        book_step(&books, &record->schedule, &record->steps[i]);
    *energy = 0;
    for (uint32_t p = 0; p < all.count; p++) {
        draw(&books.accounts[p], record->horizon_end, 0);
        *energy +=
            books.accounts[p].energy + (double)record->switches[p] * real.platform->switch_energy;
    }
    free(books.accounts);
    return DVFS_OK;
}
