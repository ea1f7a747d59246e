#include "sweep/design/shard.h"

#include "common/error.h"

#define MAX_SHARDS 10000000
#define GOLDEN_SECTION 0.6180339887

static bool read_whole(const char *text, size_t *value)
{
    guint64 number = 0;
    const bool sound = text && g_ascii_string_to_unsigned(text, 10, 0, MAX_SHARDS, &number, NULL);
    *value = number;
    return sound;
}

static bool parse_option(const char *option, Shard *shard, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(option, "/", 2);
    if (read_whole(parts[0], &shard->index) && read_whole(parts[1], &shard->count) &&
        shard->index < shard->count)
        return true;
    return fail(error, "--shard takes I/N with I from 0 to N-1, as in 0/4, not '%s'", option);
}

/* Evenly spaced tasks divide the whole sweep among them, whatever their numbers. So an array that
 * reruns some tasks of an earlier one does all that is left, since finished cells are skipped.
 * Slurm gives a list such as 1,3,5,7 a step of 1, so the spacing is worked out from the ends. */
static bool read_slurm(Shard *shard, GError **error)
{
    size_t task = 0;
    size_t first = 0;
    size_t last = 0;
    size_t step = 1;
    const bool told = read_whole(g_getenv("SLURM_ARRAY_TASK_ID"), &task) &&
                      read_whole(g_getenv("SLURM_ARRAY_TASK_COUNT"), &shard->count);
    if (!read_whole(g_getenv("SLURM_ARRAY_TASK_MIN"), &first))
        first = 0;
    if (!read_whole(g_getenv("SLURM_ARRAY_TASK_STEP"), &step))
        step = 1;
    if (!read_whole(g_getenv("SLURM_ARRAY_TASK_MAX"), &last))
        last = first + step * (shard->count - 1);
    step = shard->count > 1 ? (last - first) / (shard->count - 1) : 1;
    if (!told || shard->count == 0 || step == 0 || task < first || task > last ||
        last - first != step * (shard->count - 1) || (task - first) % step != 0)
        return fail(error, "cannot tell this task's shard from the SLURM_ARRAY_TASK_ variables: "
                           "submit evenly spaced tasks, as in --array=0-7, or give --shard I/N");
    shard->index = (task - first) / step;
    return true;
}

bool shard_choose(const char *option, Shard *shard, GError **error)
{
    *shard = (Shard){0, 1};
    if (option)
        return parse_option(option, shard, error);
    return !g_getenv("SLURM_ARRAY_TASK_ID") || read_slurm(shard, error);
}

static size_t common_divisor(size_t a, size_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

/* Plans are taken in a scattered order, so that each shard, and each minute of a progress bar, gets
 * a like mix of cheap and dear ones. */
GArray *shard_cells(Shard shard, const Space *space, AxisSet execution)
{
    const size_t plans = space_count(space, ~execution);
    const size_t variants = space_count(space, execution);
    size_t stride = (size_t)((double)plans * GOLDEN_SECTION);
    while (common_divisor(stride, plans) != 1)
        stride++;
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(size_t));
    const size_t end = space->cell_count * (shard.index + 1) / shard.count;
    for (size_t place = space->cell_count * shard.index / shard.count; place < end; place++) {
        const size_t cell = space_cell(space, ~execution, place / variants * stride % plans) +
                            space_cell(space, execution, place % variants);
        g_array_append_val(cells, cell);
    }
    return cells;
}
