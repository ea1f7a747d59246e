/* A gang: the processors of one segment, from when it gets its turn until its work is done. */
#ifndef DVFSIM_ENGINE_GANG_H
#define DVFSIM_ENGINE_GANG_H

#include "engine/agenda.h"
#include "engine/conditions.h"
#include "engine/job_log.h"
#include "engine/meter.h"
#include "engine/pace.h"
#include "engine/queues.h"

#define NO_GANG UINT32_MAX

typedef enum {
    GANG_WAITING, /* for its start time; it is on the agenda of starts */
    GANG_STALLED, /* by a change of speed; likewise */
    GANG_RUNNING, /* it is on the agenda of ends */
    GANG_PARKED,  /* a member is down */
} GangPhase;

/* Gangs hold disjoint processors, so each is numbered by its first one. */
typedef struct {
    GangPhase phase;
    double since;
    uint32_t segment;
    double work; /* that it does in this segment */
    double done;
    bool ends_job;
    bool has_pace;
    Pace pace;
    double top_speed; /* when the pace was chosen */
    /* While it runs. */
    double speed;
    double goal; /* the work done when its execs end */
    size_t row;
} Gang;

/* The state of an execution. */
typedef struct {
    const Execution *execution;
    Hosts *hosts;
    Meter *meter;
    Queues queues;
    Conditions conditions;
    JobLog *logs;
    Agenda starts;
    Agenda ends;
    Gang *gangs;
    /* By processor. */
    uint32_t *gang_of;
    double *last_speed; /* 0 before its first */
    bool *is_down;
} Dispatch;

/* Make the gang of a segment whose turn has come. */
void gang_form(Dispatch *state, Turn turn);

/* Its time on the agenda of starts has come: run, stall or park. */
void gang_start(Dispatch *state, uint32_t id);

/* Its execs are the next to end: wait for them, and go on to what follows. */
void gang_complete(Dispatch *state, uint32_t id);

/* A member has gone down or come back, or its cap has changed. */
void gang_react(Dispatch *state, uint32_t id);

/* Give up a job whose current segment needs a processor that is lost for good. */
void job_abandon(Dispatch *state, size_t job);

#endif
