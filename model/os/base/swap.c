#include "model/os/base/swap.h"

#include "model/os/base/kernel.h"

/* The file doubles while it is small, and then grows by this many bytes. */
#define LARGEST_GROWTH (256U << 20)

bool swap_create(struct kernel *kernel, uint64_t most_blocks)
{
    uint64_t blocks = kernel->config->swap_size >> kernel->page_shift;

    kernel->swap.limit = (block_t)min_u64(min_u64(blocks, most_blocks), NO_BLOCK - 1);
    return swap_file_open(&kernel->swap.file, kernel->config->swap_path, kernel->error);
}

void swap_destroy(struct kernel *kernel)
{
    swap_file_close(&kernel->swap.file, kernel->error->status == STATUS_BAD_INPUT);
    bitmap_destroy(&kernel->swap.blocks);
}

static bool grow(struct kernel *kernel, uint64_t least)
{
    struct swap *swap = &kernel->swap;
    uint64_t step = min_u64(swap->blocks.size, LARGEST_GROWTH >> kernel->page_shift);
    uint64_t size = min_u64(swap->blocks.size + max_u64(step, least), swap->limit);

    if (size == swap->blocks.size ||
        !swap_file_grow(&swap->file, size << kernel->page_shift, kernel->error))
        return false;
    bitmap_grow(&swap->blocks, (block_t)size);
    return true;
}

/* Single blocks fill the gaps. Runs go round the disk, so as not to pass the same gaps each time.
 */
static block_t find(struct swap *swap, block_t count)
{
    block_t first = count > 1 ? bitmap_find(&swap->blocks, swap->next_run, count, 1) : BITMAP_NONE;

    if (first == BITMAP_NONE)
        first = bitmap_find(&swap->blocks, 0, count, 1);
    if (first != BITMAP_NONE && count > 1)
        swap->next_run = first + count;
    return first;
}

block_t swap_allocate(struct kernel *kernel, uint64_t count)
{
    struct swap *swap = &kernel->swap;
    block_t first;

    if (count > swap->limit - swap->blocks.taken)
        return NO_BLOCK;
    while ((first = find(swap, (block_t)count)) == BITMAP_NONE) {
        if (!grow(kernel, count))
            return NO_BLOCK;
    }
    for (block_t i = 0; i < count; i++)
        bitmap_take(&swap->blocks, first + i);
    raise_peak(&kernel->counters->peak_swap_blocks, swap->blocks.taken);
    return first;
}

void swap_release(struct kernel *kernel, block_t first, uint64_t count)
{
    for (block_t i = 0; i < count; i++)
        bitmap_release(&kernel->swap.blocks, first + i);
}

void swap_read(struct kernel *kernel, block_t first, uint64_t bytes, paddr_t to)
{
    swap_file_read(&kernel->swap.file, (uint64_t)first << kernel->page_shift,
                   ram_at(kernel->ram, to), bytes, kernel->error);
}

void swap_write(struct kernel *kernel, block_t first, uint64_t bytes, paddr_t from)
{
    swap_file_write(&kernel->swap.file, (uint64_t)first << kernel->page_shift,
                    ram_at(kernel->ram, from), bytes, kernel->error);
}
