#include "sim/plugin/pager/calls.h"

#include "model/os/pager/refill.h"
#include "sim/plugin/pager/audit.h"
#include "sim/plugin/pager/guard.h"
#include "sim/plugin/pager/moves.h"

#include <inttypes.h>

#define TABLE_PAGE 4096U

/* Enough for one hook to clear a table, and to go over every frame many times. */
#define CALLS_ALLOWED      20000U
#define CALLS_FOR_A_FRAME  64U
#define CALLS_FOR_AN_ENTRY 2U

static void spend(struct session *session, cycles_t cycles)
{
    kernel_spend(session->kernel, CYCLES_OS, session->hook == HOOK_TLB_MISS ? OS_REFILL : OS_FAULT,
                 cycles);
}

/* ---- Memory ---- */

static bool check_word(struct session *session, paddr_t address, bool write)
{
    const struct pager_machine *machine = &session->machine;
    const char *call = write ? "write_word" : "read_word";
    uint64_t frame = address / machine->page_size;

    if (write && frame < machine->frames)
        return mistake_in_call(session,
                               "a wild address: write_word(0x%" PRIx64 ") is in frame %" PRIu64
                               ", which is for the process's pages; tables start at "
                               "machine.tables_start, 0x%" PRIx64,
                               address, frame, machine->tables_start);
    if (frame >= machine->frames && !session_has_tables_at(session, address))
        return mistake_in_call(session,
                               "a wild address: %s(0x%" PRIx64 ") is outside physical memory; the "
                               "frames end at 0x%" PRIx64 ", and the tables lie from 0x%" PRIx64
                               " to 0x%" PRIx64,
                               call, address, machine->frames * machine->page_size,
                               machine->tables_start, machine->tables_end);
    return address % machine->pte_size == 0 ||
           mistake_in_call(session,
                           "a wild address: %s(0x%" PRIx64 ") is not a multiple of %u; an entry is "
                           "at its table's address + index x machine.pte_size",
                           call, address, machine->pte_size);
}

/* A TLB miss handler's accesses are counted like those of the walker that it stands for. */
static void charge_word(struct session *session, paddr_t address, pte_t word, bool write)
{
    struct kernel *kernel = session->kernel;

    if (session->hook == HOOK_TLB_MISS)
        refill_account(kernel, address, word, write);
    else
        spend(session, kernel->memory_cycles);
}

/* In `registers` the root table is the MMU's registers. RAM keeps a copy, for the audit. */
static page_t register_at(const struct session *session, paddr_t address)
{
    const struct page_table *table = &session->process->space.table;
    page_t index = (address - table->root) / sizeof(pte_t);

    return session->kernel->config->mmu.mode == MODE_REGISTERS && index < table->length ? index
                                                                                        : NO_PAGE;
}

static pte_t load_word(struct session *session, paddr_t address)
{
    struct kernel *kernel = session->kernel;
    page_t index = register_at(session, address);

    if (!check_word(session, address, false))
        return 0;
    if (index != NO_PAGE) {
        spend(session, 1);
        return kernel->mmu->read_register(kernel->mmu, index);
    }

    pte_t word = ram_read_word(kernel->ram, address, session->machine.pte_size);

    charge_word(session, address, word, false);
    return word;
}

static void store_word(struct session *session, paddr_t address, pte_t word)
{
    struct kernel *kernel = session->kernel;
    page_t index = register_at(session, address);

    if (!check_word(session, address, true))
        return;
    ram_write_word(kernel->ram, address, session->machine.pte_size, word);
    map_put(&session->table_pages, address / TABLE_PAGE, session);
    kernel->tables.bytes_in_use = session->table_pages.count * TABLE_PAGE;
    raise_peak(&kernel->counters->page_table_bytes, kernel->tables.bytes_in_use);
    if (index != NO_PAGE) {
        kernel->mmu->write_register(kernel->mmu, index, word);
        spend(session, 1);
    } else {
        kernel_wrote(kernel, address, session->machine.pte_size);
        charge_word(session, address, word, true);
    }
}

/* ---- The MMU ---- */

static void change_root(struct session *session, paddr_t root)
{
    struct kernel *kernel = session->kernel;
    const struct pager_machine *machine = &session->machine;
    struct page_table *table = &session->process->space.table;

    if (root % TABLE_PAGE || !session_has_tables_at(session, root) ||
        !session_has_tables_at(session, root + machine->table_size - 1)) {
        mistake_in_call(session,
                        "a wild address: set_root(0x%" PRIx64 ") is no table's address, which is a "
                        "multiple of 4096 from machine.tables_start, 0x%" PRIx64 ", to 0x%" PRIx64,
                        root, machine->tables_start, machine->tables_end - machine->table_size);
        return;
    }
    table->root = root;
    table->length = kernel->tables.mode->levels == 1 ? UINT64_C(1) << machine->index_bits : 0;
    for (page_t i = 0; kernel->config->mmu.mode == MODE_REGISTERS && i < table->length; i++)
        kernel->mmu->write_register(
            kernel->mmu, i, ram_read_word(kernel->ram, root + i * sizeof(pte_t), sizeof(pte_t)));
    calls_set_context(session);
    spend(session, 1);
}

void calls_set_context(struct session *session)
{
    struct mmu_port *mmu = session->kernel->mmu;
    const struct page_table *table = &session->process->space.table;

    mmu->set_context(mmu, &(struct mmu_context){.root = table->root,
                                                .length = table->length,
                                                .user = true,
                                                .update_ad = !session->machine.software_ad});
}

static void make_fence(struct session *session, bool by_address, vaddr_t va)
{
    struct kernel *kernel = session->kernel;
    struct known_page *known = session_page(session, va >> kernel->page_shift);

    if (kernel->config->mmu.mode == MODE_REGISTERS)
        return;
    if (!by_address)
        session->era++;
    else if (known)
        audit_cached(session, known, NO_FRAME);
    kernel->mmu->fence(kernel->mmu, (struct fence){.by_address = by_address, .va = va});
    kernel->counters->fences++;
    spend(session, 1);
}

static void refill(struct session *session, vaddr_t va, pte_t pte)
{
    struct kernel *kernel = session->kernel;
    page_t page = va >> kernel->page_shift;

    if (!session->machine.software_walker) {
        mistake_in_call(session, "tlb_write needs --walker software; here the hardware's walker "
                                 "fills the TLB, from the page table");
    } else if (audit_tlb_write(session, page, pte)) {
        struct known_page *known = session_page(session, page);

        audit_cached(session, known, known->page.frame);
        session->has_refilled |= page == session_trapped_page(session);
        kernel->mmu->write_tlb(kernel->mmu, va, pte, kernel->tables.leaf_level);
        kernel->counters->tlb_refills++;
        spend(session, 1);
    }
}

/* ---- The way in ---- */

static void announce(const struct session *session, enum pager_call call, uint64_t first,
                     uint64_t second)
{
    static const struct {
        const char *name;
        unsigned arguments;
    } forms[] = {
        [CALL_READ_WORD] = {"read_word", 1}, [CALL_WRITE_WORD] = {"write_word", 2},
        [CALL_DISK_READ] = {"disk_read", 2}, [CALL_DISK_WRITE] = {"disk_write", 2},
        [CALL_SET_ROOT] = {"set_root", 1},   [CALL_FENCE_ADDRESS] = {"fence_address", 1},
        [CALL_FENCE_ALL] = {"fence_all", 0}, [CALL_TLB_WRITE] = {"tlb_write", 2},
    };
    const char *name = forms[call].name;
    char text[80];

    if (forms[call].arguments == 0)
        snprintf(text, sizeof text, "%s()", name);
    else if (forms[call].arguments == 1)
        snprintf(text, sizeof text, "%s(%#" PRIx64 ")", name, first);
    else
        snprintf(text, sizeof text, "%s(%#" PRIx64 ", %#" PRIx64 ")", name, first, second);
    notify(session->kernel->observers,
           &(struct event){.kind = EVENT_CALL, .call = {session->file, session->line, text}});
}

static uint64_t carry_out(struct session *session, enum pager_call call, uint64_t first,
                          uint64_t second)
{
    switch (call) {
    case CALL_READ_WORD:
        return load_word(session, first);
    case CALL_WRITE_WORD:
        store_word(session, first, second);
        break;
    case CALL_DISK_READ:
        move_page_in(session, first, second);
        break;
    case CALL_DISK_WRITE:
        move_page_out(session, first, second);
        break;
    case CALL_SET_ROOT:
        change_root(session, first);
        break;
    case CALL_FENCE_ADDRESS:
    case CALL_FENCE_ALL:
        make_fence(session, call == CALL_FENCE_ADDRESS, first);
        break;
    case CALL_TLB_WRITE:
        refill(session, first, second);
        break;
    }
    return 0;
}

static uint64_t most_calls(const struct pager_machine *machine)
{
    return CALLS_ALLOWED + CALLS_FOR_A_FRAME * machine->frames +
           CALLS_FOR_AN_ENTRY * machine->table_size / machine->pte_size;
}

static uint64_t take_call(struct pager_link *link, const char *file, unsigned line,
                          enum pager_call call, uint64_t first, uint64_t second)
{
    struct session *session = CONTAINER_OF(link, struct session, link);
    uint64_t result = 0;

    guard_set_users_turn(false);
    session->file = file;
    session->line = line;
    if (observed(session->kernel->observers, EVENT_CALL))
        announce(session, call, first, second);
    if (++session->calls > most_calls(&session->machine))
        mistake_in_call(session, "an endless loop: %s has made %" PRIu64 " calls without returning",
                        hook_name(session->hook), session->calls - 1);
    else
        result = carry_out(session, call, first, second);
    if (failed(session->kernel->error))
        guard_escape();
    guard_set_users_turn(true);
    return result;
}

static void stop(struct pager_link *link, const char *file, unsigned line, const char *why)
{
    struct session *session = CONTAINER_OF(link, struct session, link);

    guard_set_users_turn(false);
    session->file = file;
    session->line = line;
    /* At the start it is refusing the options; later, it has found a mistake of its own. */
    if (session->hook == HOOK_START)
        fail(session->kernel->error, "%s:%u: %s", file, line, why);
    else
        mistake_in_call(session, "%s", why);
    guard_escape();
}

struct pager_link calls_link(void)
{
    return (struct pager_link){take_call, stop};
}
