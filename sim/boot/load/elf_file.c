#include "sim/boot/load/elf_file.h"

#include "model/dev/board/addresses.h"

#include <gelf.h>
#include <inttypes.h>
#include <string.h>

enum { LARGEST_HEADERS = 1024 };

static bool damaged(const struct program *program, struct error *error)
{
    return fail(error, "%s: the ELF file is damaged: %s", program->file.path, elf_errmsg(-1));
}

static bool check_reach(const struct guest_file *file, const char *what, uint64_t offset,
                        uint64_t size, struct error *error)
{
    return guest_file_reaches(file, offset, size) ||
           fail(error, "%s: the ELF file is cut short: it ends at byte %" PRIu64 ", before %s",
                file->path, file->size, what);
}

static const char *machine_name(unsigned machine)
{
    switch (machine) {
    case EM_386:
        return "x86";
    case EM_X86_64:
        return "x86-64";
    case EM_ARM:
    case EM_AARCH64:
        return "Arm";
    default:
        return "another processor";
    }
}

static bool check_header(const struct guest_file *file, const GElf_Ehdr *header,
                         struct error *error)
{
    if (header->e_machine != EM_RISCV)
        return fail(error,
                    "%s: this ELF file is for %s, not RISC-V; build it with riscv64-linux-gnu-gcc",
                    file->path, machine_name(header->e_machine));
    if (header->e_ident[EI_CLASS] != ELFCLASS64 || header->e_ident[EI_DATA] != ELFDATA2LSB)
        return fail(error, "%s: this ELF file is %s, but the hart is RV64 and little-endian",
                    file->path, header->e_ident[EI_CLASS] != ELFCLASS64 ? "32-bit" : "big-endian");
    if (header->e_type != ET_EXEC && header->e_type != ET_DYN)
        return fail(error, "%s: this ELF file is not an executable; link it first", file->path);
    return check_reach(file, "the end of its program headers", header->e_phoff,
                       header->e_phnum * sizeof(Elf64_Phdr), error) &&
           check_reach(file, "the end of its section headers", header->e_shoff,
                       header->e_shnum * sizeof(Elf64_Shdr), error);
}

/* How many bytes at the start of a segment are only headers and notes. `ld -Ttext=0x80000000`
 * puts those below the RAM, where no program misses them. */
static uint64_t padding_of(Elf *elf, const struct segment *segment)
{
    uint64_t padding = segment->size;
    bool has_sections = false;
    GElf_Shdr header;

    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        if (!gelf_getshdr(section, &header) || !(header.sh_flags & SHF_ALLOC) ||
            header.sh_addr - segment->va >= segment->size)
            continue;
        has_sections = true;
        if (header.sh_type != SHT_NOTE && header.sh_size)
            padding = min_u64(padding, header.sh_addr - segment->va);
    }
    return has_sections || (segment->offset == 0 && segment->size <= LARGEST_HEADERS) ? padding : 0;
}

static void add_segment(struct program *program, Elf *elf, struct segment segment)
{
    uint64_t skipped = segment.pa < RAM_BASE ? padding_of(elf, &segment) : 0;

    segment.offset += skipped;
    segment.file_size -= min_u64(skipped, segment.file_size);
    segment.va += skipped;
    segment.pa += skipped;
    segment.size -= skipped;
    if (segment.size)
        program_add(program, segment);
}

static bool read_segments(struct program *program, Elf *elf, struct error *error)
{
    size_t count;
    GElf_Phdr header;

    if (elf_getphdrnum(elf, &count) != 0)
        return damaged(program, error);
    for (size_t i = 0; i < count; i++) {
        if (!gelf_getphdr(elf, (int)i, &header))
            return damaged(program, error);
        if (header.p_type != PT_LOAD)
            continue;
        if (header.p_filesz > header.p_memsz)
            return fail(
                error,
                "%s: the ELF file is damaged: segment %zu is larger in the file than in memory",
                program->file.path, i);
        if (header.p_filesz && !check_reach(&program->file, "the end of a segment", header.p_offset,
                                            header.p_filesz, error))
            return false;
        add_segment(program, elf,
                    (struct segment){header.p_offset, header.p_filesz, header.p_vaddr,
                                     header.p_paddr, header.p_memsz});
    }
    return program->count ||
           fail(error, "%s: the ELF file has nothing to load", program->file.path);
}

/* Labels count, but not the assembler's own, such as $x and .L3. */
static void add_symbol(struct symbols *symbols, Elf *elf, const GElf_Sym *symbol, char *name)
{
    unsigned type = GELF_ST_TYPE(symbol->st_info);
    bool global = GELF_ST_BIND(symbol->st_info) != STB_LOCAL;
    GElf_Shdr section;

    if (!name || !*name || *name == '$' || strncmp(name, ".L", 2) == 0 || type > STT_FUNC ||
        !gelf_getshdr(elf_getscn(elf, symbol->st_shndx), &section) ||
        !(section.sh_flags & SHF_ALLOC) || symbol->st_value - section.sh_addr >= section.sh_size)
        return;
    symbols_add(symbols, (struct symbol){
                             .address = symbol->st_value,
                             .reach = section.sh_addr + section.sh_size - symbol->st_value,
                             .rank = 2 * type + global,
                             .name = name,
                         });
}

static void read_symbols(struct symbols *symbols, Elf *elf)
{
    GElf_Shdr header;
    GElf_Sym symbol;

    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_SYMTAB)
            continue;

        Elf_Data *table = elf_getdata(section, NULL);

        for (int i = 0; table && gelf_getsym(table, i, &symbol); i++)
            add_symbol(symbols, elf, &symbol, elf_strptr(elf, header.sh_link, symbol.st_name));
    }
}

static bool read_all(struct program *program, Elf *elf, struct error *error)
{
    GElf_Ehdr header;

    if (!elf || !gelf_getehdr(elf, &header))
        return damaged(program, error);
    if (!check_header(&program->file, &header, error) || !read_segments(program, elf, error))
        return false;
    read_symbols(&program->symbols, elf);
    program->position_independent = header.e_type == ET_DYN;

    /* The hart starts with translation off, so a kernel linked high is entered where it lies. */
    program->entry = program_segment_at(program, header.e_entry)
                         ? header.e_entry
                         : program_physical(program, header.e_entry);
    return true;
}

bool elf_read(struct program *program, struct error *error)
{
    if (!check_reach(&program->file, "the end of its header", 0, sizeof(Elf64_Ehdr), error))
        return false;
    elf_version(EV_CURRENT);

    Elf *elf = elf_begin(program->file.descriptor, ELF_C_READ, NULL);
    bool read = read_all(program, elf, error);

    elf_end(elf);
    return read;
}
