/* The MMU's stored state, read through its probes by the names that rtl/ gives it. A user's module
 * with other names is simply hidden. */
#pragma once

#include "sim/engine/engine.h"
#include "sim/report/story/scene.h"

/* An array of registers, or a vector with a bit for each entry. */
struct words {
    const struct probe **each; /* NULL if there is no such array */
    const struct probe *bits;
};

struct tlb_signals {
    unsigned size, ways, shown;
    struct words valid, vpn, asid, level, ppn, flags;
    struct tlb_row *last; /* each entry, as it was last read */
    unsigned first_shown;
};

struct register_signals {
    unsigned count; /* 0 if they are hidden, or the mode has none */
    struct words pte, written;
};

struct signals {
    struct tlb_signals tlbs[2];
    struct register_signals registers;
};

void signals_find(struct signals *signals, const struct engine *engine,
                  const struct geometry *geometry);
void signals_free(struct signals *signals);

/* Fills in the scene's TLBs, for its address and context. */
void signals_read_tlbs(struct signals *signals, const struct geometry *geometry,
                       struct scene *scene);
pte_t signals_read_register(const struct signals *signals, page_t page);
