#include "sim/options/boot_rules.h"

#include "sim/host/units.h"

const char *boot_refusal(enum option_id id)
{
    switch (id) {
    case OPTION_FRAMES:
        return "the guest's kernel divides its RAM into frames; set the size with --memory";
    case OPTION_SWAP:
    case OPTION_SWAP_SIZE:
        return "the guest's kernel does its own swapping; give it a disk with --drive";
    case OPTION_PAGE_SIZE:
    case OPTION_ADDRESS_BITS:
        return "the guest's kernel chooses among the page sizes and widths that --mode allows";
    case OPTION_CACHE:
        return "the data cache moves single bytes, and the hart needs whole words";
    case OPTION_FAULT_TIME:
        return "the guest's own fault handler runs, so its time is measured";
    case OPTION_EXPLAIN:
        return "it describes mmulab's own pager; try --explain-faults";
    default:
        if (id < OPTION_ENGINE)
            return "the references come from the guest's instructions";
        return "it sets up mmulab's own OS, whose place the guest's kernel takes";
    }
}

bool boot_options_check(const struct options *options, struct error *error)
{
    const struct boot_options *boot = &options->boot;
    enum mode mode = options->config.mmu.mode;
    uint64_t memory = options->config.partitions.memory;

    if (mode != MODE_SV39 && mode != MODE_SV48 && mode != MODE_SV57)
        return fail(error, "--mode %s: the hart is RV64, whose modes are sv39, sv48 and sv57",
                    mode_info(mode)->name);
    if (memory % 4096 != 0 || memory / 4096 > MAX_FRAMES)
        return fail(error, "--memory %s: the RAM is a whole number of 4K pages, up to %s",
                    format_size(memory).text, format_size((uint64_t)MAX_FRAMES * 4096).text);
    if (boot->write_drive && !boot->drive)
        return fail(error, "--write-drive lets the guest change its drive; add --drive FILE");
    if (boot->from && options->config.warmup)
        return fail(error, "--from and --warmup both say when to start the counters; give one");
    return true;
}
