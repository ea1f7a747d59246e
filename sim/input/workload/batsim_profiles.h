/* Batsim's job profiles, of versions 1 to 5, as work. */
#ifndef DVFSIM_INPUT_WORKLOAD_BATSIM_PROFILES_H
#define DVFSIM_INPUT_WORKLOAD_BATSIM_PROFILES_H

#include "input/text/json_cursor.h"

/* A job of some size that runs the profile has the work each + shared / size. */
typedef struct {
    double each;
    double shared;
    bool communicates; /* which is left out */
    bool computes;     /* some of the work was given in flop */
    bool delays;       /* some of it was given as a delay */
} ProfileWork;

typedef struct Profiles Profiles;

/* `flops` is what a processor does in a second at speed 1. */
Profiles *profiles_create(double flops);
void profiles_destroy(Profiles *profiles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Profiles, profiles_destroy)

/* A JsonVisitor of the "profiles" object, whose context is the Profiles. */
bool profiles_add(JsonCursor *cursor, const char *name, void *profiles, GError **error);

/* The work of the profile that `name`, written at `location`, refers to. */
bool profiles_work(Profiles *profiles, const json_t *name, Location location, ProfileWork *work,
                   GError **error);

#endif
