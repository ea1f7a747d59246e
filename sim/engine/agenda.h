/* Gangs by the time at which they next need attention: a binary heap that can withdraw any gang. */
#ifndef DVFSIM_ENGINE_AGENDA_H
#define DVFSIM_ENGINE_AGENDA_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    double time;
    uint32_t gang;
} Appointment;

typedef struct {
    Appointment *heap;
    uint32_t *place; /* by gang */
    size_t count;
} Agenda;

/* For gangs numbered below `gangs`, each with at most one appointment. */
Agenda agenda_create(size_t gangs);
void agenda_clear(Agenda *agenda);

void agenda_add(Agenda *agenda, uint32_t gang, double time);
void agenda_remove(Agenda *agenda, uint32_t gang);

/* The earliest, and of those the lowest gang's. Its time is INFINITY when there is none. */
Appointment agenda_first(const Agenda *agenda);

#endif
