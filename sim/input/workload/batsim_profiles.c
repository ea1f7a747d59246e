#include "input/workload/batsim_profiles.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "input/text/words.h"

typedef enum {
    UNSEEN,
    UNDER_WAY,
    KNOWN,
} Resolution;

typedef struct {
    char *name;
    json_t *json;
    Location location;
    Resolution state;
    ProfileWork work;
} Profile;

struct Profiles {
    GHashTable *by_name;
    double flops;
    size_t depth;
};

typedef bool ProfileReader(Profiles *profiles, Profile *profile, GError **error);

static bool check_amount(const Profile *profile, const char *key, const json_t *value,
                         GError **error)
{
    return (json_is_number(value) && json_number_value(value) >= 0) ||
           fail_at(error, profile->location, "the profile '%.80s' needs a '%s' of 0 or more",
                   profile->name, key);
}

static bool any_positive(const json_t *value)
{
    for (size_t i = 0; i < json_array_size(value); i++)
        if (any_positive(json_array_get(value, i)))
            return true;
    return json_number_value(value) > 0;
}

static bool read_delay(Profiles *profiles G_GNUC_UNUSED, Profile *profile, GError **error)
{
    const json_t *delay = json_object_get(profile->json, "delay");
    profile->work.each = json_number_value(delay);
    profile->work.delays = profile->work.each > 0;
    return check_amount(profile, "delay", delay, error);
}

/* A gang is as slow as its busiest member. */
static bool read_per_host(Profiles *profiles, Profile *profile, GError **error)
{
    const json_t *cpu = json_object_get(profile->json, "cpu");
    if (cpu && !json_is_array(cpu))
        return fail_at(error, profile->location, "the profile '%.80s' needs a list as its 'cpu'",
                       profile->name);
    for (size_t i = 0; i < json_array_size(cpu); i++) {
        const json_t *amount = json_array_get(cpu, i);
        if (!check_amount(profile, "cpu", amount, error))
            return false;
        profile->work.each = fmax(profile->work.each, json_number_value(amount) / profiles->flops);
    }
    return true;
}

static bool read_total(Profiles *profiles, Profile *profile, GError **error)
{
    const json_t *cpu = json_object_get(profile->json, "cpu");
    profile->work.shared = json_number_value(cpu) / profiles->flops;
    return check_amount(profile, "cpu", cpu, error);
}

static bool read_homogeneous(Profiles *profiles, Profile *profile, GError **error)
{
    const char *strategy = json_string_value(json_object_get(profile->json, "generation_strategy"));
    if (strategy &&
        words_contain("DefinedAmountsSpreadUniformly defined_amount_spread_uniformly", strategy))
        return read_total(profiles, profile, error);
    if (strategy &&
        !words_contain("DefinedAmountsUsedForEachValue defined_amount_used_for_each_value",
                       strategy))
        return fail_at(error, profile->location,
                       "the profile '%.80s' has the unknown generation_strategy '%.80s'",
                       profile->name, strategy);
    const json_t *cpu = json_object_get(profile->json, "cpu");
    profile->work.each = json_number_value(cpu) / profiles->flops;
    return check_amount(profile, "cpu", cpu, error);
}

/* Early versions call the count of repeats "nb". */
static bool read_sequence(Profiles *profiles, Profile *profile, GError **error)
{
    const json_t *steps = json_object_get(profile->json, "seq");
    const json_t *repeat = json_object_get(profile->json, "repeat");
    repeat = repeat ? repeat : json_object_get(profile->json, "nb");
    if (!json_is_array(steps))
        return fail_at(error, profile->location, "the profile '%.80s' needs a list as its 'seq'",
                       profile->name);
    if (repeat && !check_amount(profile, "repeat", repeat, error))
        return false;
    const double times = repeat ? json_number_value(repeat) : 1;
    for (size_t i = 0; i < json_array_size(steps); i++) {
        ProfileWork step = {0};
        if (!profiles_work(profiles, json_array_get(steps, i), profile->location, &step, error))
            return false;
        profile->work.each += times * step.each;
        profile->work.shared += times * step.shared;
        profile->work.communicates |= step.communicates;
        profile->work.computes |= step.computes;
        profile->work.delays |= step.delays;
    }
    return isfinite(profile->work.each + profile->work.shared) ||
           fail_at(error, profile->location, "the work of the profile '%.80s' overflows",
                   profile->name);
}

static bool read_transfer(Profiles *profiles G_GNUC_UNUSED, Profile *profile,
                          GError **error G_GNUC_UNUSED)
{
    profile->work.communicates = true;
    return true;
}

/* Each row has the names that the versions of Batsim give to one type. */
static const struct {
    const char *types;
    ProfileReader *read;
} readers[] = {
    {"delay DelayProfile", read_delay},
    {"msg_par parallel ptask ParallelTaskProfile", read_per_host},
    {"msg_par_hg parallel_homogeneous ptask_homogeneous ParallelTaskHomogeneousProfile",
     read_homogeneous},
    {"msg_par_hg_tot parallel_homogeneous_total", read_total},
    {"composed sequential_composition SequentialCompositionProfile", read_sequence},
    {"msg_par_hg_pfs msg_par_hg_pfs0 msg_par_hg_pfs_tiers parallel_homogeneous_pfs "
     "ptask_on_storage_homogeneous ParallelTaskOnStorageHomogeneousProfile",
     read_transfer},
    {"data_staging ptask_data_staging_between_storages "
     "ParallelTaskDataStagingBetweenStoragesProfile",
     read_transfer},
};

static bool resolve(Profiles *profiles, Profile *profile, GError **error)
{
    const char *type = json_string_value(json_object_get(profile->json, "type"));
    profile->work.communicates = any_positive(json_object_get(profile->json, "com"));
    profile->work.computes = any_positive(json_object_get(profile->json, "cpu"));
    for (size_t i = 0; type && i < G_N_ELEMENTS(readers); i++)
        if (words_contain(readers[i].types, type))
            return readers[i].read(profiles, profile, error);
    return fail_at(error, profile->location,
                   "the profile '%.80s' has the type '%.80s', whose work cannot be told; delay, "
                   "parallel, homogeneous and sequence profiles can be read",
                   profile->name, type ? type : "");
}

bool profiles_work(Profiles *profiles, const json_t *name, Location location, ProfileWork *work,
                   GError **error)
{
    g_autofree char *key = json_is_string(name) ? g_strdup(json_string_value(name))
                           : json_is_integer(name)
                               ? g_strdup_printf("%" JSON_INTEGER_FORMAT, json_integer_value(name))
                               : g_strdup("");
    Profile *profile = g_hash_table_lookup(profiles->by_name, key);
    if (!profile)
        return fail_at(error, location, "there is no profile named '%.80s'", key);
    if (profile->state == UNDER_WAY)
        return fail_at(error, profile->location, "the profile '%.80s' refers to itself", key);
    if (profile->state == UNSEEN) {
        if (++profiles->depth > MAX_NESTING)
            return fail_at(error, location, "profiles nest deeper than the limit of %zu",
                           MAX_NESTING);
        profile->state = UNDER_WAY;
        if (!resolve(profiles, profile, error))
            return false;
        profile->state = KNOWN;
        profiles->depth--;
    }
    *work = profile->work;
    return true;
}

bool profiles_add(JsonCursor *cursor, const char *name, void *profiles, GError **error)
{
    GHashTable *by_name = ((Profiles *)profiles)->by_name;
    const Location location = cursor->location;
    if (g_hash_table_contains(by_name, name))
        return fail_at(error, location, "the profile '%.80s' is given twice", name);
    json_t *json = json_cursor_take(cursor, error);
    if (!json)
        return false;
    Profile *profile = g_new(Profile, 1);
    *profile = (Profile){.name = g_strdup(name), .json = json, .location = location};
    g_hash_table_insert(by_name, profile->name, profile);
    return true;
}

static void destroy_profile(gpointer data)
{
    Profile *profile = data;
    json_decref(profile->json);
    g_free(profile->name);
    g_free(profile);
}

Profiles *profiles_create(double flops)
{
    Profiles *profiles = g_new(Profiles, 1);
    *profiles =
        (Profiles){g_hash_table_new_full(g_str_hash, g_str_equal, NULL, destroy_profile), flops, 0};
    return profiles;
}

void profiles_destroy(Profiles *profiles)
{
    if (!profiles)
        return;
    g_hash_table_unref(profiles->by_name);
    g_free(profiles);
}
