/* A fault handler with clock replacement, for sv32, sv39, sv48 and sv57. */
#include <mmulab/pager.h>

#define PAGE_SIZE 4096

static uint64_t root, next_table;

/* What each frame holds. */
static struct frame {
    bool in_use;
    uint64_t page;
    uint64_t entry; /* the physical address of the page's PTE */
} * frames;
static uint64_t hand;

/* The physical address of a table whose entries are all invalid. */
static uint64_t new_table(void)
{
    uint64_t table = next_table;

    next_table += machine.table_size;
    return table;
}

void pager_start(void)
{
    frames = calloc(machine.frames, sizeof *frames);
    if (!frames)
        pager_stop("there is no memory for the frame table");
    next_table = machine.tables_start;
    root = new_table();
    set_root(root);
}

/* The physical address of the page's PTE, in the last of machine.levels tables. */
static uint64_t walk(uint64_t page)
{
    uint64_t table = root;

    for (unsigned level = machine.levels - 1;; level--) {
        uint64_t index = (page >> (level * machine.index_bits)) % (1U << machine.index_bits);
        uint64_t entry = table + index * machine.pte_size;

        if (level == 0)
            return entry;

        uint64_t pte = read_word(entry);

        if (!(pte & PTE_V)) {
            pte = (new_table() / PAGE_SIZE) << PTE_PPN_SHIFT | PTE_V;
            write_word(entry, pte);
        }
        table = (pte >> PTE_PPN_SHIFT) * PAGE_SIZE;
    }
}

/* A frame that holds no page, or no longer does. */
static uint64_t find_frame(void)
{
    for (;;) {
        uint64_t frame = hand;
        struct frame *here = &frames[frame];

        hand = (hand + 1) % machine.frames;
        if (!here->in_use)
            return frame;

        uint64_t pte = read_word(here->entry);
        bool used = pte & PTE_A;

        write_word(here->entry, used ? pte & ~(uint64_t)PTE_A : 0);
        fence_address(here->page * PAGE_SIZE);
        if (!used) {
            if (pte & PTE_D)
                disk_write(here->page, frame);
            return frame;
        }
    }
}

void pager_fault(uint64_t va, enum operation operation)
{
    uint64_t page = va / PAGE_SIZE;
    uint64_t entry = walk(page);
    uint64_t frame = find_frame();

    disk_read(page, frame);
    frames[frame] = (struct frame){.in_use = true, .page = page, .entry = entry};
    write_word(entry, frame << PTE_PPN_SHIFT | PTE_V | PTE_R | PTE_W | PTE_X | PTE_U);
}
