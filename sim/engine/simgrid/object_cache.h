/* SimGrid allocates and frees some twenty small C++ objects for each exec, a gang's worth at a
 * time. That overflows the C library's caches, which keep seven blocks of a size. So the program
 * replaces C++'s `new` and `delete`, as that language allows, by ones that can keep any number. */
#ifndef DVFSIM_ENGINE_SIMGRID_OBJECT_CACHE_H
#define DVFSIM_ENGINE_SIMGRID_OBJECT_CACHE_H

/* Until this call they only pass on to malloc() and free(). After it, the process must have a
 * single thread. Under a sanitizer, which has replacements of its own, it does nothing. */
void object_cache_enable(void);

#endif
