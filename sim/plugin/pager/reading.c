#include "sim/plugin/pager/reading.h"

static bool is_x86(const struct session *session)
{
    return session->kernel->config->mmu.mode == MODE_X86_32;
}

static const char *malformed_pointer(const struct session *session, pte_t pte)
{
    const struct pte_format *format = &session->kernel->tables.format;

    if (!pte_is_pointer(format, pte))
        return is_x86(session) ? "has PS, so it is a leaf where a pointer to a table belongs"
                               : "has R or X, so it is a leaf where a pointer to a table belongs";
    if (!is_x86(session) && (pte & (PTE_W | PTE_U | PTE_A | PTE_D)))
        return "is a pointer, and a pointer must not have W, U, A or D";
    if (is_x86(session) && !(pte & X86_U))
        return "lacks U, and x86-32 needs U in a pointer too";
    if (!session_has_tables_at(session, pte_address(format, pte)))
        return "points outside the memory for tables; its PPN should be a table's address / "
               "machine.ppn_unit";
    return NULL;
}

static const char *malformed_leaf(const struct session *session, pte_t pte)
{
    const struct kernel *kernel = session->kernel;
    const struct pte_format *format = &kernel->tables.format;
    paddr_t address = pte_address(format, pte);

    if (!is_x86(session) && !(pte & (PTE_R | PTE_W | PTE_X)))
        return "has none of R, W and X, so it is a pointer where a leaf belongs";
    if (!is_x86(session) && (pte & PTE_W) && !(pte & PTE_R))
        return "has W without R, and RISC-V forbids that";
    if (is_x86(session) && kernel->tables.leaf_level > 0 && !(pte & X86_PS))
        return "lacks PS, so it is a pointer where a leaf belongs";
    if (!(pte & format->user))
        return "lacks U, and the process runs in user mode";
    if (address >= frame_address(kernel, kernel->frames.count) || address % kernel->page_size ||
        pte_number_for(format, address) >> format->number_at != pte >> format->number_at)
        return "points to no frame; its PPN should be a frame's address / machine.ppn_unit";
    return NULL;
}

/* What stops an access at a well-formed entry. */
static const char *lack(const struct session *session, pte_t pte, enum access op, pte_t marks)
{
    static const char *const forbidden[] = {[ACCESS_LOAD] = "lacks R, and a load needs it",
                                            [ACCESS_STORE] = "lacks W, and a store needs it",
                                            [ACCESS_FETCH] = "lacks X, and a fetch needs it"};
    const struct pte_format *format = &session->kernel->tables.format;
    pte_t missing = session->machine.software_ad ? marks & ~pte : 0;

    if (!pte_allows(format, pte, op))
        return forbidden[op];
    if (missing & format->accessed)
        return "lacks A, and with --ad software only the pager sets it";
    return missing ? "lacks D, and with --ad software only the pager sets it" : NULL;
}

struct reading read_leaf(const struct session *session, pte_t pte, enum access op)
{
    const struct kernel *kernel = session->kernel;
    const struct pte_format *format = &kernel->tables.format;
    struct reading reading = {.flaw = "is not valid", .frame = NO_FRAME, .pte = pte};

    if (!(pte & format->valid))
        return reading;
    reading.flaw = malformed_leaf(session, pte);
    reading.malformed = reading.flaw != NULL;
    if (!reading.malformed) {
        reading.frame = (frame_t)(pte_address(format, pte) >> kernel->page_shift);
        reading.flaw = lack(session, pte, op, pte_marks(format, op));
    }
    return reading;
}

struct reading read_tables(const struct session *session, page_t page, enum access op)
{
    const struct kernel *kernel = session->kernel;
    const struct table_pool *tables = &kernel->tables;
    struct reading reading = {0}, hindrance = {0};
    paddr_t base = session->process->space.table.root;

    for (unsigned level = tables->mode->levels - 1;; level--) {
        paddr_t entry = page_table_slot(kernel, base, page, level);
        pte_t pte = ram_read_word(kernel->ram, entry, tables->mode->pte_size);
        bool last = level == tables->leaf_level || !(pte & tables->format.valid);

        if (last) {
            reading = read_leaf(session, pte, op);
        } else {
            reading = (struct reading){malformed_pointer(session, pte), true, NO_FRAME, .pte = pte};
        }
        reading.entry = entry;
        reading.level = level;
        if (last || reading.flaw)
            break;

        /* In x86-32 a pointer has a say in the access. */
        if (is_x86(session)) {
            hindrance = reading;
            hindrance.flaw = lack(session, pte, op, tables->format.accessed);
        }
        base = pte_address(&tables->format, pte);
    }
    if (reading.flaw || !hindrance.flaw)
        return reading;
    hindrance.malformed = false;
    hindrance.frame = reading.frame;
    return hindrance;
}
