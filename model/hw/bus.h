/* Memory as the MMU sees it, on every engine. An access outside the RAM is refused. */
#pragma once

#include "model/dev/ram.h"
#include "model/observer.h"

/* A processor that has a map of memory of its own. It makes each data access itself, once the
 * attempt has translated and timed it, and it may refuse the walker a PTE. */
struct bus_guard {
    bool (*allows)(struct bus_guard *guard, paddr_t pte, enum access op);
};

struct bus {
    struct ram ram;
    cycles_t latency;
    unsigned pte_size;
    struct counters *counters;
    const struct observers *observers;
    struct bus_guard *guard; /* or NULL */
};

enum bus_result { BUS_DONE, BUS_REFUSED, BUS_CHANGED };

/* Tells the observers. */
void bus_announce(const struct bus *bus, paddr_t address, pte_t value, bool write);

static inline bool bus_has_pte(const struct bus *bus, paddr_t address, enum access op)
{
    return ram_contains(&bus->ram, address) && (address & (bus->pte_size - 1)) == 0 &&
           (!bus->guard || bus->guard->allows(bus->guard, address, op));
}

static inline enum bus_result bus_read_pte(const struct bus *bus, paddr_t address, pte_t *pte)
{
    bus->counters->pte_reads++;
    if (!bus_has_pte(bus, address, ACCESS_LOAD))
        return BUS_REFUSED;
    *pte = ram_read_word(&bus->ram, address, bus->pte_size);
    if (observed(bus->observers, EVENT_PTE))
        bus_announce(bus, address, *pte, false);
    return BUS_DONE;
}

/* Writes the PTE only if the word still equals `expected`. */
enum bus_result bus_write_pte(struct bus *bus, paddr_t address, pte_t expected, pte_t pte);

/* Reads the line that holds an address in the RAM. */
void bus_read_line(const struct bus *bus, paddr_t address, uint8_t *line, size_t size);

/* The data access of a processor with no cache. It returns the cycles that it took. */
static inline cycles_t bus_access(struct bus *bus, struct attempt *attempt)
{
    bus->counters->cycles_by[CYCLES_DATA] += bus->latency;
    if (bus->guard)
        return bus->latency;
    if (!ram_contains(&bus->ram, attempt->pa))
        attempt->outcome = OUTCOME_ACCESS_FAULT;
    else if (attempt->op == ACCESS_STORE)
        *ram_at(&bus->ram, attempt->pa) = attempt->value;
    else
        attempt->value = *ram_at(&bus->ram, attempt->pa);
    return bus->latency;
}
