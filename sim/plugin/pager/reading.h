/* What the MMU would make of the pager's page tables. Reading them here takes no time. */
#pragma once

#include "sim/plugin/pager/session.h"

struct reading {
    const char *flaw; /* why the access would fault, to follow "which"; NULL if it would not */
    bool malformed;   /* no sound pager writes such an entry, even for a while */
    frame_t frame;    /* NO_FRAME unless the walk reached a valid leaf */

    /* The last entry read. */
    paddr_t entry;
    pte_t pte;
    unsigned level;
};

struct reading read_tables(const struct session *session, page_t page, enum access op);
/* Judges one PTE as a leaf, as for tlb_write. */
struct reading read_leaf(const struct session *session, pte_t pte, enum access op);
