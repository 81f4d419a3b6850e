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
    /* TODO: go down from the root, and link in a new_table() wherever an entry is not valid. */
    return root;
}

/* A frame that holds no page, or no longer does. */
static uint64_t find_frame(void)
{
    /* TODO: turn the hand until it finds a free frame or a victim, and evict the victim. */
    return hand;
}

void pager_fault(uint64_t va, enum operation operation)
{
    uint64_t page = va / PAGE_SIZE;
    uint64_t entry = walk(page);
    uint64_t frame = find_frame();

    /* TODO: read the page from the disk, and map it. */
    frames[frame] = (struct frame){.in_use = true, .page = page, .entry = entry};
}
