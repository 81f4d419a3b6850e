#include "sim/input/forms/address_width.h"

#include <inttypes.h>
#include <stdio.h>

static unsigned bits_in(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

static const char *smallest_mode_with(vaddr_t va)
{
    for (enum mode mode = MODE_SV32; mode <= MODE_SV57; mode++) {
        struct mmu_config mmu = {.mode = mode, .address_bits = mode_info(mode)->address_bits};

        if (address_fits(&mmu, va))
            return mode_info(mode)->name;
    }
    return NULL;
}

struct width_problem explain_too_wide(const struct mmu_config *mmu, vaddr_t va)
{
    const struct mode_info *mode = mode_info(mmu->mode);
    const char *wider = smallest_mode_with(va);
    bool upper_half = mode->sign_extended && wider && va >> 63;
    unsigned needed = upper_half ? bits_in(~va) + 1 : bits_in(va);
    bool adjustable = (mmu->mode == MODE_FLAT || mmu->mode == MODE_REGISTERS) && needed <= 32;
    struct width_problem problem;
    char way_out[80];

    if (adjustable)
        snprintf(way_out, sizeof way_out, "use --address-bits %u or --mode %s", needed, wider);
    else if (wider)
        snprintf(way_out, sizeof way_out, "use --mode %s", wider);
    else
        snprintf(way_out, sizeof way_out, "no mode has such an address");
    snprintf(problem.text, sizeof problem.text,
             "address 0x%" PRIx64 " needs %u bits%s, but %s has %" PRIu64 "; %s", va, needed,
             needed == mmu->address_bits ? " and a sign bit" : "", mode->name, mmu->address_bits,
             way_out);
    return problem;
}

bool range_fits(const struct mmu_config *mmu, vaddr_t start, uint64_t size, vaddr_t *outside)
{
    vaddr_t last = start + max_u64(size, 1) - 1;

    if (!address_fits(mmu, start))
        *outside = start;
    else if (last < start || (start ^ last) >> 63) /* it wraps, or spans the hole in the middle */
        *outside = 1ULL << 63;
    else
        *outside = last;
    return address_fits(mmu, *outside);
}
