/* Numbers for people: few digits, and units that suit their size. */
#ifndef DVFSIM_OUTPUT_UNITS_H
#define DVFSIM_OUTPUT_UNITS_H

#include "common/number.h"

#define JOULES_PER_KWH 3.6e6

/* For people: four significant digits, or all the whole ones up to a billion. NAN is a dash. */
NumberText number_brief(double value);

/* The same with a unit, and a prefix for it from 10,000 on: "2.017 GJ". */
NumberText number_amount(double value, const char *unit);

/* Joules, and from a kWh on watt-hours too: "469.5 GJ (130 MWh)". */
NumberText number_energy(double joules);

/* In seconds, minutes, hours or days: "2.9 days". */
NumberText number_duration(double seconds);

/* A time in full, since its last digits matter however large it is. */
NumberText number_time(double value);

/* 0 for a wait below a microsecond, which is only what rounding left of none. */
double round_wait(double seconds);

double round_to_digits(double value, int digits);

#endif
