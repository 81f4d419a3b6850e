/* The sentences of the OS's steps. */
#include "sim/report/story/wording.h"

#include <inttypes.h>

static void say_transfer(const struct geometry *geometry, struct step *step)
{
    const struct disk_status *disk = &step->scene.disk;
    bool writing = step->scene.os.disk == DISK_WRITING;

    narrate(step, "wait for the disk");
    if (step->scene.os.disk != DISK_IDLE)
        narrate(step, writing ? " to write" : " to read");
    if (!disk->moving_count)
        return;
    if (geometry->mmu.mode == MODE_BASE_LIMIT) {
        narrate(step, " all of %.60s", disk->moving.page.process);
        return;
    }
    narrate(step, " %s", page_named(geometry, &step->scene, disk->moving.page).text);
    if (writing)
        narrate(step, " from frame %" PRIu32 " to swap block %" PRIu32, disk->frame,
                disk->moving.block);
    else if (disk->moving.block != NO_BLOCK)
        narrate(step, " from swap block %" PRIu32 " into frame %" PRIu32, disk->moving.block,
                disk->frame);
    else
        narrate(step, " from its file into frame %" PRIu32, disk->frame);
    if (disk->moving_count > 1)
        narrate(step, ", and %s with it", counted(disk->moving_count - 1, "more page").text);
}

void say_work(const struct geometry *geometry, struct step *step, enum cycle_use use)
{
    static const char *const activities[] = {
        [OS_NONE] = "the OS runs",
        [OS_FAULT] = "the OS runs its fault handler",
        [OS_REFILL] = "the OS runs its TLB miss handler",
        [OS_POLICY] = "the OS goes over the A and D bits",
        [OS_DAEMON] = "the page daemon frees frames ahead of need",
        [OS_CLEANER] = "the OS starts to clean modified pages",
        [OS_SWITCH] = "the OS switches processes",
        [OS_SYSCALL] = "the OS serves a system call",
        [OS_COMPACT] = "the OS compacts memory, sliding partitions down",
        [OS_WAITING] = "there is nothing to run",
    };

    if (use == CYCLES_COMPUTE)
        narrate(step, "the process computes");
    else if (use == CYCLES_DISK_WAIT)
        say_transfer(geometry, step);
    else
        narrate(step, "%s", activities[use == CYCLES_IDLE ? OS_WAITING : step->scene.os.activity]);
}

void say_zero_fill(struct step *step)
{
    narrate(step, "the page is new, so the OS fills a frame with zeros");
}

/* ---- What it changed ---- */

void say_remedy(struct step *step, const struct counters *before, const struct counters *now)
{
    if (now->reclaims > before->reclaims)
        narrate(step, "the OS reclaims a page that is still in its frame, with no disk read");
    if (now->huge_pages > before->huge_pages) {
        say_clause(step);
        narrate(step, "the OS has filled a whole superpage with zeros");
    }
    if (now->cow_copies > before->cow_copies) {
        say_clause(step);
        narrate(step, "the page is copy-on-write, so the OS copies it for the writer");
    }
}

static bool say_context(const struct geometry *geometry, struct step *step,
                        const struct scene *before)
{
    const struct scene *now = &step->scene;
    const struct mmu_context *context = &now->context;
    bool limit_changed =
        geometry->mmu.mode == MODE_BASE_LIMIT && context->length != before->context.length;

    if (context->root == before->context.root && context->asid == before->context.asid &&
        !limit_changed)
        return false;
    if (geometry->guest && (!now->levels || !before->levels))
        return true;
    say_clause(step);
    if (geometry->guest || !now->os.process)
        narrate(step, "the address space changes: ");
    else
        narrate(step, "%.60s runs, and the OS points the MMU at it: ", now->os.process);
    if (geometry->mmu.mode == MODE_BASE_LIMIT)
        narrate(step, "base 0x%" PRIx64 ", limit 0x%" PRIx64, context->root, context->length);
    else if (geometry->mmu.mode == MODE_REGISTERS)
        narrate(step, "the registers now hold its page table");
    else
        narrate(step, "root table 0x%" PRIx64 ", ASID %u", context->root, context->asid);
    return true;
}

static void say_frames_left(const struct geometry *geometry, struct step *step,
                            const struct scene *before)
{
    const struct frame_status *first = NULL;
    unsigned count = 0;

    for (unsigned i = 0; i < before->frames.count && !geometry->guest; i++) {
        const struct frame_status *was = &before->frames.at[i],
                                  *now = scene_frame(&step->scene, before->frames.numbers[i]);

        if (was->use == FRAME_IN_USE && now &&
            (now->use != FRAME_IN_USE ||
             (now->page.number != was->page.number && now->page.number != NO_PAGE)) &&
            count++ == 0)
            first = was;
    }
    if (!first)
        return;
    say_clause(step);
    if (count == 1)
        narrate(step, "the OS unmaps %s, so its PTE is no longer valid",
                page_named(geometry, &step->scene, first->page).text);
    else
        narrate(step, "the OS unmaps several pages");
}

static void say_path(const struct geometry *geometry, struct step *step, const struct path *before)
{
    const struct path *path = &step->scene.path;
    const struct table_scene *table = path_end(path), *was = path_end(before);

    if (!table || !was)
        return;
    if (path->count > before->count) {
        say_clause(step);
        narrate(step, "the OS adds %s on the way to the page",
                counted(path->count - before->count, "table").text);
    }
    if (table->own.pte == (table->level == was->level ? was->own.pte : 0))
        return;
    say_clause(step);
    narrate(step, "the OS sets the %s of page %s to ",
            geometry->mmu.mode == MODE_REGISTERS ? "register" : "PTE",
            page_text(geometry, step->scene.va >> geometry->page_shift).text);
    say_pte_meaning(geometry, step, table->own.pte, table->level);
    step->table = (int)path->count - 1;
}

static bool has_partition(const struct partitions_scene *partitions,
                          const struct partition_status *one)
{
    for (unsigned i = 0; i < partitions->count; i++) {
        if (partitions->at[i].process == one->process && partitions->at[i].start == one->start)
            return true;
    }
    return false;
}

static void say_partitions(struct step *step, const struct partitions_scene *before)
{
    const struct partitions_scene *now = &step->scene.partitions;

    for (unsigned i = 0; i < now->count && !now->more && !before->more; i++) {
        const struct partition_status *partition = &now->at[i];

        if (partition->process && !has_partition(before, partition)) {
            say_clause(step);
            narrate(step, "%.40s now has %s at 0x%" PRIx64, partition->process,
                    format_size(partition->size).text, partition->start);
        }
    }
}

void say_changes(const struct geometry *geometry, struct step *step, const struct scene *before,
                 bool in_reference)
{
    say_partitions(step, &before->partitions);
    if (!geometry->config->paging.own_pager) /* whose own calls were told */
        say_frames_left(geometry, step, before);
    if (!say_context(geometry, step, before) && in_reference && step->scene.va == before->va)
        say_path(geometry, step, &before->path);
    say_tlb_news(geometry, step);
}

/* ---- Replacement ---- */

static void say_frame(const struct geometry *geometry, struct step *step)
{
    const struct frame_status *frame = scene_frame(&step->scene, step->frame);

    narrate(step, "frame %" PRIu64, step->frame);
    if (frame && frame->page.number != NO_PAGE)
        narrate(step, " (%s)", page_named(geometry, &step->scene, frame->page).text);
}

static void say_choice(struct step *step)
{
    const struct policy_status *policy = &step->scene.frames.policy;
    const struct frame_status *frame = scene_frame(&step->scene, step->frame);

    narrate(step, " picks frame %" PRIu64, step->frame);
    if (policy->queued && policy->queue[0] == step->frame)
        narrate(step, ", at the front of its queue");
    else if (policy->queued && policy->queued == policy->held &&
             policy->queue[policy->queued - 1] == step->frame)
        narrate(step, ", at the back of its queue");
    else if (frame && frame->note[0])
        narrate(step, " (%s: %s)", policy->note_heading, frame->note);
    else if (frame && policy->hand != NO_FRAME)
        narrate(step, ", whose A is %s", frame->accessed ? "set" : "clear");
}

void say_policy(const struct geometry *geometry, struct step *step, const struct event *event)
{
    const char *name = geometry->config->paging.policy.type->name;
    enum policy_act act = event->policy.act;

    if (act == POLICY_ASKED) {
        narrate(step, "%s, so the OS asks %.40s for a victim",
                step->scene.os.free_frames ? "a frame must be freed" : "no frame is free", name);
        return;
    }
    narrate(step, "%.40s", name);
    if (act == POLICY_CHOSE) {
        say_choice(step);
    } else if (act == POLICY_TICKS) {
        narrate(step, "'s timer ticks");
    } else {
        narrate(step, " looks at ");
        say_frame(geometry, step);
        narrate(step, ": %c is %s", act == POLICY_READ_D ? 'D' : 'A',
                event->policy.was_set ? "set" : "clear");
        if (act == POLICY_CLEARED_A && event->policy.was_set)
            narrate(step, ", so it clears A");
    }
}

void say_eviction(const struct geometry *geometry, struct step *step, const struct event *event)
{
    struct page_name page = {event->eviction.page, event->eviction.process};
    struct phrase name = page_named(geometry, &step->scene, page);

    /* A user's pager announces no victim: it is known only when its frame is filled again. */
    if (geometry->config->paging.own_pager) {
        narrate(step, "frame %" PRIu32 " is reused, so %s counts as a %s victim",
                event->eviction.frame, name.text, event->eviction.dirty ? "dirty" : "clean");
        return;
    }
    if (step->sentence.text[0])
        narrate(step, ": evict %s", name.text);
    else
        narrate(step, "evict %s from frame %" PRIu32, name.text, event->eviction.frame);
    narrate(step, "; it is %s",
            event->eviction.dirty ? "dirty, so it must be written to the disk"
                                  : "clean, so it need not be written");
}
