/* Turns events into steps. */
#pragma once

#include "sim/report/story/camera.h"
#include "sim/report/story/story.h"

#define TOLD_EVENTS                                                                                \
    (EVENT_BIT(EVENT_PTE) | EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_POLICY) |                   \
     EVENT_BIT(EVENT_CALL) | EVENT_BIT(EVENT_EVICTION) | EVENT_BIT(EVENT_TIME) |                   \
     EVENT_BIT(EVENT_PROCESS))

enum { MOST_UNTOLD = 32 };

struct teller {
    struct camera camera;
    struct listener *listener;
    bool unheard; /* it wants no more */

    /* The lookup comes first in an attempt but is known last, and a step can still grow, so steps
     * wait here until the next one starts. */
    struct step untold[MOST_UNTOLD];
    size_t count;
    struct scene latest;
    bool has_latest;

    struct reference_event reference;
    bool in_reference, attempting, completed;
    struct findings findings;
    struct counters before, totals; /* before the attempt; after the last reference */
    struct counters told;           /* when the OS's changes were last told */
    uint64_t zero_fills;            /* when time last passed */
    cycles_t attempt_began;
    size_t lookup; /* the attempt's first step, in `untold` */
    pte_t pte_read;

    unsigned looks;          /* of the policy, in a row */
    uint64_t gathered_looks; /* into the latest step */
    bool gathering;
};

void teller_init(struct teller *teller, const struct run_view *run, bool hex_pages,
                 struct listener *listener);
void teller_notify(struct teller *teller, const struct event *event);
/* Tells what is waiting. The next event does not follow on from the last. */
void teller_break(struct teller *teller);
