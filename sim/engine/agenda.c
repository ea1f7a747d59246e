#include "engine/agenda.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

Agenda agenda_create(size_t gangs)
{
    return (Agenda){g_new(Appointment, gangs), g_new(uint32_t, gangs), 0};
}

void agenda_clear(Agenda *agenda)
{
    g_free(agenda->heap);
    g_free(agenda->place);
}

static bool precedes(Appointment a, Appointment b)
{
    return a.time < b.time || (a.time == b.time && a.gang < b.gang);
}

static void put(Agenda *agenda, size_t place, Appointment appointment)
{
    agenda->heap[place] = appointment;
    agenda->place[appointment.gang] = (uint32_t)place;
}

/* Move the hole at `place` up or down to where `appointment` belongs. */
static void fill(Agenda *agenda, size_t place, Appointment appointment)
{
    const Appointment *heap = agenda->heap;
    for (; place > 0 && precedes(appointment, heap[(place - 1) / 2]); place = (place - 1) / 2)
        put(agenda, place, heap[(place - 1) / 2]);
    for (size_t child = 2 * place + 1; child < agenda->count; child = 2 * place + 1) {
        child += child + 1 < agenda->count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], appointment))
            break;
        put(agenda, place, heap[child]);
        place = child;
    }
    put(agenda, place, appointment);
}

void agenda_add(Agenda *agenda, uint32_t gang, double time)
{
    fill(agenda, agenda->count++, (Appointment){time, gang});
}

void agenda_remove(Agenda *agenda, uint32_t gang)
{
    const size_t place = agenda->place[gang];
    if (place < --agenda->count)
        fill(agenda, place, agenda->heap[agenda->count]);
}

Appointment agenda_first(const Agenda *agenda)
{
    return agenda->count > 0 ? agenda->heap[0] : (Appointment){INFINITY, 0};
}
