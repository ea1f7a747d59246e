#include "common/random.h"

#include <math.h>

static uint64_t next_bits(Random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

Random random_stream(uint64_t seed, const char *name)
{
    Random random = {seed};
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        random.state = next_bits(&random) ^ *c;
    return random;
}

double random_uniform(Random *random)
{
    return (double)(next_bits(random) >> 11) * 0x1p-53;
}

double random_normal(Random *random)
{
    const double radius = sqrt(-2 * log(1 - random_uniform(random)));
    return radius * cos(2 * M_PI * random_uniform(random));
}
