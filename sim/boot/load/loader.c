#include "sim/boot/load/loader.h"

#include "model/dev/board/addresses.h"
#include "sim/boot/load/device_tree.h"
#include "sim/boot/load/elf_file.h"
#include "sim/host/units.h"

#include <inttypes.h>
#include <unistd.h>

#define PAGE      4096U
#define MEGABYTE  0x100000U
#define SUPERPAGE 0x200000U

/* The header of a Linux Image. */
enum { IMAGE_PLACE_AT = 8, IMAGE_MAGIC_AT = 56 };
#define IMAGE_MAGIC "RSC\5"

struct image_place {
    uint64_t offset, size; /* from the start of the RAM; with the zeros that follow the file */
};

/* Tells OpenSBI's fw_dynamic where to go next. */
struct firmware_info {
    uint64_t magic, version, next_address, next_mode, options, boot_hart;
};

struct loader {
    const struct boot_options *options;
    struct ram *ram;
    struct error *error;
    struct program kernel, firmware, extra;
    struct guest_file initrd;
};

/* ---- Reading ---- */

static bool has_image_header(const struct guest_file *file, uint64_t at, struct image_place *place)
{
    return guest_file_has(file, at + IMAGE_MAGIC_AT, IMAGE_MAGIC) &&
           guest_file_read(file, at + IMAGE_PLACE_AT, place, sizeof *place, &(struct error){0});
}

static void take_whole_file(struct program *program, paddr_t pa, uint64_t size)
{
    program_add(program,
                (struct segment){0, program->file.size, pa, pa, max_u64(size, program->file.size)});
    program->entry = pa;
}

/* vmlinux is the Image with symbols. It is linked for no place in the RAM: its header says where.
 */
static void move_if_vmlinux(struct program *kernel)
{
    const struct segment *first = program_segment_at(kernel, kernel->entry);
    struct image_place place;

    if (!first || first->pa == first->va ||
        !has_image_header(&kernel->file, first->offset + (kernel->entry - first->pa), &place))
        return;
    for (size_t i = 0; i < kernel->count; i++)
        kernel->segments[i].pa += RAM_BASE + place.offset - kernel->entry;
    kernel->entry = RAM_BASE + place.offset;
}

static bool read_kernel(struct program *kernel, const char *path, struct error *error)
{
    struct image_place place;

    if (!guest_file_open(&kernel->file, path, "the kernel", error))
        return false;
    if (guest_file_has(&kernel->file, 0, ELF_MAGIC)) {
        if (elf_read(kernel, error))
            move_if_vmlinux(kernel);
    } else if (has_image_header(&kernel->file, 0, &place)) {
        take_whole_file(kernel, RAM_BASE + place.offset, place.size);
    } else if (guest_file_has(&kernel->file, 0, "\37\213")) {
        fail(error, "%s: the kernel is compressed; unpack it with gunzip", path);
    } else {
        fail(error, "%s: the kernel is neither a RISC-V ELF file nor a Linux Image", path);
    }
    return !failed(error);
}

static const char *installed_firmware(const char *kernel, struct error *error)
{
    static const char *const places[] = {
        "/usr/lib/riscv64-linux-gnu/opensbi/generic/fw_dynamic.elf",
        "/usr/share/opensbi/lp64/generic/firmware/fw_dynamic.bin",
        "/usr/share/qemu/opensbi-riscv64-generic-fw_dynamic.bin",
    };

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (access(places[i], F_OK) == 0)
            return places[i];
    }
    fail(error,
         "%s: this kernel needs firmware, but there is no %s; install the package opensbi, or "
         "name a file with --bios",
         kernel, places[0]);
    return NULL;
}

static const char *choose_firmware(const struct loader *loader)
{
    const char *given = loader->options->bios;

    if (given)
        return strcmp(given, "none") == 0 ? NULL : given;
    if (program_segment_at(&loader->kernel, RAM_BASE))
        return NULL;
    return installed_firmware(loader->options->kernel, loader->error);
}

/* Newer versions of OpenSBI are linked for address 0, and relocate themselves where they run. */
static void move_into_ram(struct program *firmware)
{
    for (size_t i = 0; i < firmware->count; i++) {
        firmware->segments[i].va += RAM_BASE;
        firmware->segments[i].pa += RAM_BASE;
    }
    for (size_t i = 0; i < firmware->symbols.count; i++)
        firmware->symbols.all[i].address += RAM_BASE;
    firmware->entry += RAM_BASE;
}

static bool read_firmware(struct program *firmware, const char *path, struct error *error)
{
    if (!guest_file_open(&firmware->file, path, "the firmware", error))
        return false;
    if (!guest_file_has(&firmware->file, 0, ELF_MAGIC))
        take_whole_file(firmware, RAM_BASE, 0);
    else if (elf_read(firmware, error) && firmware->position_independent && firmware->entry == 0)
        move_into_ram(firmware);
    return !failed(error);
}

static bool read_extra_symbols(struct program *extra, const char *path, struct error *error)
{
    if (!guest_file_open(&extra->file, path, "the file of symbols", error))
        return false;
    if (!guest_file_has(&extra->file, 0, ELF_MAGIC))
        return fail(error, "%s: --symbols needs an ELF file, such as vmlinux", path);
    return elf_read(extra, error);
}

/* ---- Placing ---- */

static struct unit_text memory_to_reach(paddr_t end)
{
    return format_size(divide_up(end - RAM_BASE, MEGABYTE) * MEGABYTE);
}

static bool check_segment(const struct loader *loader, const struct program *program,
                          const struct segment *segment)
{
    const char *path = program->file.path;
    paddr_t end = segment->pa + segment->size;

    if (ram_holds(loader->ram, segment->pa, segment->size))
        return true;
    if (segment->pa >= RAM_BASE && end > segment->pa && (end - RAM_BASE) / PAGE <= MAX_FRAMES)
        return fail(loader->error,
                    "%s: a segment at %#" PRIx64 " ends at %#" PRIx64
                    ", outside the RAM of %s; it needs a --memory of more than %s",
                    path, segment->pa, end, format_size(loader->ram->size).text,
                    memory_to_reach(end).text);
    return fail(loader->error,
                "%s: a segment at 0x%" PRIx64 " is outside the RAM, which starts at %#x; link a "
                "kernel there, or at %#x to follow OpenSBI%s",
                path, segment->pa, RAM_BASE, RAM_BASE + SUPERPAGE,
                segment->pa < SUPERPAGE ? "; a program for Linux runs with mmulab-linux" : "");
}

static bool copy_in(const struct loader *loader, const struct program *program)
{
    for (size_t i = 0; i < program->count; i++) {
        const struct segment *segment = &program->segments[i];

        if (!check_segment(loader, program, segment) ||
            !guest_file_read(&program->file, segment->offset, ram_at(loader->ram, segment->pa),
                             segment->file_size, loader->error))
            return false;
    }
    return (program_segment_at(program, program->entry) && program->entry % 2 == 0) ||
           fail(loader->error,
                "%s: the entry point, 0x%" PRIx64 ", is not an instruction of any segment",
                program->file.path, program->entry);
}

static bool check_apart(const struct loader *loader)
{
    for (size_t i = 0; i < loader->kernel.count; i++) {
        for (size_t j = 0; j < loader->firmware.count; j++) {
            const struct segment *a = &loader->kernel.segments[i],
                                 *b = &loader->firmware.segments[j];

            if (a->pa < b->pa + b->size && b->pa < a->pa + a->size)
                return fail(loader->error,
                            "%s: the kernel overlaps the firmware %s at %#" PRIx64
                            "; link it at %#x, or start it in M-mode with --bios none",
                            loader->kernel.file.path, loader->firmware.file.path,
                            max_u64(a->pa, b->pa), RAM_BASE + SUPERPAGE);
        }
    }
    return true;
}

static paddr_t end_of(const struct program *program)
{
    paddr_t end = RAM_BASE;

    for (size_t i = 0; i < program->count; i++)
        end = max_u64(end, program->segments[i].pa + program->segments[i].size);
    return end;
}

/* The initrd, the firmware's note and the device tree go at the top of the RAM, in that order. */
static bool fill_top(const struct loader *loader, const struct config *config,
                     struct loaded *loaded)
{
    const struct guest_file *initrd = &loader->initrd;
    struct tree_facts facts = {config->mmu.mode,
                               loader->ram->size,
                               loader->options->append,
                               loader->options->drive != NULL,
                               0,
                               initrd->size};
    uint64_t initrd_room = divide_up(initrd->size, PAGE) * PAGE,
             tree_room = device_tree_room(&facts);
    uint64_t room = initrd_room + PAGE + tree_room;
    paddr_t used = max_u64(end_of(&loader->kernel), end_of(&loader->firmware));
    paddr_t top = RAM_BASE + loader->ram->size;

    if (top - used < room)
        return fail(loader->error,
                    "%s: %s does not fit in the RAM of %s above the kernel; it needs a --memory "
                    "of at least %s",
                    initrd->path ? initrd->path : loader->kernel.file.path,
                    initrd->path ? "the initrd" : "the device tree",
                    format_size(loader->ram->size).text, memory_to_reach(used + room).text);

    struct firmware_info info = {0x4942534f, 2, loader->kernel.entry, 1, 0, 0};

    facts.initrd = top - room;
    loaded->firmware_info = facts.initrd + initrd_room;
    loaded->device_tree = top - tree_room;
    memcpy(ram_at(loader->ram, loaded->firmware_info), &info, sizeof info);
    device_tree_write(&facts, ram_at(loader->ram, loaded->device_tree));
    return guest_file_read(initrd, 0, ram_at(loader->ram, facts.initrd), initrd->size,
                           loader->error);
}

/* ---- Names ---- */

static paddr_t word_named(const struct loader *loader, const char *name)
{
    const struct program *owners[] = {&loader->kernel, &loader->firmware};

    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        const struct symbol *symbol = symbols_named(&owners[i]->symbols, name);
        paddr_t pa = symbol ? program_physical(owners[i], symbol->address) : 0;

        if (ram_holds(loader->ram, pa, 8))
            return pa;
    }
    return 0;
}

static void gather_symbols(const struct loader *loader, struct loaded *loaded)
{
    const struct program *owners[] = {&loader->kernel, &loader->firmware, &loader->extra};

    loaded->host =
        (struct host_words){word_named(loader, "tohost"), word_named(loader, "fromhost")};
    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        for (size_t j = 0; j < owners[i]->symbols.count; j++)
            symbols_add(&loaded->symbols, owners[i]->symbols.all[j]);
    }
    symbols_sort(&loaded->symbols);
}

static bool load(struct loader *loader, const struct config *config, struct loaded *loaded)
{
    const struct boot_options *options = loader->options;
    struct error *error = loader->error;

    if (!read_kernel(&loader->kernel, options->kernel, error) || !copy_in(loader, &loader->kernel))
        return false;
    loaded->firmware = choose_firmware(loader);
    if (loaded->firmware && read_firmware(&loader->firmware, loaded->firmware, error) &&
        copy_in(loader, &loader->firmware))
        check_apart(loader);
    if (options->initrd)
        guest_file_open(&loader->initrd, options->initrd, "the initrd", error);
    if (options->symbols)
        read_extra_symbols(&loader->extra, options->symbols, error);
    if (failed(error) || !fill_top(loader, config, loaded))
        return false;
    loaded->entry = loaded->firmware ? loader->firmware.entry : loader->kernel.entry;
    gather_symbols(loader, loaded);
    return true;
}

bool load_guest(const struct boot_options *options, const struct config *config, struct ram *ram,
                struct loaded *loaded, struct error *error)
{
    struct loader loader = {.options = options, .ram = ram, .error = error};
    bool done = load(&loader, config, loaded);

    program_free(&loader.kernel);
    program_free(&loader.firmware);
    program_free(&loader.extra);
    guest_file_close(&loader.initrd);
    return done;
}
