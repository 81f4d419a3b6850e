#include "model/os/tables/pte.h"

#define BIT(n) ((pte_t)1 << (n))

static const struct pte_format risc_v = {
    .valid = BIT(0),
    .allows = {[ACCESS_LOAD] = BIT(1), [ACCESS_STORE] = BIT(2), [ACCESS_FETCH] = BIT(3)},
    .user = BIT(4),
    .accessed = BIT(6),
    .dirty = BIT(7),
    .swapped = BIT(8),
    .pointer = BIT(0),
    .number_at = 10,
    .unit_bits = 12,
};

/* Whatever is present can be read and fetched. Permissions combine across levels, so a pointer
 * allows everything. */
static const struct pte_format x86 = {
    .valid = BIT(0),
    .allows = {[ACCESS_STORE] = BIT(1)},
    .user = BIT(2),
    .accessed = BIT(5),
    .dirty = BIT(6),
    .large = BIT(7),
    .swapped = BIT(9),
    .pointer = BIT(0) | BIT(1) | BIT(2),
    .number_at = 12,
    .unit_bits = 12,
};

struct pte_format pte_format_for(const struct mmu_config *mmu)
{
    struct pte_format format = mmu->mode == MODE_X86_32 ? x86 : risc_v;

    if (mode_info(mmu->mode)->levels == 1)
        format.unit_bits = log2_of(mmu->page_size);
    return format;
}
