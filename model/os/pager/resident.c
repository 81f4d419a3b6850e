#include "model/os/pager/resident.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"

#include <inttypes.h>

static const struct region *find_region(struct process *process, const struct command *command,
                                        struct error *problem)
{
    page_t number = command->address >> process->kernel->page_shift;

    /* With no map of its own, a process has the textbook's: every page exists, and is on disk. */
    if (process->regions.count == 0)
        process->kernel->memory->open_to_trace(process);

    const struct region *region = regions_find(&process->regions, number);

    if (!region || !region->permissions)
        fail(problem, "is %s; mmap it above this line", region ? "a guard page" : "not mapped");
    else if (command->given.dirty && !(region->permissions & MAY_WRITE))
        fail(problem, "is not writable, so it cannot be dirty");
    else if (mapping_find(process, number))
        fail(problem, "is already in use; give each page once, before any reference to it");
    return failed(problem) ? NULL : region;
}

/* Zeros need a frame of their own here, and so does a private page that has been stored to. */
static struct page *find_page(struct kernel *kernel, const struct region *region, page_t number,
                              bool dirty)
{
    bool own = region->backing == kernel->backings.anonymous || (dirty && !region->shared);

    return (own ? page_create : page_of)(kernel, region->backing, region_index(region, number));
}

static bool load(struct kernel *kernel, struct page *page, frame_t frame, struct error *problem)
{
    const struct page *holder = kernel->frames.all[frame].page;
    const struct mapping *other = holder ? TAILQ_FIRST(&holder->mappings) : NULL;

    if (page->state == PAGE_RESIDENT && holder == page)
        return true;
    if (page->state != PAGE_OUT || page->block != NO_BLOCK)
        return fail(problem, "is shared, and another process has it elsewhere; give it one frame");
    if (other)
        return fail(problem, "cannot be in frame %" PRIu32 ", which holds 0x%" PRIx64 " of %s",
                    frame, other->number << kernel->page_shift, other->process->result.name);
    if (bitmap_find(&kernel->frames.filled, frame, 1, 1) != frame)
        return fail(problem, "cannot be in frame %" PRIu32 ", which is not free", frame);

    frames_take_at(kernel, frame, 1);
    page_occupy(kernel, page, frame, PAGE_RESIDENT);
    backing_read(page->backing, page->index << kernel->page_shift, frame_bytes(kernel, frame),
                 kernel->page_size);
    kernel_wrote(kernel, frame_address(kernel, frame), kernel->page_size);
    return true;
}

static pte_t map(struct process *process, const struct region *region, page_t number,
                 struct page *page, struct given_page given)
{
    struct kernel *kernel = process->kernel;
    const struct pte_format *format = &kernel->tables.format;
    struct mapping *mapping = mapping_create((struct mapping){.process = process,
                                                              .number = number,
                                                              .page = page,
                                                              .permissions = region->permissions,
                                                              .shared = region->shared,
                                                              .implicit = region->implicit});
    struct frame_set *set = kernel->frames.all[page->frame].set;

    /* The hardware caches no PTE without A. */
    given.accessed |= given.in_tlb;
    mapping_install(mapping,
                    (given.accessed ? format->accessed : 0) | (given.dirty ? format->dirty : 0));
    load_control_used(mapping);
    if (given.accessed && set && kernel->replacement.accessed)
        kernel->replacement.accessed(&set->policy, &set->view, page->frame);
    return context_read_pte(process, mapping->entry);
}

pte_t resident_place(struct process *process, const struct command *command)
{
    struct kernel *kernel = process->kernel;
    page_t number = command->address >> kernel->page_shift;
    struct error problem = {0};
    const struct region *region = find_region(process, command, &problem);

    if (region) {
        struct page *page = find_page(kernel, region, number, command->given.dirty);

        if (load(kernel, page, command->given.frame, &problem))
            return map(process, region, number, page, command->given);
        page_collect(kernel, page);
    }
    fail(kernel->error, "%s:%u: the page at 0x%" PRIx64 " %s", process->program->file,
         command->line, number << kernel->page_shift, problem.message);
    return 0;
}

struct ring {
    frame_t *next; /* NO_FRAME for a frame that is not in it yet */
    frame_t first, last;
};

static void ring_add(struct ring *ring, frame_t count, frame_t frame)
{
    if (!ring->next) {
        ring->next = memset(allocate(count, sizeof frame), 0xff, count * sizeof frame);
        ring->first = ring->last = frame;
    }
    if (ring->next[frame] != NO_FRAME)
        return;
    ring->next[ring->last] = frame;
    ring->next[frame] = ring->first;
    ring->last = frame;
}

void resident_order_frames(const struct kernel *kernel, struct frames *view)
{
    struct ring ring = {0};

    for (size_t i = 0; i < kernel->workload->program_count; i++) {
        const struct program *program = kernel->workload->programs[i];

        for (size_t j = 0; j < program->command_count; j++) {
            if (program->commands[j].kind == COMMAND_RESIDENT)
                ring_add(&ring, view->count, program->commands[j].given.frame);
        }
    }
    for (frame_t frame = 0; ring.next && frame < view->count; frame++)
        ring_add(&ring, view->count, frame);
    view->first = ring.first;
    view->ring = ring.next;
}
