#include "model/os/view.h"

#include "model/os/base/kernel.h"
#include "model/os/memory/transfer.h"

#include <stdio.h>

/* Nothing leads from a block to its page, so pages are searched for, but only so many. */
#define MAPPINGS_SEARCHED 4096

static struct page_name name_of(const struct page *page)
{
    const struct mapping *mapping = TAILQ_FIRST(&page->mappings);

    if (!mapping)
        return (struct page_name){NO_PAGE, NULL};
    return (struct page_name){mapping->number, mapping->process->result.name};
}

static pte_t bits_in_ram(const struct kernel *kernel, const struct page *page)
{
    bool registers = kernel->config->mmu.mode == MODE_REGISTERS;
    const struct mapping *mapping;
    pte_t bits = 0;

    TAILQ_FOREACH (mapping, &page->mappings, link) {
        if (mapping->present && !(registers && mapping->process == kernel->contexts.current))
            bits |= ram_read_word(kernel->ram, mapping->entry, kernel->tables.mode->pte_size);
    }
    return bits;
}

struct frame_status view_frame(const struct kernel *kernel, frame_t frame)
{
    static const enum frame_use uses[] = {[PAGE_READING] = FRAME_READING,
                                          [PAGE_RESIDENT] = FRAME_IN_USE,
                                          [PAGE_LEAVING] = FRAME_WRITING,
                                          [PAGE_POOLED] = FRAME_POOLED};
    const struct page *page = frame < kernel->frames.count ? kernel->frames.all[frame].page : NULL;

    if (!page)
        return (struct frame_status){.page.number = NO_PAGE};

    const struct frame_set *set = kernel->frames.all[frame].set;
    pte_t bits = bits_in_ram(kernel, page);
    struct frame_status status = {
        .use = uses[page->state],
        .page = name_of(page),
        .mappings = page->mapping_count,
        .accessed = page->referenced || (bits & kernel->tables.format.accessed),
        .dirty = page->dirty || (bits & kernel->tables.format.dirty),
    };

    if (set && set->policy.shows.note)
        set->policy.shows.note(&set->policy, &set->view, frame, status.note);
    status.note[POLICY_NOTE_SIZE - 1] = '\0';
    return status;
}

struct policy_status view_policy(const struct kernel *kernel, const struct frames *instance)
{
    const struct process *current = kernel->contexts.current;
    const struct frame_set *set = instance ? CONTAINER_OF(instance, const struct frame_set, view)
                                  : current && current->residency.set ? current->residency.set
                                                                      : kernel->replacement.common;

    if (!set)
        return (struct policy_status){.hand = NO_FRAME};

    const struct policy_display *shows = &set->policy.shows;
    struct policy_status status = {
        .hand = shows->hand && *shows->hand < set->view.count ? *shows->hand : NO_FRAME,
        .known = true,
        .held = set->view.held,
    };

    if (shows->note)
        snprintf(status.note_heading, sizeof status.note_heading, "%s",
                 shows->note_heading ? shows->note_heading : "note");
    if (!shows->queue)
        return status;
    snprintf(status.queue_order, sizeof status.queue_order, "%s",
             shows->queue_order ? shows->queue_order : "front first");
    for (frame_t frame = frame_queue_first(shows->queue);
         frame < set->view.count && status.queued < QUEUE_SHOWN;
         frame = frame_queue_after(shows->queue, frame))
        status.queue[status.queued++] = frame;
    return status;
}

/* Keeps the lowest blocks from `first` on. */
static void list_block(struct disk_status *status, block_t first, struct block_status block)
{
    unsigned place = 0;

    while (place < status->count && status->blocks[place].block < block.block)
        place++;
    if (block.block == NO_BLOCK || block.block < first || place == BLOCKS_SHOWN ||
        (place < status->count && status->blocks[place].block == block.block))
        return;
    status->count += status->count < BLOCKS_SHOWN;
    memmove(&status->blocks[place + 1], &status->blocks[place],
            (status->count - 1 - place) * sizeof block);
    status->blocks[place] = block;
}

static struct block_status block_of(const struct page *page)
{
    return (struct block_status){page->block, name_of(page)};
}

static void view_paging_disk(const struct kernel *kernel, frame_t near, struct disk_status *status)
{
    const struct page *page = near < kernel->frames.count ? kernel->frames.all[near].page : NULL;
    const struct process *process;
    size_t searched = 0;

    if (kernel->disk.current) {
        page = *transfer_pages(kernel->disk.current, &status->moving_count);
        status->moving = block_of(page);
        status->frame = page->frame;
    }

    block_t first = page && page->block != NO_BLOCK ? page->block / BLOCKS_SHOWN * BLOCKS_SHOWN : 0;

    if (page)
        list_block(status, first, block_of(page));
    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        searched += process->space.mappings.count + 1;
        if (searched > MAPPINGS_SEARCHED)
            return;
        MAP_FOREACH (slot, &process->space.mappings) {
            const struct mapping *mapping = slot->value;

            list_block(status, first, block_of(mapping->page));
        }
    }
}

static void view_swapping_disk(const struct kernel *kernel, struct disk_status *status)
{
    const struct process *process;

    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        const struct partition *partition = &process->partition;
        struct block_status whole = {partition->block, {NO_PAGE, process->result.name}};

        if (partition->whereabouts == NOT_LOADED || partition->whereabouts == IN_MEMORY)
            continue;
        list_block(status, 0, whole);
        if (kernel->disk.current == &partition->request) {
            status->moving = whole;
            status->moving_count = 1;
        }
    }
}

struct disk_status view_disk(const struct kernel *kernel, frame_t near)
{
    struct disk_status status = {.blocks_in_use = kernel->swap.blocks.taken, .frame = NO_FRAME};

    if (kernel->config->mmu.mode == MODE_BASE_LIMIT)
        view_swapping_disk(kernel, &status);
    else
        view_paging_disk(kernel, near, &status);
    return status;
}
