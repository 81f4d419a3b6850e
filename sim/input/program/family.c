#include "sim/input/program/family.h"

#include "model/base/allocate.h"
#include "sim/input/program/map_cues.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_PROCESS 1U

struct member {
    uint32_t pid;
    uint64_t number; /* in cues, from 1; unlike a pid it is the same from run to run */
    /* After a vfork it runs in this one's memory, and has no number until it needs its own. */
    struct member *lender;
    uint64_t forks;
    bool has_died;
    char name[sizeof((struct event_message *)0)->name];
    struct ending ending;
    struct member *next;
};

static void add_cue(struct family *family, struct cue cue)
{
    family->cues = make_room(family->cues, family->cue_count, &family->cue_capacity, sizeof cue);
    family->cues[family->cue_count++] = cue;
}

const struct cue *family_next_cue(struct family *family)
{
    if (family->cues_taken < family->cue_count)
        return &family->cues[family->cues_taken++];
    family->cues_taken = family->cue_count = 0;
    return NULL;
}

static struct member *add_member(struct family *family, uint32_t pid)
{
    struct member *member = allocate(1, sizeof *member);

    member->pid = pid;
    member->next = family->members;
    family->members = member;
    map_put(&family->by_pid, pid, member);
    return member;
}

static void switch_to(struct family *family, const struct member *member)
{
    if (family->current != member->number)
        add_cue(family,
                (struct cue){.kind = CUE_SWITCH, .process = member->number, .text = member->name});
    family->current = member->number;
}

static void fork_from(struct family *family, const struct member *parent, struct member *child)
{
    switch_to(family, parent);
    child->number = ++family->numbered;
    add_cue(family, (struct cue){.kind = CUE_FORK, .process = child->number, .text = child->name});
}

static void stop_borrowing(struct family *family, struct member *member)
{
    family->borrowers -= member->lender != NULL;
    member->lender = NULL;
}

/* Valgrind runs a vfork as a fork, so a change to either side's memory map is not the other's. A
 * borrower that makes one becomes a forked child. If the lender makes one, Linux would have had the
 * borrower exec or exit by now, so it is passed over until it does. False for such a one. */
static bool own_memory(struct family *family, struct member *member)
{
    if (member->lender)
        fork_from(family, member->lender, member);
    stop_borrowing(family, member);
    return member->number != 0;
}

static void recall_loans(struct family *family, const struct member *lender)
{
    for (struct member *each = family->members; each && family->borrowers > 0; each = each->next) {
        if (each->lender == lender)
            stop_borrowing(family, each);
    }
}

bool family_accesses(struct family *family, uint32_t pid)
{
    const struct member *member = map_get(&family->by_pid, pid);

    if (!member || !(member->lender || member->number))
        return false;
    switch_to(family, member->lender ? member->lender : member);
    return true;
}

static void exec(struct family *family, struct member *member, const struct event_message *event)
{
    stop_borrowing(family, member);
    recall_loans(family, member);
    memcpy(member->name, event->name, sizeof member->name - 1);
    member->forks = 0;
    if (!member->number)
        member->number = ++family->numbered;
    switch_to(family, member);
    add_cue(family, (struct cue){.kind = CUE_EXEC, .text = member->name});
}

/* Parent and child each tell of it, and the first to do so counts. */
static void fork_once(struct family *family, struct member *parent,
                      const struct event_message *event)
{
    if (event->is_from_child ? map_get(&family->by_pid, event->child) != NULL
                             : event->fork_number <= parent->forks)
        return;
    parent->forks = event->fork_number;

    struct member *child = add_member(family, event->child);

    memcpy(child->name, parent->name, sizeof child->name);
    if (!own_memory(family, parent))
        return;
    if (event->is_vfork) {
        child->lender = parent;
        family->borrowers++;
    } else {
        fork_from(family, parent, child);
    }
}

static void end(struct family *family, struct member *member, int signal)
{
    if (signal)
        own_memory(family, member);
    stop_borrowing(family, member);
    recall_loans(family, member);
    if (member->number)
        add_cue(family, *ending_by(&member->ending, member->number, signal));
    map_remove(&family->by_pid, member->pid);
}

static void change_map(struct family *family, struct member *member,
                       const struct event_message *event)
{
    struct cue cues[MOST_MAP_CUES];
    size_t count = map_cues(event, family->page_size, cues);

    if (!own_memory(family, member))
        return;
    recall_loans(family, member);
    switch_to(family, member);
    for (size_t i = 0; i < count; i++)
        add_cue(family, cues[i]);
}

void family_event(struct family *family, const struct event_message *event)
{
    struct member *member = family->members ? map_get(&family->by_pid, event->header.pid)
                                            : add_member(family, event->header.pid);

    if (!member)
        return;
    if (event->header.kind == MESSAGE_EXEC)
        exec(family, member, event);
    else if (event->header.kind == MESSAGE_FORK)
        fork_once(family, member, event);
    else if (event->header.kind != MESSAGE_END)
        change_map(family, member, event);
    else if (event->signal == SIGNAL_NOT_KNOWN || member->number == FIRST_PROCESS)
        member->has_died = true;
    else
        end(family, member, (int)event->signal);
}

void family_ends(struct family *family, int signal)
{
    for (struct member *each = family->members; each; each = each->next) {
        if (map_get(&family->by_pid, each->pid) != each)
            continue;
        if (each->number == FIRST_PROCESS || each->has_died) {
            end(family, each, each->number == FIRST_PROCESS ? signal : (int)SIGNAL_NOT_KNOWN);
            continue;
        }
        family->left_running++;
        if (!own_memory(family, each))
            continue;
        add_cue(family, (struct cue){.kind = CUE_END,
                                     .process = each->number,
                                     .end = END_KILLED,
                                     .text = "it was still running when the program ended"});
    }
}

void family_destroy(struct family *family)
{
    while (family->members) {
        struct member *member = family->members;

        family->members = member->next;
        free(member);
    }
    map_clear(&family->by_pid);
    free(family->cues);
}
