#include "schedule/best/migration/cost_steps.h"

#include <math.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/problem/instance.h"
#include "support/keyed.h"
#include "support/numeric.h"

enum {
    POINTS_PER_SIDE = 12
};

/* The points reach this far from the present one, in the logarithm of the price. Prices that are
 * further apart would trouble the solver. */
static const double REACH = 3;

typedef struct {
    const dvfs_job *job;
    const dvfs_curve *curve;
    dvfs_keyed times[DVFS_MOST_COST_STEPS];
    size_t count;
} points;

static void add_point(points *p, double time)
{
    p->times[p->count] = (dvfs_keyed){time, p->count};
    p->count++;
}

/* Between P-states the cost is straight already. Returns the shortest time added. */
static double add_pstates(points *p, double time)
{
    const dvfs_curve *curve = p->curve;
    const size_t near = dvfs_curve_state_for(curve, p->job->work / time);
    const size_t end = dvfs_min_size(near + POINTS_PER_SIDE, curve->hull_count);
    for (size_t i = near - dvfs_min_size(near, POINTS_PER_SIDE); i < end; i++)
        add_point(p, p->job->work / curve->hull[i].speed);
    return p->times[p->count - 1].key;
}

static double add_continuum(points *p, double time, double spacing)
{
    const double speed = dvfs_curve_processor_speed(p->curve, p->job->work / time);
    double shortest = time;
    double distance = spacing;
    for (size_t i = 0; i < POINTS_PER_SIDE && distance < REACH; i++) {
        const double factor = exp(distance / p->curve->alpha);
        shortest = dvfs_job_duration(p->job, speed * factor);
        add_point(p, shortest);
        add_point(p, dvfs_job_duration(p->job, speed / factor));
        distance *= 2;
    }
    return shortest;
}

/* Keep the points from `least` to `most`, but none that is next to another. */
static void make_steps(dvfs_cost_steps *steps, points *p, double least, double most)
{
    const double work = p->job->work;
    dvfs_keyed_sort(p->times, p->count);
    steps->times[0] = least;
    for (size_t i = 0; i < p->count; i++) {
        const double from = steps->times[steps->count];
        const double to = dvfs_min(p->times[i].key, most);
        if (to <= from * (1 + 1e-9))
            continue;
        const double saving =
            work * (dvfs_curve_cost(p->curve, work / from) - dvfs_curve_cost(p->curve, work / to));
        const bool lacking = to <= work / p->curve->top * (1 + 1e-12);
        steps->prices[steps->count] = lacking ? INFINITY : saving / (to - from);
        steps->times[++steps->count] = to;
    }
}

void dvfs_cost_steps_fill(dvfs_cost_steps *steps, const dvfs_section *section,
                          const dvfs_section_job *job, double spacing)
{
    const dvfs_instance *instance = section->instance;
    points p = {.job = &instance->problem.jobs[job->index], .curve = instance->curves[job->index]};
    const double ideal = instance->ideal[job->index];
    const double shortest = dvfs_instance_shortest(instance, job->index);
    const double longest = dvfs_instance_longest(instance, job->index);
    const double present = dvfs_clamp(job->time, shortest, longest);
    const double centre = present > shortest || isfinite(p.curve->top_speed) ? present : ideal;
    *steps =
        (dvfs_cost_steps){.typical_price = dvfs_curve_nearby_price(p.curve, p.job->work / ideal),
                          .room = section->times[job->end] - section->times[job->first]};
    const double reached =
        p.curve->hull_count ? add_pstates(&p, centre) : add_continuum(&p, centre, spacing);
    const double outside = job->time - job->inside;
    const double most = dvfs_min(outside + steps->room, longest);
    const double least = dvfs_min(dvfs_max(dvfs_max(reached, shortest), outside), job->time);
    add_point(&p, centre);
    add_point(&p, ideal);
    add_point(&p, most);
    if (isfinite(p.curve->top_speed))
        add_point(&p, shortest);
    make_steps(steps, &p, dvfs_min(least, most), most);
}
