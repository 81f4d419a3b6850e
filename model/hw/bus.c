#include "model/hw/bus.h"

void bus_announce(const struct bus *bus, paddr_t address, pte_t value, bool write)
{
    notify(bus->observers, &(struct event){.kind = EVENT_PTE, .pte = {address, value, write}});
}

enum bus_result bus_write_pte(struct bus *bus, paddr_t address, pte_t expected, pte_t pte)
{
    bus->counters->pte_writes++;
    if (!bus_has_pte(bus, address, ACCESS_STORE))
        return BUS_REFUSED;
    if (ram_read_word(&bus->ram, address, bus->pte_size) != expected)
        return BUS_CHANGED;
    ram_write_word(&bus->ram, address, bus->pte_size, pte);
    if (observed(bus->observers, EVENT_PTE))
        bus_announce(bus, address, pte, true);
    return BUS_DONE;
}

void bus_read_line(const struct bus *bus, paddr_t address, uint8_t *line, size_t size)
{
    paddr_t first = address & -(paddr_t)size;
    paddr_t start = max_u64(first, bus->ram.base);
    paddr_t end = min_u64(first + size, bus->ram.base + bus->ram.size);

    /* The RAM need not end with a whole line. */
    if (end - start < size)
        memset(line, 0, size);
    memcpy(line + (start - first), ram_at(&bus->ram, start), end - start);
}
