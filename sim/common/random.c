#include "common/random.h"

#include <math.h>

dvfs_random random_stream(uint64_t seed, const char *name)
{
    dvfs_random random = {seed};
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        random.state = dvfs_random_bits(&random) ^ *c;
    return random;
}

double random_uniform(dvfs_random *random)
{
    return (double)(dvfs_random_bits(random) >> 11) * 0x1p-53;
}

double random_normal(dvfs_random *random)
{
    const double radius = sqrt(-2 * log(1 - random_uniform(random)));
    return radius * cos(2 * M_PI * random_uniform(random));
}
