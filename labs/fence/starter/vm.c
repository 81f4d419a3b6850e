/* The kernel's page tables. This is the only file that you need to change. */
#include "vm.h"

#define ENTRIES 512
#define SV39    (8UL << 60)

struct space *current;

static uint64_t pte_for(uint64_t address, uint64_t flags)
{
    return address / PAGE_SIZE << 10 | flags | PTE_V;
}

static uint64_t *frame_in(uint64_t pte)
{
    return (uint64_t *)((pte >> 10) * PAGE_SIZE);
}

/* The leaf PTE of an address. Missing tables on the way are created. */
static uint64_t *walk(struct space *space, uint64_t va)
{
    uint64_t *table = space->root;

    for (int level = 2; level > 0; level--) {
        uint64_t *entry = &table[(va >> (12 + 9 * level)) % ENTRIES];

        if (!(*entry & PTE_V))
            *entry = pte_for((uint64_t)frame_allocate(), 0);
        table = frame_in(*entry);
    }
    return &table[(va >> 12) % ENTRIES];
}

/* Frees a table and all that hangs from it, except the kernel's own pages. */
static void free_tree(uint64_t *table, int level)
{
    for (int i = 0; level >= 0 && i < ENTRIES; i++) {
        if ((table[i] & PTE_V) && !(table[i] & PTE_G))
            free_tree(frame_in(table[i]), level - 1);
    }
    frame_free(table);
}

/* Every space has two global pages of 1G: the devices, and the RAM with the kernel in it. */
void vm_create(struct space *space, uint64_t asid)
{
    *space = (struct space){frame_allocate(), asid};
    space->root[0] = pte_for(0, PTE_R | PTE_W | PTE_G | PTE_A | PTE_D);
    space->root[2] = pte_for(0x80000000, PTE_R | PTE_W | PTE_X | PTE_G | PTE_A | PTE_D);
}

void vm_switch(struct space *space)
{
    uint64_t satp = SV39 | space->asid << 44 | (uint64_t)space->root / PAGE_SIZE;

    current = space;
    __asm__ volatile("csrw satp, %0" : : "r"(satp) : "memory");
}

/* The space must not be the current one. Its ASID may then be given to another. */
void vm_destroy(struct space *space)
{
    free_tree(space->root, 2);
    fence_space(space->asid);
}

/* The address must not be mapped yet. */
void vm_map(struct space *space, uint64_t va, uint64_t *frame)
{
    *walk(space, va) = pte_for((uint64_t)frame, PTE_R | PTE_W);
}

void vm_unmap(struct space *space, uint64_t va)
{
    uint64_t *pte = walk(space, va);

    frame_free(frame_in(*pte));
    *pte = 0;
    fence_page(va, space->asid);
}

/* Makes the page read-only, as fork does for copy-on-write. */
void vm_protect(struct space *space, uint64_t va)
{
    *walk(space, va) &= ~(uint64_t)PTE_W;
    fence_page(va, space->asid);
}

/* Moves the page to another frame, as compaction does. */
void vm_move(struct space *space, uint64_t va, uint64_t *frame)
{
    uint64_t *pte = walk(space, va), *old = frame_in(*pte);

    for (int i = 0; i < ENTRIES; i++)
        frame[i] = old[i];
    *pte = pte_for((uint64_t)frame, *pte % 1024);
    frame_free(old);
}

/* The page has been written to disk, so it is no longer dirty. */
void vm_clean(struct space *space, uint64_t va)
{
    *walk(space, va) &= ~(uint64_t)PTE_D;
    fence_page(va / PAGE_SIZE, space->asid);
}

bool vm_is_dirty(struct space *space, uint64_t va)
{
    return *walk(space, va) & PTE_D;
}
