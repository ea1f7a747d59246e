#include "online/replan/speed_choice.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct {
    dvfs_platform priced; /* within the cap, and resting at the price below its real power */
    const dvfs_speed_request *request;
    dvfs_speed_choice best;
    double cost; /* of the best, for each processor; INFINITY while none ends in time */
} chooser;

static dvfs_platform priced_platform(const dvfs_platform *platform, double price)
{
    dvfs_platform priced = *platform;
    priced.idle_power = dvfs_platform_resting_power(platform) - price;
    priced.sleep = NULL;
    return priced;
}

double dvfs_priced_cheapest_speed(const dvfs_platform *platform, const dvfs_job *job, double price)
{
    const dvfs_platform priced = priced_platform(platform, price);
    return dvfs_job_cheapest_speed(&priced, job);
}

static double surplus_at(const chooser *c, double speed)
{
    return dvfs_job_power(&c->priced, &c->request->left, speed) - c->priced.idle_power;
}

/* A gain that may be rounding is not worth a change. */
static void offer(chooser *c, dvfs_speed_choice choice, double cost)
{
    if (isfinite(c->cost) && cost >= c->cost - 1e-9 * fabs(c->cost))
        return;
    c->best = choice;
    c->cost = cost;
}

static void offer_new_speed(chooser *c, double speed)
{
    const dvfs_speed_request *r = c->request;
    const double duration = dvfs_job_duration(&r->left, speed);
    if (r->stall + duration <= r->time + r->rounding)
        offer(c, (dvfs_speed_choice){speed, INFINITY},
              duration * surplus_at(c, speed) + (r->present_speed ? c->priced.switch_energy : 0));
}

/* Time is split between the two P-states around the mean rate that the hull has. */
static void offer_split_after(chooser *c, const dvfs_curve *curve, double stall)
{
    const dvfs_speed_request *r = c->request;
    const double time = r->time - stall - c->priced.switch_time;
    const size_t state = time > 0 ? dvfs_curve_state_for(curve, r->left.work / time) : 0;
    if (state == 0)
        return;
    const dvfs_pstate fast = curve->hull[state];
    const dvfs_pstate slow = curve->hull[state - 1];
    const double speed = dvfs_curve_processor_speed(curve, fast.speed);
    const bool is_present = dvfs_same_speed(speed, r->present_speed);
    const double first = (r->left.work - slow.speed * time) / (fast.speed - slow.speed);
    if ((stall < r->stall && !is_present) || first <= r->rounding || first >= time - r->rounding)
        return;
    const double switches = is_present || !r->present_speed ? 1 : 2;
    offer(c, (dvfs_speed_choice){speed, stall + first},
          first * fast.power + (time - first) * slow.power + switches * c->priced.switch_energy);
}

static bool offer_pstates(chooser *c)
{
    const dvfs_speed_request *r = c->request;
    for (size_t i = 0; i < c->priced.pstate_count; i++)
        offer_new_speed(c, c->priced.pstates[i].speed);
    const double cheapest = dvfs_job_cheapest_speed(&c->priced, &r->left);
    if (r->stall + dvfs_job_duration(&r->left, cheapest) <= r->time + r->rounding)
        return true;
    dvfs_arena arena = {0};
    dvfs_curve curve;
    const bool ok = dvfs_curve_init_for(&curve, &c->priced, &r->left, &arena);
    if (ok && r->stall > 0)
        offer_split_after(c, &curve, 0);
    if (ok)
        offer_split_after(c, &curve, r->stall);
    dvfs_arena_clear(&arena);
    return ok;
}

/* For a job that cannot end in time. With no top speed, it gets through at its usual density. */
static double fastest_speed(const chooser *c)
{
    const dvfs_speed_request *r = c->request;
    if (isinf(r->top_speed))
        return dvfs_max(r->present_speed, r->left.work / (r->left.deadline - r->left.release));
    const double time = r->stall + dvfs_job_duration(&r->left, r->top_speed);
    return r->present_speed && r->present_time <= time ? r->present_speed : r->top_speed;
}

static void offer_continuum(chooser *c)
{
    const dvfs_speed_request *r = c->request;
    if (r->time <= r->stall)
        return;
    const double needed = dvfs_job_speed_for_rate(&r->left, r->left.work / (r->time - r->stall));
    const double cheapest = dvfs_job_cheapest_speed(&c->priced, &r->left);
    const double speed = dvfs_clamp(needed, cheapest, r->top_speed);
    if (isfinite(speed))
        offer_new_speed(c, speed);
}

bool dvfs_choose_speed(const dvfs_platform *platform, const dvfs_speed_request *request,
                       dvfs_speed_choice *choice)
{
    chooser c = {
        .priced = priced_platform(platform, request->price), .request = request, .cost = INFINITY};
    dvfs_platform *priced = &c.priced;
    while (priced->pstate_count > 1 &&
           priced->pstates[priced->pstate_count - 1].speed > request->top_speed)
        priced->pstate_count--;
    c.best = (dvfs_speed_choice){fastest_speed(&c), INFINITY};
    const double present = dvfs_min(request->present_speed, request->top_speed);
    if (present > 0 && request->present_time <= request->time + request->rounding)
        offer(&c, (dvfs_speed_choice){request->present_speed, INFINITY},
              dvfs_job_duration(&request->left, present) * surplus_at(&c, present));
    bool ok = true;
    if (priced->pstate_count)
        ok = offer_pstates(&c);
    else
        offer_continuum(&c);
    *choice = c.best;
    return ok;
}
