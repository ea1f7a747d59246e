#include "execute/record.h"

#include <stdlib.h>

#include "model/schedule.h"
#include "support/fail.h"

void dvfs_record_clear(dvfs_record *record)
{
    if (!record)
        return;
    dvfs_schedule_clear(&record->schedule);
    free(record->steps);
    free(record->jobs);
    free(record->switches);
    *record = (dvfs_record){0};
}

void dvfs_run_out_of_memory(dvfs_execution *run)
{
    run->status = dvfs_fail_memory(run->error);
}

static void append(dvfs_execution *run, dvfs_step step)
{
    dvfs_record *record = run->record;
    dvfs_step *steps =
        dvfs_grow(record->steps, &record->step_capacity, record->step_count + 1, sizeof *steps);
    if (!steps) {
        dvfs_run_out_of_memory(run);
        return;
    }
    step.time = run->now;
    record->steps = steps;
    steps[record->step_count++] = step;
}

void dvfs_record_start(dvfs_execution *run, dvfs_gang *gang, double cycles)
{
    dvfs_segment segment = gang->order;
    segment.start = segment.end = run->now;
    segment.speed = gang->speed;
    gang->segment = run->record->schedule.segment_count;
    if (!dvfs_schedule_push(&run->record->schedule, segment))
        dvfs_run_out_of_memory(run);
    append(run, (dvfs_step){.type = DVFS_STEP_START, .segment = gang->segment, .cycles = cycles});
}

void dvfs_record_stop(dvfs_execution *run, const dvfs_gang *gang, dvfs_step_type type,
                      double cycles)
{
    if (run->status != DVFS_OK)
        return;
    run->record->schedule.segments[gang->segment].end = run->last_activity = run->now;
    append(run, (dvfs_step){.type = type, .segment = gang->segment, .cycles = cycles});
}

/* Neighbours that change alike share a step. */
static bool extend_last_change(dvfs_execution *run, uint32_t processor, dvfs_power_state state)
{
    if (run->record->step_count == 0)
        return false;
    dvfs_step *last = &run->record->steps[run->record->step_count - 1];
    if (last->type != DVFS_STEP_CHANGE || last->state != state || last->time != run->now ||
        last->processors.first + last->processors.count != processor)
        return false;
    last->processors.count++;
    return true;
}

void dvfs_record_change(dvfs_execution *run, uint32_t processor, dvfs_power_state state)
{
    if (!extend_last_change(run, processor, state))
        append(run,
               (dvfs_step){.type = DVFS_STEP_CHANGE, .state = state, .processors = {processor, 1}});
}
