/* The mistakes in a scenario that depend on the machine. */
#include "sim/host/units.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/scenario/scenario.h"
#include "sim/input/scenario/syntax.h"

#include <inttypes.h>

#define BASE_PAGE_BITS 12U

static bool manages_pages(enum command_kind kind)
{
    return kind == COMMAND_MMAP || kind == COMMAND_MUNMAP || kind == COMMAND_MPROTECT ||
           kind == COMMAND_MADVISE || kind == COMMAND_RESIDENT;
}

static bool check_range(const struct command *command, const struct mmu_config *mmu,
                        struct error *problem)
{
    vaddr_t start = command->address, outside;

    if (command->kind == COMMAND_BRK)
        start = address_fits(mmu, HEAP_START) ? HEAP_START : 1ULL << (mmu->address_bits - 1);
    if (range_fits(mmu, start, command->size, &outside))
        return true;
    if (outside == start)
        return fail(problem, "%s", explain_too_wide(mmu, outside).text);
    return fail(problem, "%s from 0x%" PRIx64 " runs out of the address space: %s",
                format_size(command->size).text, start, explain_too_wide(mmu, outside).text);
}

static bool check_alignment(vaddr_t address, uint64_t unit, const char *what, struct error *problem)
{
    return address % unit == 0 ||
           fail(problem, "address 0x%" PRIx64 " is not aligned to the %s size, %s; use 0x%" PRIx64,
                address, what, format_size(unit).text, address - address % unit);
}

static bool check_huge(const struct command *command, const struct mmu_config *mmu,
                       struct error *problem)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    if (mode->levels < 2)
        return fail(problem, "%s has no superpages; leave out huge, or use --mode sv39",
                    mode->name);
    return check_alignment(command->address, 1ULL << (BASE_PAGE_BITS + mode->index_bits),
                           "huge page", problem);
}

static bool check_resident(const struct command *command, const struct config *config,
                           struct error *problem)
{
    return command->given.frame < config->paging.frames ||
           fail(problem,
                "there is no frame %" PRIu32 ", since the frames are 0 to %" PRIu64
                "; use --frames %" PRIu32 " or more",
                command->given.frame, config->paging.frames - 1, command->given.frame + 1);
}

static bool check_command(const struct command *command, const struct config *config,
                          struct error *problem)
{
    const struct mmu_config *mmu = &config->mmu;

    if (mmu->mode == MODE_BASE_LIMIT &&
        (manages_pages(command->kind) || command->kind == COMMAND_BRK))
        return fail(problem,
                    "%s needs pages, and base-limit has none; give the process a size= instead, or "
                    "use another --mode",
                    command_name(command));
    return check_range(command, mmu, problem) &&
           (!command->huge || check_huge(command, mmu, problem)) &&
           (command->kind != COMMAND_RESIDENT || check_resident(command, config, problem)) &&
           (!manages_pages(command->kind) || command->kind == COMMAND_RESIDENT ||
            check_alignment(command->address, mmu->page_size, "page", problem));
}

static bool check_base(const struct program *program, const struct config *config,
                       struct error *problem)
{
    const struct partition_config *partitions = &config->partitions;

    if (config->mmu.mode != MODE_BASE_LIMIT)
        return fail(problem, "base= is a relocation register; add --mode base-limit, or give "
                             "pages their frames with resident");
    if (program->base < partitions->reserved)
        return fail(problem, "base=%" PRIu64 " lies in the %s that --reserve keeps for the OS",
                    program->base, format_size(partitions->reserved).text);
    if (program->base + max_u64(program->size, 1) > partitions->memory)
        return fail(problem,
                    "from base=%" PRIu64 " the process would run past the end of memory, "
                    "%s; raise --memory",
                    program->base, format_size(partitions->memory).text);
    return true;
}

static bool check_heading(const struct program *program, const struct config *config,
                          struct error *problem)
{
    uint64_t room = config->partitions.memory - config->partitions.reserved;

    if (config->mmu.mode == MODE_BASE_LIMIT && program->size > room)
        return fail(problem, "size=%s can never fit in %s of memory; raise --memory",
                    format_size(program->size).text, format_size(room).text);
    if (program->has_base && !check_base(program, config, problem))
        return false;
    /* The cache is indexed by the address before relocation. */
    return !program->has_base || !config->mmu.cache.size ||
           (program->base | program->size) % config->mmu.page_size == 0 ||
           fail(problem, "with --cache, base= and size= must be multiples of the --page-size, %s",
                format_size(config->mmu.page_size).text);
}

static bool check_program(const struct program *program, const struct config *config,
                          struct error *error)
{
    struct error problem = {0};

    if (!check_heading(program, config, &problem))
        return fail(error, "%s:%u: %s", program->file, program->line, problem.message);
    for (size_t i = 0; i < program->command_count; i++) {
        if (!check_command(&program->commands[i], config, &problem))
            return fail(error, "%s:%u: %s", program->file, program->commands[i].line,
                        problem.message);
    }
    return true;
}

bool scenario_check(const struct scenario *scenario, const struct config *config,
                    struct error *error)
{
    for (size_t i = 0; i < scenario->program_count; i++) {
        if (!check_program(scenario->programs[i], config, error))
            return false;
    }
    return true;
}
