/* Telling a guest that can never go on from one that is idle or busy. */
#pragma once

#include "model/cpu/privilege.h"

struct stuck {
    bool in_handler;   /* there has been a trap since the last mret or sret */
    struct trap first; /* of those traps */
    struct trap latest;
    uint64_t retired; /* at the latest */
    unsigned repeats; /* of the latest */
    char *why;
};

struct core;

/* After each trap. It ends the run if the handler keeps trapping. */
void stuck_note_trap(struct core *core);
void stuck_note_return(struct core *core);
/* Ends the run, when no interrupt can end a wfi. */
void stuck_in_wfi(struct core *core);
