/* One pager for both designs, in Sv32 with FIFO replacement. With a hardware walker the PTEs must
 * be in memory. With a software one they can stay here, and one trap can refill many entries. */
#include <mmulab/pager.h>

enum { PAGES = 1 << 20, ENTRIES = 1024, PAGE_SIZE = 4096, BATCH = 12 };

static uint32_t own_ptes[PAGES];
static uint64_t tables[ENTRIES]; /* what the root points to, so that it need not be read */
static uint64_t next_table, loads, *page_in;

static uint64_t pte_for(uint64_t address, uint64_t flags)
{
    return address / PAGE_SIZE << PTE_PPN_SHIFT | flags | PTE_V;
}

static uint64_t entry_of(uint64_t page)
{
    uint64_t *table = &tables[page / ENTRIES];

    if (!*table) {
        *table = next_table += PAGE_SIZE;
        write_word(machine.tables_start + 4 * (page / ENTRIES), pte_for(*table, 0));
    }
    return *table + 4 * (page % ENTRIES);
}

static void set_pte(uint64_t page, uint64_t pte)
{
    if (machine.software_walker)
        own_ptes[page] = (uint32_t)pte;
    else
        write_word(entry_of(page), pte);
}

static void evict(uint64_t page, uint64_t frame)
{
    uint64_t pte = machine.software_walker ? own_ptes[page] : read_word(entry_of(page));

    set_pte(page, 0);
    fence_address(page * PAGE_SIZE);
    if (pte & PTE_D)
        disk_write(page, frame);
}

void pager_start(void)
{
    page_in = calloc(machine.frames, sizeof *page_in);
    if (!page_in || machine.software_ad)
        pager_stop("this pager needs memory for its frame table, and --ad hardware");
    set_root(next_table = machine.tables_start);
}

void pager_fault(uint64_t va, enum operation operation)
{
    uint64_t page = va / PAGE_SIZE, frame = loads % machine.frames;

    if (loads++ >= machine.frames)
        evict(page_in[frame], frame);
    page_in[frame] = page;
    disk_read(page, frame);
    set_pte(page, pte_for(frame * PAGE_SIZE, PTE_R | PTE_W | PTE_X | PTE_U | PTE_A));
}

bool pager_tlb_miss(uint64_t va, enum operation operation)
{
    static uint64_t expected; /* the page at which a stream would miss next */
    uint64_t page = va / PAGE_SIZE, end = page == expected ? page + BATCH : page + 1;

    if (!own_ptes[page])
        return false;
    if (operation == STORE)
        own_ptes[page] |= PTE_D;
    for (expected = page; expected < end && expected < PAGES && own_ptes[expected]; expected++)
        tlb_write(expected * PAGE_SIZE, own_ptes[expected]);
    return true;
}
