#include "model/os/tables/page_table.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

#define TABLE_ALIGNMENT 4096U
#define SMALL_PAGE_BITS 12U

/* Address space set aside for tables. The host backs only the parts that are written. */
#define ROOM_FOR_TREES       (UINT64_C(4) << 30)
#define ROOM_FOR_FLAT_TABLES (UINT64_C(40) << 30)

static uint64_t align(uint64_t size)
{
    return divide_up(size, TABLE_ALIGNMENT) * TABLE_ALIGNMENT;
}

static uint64_t table_size(const struct mmu_config *mmu)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    if (mode->levels > 1)
        return (uint64_t)mode->pte_size << mode->index_bits;
    return align(divide_up(UINT64_C(1) << mmu->address_bits, mmu->page_size) * mode->pte_size);
}

static paddr_t tables_start(const struct config *config)
{
    return align((config->paging.frames + 1) * config->mmu.page_size);
}

static uint64_t most_processes(const struct workload *workload)
{
    for (size_t i = 0; i < workload->program_count; i++) {
        for (size_t j = 0; j < workload->programs[i]->command_count; j++) {
            const struct command *command = &workload->programs[i]->commands[j];

            if (command->kind == COMMAND_FORK ||
                (command->kind == COMMAND_TRACE && command->trace->has_cues))
                return MAX_PROCESSES;
        }
    }
    return workload->program_count;
}

uint64_t tables_ram_size(const struct config *config, const struct workload *workload)
{
    const struct mode_info *mode = mode_info(config->mmu.mode);
    uint64_t room = ROOM_FOR_TREES;

    if (mode->levels == 1)
        room = min_u64((most_processes(workload) + 1) * table_size(&config->mmu),
                       ROOM_FOR_FLAT_TABLES);
    room = max_u64(ram_affordable(room), 2 * table_size(&config->mmu));
    return min_u64(tables_start(config) + room, UINT64_C(1) << mode->physical_bits);
}

static bool no_room(struct kernel *kernel)
{
    return fail(kernel->error,
                "no room is left for page tables in %s's physical memory; "
                "%suse fewer --frames, fewer processes or a larger --page-size",
                kernel->tables.mode->name, ram_limit_advice());
}

bool tables_init(struct kernel *kernel)
{
    const struct config *config = kernel->config;
    struct table_pool *pool = &kernel->tables;

    pool->mode = mode_info(config->mmu.mode);
    pool->format = pte_format_for(&config->mmu);
    pool->table_size = table_size(&config->mmu);
    pool->unused = tables_start(config);
    if (pool->mode->levels > 1)
        pool->leaf_level = (kernel->page_shift - SMALL_PAGE_BITS) / pool->mode->index_bits;
    /* x86 marks pointers too, and would fault on each one if it may not. */
    if (config->mmu.mode == MODE_X86_32 && config->paging.ad == BY_SOFTWARE)
        pool->format.pointer |= pool->format.accessed;
    return pool->unused + 2 * pool->table_size <= kernel->ram->size || no_room(kernel);
}

void tables_destroy(struct kernel *kernel)
{
    free(kernel->tables.freed);
}

static void count_bytes(struct kernel *kernel, uint64_t bytes)
{
    kernel->tables.bytes_in_use += bytes;
    raise_peak(&kernel->counters->page_table_bytes, kernel->tables.bytes_in_use);
}

paddr_t page_table_add(struct kernel *kernel, struct page_table *table)
{
    struct table_pool *pool = &kernel->tables;
    paddr_t base = pool->unused;

    if (pool->freed_count > 0) {
        base = pool->freed[--pool->freed_count];
    } else if (base + 2 * pool->table_size <= kernel->ram->size) {
        pool->unused += pool->table_size;
    } else {
        /* The last table is a spare, to write in until the failed run stops. */
        no_room(kernel);
        return base;
    }
    table->tables = make_room(table->tables, table->count, &table->capacity, sizeof base);
    table->tables[table->count++] = base;
    pool->tables_in_use++;
    if (pool->mode->levels > 1)
        count_bytes(kernel, pool->table_size);
    return base;
}

void page_table_create(struct kernel *kernel, struct page_table *table)
{
    *table = (struct page_table){0};
    table->root = page_table_add(kernel, table);
}

void page_table_destroy(struct kernel *kernel, struct page_table *table)
{
    struct table_pool *pool = &kernel->tables;
    uint64_t used =
        pool->mode->levels > 1 ? pool->table_size : table->length * pool->mode->pte_size;

    for (size_t i = 0; i < table->count; i++) {
        ram_zero(kernel->ram, table->tables[i], align(used));
        pool->freed =
            make_room(pool->freed, pool->freed_count, &pool->freed_capacity, sizeof(paddr_t));
        pool->freed[pool->freed_count++] = table->tables[i];
        pool->tables_in_use--;
        pool->bytes_in_use -= used;
    }
    free(table->tables);
    *table = (struct page_table){0};
}

void page_table_cover(struct kernel *kernel, struct page_table *table, page_t pages)
{
    if (kernel->tables.mode->levels > 1 || pages <= table->length)
        return;
    count_bytes(kernel, (pages - table->length) * kernel->tables.mode->pte_size);
    table->length = pages;
}

paddr_t page_table_slot(const struct kernel *kernel, paddr_t base, page_t page, unsigned level)
{
    const struct mode_info *mode = kernel->tables.mode;
    uint64_t index = page >> (level - kernel->tables.leaf_level) * mode->index_bits;

    if (mode->levels > 1)
        index &= (UINT64_C(1) << mode->index_bits) - 1;
    return base + index * mode->pte_size;
}

paddr_t page_table_walk(struct kernel *kernel, struct page_table *table, page_t page,
                        unsigned level)
{
    const struct pte_format *format = &kernel->tables.format;
    paddr_t base = table->root;

    for (unsigned above = kernel->tables.mode->levels - 1; above > level; above--) {
        paddr_t entry = page_table_slot(kernel, base, page, above);
        pte_t pte = table_read(kernel, entry);

        base = pte_address(format, pte);
        /* A student's walker may have written anything here. */
        if (!pte_is_pointer(format, pte) || !ram_contains(kernel->ram, base)) {
            base = page_table_add(kernel, table);
            table_write(kernel, entry, pte_pointer(format, base));
        }
    }
    return page_table_slot(kernel, base, page, level);
}

pte_t table_read(struct kernel *kernel, paddr_t entry)
{
    kernel->work += kernel->memory_cycles;
    return ram_read_word(kernel->ram, entry, kernel->tables.mode->pte_size);
}

void table_write(struct kernel *kernel, paddr_t entry, pte_t pte)
{
    kernel->work += kernel->memory_cycles;
    ram_write_word(kernel->ram, entry, kernel->tables.mode->pte_size, pte);
    kernel_wrote(kernel, entry, kernel->tables.mode->pte_size);
}
