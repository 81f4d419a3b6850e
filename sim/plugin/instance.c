#include "sim/plugin/instance.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/plugin/crash.h"

#include <dlfcn.h>

struct instance {
    void *library;
    struct policy policy; /* as the plug-in sees it */
};

/* Returns the plug-in's own view of the instance. */
static struct policy *enter(struct policy *outer, const char *hook)
{
    struct instance *instance = outer->state;

    crash_suspect(hook);
    return &instance->policy;
}

/* It may be called from within another hook, which stays the suspect of a crash. */
static void note(const struct policy *outer, const struct frames *frames, frame_t frame,
                 char text[POLICY_NOTE_SIZE])
{
    const struct instance *instance = outer->state;

    instance->policy.shows.note(&instance->policy, frames, frame, text);
}

static bool create(struct policy *outer, struct frames *frames)
{
    void *library = library_open_copy(&CONTAINER_OF(outer->type, struct plugin, type)->library);

    if (!library)
        return false;

    const struct policy_type *const *type = dlsym(library, PLUGIN_SYMBOL);
    struct instance *instance = outer->state = allocate(1, sizeof *instance);

    *instance = (struct instance){library, {.type = *type, .settings = outer->settings}};
    bool created = !(*type)->create || (*type)->create(enter(outer, "create"), frames);
    crash_suspect(NULL);

    outer->tick_period = instance->policy.tick_period;
    outer->ignores_accesses = instance->policy.ignores_accesses;
    outer->shows = instance->policy.shows;
    outer->shows.note = outer->shows.note ? note : NULL;
    if (!created) {
        dlclose(library);
        free(instance);
    }
    return created;
}

static void destroy(struct policy *outer)
{
    struct instance *instance = outer->state;
    struct policy *policy = enter(outer, "destroy");

    if (policy->type->destroy)
        policy->type->destroy(policy);
    crash_suspect(NULL);
    dlclose(instance->library);
    free(instance);
}

#define PASS_ON(hook)                                                                              \
    static void hook(struct policy *outer, struct frames *frames, frame_t frame)                   \
    {                                                                                              \
        struct policy *policy = enter(outer, #hook);                                               \
                                                                                                   \
        policy->type->hook(policy, frames, frame);                                                 \
        crash_suspect(NULL);                                                                       \
    }

PASS_ON(loaded)
PASS_ON(accessed)
PASS_ON(freed)
PASS_ON(cleaned)

static void tick(struct policy *outer, struct frames *frames)
{
    struct policy *policy = enter(outer, "tick");

    policy->type->tick(policy, frames);
    crash_suspect(NULL);
}

static frame_t choose_victim(struct policy *outer, struct frames *frames)
{
    struct policy *policy = enter(outer, "choose_victim");
    frame_t victim = policy->type->choose_victim(policy, frames);

    crash_suspect(NULL);
    return victim;
}

static struct policy_type passing_on(struct policy_type type)
{
    type.create = create;
    type.destroy = destroy;
    type.loaded = type.loaded ? loaded : NULL;
    type.accessed = type.accessed ? accessed : NULL;
    type.freed = type.freed ? freed : NULL;
    type.cleaned = type.cleaned ? cleaned : NULL;
    type.tick = type.tick ? tick : NULL;
    type.choose_victim = choose_victim;
    return type;
}

struct plugin *plugin_create(struct library library, const struct policy_type *type)
{
    struct plugin *plugin = allocate(1, sizeof *plugin);

    *plugin = (struct plugin){.type = passing_on(*type), .library = library};
    crash_watch();
    return plugin;
}
