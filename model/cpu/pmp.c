#include "model/cpu/pmp.h"

/* R, W and X are MAY_READ, MAY_WRITE and MAY_EXECUTE. */
enum { MATCHING = 3 << 3, LOCKED = 1 << 7, RESERVED = 3 << 5 };
enum matching { OFF = 0 << 3, TOP_OF_RANGE = 1 << 3, FOUR_BYTES = 2 << 3, POWER_OF_TWO = 3 << 3 };

#define ADDRESS_MASK ((UINT64_C(1) << 54) - 1)

uint64_t pmp_read_configs(const struct pmp *pmp, unsigned first)
{
    uint64_t value = 0;

    for (unsigned i = 0; i < 8; i++)
        value |= (uint64_t)pmp->config[first + i] << 8 * i;
    return value;
}

void pmp_write_configs(struct pmp *pmp, unsigned first, uint64_t value)
{
    for (unsigned entry = first; entry < first + 8; entry++, value >>= 8) {
        unsigned dropped = RESERVED | (value & MAY_READ ? 0 : MAY_WRITE);

        if (!(pmp->config[entry] & LOCKED))
            pmp->config[entry] = (uint8_t)(value & ~dropped);
    }
    pmp->version++;
}

void pmp_write_address(struct pmp *pmp, unsigned entry, uint64_t value)
{
    bool begins_locked_range = entry + 1 < PMP_ENTRIES && (pmp->config[entry + 1] & LOCKED) &&
                               (pmp->config[entry + 1] & MATCHING) == TOP_OF_RANGE;

    if (!(pmp->config[entry] & LOCKED) && !begins_locked_range)
        pmp->address[entry] = value & ADDRESS_MASK;
    pmp->version++;
}

static struct extent extent_of(const struct pmp *pmp, unsigned entry)
{
    uint64_t address = pmp->address[entry];
    uint64_t size_mask = address ^ (address + 1); /* the trailing ones, and the zero above them */

    switch (pmp->config[entry] & MATCHING) {
    case TOP_OF_RANGE:
        return (struct extent){entry ? 4 * pmp->address[entry - 1] : 0, 4 * address};
    case FOUR_BYTES:
        return (struct extent){4 * address, 4 * (address + 1)};
    case POWER_OF_TWO:
        return (struct extent){4 * (address & ~size_mask), 4 * ((address | size_mask) + 1)};
    default:
        return (struct extent){0, 0};
    }
}

/* The lowest entry that matches decides. It binds M-mode only if it is locked. With no match,
 * M-mode alone is allowed. */
struct extent pmp_allowed_around(const struct pmp *pmp, paddr_t address, enum access op,
                                 enum privilege privilege)
{
    struct extent around = {0, UINT64_MAX};
    bool allowed = privilege == PRIVILEGE_MACHINE;

    for (unsigned entry = 0; entry < PMP_ENTRIES; entry++) {
        struct extent extent = extent_of(pmp, entry);
        unsigned config = pmp->config[entry];

        if (extent.first >= extent.end)
            continue;
        if (address < extent.first) {
            around.end = min_u64(around.end, extent.first);
        } else if (address >= extent.end) {
            around.first = max_u64(around.first, extent.end);
        } else {
            around.first = max_u64(around.first, extent.first);
            around.end = min_u64(around.end, extent.end);
            allowed = (config >> op & 1) || (allowed && !(config & LOCKED));
            break;
        }
    }
    return allowed ? around : (struct extent){0, 0};
}
