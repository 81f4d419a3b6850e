#include "sim/plugin/pager/audit.h"

#include <inttypes.h>

#define PAGE  "page 0x%" PRIx64
#define FRAME "frame %" PRIu32
#define ENTRY "the level-%u PTE at 0x%" PRIx64 " is 0x%" PRIx64 ", which %s"

/* With a software walker the tables are the pager's own affair, and may have any form. */
static bool can_read_tables(const struct session *session)
{
    return !session->machine.software_walker;
}

void audit_cached(struct session *session, struct known_page *known, frame_t frame)
{
    known->cached_frame = session->kernel->config->mmu.tlb_entries ? frame : NO_FRAME;
    known->cached_era = session->era;
}

static frame_t cached_frame(const struct session *session, const struct known_page *known)
{
    return known && known->cached_era == session->era ? known->cached_frame : NO_FRAME;
}

/* `by` is what maps the page to the frame. */
static bool holds(struct session *session, frame_t frame, page_t page, const char *by,
                  bool (*blame)(struct session *, const char *, ...))
{
    const struct known_page *held = session_page_in(session, frame);

    if (!held)
        return blame(session,
                     "a page was mapped but not read: %s maps " PAGE " to " FRAME
                     ", which does not hold it; call disk_read for that page and frame",
                     by, page, frame);
    if (held->mapping.number == page)
        return true;

    bool both = can_read_tables(session)
                    ? read_tables(session, held->mapping.number, ACCESS_LOAD).frame == frame
                    : cached_frame(session, held) == frame;

    return blame(session, "%s: %s maps " PAGE " to " FRAME ", which holds " PAGE "; %s",
                 both ? "one frame is mapped twice" : "a page is mapped to the wrong frame", by,
                 page, frame, held->mapping.number,
                 "each page needs a PTE of its own, which is valid only from the page's disk_read "
                 "until its eviction");
}

static bool well_formed(struct session *session, struct reading reading)
{
    return !reading.malformed || mistake(session, "a PTE is malformed: " ENTRY, reading.level,
                                         reading.entry, reading.pte, reading.flaw);
}

bool audit_displace(struct session *session, struct known_page *known)
{
    if (known->unsaved_store)
        return mistake_in_call(
            session,
            "a dirty page was dropped: reference %" PRIu64 " stored to " PAGE " in " FRAME
            ", and the disk does not have that store; call disk_write first if the page's PTE has "
            "D, and keep D when you change its other bits",
            known->unsaved_store, known->mapping.number, known->page.frame);
    if (!known->displaced_file) {
        known->next_displaced = session->displaced;
        session->displaced = known;
    }
    known->displaced_file = session->file;
    known->displaced_line = session->line;
    return true;
}

bool audit_tlb_write(struct session *session, page_t page, pte_t pte)
{
    struct reading leaf = read_leaf(session, pte, session->op);

    if (leaf.frame == NO_FRAME)
        return mistake_in_call(session, "a PTE is malformed: tlb_write got 0x%" PRIx64 ", which %s",
                               pte, leaf.flaw);
    return holds(session, leaf.frame, page, "tlb_write", mistake_in_call);
}

static bool is_out_of_reach(struct session *session, struct known_page *known)
{
    page_t page = known->mapping.number;
    frame_t cached = cached_frame(session, known);

    if (can_read_tables(session)) {
        frame_t mapped = read_tables(session, page, ACCESS_LOAD).frame;

        if (mapped != NO_FRAME && !holds(session, mapped, page, "the page table", mistake))
            return false;
    }
    if (cached == NO_FRAME || cached == known->page.frame)
        return true;
    session->file = known->displaced_file;
    session->line = known->displaced_line;
    return mistake_in_call(
        session,
        "a fence is missing: " PAGE " left " FRAME " here, but the TLB may "
        "still map it there; after changing its PTE, call fence_address(0x%" PRIx64 ")",
        page, cached, page << session->kernel->page_shift);
}

bool audit_displaced_pages(struct session *session)
{
    for (struct known_page *known; (known = session->displaced); known->displaced_file = NULL) {
        session->displaced = known->next_displaced;
        if (!is_out_of_reach(session, known))
            return false;
    }
    return true;
}

/* A pager may serve a fault in steps, such as reading first and allowing stores later. Only a fault
 * that gets no further is unserved. */
bool audit_fault_served(struct session *session, struct reading before)
{
    page_t page = session_trapped_page(session);
    struct reading after = read_tables(session, page, session->op);

    if (!well_formed(session, after))
        return false;
    if (after.flaw && after.flaw == before.flaw && after.entry == before.entry)
        return mistake(session, "a fault was left unserved: after pager_fault, " ENTRY, after.level,
                       after.entry, after.pte, after.flaw);
    if (!before.flaw && cached_frame(session, session_page(session, page)) != NO_FRAME)
        return mistake(
            session,
            "a fence is missing: the page table allows this access, but the TLB has an "
            "older PTE that does not; after changing a PTE, call fence_address(0x%" PRIx64 ")",
            page << session->kernel->page_shift);
    return after.frame == NO_FRAME || holds(session, after.frame, page, "the page table", mistake);
}

/* The tables are read again only when something has changed, which is seldom. */
static void note_use(struct session *session, struct known_page *known, enum access op)
{
    struct kernel *kernel = session->kernel;
    bool first_store = op == ACCESS_STORE && !known->unsaved_store;

    if (can_read_tables(session) && (first_store || !known->mapping.present)) {
        struct reading reading = read_tables(session, known->mapping.number, op);

        known->mapping.entry = reading.entry;
        known->mapping.present = reading.frame == known->page.frame;
        if (first_store && !(reading.pte & kernel->tables.format.dirty) &&
            cached_frame(session, known) != NO_FRAME)
            mistake(session,
                    "a fence is missing: this store did not set D in the PTE, since the TLB's copy "
                    "had D already; after clearing D, call fence_address(0x%" PRIx64 ")",
                    known->mapping.number << kernel->page_shift);
    }
    if (first_store)
        known->unsaved_store = kernel->references;
    known->just_written = false;
    audit_cached(session, known, known->page.frame);
}

/* If the tables explain a wrong answer, that is a better message than the engine's. */
static void explain_wrong_answer(struct session *session, const struct attempt *attempt)
{
    struct error *error = session->kernel->error;
    page_t page = session_trapped_page(session);

    if (can_read_tables(session)) {
        struct reading reading = read_tables(session, page, attempt->op);

        if (reading.malformed)
            error->status = STATUS_OK;
        if (!well_formed(session, reading) ||
            (reading.frame != NO_FRAME &&
             !holds(session, reading.frame, page, "the page table", mistake)))
            return;
    }
    if (attempt->outcome == OUTCOME_DONE)
        mistake(session,
                "the MMU gave physical address 0x%" PRIx64 ", where the page is not; if the MMU is "
                "sound, a fence is missing: a changed pointer or root needs fence_all()",
                attempt->pa);
}

void audit_attempt(struct session *session, const struct attempt *attempt)
{
    struct kernel *kernel = session->kernel;
    uint64_t frame = attempt->pa >> kernel->page_shift;

    session->va = attempt->va;
    session->op = attempt->op;
    if (attempt->outcome != OUTCOME_DONE && attempt->outcome != OUTCOME_ACCESS_FAULT)
        return;

    struct known_page *known = attempt->outcome == OUTCOME_DONE && frame < kernel->frames.count
                                   ? session_page_in(session, (frame_t)frame)
                                   : NULL;

    session->traps = 0;
    if (known && known->mapping.number == session_trapped_page(session))
        note_use(session, known, attempt->op);
    else
        explain_wrong_answer(session, attempt);
}
