#include "model/os/eviction/allocation.h"

#include "model/os/base/kernel.h"

uint64_t allocation_total(const struct kernel *kernel)
{
    const struct paging_config *config = &kernel->config->paging;

    return config->frames - max_u64(config->free_pool, config->high_watermark);
}

uint64_t allocation_minimum(const struct kernel *kernel)
{
    uint64_t minimum = max_u64(kernel->config->processes.min_frames, kernel->replacement.local);

    return min_u64(minimum, allocation_total(kernel));
}

static double weight(const struct process *process)
{
    switch (process->kernel->config->processes.allocation) {
    case ALLOCATE_PROPORTIONAL:
        return (double)max_u64(space_size(process), 1);
    case ALLOCATE_PRIORITY:
        return process->priority + 1.0;
    default:
        return 1;
    }
}

/* Shares are rounded down. One below the minimum is raised to it, and the rest divide what is
 * left, which may in turn put another below the minimum. */
void allocation_divide(struct kernel *kernel)
{
    uint64_t minimum = allocation_minimum(kernel), left = allocation_total(kernel);
    struct process *process;

    TAILQ_FOREACH (process, &kernel->processes.live, live_link)
        process->residency.quota = process->suspended ? minimum : NEVER;

    for (bool raised = true; raised;) {
        double weights = 0, frames = (double)left;

        raised = false;
        TAILQ_FOREACH (process, &kernel->processes.live, live_link)
            weights += process->residency.quota > minimum ? weight(process) : 0;
        TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
            if (process->residency.quota == minimum)
                continue;
            process->residency.quota =
                max_u64((uint64_t)(frames * weight(process) / weights), minimum);
            if (process->residency.quota == minimum) {
                left -= min_u64(minimum, left);
                raised = true;
            }
        }
    }
}

static uint64_t frames_charged(const struct process *process)
{
    const struct fault *fault = &process->fault;

    return process->residency.set->view.held + fault->reserved_count + fault->expected +
           (fault->held != NULL);
}

uint64_t allocation_room(const struct process *process)
{
    if (!process->residency.set)
        return NEVER;
    return process->residency.quota - min_u64(process->residency.quota, frames_charged(process));
}

bool allocation_exceeded(const struct process *process)
{
    return process->residency.set && frames_charged(process) > process->residency.quota;
}

static int64_t excess(const struct process *process)
{
    return (int64_t)process->residency.set->view.held -
           (process->suspended ? 0 : (int64_t)process->residency.quota);
}

/* A process at its quota pays for itself. One below it takes from whoever is furthest above. */
static struct frame_set *local_donor(struct kernel *kernel, struct process *needy)
{
    struct frame_set *own = needy && needy->residency.set && needy->residency.set->view.held > 0
                                ? needy->residency.set
                                : NULL;
    struct process *richest = NULL, *process;

    if (own && allocation_room(needy) == 0)
        return own;
    if (kernel->replacement.common->view.held > 0)
        return kernel->replacement.common;
    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        const struct frame_set *set = process->residency.set;

        if (set && set->view.held > 0 && (!richest || excess(process) > excess(richest)))
            richest = process;
    }
    if (!richest)
        return kernel->replacement.common;
    return own && excess(richest) <= 0 ? own : richest->residency.set;
}

/* Whether its owner would be left with less than the minimum. */
static bool is_protected(const struct kernel *kernel, const struct page *page,
                         const struct process *needy)
{
    const struct process *owner = page_owner(page);

    return owner && !owner->suspended &&
           owner->space.present + (owner == needy) <= allocation_minimum(kernel);
}

/* A protected victim goes back to the policy as if just loaded, so that it names another. */
static struct page *global_victim(struct kernel *kernel, const struct process *needy)
{
    struct frame_set *set = kernel->replacement.common;
    struct page *victim = frame_set_choose(set), *last = NULL;

    if (kernel->config->processes.min_frames == 0)
        return victim;
    for (frame_t tries = set->view.held; victim && is_protected(kernel, victim, needy); tries--) {
        if (victim == last || tries == 0)
            break;
        last = victim;
        frame_set_renew(kernel, victim);
        victim = frame_set_choose(set);
    }
    for (frame_t frame = 0;
         victim && is_protected(kernel, victim, needy) && frame < kernel->frames.count; frame++) {
        if (kernel->frames.all[frame].set &&
            !is_protected(kernel, kernel->frames.all[frame].page, needy))
            victim = kernel->frames.all[frame].page;
    }
    return victim;
}

struct page *allocation_victim(struct kernel *kernel, struct process *process)
{
    if (kernel->replacement.local)
        return frame_set_choose(local_donor(kernel, process));
    return global_victim(kernel, process);
}
