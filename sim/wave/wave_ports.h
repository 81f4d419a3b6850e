/* The signals port.*. The MMU's payload pins mean something for one cycle, which is too narrow to
 * read, and nothing at other times. These texts hold each transfer for as long as it matters. */
#pragma once

#include "sim/wave/wave_label.h"
#include "sim/wave/wave_signals.h"

/* A port to memory. The pins are copies, which go on pointing at the values. */
struct memory_port {
    struct wave_signal valid, write, address, answered;
    bool was_answered;
    struct label access;
};

struct wave_ports {
    struct wave_signal request, answer, hit, outcome, cause, address;
    bool was_requested;
    bool lacks_tlb; /* by its mode, whatever the pin says */
    const char *tlb;
    struct label result;
    struct memory_port walker, cache;
};

/* Finds the pins among the signals, and adds the texts. A missing pin counts as 0. */
void wave_ports_init(struct wave_ports *ports, struct wave_signals *signals);
/* Once in each cycle, before the signals are sampled. */
void wave_ports_update(struct wave_ports *ports);
