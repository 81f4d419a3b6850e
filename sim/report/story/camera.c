#include "sim/report/story/camera.h"

#include "model/base/allocate.h"
#include "model/os/view.h"

#include <stdlib.h>

/* A flat table can be huge, so neighbours are looked for only this far from the address. */
#define NEIGHBOURHOOD 1024
#define LEAST_ROWS    4

void camera_init(struct camera *camera, const struct run_view *run, bool hex_pages)
{
    const struct mmu_config *mmu = &run->config->mmu;
    struct geometry *geometry = &camera->geometry;

    *camera = (struct camera){
        .run = run,
        .geometry = {.config = run->config,
                     .mmu = mmu_parameters_for(mmu),
                     .format = pte_format_for(mmu),
                     .pte_size = mode_info(mmu->mode)->pte_size,
                     .page_shift = log2_of(mmu->page_size),
                     .hex_pages = hex_pages,
                     .guest = !run->kernel},
    };
    if (geometry->mmu.index_bits)
        geometry->leaf_level =
            (geometry->page_shift - geometry->mmu.offset_bits) / geometry->mmu.index_bits;
    signals_find(&camera->signals, run->engine, geometry);
}

void camera_free(struct camera *camera)
{
    signals_free(&camera->signals);
    free(camera->partitions);
}

/* ---- The page tables ---- */

static bool has_registers(const struct camera *camera)
{
    return camera->geometry.mmu.mode == MODE_REGISTERS;
}

static pte_t read_pte(const struct camera *camera, paddr_t address)
{
    const struct ram *ram = camera->run->ram;
    unsigned size = camera->geometry.pte_size;

    return ram_contains(ram, address) && ram_contains(ram, address + size - 1)
               ? ram_read_word(ram, address, size)
               : 0;
}

static pte_t entry_of(const struct camera *camera, const struct table_scene *table, uint64_t index)
{
    if (index >= table->length)
        return 0;
    if (has_registers(camera))
        return signals_read_register(&camera->signals, index);
    return read_pte(camera, table->base + index * camera->geometry.pte_size);
}

/* Adds an entry to the rows, in its place. */
static void add_row(const struct camera *camera, struct table_scene *table, uint64_t index)
{
    unsigned place = 0;

    while (place < table->count && table->rows[place].index < index)
        place++;
    if (index >= table->length || (place < table->count && table->rows[place].index == index))
        return;
    table->more = table->count == PTES_SHOWN;
    if (table->more)
        return;
    memmove(&table->rows[place + 1], &table->rows[place],
            (table->count++ - place) * sizeof *table->rows);
    table->rows[place] = (struct table_row){index, entry_of(camera, table, index)};
}

static void take_table(const struct camera *camera, struct table_scene *table)
{
    uint64_t index = table_index(&camera->geometry, camera->va, table->level);
    uint64_t middle = min_u64(index, table->length), reach = min_u64(NEIGHBOURHOOD, table->length);
    uint64_t least = table->length <= PTES_SHOWN ? table->length : LEAST_ROWS;

    table->own = (struct table_row){index, entry_of(camera, table, index)};
    table->own_address = table->base + index * camera->geometry.pte_size;
    add_row(camera, table, index);
    for (uint64_t distance = 1; distance <= reach && !table->more; distance++) {
        if (entry_of(camera, table, middle - distance))
            add_row(camera, table, middle - distance);
        if (entry_of(camera, table, middle + distance))
            add_row(camera, table, middle + distance);
    }
    /* Empty neighbours make it look like the table that it is. */
    for (uint64_t distance = 1; distance <= reach && table->count < least && !table->more;
         distance++) {
        add_row(camera, table, middle - distance);
        add_row(camera, table, middle + distance);
    }
    table->more |= table->length > NEIGHBOURHOOD;
}

static void take_path(const struct camera *camera, struct scene *scene)
{
    const struct geometry *geometry = &camera->geometry;
    paddr_t base = scene->context.root;
    uint64_t length = has_registers(camera)      ? camera->signals.registers.count
                      : geometry->mmu.index_bits ? UINT64_C(1) << geometry->mmu.index_bits
                                                 : scene->context.length;

    /* A user's pager that refills the TLB itself need not tell the MMU of any table. */
    if (has_registers(camera) ? !length : !base)
        return;
    for (unsigned level = scene->levels; level-- > 0;) {
        struct table_scene *table = &scene->path.tables[scene->path.count++];

        *table = (struct table_scene){.base = base, .level = level, .length = length};
        take_table(camera, table);
        if (!is_pointer(geometry, table->own.pte, level))
            return;
        base = pte_target(geometry, table->own.pte);
    }
}

/* ---- The frames ---- */

static void add_bits(const struct geometry *geometry, struct frame_status *frame, pte_t pte)
{
    frame->accessed |= (pte & geometry->format.accessed) != 0;
    frame->dirty |= (pte & geometry->format.dirty) != 0;
}

static void add_bits_in_registers(const struct camera *camera, struct frames_scene *frames)
{
    const struct geometry *geometry = &camera->geometry;

    for (page_t page = 0; page < camera->signals.registers.count; page++) {
        pte_t pte = signals_read_register(&camera->signals, page);
        uint64_t row = (pte_target(geometry, pte) >> geometry->page_shift) - camera->first_frame;

        if ((pte & geometry->format.valid) && row < frames->count)
            add_bits(geometry, &frames->at[row], pte);
    }
}

static uint64_t frame_of_address(const struct camera *camera, const struct scene *scene)
{
    const struct geometry *geometry = &camera->geometry;
    const struct table_scene *table = path_end(&scene->path);

    if (!table || !is_leaf(geometry, table->own.pte, table->level))
        return NO_FOCUS;
    return (pte_target(geometry, table->own.pte) +
            low_bits(scene->va, leaf_shift(geometry, table->level))) >>
           geometry->page_shift;
}

static void take_our_frames(struct camera *camera, uint64_t focus, struct scene *scene)
{
    const struct kernel *kernel = camera->run->kernel;
    uint64_t count = camera->geometry.config->paging.frames;
    struct frames_scene *frames = &scene->frames;

    frames->policy = view_policy(kernel, camera->instance);
    if (focus == NO_FOCUS && camera->instance)
        focus = frames->policy.queued ? frames->policy.queue[0] : frames->policy.hand;
    else if (focus == NO_FOCUS)
        focus = frame_of_address(camera, scene);
    scene->disk = view_disk(kernel, focus < count ? (frame_t)focus : NO_FRAME);
    if (focus == NO_FOCUS)
        focus = scene->disk.frame;
    if (focus < count)
        camera->first_frame = focus / ROWS_SHOWN * ROWS_SHOWN;

    frames->count = (unsigned)min_u64(ROWS_SHOWN, count - camera->first_frame);
    for (unsigned i = 0; i < frames->count; i++) {
        frames->numbers[i] = camera->first_frame + i;
        frames->at[i] = view_frame(kernel, (frame_t)frames->numbers[i]);
    }
    add_bits_in_registers(camera, frames);
    for (unsigned i = 0; i < frames->policy.queued; i++)
        frames->queue[i] = view_frame(kernel, frames->policy.queue[i]).page;
}

void camera_note_access(struct camera *camera, const struct scene *scene, paddr_t pa)
{
    uint64_t frame = pa >> camera->geometry.page_shift;
    bool mapped = frame_of_address(camera, scene) == frame;
    struct seen_frame *slot = camera->seen, *end = camera->seen + camera->seen_count;

    if (!camera->geometry.guest || !ram_contains(camera->run->ram, pa))
        return;
    for (struct seen_frame *each = camera->seen; each < end && slot->frame != frame; each++) {
        if (each->frame == frame || each->when < slot->when)
            slot = each;
    }
    if (camera->seen_count < ROWS_SHOWN && (slot == end || slot->frame != frame))
        slot = &camera->seen[camera->seen_count++];
    *slot = (struct seen_frame){
        .frame = frame,
        .when = ++camera->uses,
        .page = scene->levels ? scene->va >> camera->geometry.page_shift : NO_PAGE,
        .leaf = mapped ? path_end(&scene->path)->own_address : 0,
    };
}

/* A guest's own records cannot be read, so these are the frames that it used last. */
static void take_guest_frames(const struct camera *camera, struct frames_scene *frames)
{
    frames->policy.hand = NO_FRAME;
    frames->count = camera->seen_count;
    for (unsigned i = 0; i < frames->count; i++) {
        const struct seen_frame *seen = &camera->seen[i];
        pte_t pte = seen->leaf ? read_pte(camera, seen->leaf) : 0;
        bool mapped = pte & camera->geometry.format.valid;

        frames->numbers[i] = seen->frame;
        frames->at[i] = (struct frame_status){
            .use = FRAME_IN_USE, .page.number = seen->page, .mappings = mapped};
        if (mapped)
            add_bits(&camera->geometry, &frames->at[i], pte);
    }
}

/* ---- Partitions ---- */

void camera_note_layout(struct camera *camera, const struct partition_status *partitions,
                        size_t count)
{
    camera->partitions = reallocate(camera->partitions, count + 1, sizeof *partitions);
    camera->partition_count = count;
    memcpy(camera->partitions, partitions, count * sizeof *partitions);
}

static void take_partitions(const struct camera *camera, struct scene *scene)
{
    struct partitions_scene *partitions = &scene->partitions;
    size_t first = 0;

    for (size_t i = 0; i < camera->partition_count; i++) {
        if (camera->partitions[i].start <= scene->context.root)
            first = i / ROWS_SHOWN * ROWS_SHOWN;
    }
    partitions->more = camera->partition_count > ROWS_SHOWN;
    while (partitions->count < ROWS_SHOWN && first < camera->partition_count)
        partitions->at[partitions->count++] = camera->partitions[first++];
    scene->disk = view_disk(camera->run->kernel, NO_FRAME);
}

void camera_take(struct camera *camera, uint64_t frame, struct scene *scene)
{
    memset(scene, 0, sizeof *scene);
    scene->va = camera->va;
    scene->context = camera->run->engine->port.context;
    if (!scene->context.bare)
        scene->levels = scene->context.levels ? scene->context.levels : camera->geometry.mmu.levels;
    scene->os = run_status(camera->run);
    signals_read_tlbs(&camera->signals, &camera->geometry, scene);
    take_path(camera, scene);
    if (camera->geometry.mmu.mode == MODE_BASE_LIMIT)
        take_partitions(camera, scene);
    else if (camera->geometry.guest)
        take_guest_frames(camera, &scene->frames);
    else
        take_our_frames(camera, frame, scene);
}
