#include "sim/plugin/pager/moves.h"

#include "model/base/allocate.h"
#include "model/os/memory/transfer.h"
#include "sim/plugin/pager/audit.h"

#include <inttypes.h>

static bool check_arguments(struct session *session, const char *call, page_t number,
                            uint64_t frame)
{
    const struct kernel *kernel = session->kernel;
    vaddr_t va = number << kernel->page_shift;

    if (frame >= kernel->frames.count)
        return mistake_in_call(session,
                               "a wild address: %s(page, frame) got frame %" PRIu64
                               ", but the frames are 0 to %" PRIu32,
                               call, frame, kernel->frames.count - 1);
    if (va >> kernel->page_shift != number || !address_fits(&kernel->config->mmu, va))
        return mistake_in_call(session,
                               "a wild address: %s(page, frame) got page 0x%" PRIx64
                               ", which %s does not have; a page is an address / machine.page_size",
                               call, number, session->machine.mode);
    return true;
}

static struct known_page *first_read(struct session *session, page_t number)
{
    struct process *process = session->process;
    const struct region *region = regions_find(&process->regions, number);
    struct known_page *known = allocate(1, sizeof *known);

    page_init(&known->page, region->backing, region_index(region, number));
    known->mapping = (struct mapping){.process = process,
                                      .number = number,
                                      .page = &known->page,
                                      .permissions = region->permissions};
    known->cached_frame = NO_FRAME;
    TAILQ_INSERT_TAIL(&known->page.mappings, &known->mapping, link);
    known->page.mapping_count = 1;
    known->page.pins = 1; /* keeps the built-in pager's hands off it */
    map_put(&process->space.mappings, number, &known->mapping);
    return known;
}

static void vacate(struct session *session, struct known_page *known)
{
    frame_release(session->kernel, page_vacate(session->kernel, &known->page));
    known->mapping.present = false;
    session->process->space.present--;
}

static void occupy(struct session *session, struct known_page *known, frame_t frame)
{
    struct process *process = session->process;

    frames_take_at(session->kernel, frame, 1);
    page_occupy(session->kernel, &known->page, frame, PAGE_READING);
    raise_peak(&process->result.peak_frames, ++process->space.present);
}

/* Only when its frame is reused is it certain that a page was evicted, and not merely cleaned. */
static bool evict(struct session *session, struct known_page *victim)
{
    if (!audit_displace(session, victim))
        return false;
    victim->page.dirty = victim->just_written;
    page_announce_eviction(session->kernel, &victim->page);
    vacate(session, victim);
    return true;
}

/* The built-in pager returns and is called again. This one keeps its stack while time passes. */
static void move_and_wait(struct session *session, struct known_page *known, bool write)
{
    struct kernel *kernel = session->kernel;

    transfer_one(kernel, &known->page, write);
    page_wait(session->process, &known->page);
    if (!scheduler_next(kernel))
        disk_drain(&kernel->disk);
}

void move_page_in(struct session *session, page_t number, uint64_t frame)
{
    if (!check_arguments(session, "disk_read", number, frame))
        return;

    struct known_page *known = session_page(session, number);
    struct known_page *victim = session_page_in(session, (frame_t)frame);

    if (!known)
        known = first_read(session, number);
    if (victim && victim != known && !evict(session, victim))
        return;
    if (known->page.frame != NO_FRAME) {
        if (!audit_displace(session, known))
            return;
        vacate(session, known);
    }
    occupy(session, known, (frame_t)frame);
    move_and_wait(session, known, false);
    known->just_written = false;
    session->has_read_disk = true;
}

void move_page_out(struct session *session, page_t number, uint64_t frame)
{
    struct kernel *kernel = session->kernel;

    if (!check_arguments(session, "disk_write", number, frame))
        return;

    struct known_page *known = session_page_in(session, (frame_t)frame);

    if (!known || known->mapping.number != number) {
        char held[32] = "no page";

        if (known)
            snprintf(held, sizeof held, "page 0x%" PRIx64, known->mapping.number);
        mistake_in_call(session,
                        "the wrong page was written: disk_write would put frame %" PRIu64
                        " in the place of page 0x%" PRIx64 ", but that frame holds %s",
                        frame, number, held);
        return;
    }
    if (known->page.block == NO_BLOCK)
        known->page.block = swap_allocate(kernel, 1);
    if (known->page.block == NO_BLOCK) {
        fail(kernel->error, "the swap disk is full");
        return;
    }
    known->unsaved_store = 0;
    known->just_written = true;
    move_and_wait(session, known, true);
}

void moves_forget_pages(struct session *session)
{
    struct map *mappings = &session->process->space.mappings;

    MAP_FOREACH (slot, mappings) {
        struct known_page *known = CONTAINER_OF(slot->value, struct known_page, mapping);

        if (known->page.frame != NO_FRAME)
            vacate(session, known);
        if (known->page.block != NO_BLOCK)
            swap_release(session->kernel, known->page.block, 1);
        free(known);
    }
    map_clear(mappings);
}
