/* The checks that name a pager's mistakes. Those that return false have failed the run. */
#pragma once

#include "sim/plugin/pager/reading.h"

/* The TLB may now give this frame for the page; with NO_FRAME, it gives none. */
void audit_cached(struct session *session, struct known_page *known, frame_t frame);

/* A call is about to overwrite or abandon the page's frame. */
bool audit_displace(struct session *session, struct known_page *known);
bool audit_tlb_write(struct session *session, page_t page, pte_t pte);

/* After any hook: nothing may still lead to a frame that has changed hands. */
bool audit_displaced_pages(struct session *session);
/* After pager_fault, with a hardware walker. `before` is how the tables read at the fault. */
bool audit_fault_served(struct session *session, struct reading before);
/* The MMU answered. */
void audit_attempt(struct session *session, const struct attempt *attempt);
