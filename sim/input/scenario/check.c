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
           kind == COMMAND_MADVISE;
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

static bool check_command(const struct command *command, const struct mmu_config *mmu,
                          struct error *problem)
{
    if (mmu->mode == MODE_BASE_LIMIT &&
        (manages_pages(command->kind) || command->kind == COMMAND_BRK))
        return fail(problem,
                    "%s needs pages, and base-limit has none; give the process a size= instead, or "
                    "use another --mode",
                    command_name(command));
    return check_range(command, mmu, problem) &&
           (!command->huge || check_huge(command, mmu, problem)) &&
           (!manages_pages(command->kind) ||
            check_alignment(command->address, mmu->page_size, "page", problem));
}

static bool check_program(const struct program *program, const struct config *config,
                          struct error *error)
{
    struct error problem = {0};

    if (config->mmu.mode == MODE_BASE_LIMIT && program->size > config->partitions.memory)
        return fail(error, "%s:%u: size=%s can never fit in %s of memory; raise --memory",
                    program->file, program->line, format_size(program->size).text,
                    format_size(config->partitions.memory).text);
    for (size_t i = 0; i < program->command_count; i++) {
        if (!check_command(&program->commands[i], &config->mmu, &problem))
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
