#include "model/os/memory/transfer.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

struct transfer {
    struct disk_request request;
    struct kernel *kernel;
    block_t first_block; /* NO_BLOCK when the pages come from their backing */
    size_t count;
    struct page *pages[];
};

static struct transfer *create(struct kernel *kernel, block_t first_block, size_t count)
{
    struct transfer *transfer = allocate(1, sizeof *transfer + count * sizeof(struct page *));

    transfer->kernel = kernel;
    transfer->first_block = first_block;
    transfer->count = count;
    transfer->request.bytes = count << kernel->page_shift;
    return transfer;
}

static void submit(struct transfer *transfer, enum urgency urgency, bool first)
{
    struct kernel *kernel = transfer->kernel;

    for (size_t i = 0; i < transfer->count; i++)
        transfer->pages[i]->transfer = transfer;
    transfer->request.urgent =
        urgency == FOR_ALL_PAGES || urgency == FOR_SWAP_IN || (urgency == FOR_FIRST_PAGE && first);
    kernel_submit(kernel, &transfer->request);
    if (urgency == FOR_SWAP_OUT || urgency == FOR_SWAP_IN)
        kernel->counters->swap_cycles += transfer->request.duration;
}

static void arrive(struct kernel *kernel, struct page *page, block_t block)
{
    paddr_t address = frame_address(kernel, page->frame);
    struct mapping *mapping;

    if (block != NO_BLOCK)
        swap_read(kernel, block, kernel->page_size, address);
    else
        backing_read(page->backing, page->index << kernel->page_shift, ram_at(kernel->ram, address),
                     kernel->page_size);
    kernel_wrote(kernel, address, kernel->page_size);
    page_set_state(kernel, page, PAGE_RESIDENT);
    if (page->pins > 0)
        return;
    TAILQ_FOREACH (mapping, &page->mappings, link)
        mapping_install(mapping, 0);
    frame_set_offer(kernel, page);
}

static void finish(struct disk_request *request)
{
    struct transfer *transfer = CONTAINER_OF(request, struct transfer, request);
    struct kernel *kernel = transfer->kernel;

    for (size_t i = 0; i < transfer->count; i++) {
        struct page *page = transfer->pages[i];

        page->transfer = NULL;
        if (!request->write)
            arrive(kernel, page,
                   transfer->first_block == NO_BLOCK ? NO_BLOCK
                                                     : transfer->first_block + (block_t)i);
        else if (page->state == PAGE_LEAVING)
            kernel->upcalls->page_written(kernel, page);
        scheduler_wake_all(&page->waiters);
        page_collect(kernel, page);
    }
    frames_changed(kernel);
    kernel->upcalls->transfer_finished(kernel, request->write);
    free(transfer);
}

/* The disk takes the bytes as it starts, so a store made after that is not in this write. */
static void start_writing(struct disk_request *request)
{
    struct transfer *transfer = CONTAINER_OF(request, struct transfer, request);
    struct kernel *kernel = transfer->kernel;

    for (size_t i = 0; i < transfer->count; i++)
        swap_write(kernel, transfer->first_block + (block_t)i, kernel->page_size,
                   frame_address(kernel, transfer->pages[i]->frame));
}

/* Whether `later` lies `distance` blocks after `first`, in swap or in the same file. */
static bool follows(const struct page *first, const struct page *later, size_t distance)
{
    if (first->block != NO_BLOCK || later->block != NO_BLOCK)
        return first->block != NO_BLOCK && later->block == first->block + distance;
    return later->backing == first->backing && later->index == first->index + distance;
}

void transfer_read(struct kernel *kernel, struct mapping *const *mappings, size_t count,
                   enum urgency urgency)
{
    for (size_t first = 0, run; first < count; first += run) {
        for (run = 1; first + run < count; run++) {
            if (!follows(mappings[first]->page, mappings[first + run]->page, run))
                break;
        }

        struct transfer *transfer = create(kernel, mapping_block(mappings[first]), run);

        for (size_t i = 0; i < run; i++)
            transfer->pages[i] = mappings[first + i]->page;
        transfer->request.finish = finish;
        submit(transfer, urgency, first == 0);
    }
}

void transfer_write(struct kernel *kernel, struct page *const *pages, size_t count,
                    enum urgency urgency)
{
    for (size_t first = 0, run; first < count; first += run) {
        for (run = 1; first + run < count; run++) {
            if (!follows(pages[first], pages[first + run], run))
                break;
        }

        struct transfer *transfer = create(kernel, pages[first]->block, run);

        for (size_t i = 0; i < run; i++) {
            transfer->pages[i] = pages[first + i];
            page_gather(pages[first + i], kernel->tables.format.dirty);
            pages[first + i]->dirty = false;
            frame_set_cleaned(kernel, pages[first + i]);
        }
        transfer->request.write = true;
        transfer->request.start = start_writing;
        transfer->request.finish = finish;
        submit(transfer, urgency, first == 0);
    }
}

static void wait_in_place(struct kernel *kernel)
{
    cycles_t wait = disk_service_time(kernel->config, kernel->page_size);

    kernel->counters->disk_ops++;
    kernel_spend(kernel, CYCLES_DISK_WAIT, OS_WAITING, wait);
    kernel->scheduler.accounted += wait; /* it is not the process's time on the processor */
}

void transfer_read_in_place(struct kernel *kernel, struct mapping *mapping)
{
    kernel->counters->disk_reads++;
    wait_in_place(kernel);
    arrive(kernel, mapping->page, mapping_block(mapping));
}

void transfer_write_in_place(struct kernel *kernel, struct page *page)
{
    kernel->counters->disk_writes++;
    kernel->counters->disk_write_ops++;
    wait_in_place(kernel);
    swap_write(kernel, page->block, kernel->page_size, frame_address(kernel, page->frame));
    page->dirty = false;
}

void transfer_one(struct kernel *kernel, struct page *page, bool write)
{
    struct transfer *transfer = create(kernel, page->block, 1);

    transfer->pages[0] = page;
    transfer->request.write = write;
    transfer->request.start = write ? start_writing : NULL;
    transfer->request.finish = finish;
    submit(transfer, FOR_ALL_PAGES, true);
}

void transfer_hurry(struct transfer *transfer)
{
    disk_hurry(&transfer->kernel->disk, &transfer->request);
}

struct page *const *transfer_pages(const struct disk_request *request, size_t *count)
{
    const struct transfer *transfer = CONTAINER_OF(request, const struct transfer, request);

    *count = transfer->count;
    return transfer->pages;
}
